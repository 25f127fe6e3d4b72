"""Least squares on the logarithm of life, which every fit of a damage model shares."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray

_NEVER_FAILS = 10.0  # Decades of error charged, during the search, for a life without end.


@dataclass(frozen=True, eq=False)
class LifeFit:
    """Constants fitted to tested lives.

    standard_errors: from the fit's Jacobian; inf for a constant that the tests do not fix.
        They take the curves as exact, and so understate the doubt: see `confidence_interval`.
    predicted: each test's life by the fitted constants.
    left_out: each test's life by the constants fitted to all the other tests.
    """

    values: dict[str, float]
    standard_errors: dict[str, float]
    predicted: FloatArray = field(repr=False)
    left_out: FloatArray = field(repr=False)


def fit_lives(
    predict: Callable[[FloatArray], FloatArray],
    start: ArrayLike,
    tested: FloatArray,
    lowest: ArrayLike = -np.inf,
) -> tuple[FloatArray, FloatArray]:
    """The nearest constants to `start` that best predict the lives, and their standard errors."""
    from scipy.optimize import least_squares

    def residuals(values: FloatArray) -> FloatArray:
        return np.minimum(np.log10(predict(values) / tested), _NEVER_FAILS)

    best = least_squares(residuals, start, bounds=(lowest, np.inf))
    return best.x, _standard_errors(best.jac, best.fun)


def leave_each_out(count: int, life: Callable[[int, np.ndarray], float]) -> FloatArray:
    """`life(test, others)` for each test, where `others` indexes all the rest."""
    every = np.arange(count)
    return np.array([life(test, np.delete(every, test)) for test in range(count)])


def _standard_errors(jacobian: FloatArray, residuals: FloatArray) -> FloatArray:
    spare = len(residuals) - jacobian.shape[1]
    if spare < 1:
        return np.full(jacobian.shape[1], np.inf)
    _, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
    fixed = strengths > 1e-4 * max(strengths[0], 1e-3)
    variance = residuals @ residuals / spare
    errors = np.sqrt(variance * np.sum((directions[fixed] / strengths[fixed, None]) ** 2, axis=0))
    return np.where(np.any(np.abs(directions[~fixed]) > 1e-3, axis=0), np.inf, errors)
