"""Three reasons why a real part may not last its calculated life, kept apart."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.studies.interval import Interval

# Tested over predicted life: the middle 90 % of other people's tests, as in docs/validation.md.
OUTSIDE_TESTS: dict[str, tuple[float, float]] = {
    "Miner's rule on a service history": (0.1, 1.0),
    "Pisarenko-Lebedev": (0.1, 1.0),
    "Itoh-Sakane": (0.1, 1.0),
    "Mises": (0.1, 1.0),
    "Brown-Miller": (0.1, 1.0),
    "a fitted damage rule": (0.1, 1.0),
    "kinetic damage": (0.1, 1.0),
}
_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Certainty:
    """A median life with three ranges. More tests narrow the first, and never the other two.

    interval: how well the tests fix it. scatter: where nine in ten specimens fall round it.
    outside: where nine in ten of other people's tests fell; None if the method has met none.
    """

    interval: Interval
    scatter: tuple[float, float]
    outside: tuple[float, float] | None

    def table(self) -> pd.DataFrame:
        """The ranges as rows of `low`, `life` and `high`."""
        fit = self.interval
        rows = {f"the tests fix it ({100 * fit.confidence:g} % sure)": (fit.low, fit.high)}
        rows["nine in ten specimens"] = self.scatter
        if self.outside:
            rows["nine in ten outside tests"] = self.outside
        table = pd.DataFrame(rows, ["low", "high"]).T.assign(life=fit.value)
        return table[["low", "life", "high"]].rename_axis("range")


def certainty(interval: Interval, scatter: ArrayLike, method: str | None) -> Certainty:
    """With the range of outside tests for `method`, one of OUTSIDE_TESTS."""
    outside = None if method is None else _pair(interval.value * np.array(OUTSIDE_TESTS[method]))
    return Certainty(interval, _pair(scatter), outside)


def quietly(analysis: Callable[..., Any]) -> Callable[..., Any]:
    """Without its warnings, which the study has already given."""

    def quiet(*arguments: Any) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return analysis(*arguments)

    return quiet


def scatter_round(life: float, fitted: ArrayLike, tested: ArrayLike, constants: int) -> ArrayLike:
    """The lives of nine in ten specimens, from the misses of a fit with so many constants."""
    from scipy.special import ndtri

    misses = np.log(np.asarray(fitted, dtype=float) / np.asarray(tested, dtype=float))
    if misses.size <= constants or not np.isfinite(misses).all():
        return [0, np.inf]
    deviation = np.sqrt(misses @ misses / (misses.size - constants))
    return life * np.exp(deviation * ndtri([(1 - _SHARE) / 2, (1 + _SHARE) / 2]))


def _pair(values: ArrayLike) -> tuple[float, float]:
    low, high = np.asarray(values, dtype=float)
    return float(low), float(high)
