"""How well predicted lives meet tested ones, and a rule's constants fitted to tests."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, warn
from fatiguekit.checks.brief import brief
from fatiguekit.mechanics.damage.life import predict_life
from fatiguekit.mechanics.damage.rule import DamageRule
from fatiguekit.mechanics.fitting import LifeFit, fit_lives, leave_each_out
from fatiguekit.mechanics.loads.programme import Programme


@brief
@dataclass(frozen=True, eq=False)
class PredictionErrors:
    """log10(predicted/tested) of each test. Positive errors are unsafe."""

    log_ratios: FloatArray

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.log_ratios**2)))

    @property
    def bias(self) -> float:
        return float(np.mean(self.log_ratios))

    def within(self, factor: float) -> int:
        """Number of predictions within this factor of the tested life."""
        band = np.log10(require("factor", factor, at_least=1))
        return int(np.sum(np.abs(self.log_ratios) <= band))


def prediction_errors(
    predicted: ArrayLike, tested: ArrayLike, *, given: ArrayLike = 0.0
) -> PredictionErrors:
    """Compare predicted lives with tested ones, or what remains of each after its `given` cycles.

    Where none are predicted to remain, the error is that of one cycle, with a warning.
    """
    ours = np.atleast_1d(require("predicted", predicted, above=0, infinite=True))
    theirs = np.atleast_1d(require("tested", tested, above=0))
    if ours.shape != theirs.shape or not ours.size:
        raise ValueError(
            f"predicted has {ours.size} lives and tested {theirs.size}; they must have the same "
            "number, at least one"
        )
    before = _given_cycles(given, theirs)
    if early := int(np.sum(ours <= before)):
        warn(f"{early} of the lives end within their given cycles; each counts as one cycle more")
    return PredictionErrors(np.log10(_remaining(ours, before) / (theirs - before)))


def _given_cycles(given: ArrayLike, tested: FloatArray) -> FloatArray:
    before = require("given", given, at_least=0)
    if before.size != 1 and before.shape != tested.shape:
        raise ValueError(f"given has {before.size} numbers; it must have one for each test")
    if np.any(short := tested <= before):
        raise ValueError(
            f"tested[{short.argmax()}] is {tested[short][0]:g}, which is within its given cycles, "
            "so no life remained; give whole lives, and leave out a test that broke early"
        )
    return np.broadcast_to(before, tested.shape)


def _remaining(lives: FloatArray, given: FloatArray) -> FloatArray:
    return np.where(given > 0, np.maximum(lives - given, 1), lives)


@dataclass(frozen=True, eq=False)
class RuleFit(LifeFit):
    """A `rule` fitted to tests, with the members of `LifeFit`."""

    rule: DamageRule


def fit_rule(
    make_rule: Callable[..., DamageRule],
    start: Mapping[str, float],
    programmes: Sequence[Programme],
    tested: ArrayLike,
    *,
    remaining: bool = False,
    leave_out: bool = True,
) -> RuleFit:
    """Fit the constants named in `start` by least squares on the logarithm of life.

    The search is local: it finds the minimum nearest to `start`.
    remaining: fit the life that remained after each programme's `given_cycles`, which is what a
        test in steps measures. `tested`, `predicted` and `left_out` are still whole lives.
    leave_out: False spares a refit for each test, and `left_out` is then empty.
    """
    programmes = list(programmes)  # A pandas Series would be read by its labels.
    lives = np.atleast_1d(require("tested", tested, above=0))
    if not start or lives.shape != (len(programmes),) or lives.size <= len(start):
        raise ValueError(
            f"tested has {lives.size} lives for {len(programmes)} programmes and {len(start)} "
            "constants; it must have one for each programme, and more than there are constants"
        )

    given = _given_cycles([each.given_cycles * remaining for each in programmes], lives)

    def rule_at(values: FloatArray) -> DamageRule:
        return make_rule(**dict(zip(start, values.tolist(), strict=True)))

    @cache  # Every refit starts with the same trials.
    def trial(values: tuple[float, ...]) -> Callable[[int], float]:
        rule = rule_at(np.array(values))
        return cache(lambda test: predict_life(programmes[test], rule).cycles)

    def predict(values: FloatArray, tests: np.ndarray) -> FloatArray:
        return np.array(list(map(trial(tuple(values)), tests)))

    def fit(first: ArrayLike, tests: np.ndarray) -> tuple[FloatArray, FloatArray]:
        with warnings.catch_warnings(action="ignore"):  # Trial constants are not the user's.
            return fit_lives(
                lambda values: _remaining(predict(values, tests), given[tests]),
                first,
                (lives - given)[tests],
            )

    def from_others(test: int, others: np.ndarray) -> float:
        with warnings.catch_warnings(action="ignore"):  # The fitted rule speaks for these too.
            return predict_life(programmes[test], rule_at(fit(best, others)[0])).cycles

    every = np.arange(lives.size)
    best, errors = fit(list(start.values()), every)
    left_out = leave_each_out(lives.size * leave_out, from_others)
    rule = rule_at(best)
    if loose := [name for name, error in zip(start, errors, strict=True) if np.isinf(error)]:
        warn(f"these tests do not fix {' and '.join(loose)}")
    with warnings.catch_warnings(record=True, action="always") as caught:
        predicted = np.array([predict_life(each, rule).cycles for each in programmes])
    for message in dict.fromkeys(str(warning.message) for warning in caught or []):
        warn(message)
    return RuleFit(
        rule=rule,
        values=dict(zip(start, best.tolist(), strict=True)),
        standard_errors=dict(zip(start, errors.tolist(), strict=True)),
        predicted=predicted,
        left_out=left_out,
    )
