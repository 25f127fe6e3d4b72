"""From lives with holds to the constants of kinetic damage, and the life of a planned cycle."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.checks import require, warn
from fatiguekit.mechanics.creep.damage_fit import KineticFit, fit_kinetic_damage
from fatiguekit.mechanics.creep.kinetic_damage import KineticDamage
from fatiguekit.mechanics.creep.trajectory import Trajectory
from fatiguekit.studies.certainty import Certainty, certainty, quietly, scatter_round
from fatiguekit.studies.interval import Interval, confidence_interval
from fatiguekit.studies.study import Study, require_table, with_runouts

_PLAN = ["strain_range", "hold_tension", "hold_compression", "rate"]
HOLD_SIDES = {"in tension": (1, 0), "in compression": (0, 1), "at both tips": (1, 1)}
_MARGIN = 0.1  # beyond the tested ranges and holds


@dataclass(frozen=True, eq=False, repr=False)
class HoldStudy(Study):
    """`tests` are the failures, each with its life as `fitted` and when it is `left out`.

    A planned cycle runs at `rate`, the tests' median. Its holds are in hours.
    """

    model: Any
    fit: KineticFit
    tests: pd.DataFrame
    rate: float
    _loops: pd.Series
    _options: dict[str, Any]

    def loop(
        self, strain_range: float, hold_tension: float = 0.0, hold_compression: float = 0.0
    ) -> Trajectory:
        """A planned cycle. It warns if the tests do not cover it."""
        loop: Trajectory = self.model.hold_test(
            strain_range, hold_tension, hold_compression, self.rate
        )
        ranges, longest = self.tests["strain_range"], self.tests[_PLAN[1:3]].max()
        if not (1 - _MARGIN) * ranges.min() <= strain_range <= (1 + _MARGIN) * ranges.max():
            warn("the planned strain range lies outside those tested, so its life is extrapolated")
        if ([hold_tension, hold_compression] > (1 + _MARGIN) * longest).any():
            warn("a planned hold is longer than any tested at its tip, so the life is extrapolated")
        return loop

    def life(
        self, strain_range: float, hold_tension: float = 0.0, hold_compression: float = 0.0
    ) -> float:
        """Cycles to a crack in a planned cycle."""
        loop = self.loop(strain_range, hold_tension, hold_compression)
        return self.fit.damage.accumulate(loop).life

    def interval(self, life: Callable[[KineticDamage], Any], confidence: float = 0.9) -> Interval:
        """How well the tests fix `life(damage)`. The model of a loop counts as exact."""

        def analysis(tests: pd.DataFrame) -> Any:
            tested = self._loops[tests.index], tests["cycles"]
            refit = partial(fit_kinetic_damage, *tested, leave_out=False, **self._options)
            return life(self._once(tests, refit).damage)

        return confidence_interval(quietly(analysis), self.tests, confidence=confidence)

    def certainty(self, loop: Trajectory, confidence: float = 0.9) -> Certainty:
        """Of the life of a planned `loop`."""
        interval = self.interval(lambda damage: damage.accumulate(loop).life, confidence)
        warn(
            "the interval rests on the few tests that are like the planned cycle, and is somewhat "
            "narrow: on simulated series, one of 90 % held in 81 to 86 %"
        )
        errors = self.fit.standard_errors.values()
        constants = sum(0 < error < np.inf for error in errors)
        scatter = scatter_round(interval.value, self.fit.predicted, self.tests["cycles"], constants)
        return certainty(interval, scatter, "kinetic damage")

    def against_hold(
        self, strain_range: float, holds: ArrayLike, confidence: float | None = None
    ) -> pd.DataFrame:
        """Lives without a hold, and with each of `holds` at one tip or both, tested or not.

        With a `confidence`, each of the three also gets the ends of its interval.
        """
        hours = np.atleast_1d(require("holds", holds, at_least=0))
        plans = [np.multiply(sides, hold) for hold in hours for sides in HOLD_SIDES.values()]
        plans.insert(0, np.zeros(2))
        plain, *loops = (self.model.hold_test(strain_range, *p, self.rate) for p in plans)

        def lives(damage: KineticDamage) -> Any:
            return np.reshape([damage.accumulate(loop).life for loop in loops], (len(hours), -1))

        no_hold = self.fit.damage.accumulate(plain).life
        table = pd.DataFrame({"no hold": no_hold}, pd.Index(hours, name="hold"))
        table[list(HOLD_SIDES)] = lives(self.fit.damage)
        if confidence is not None:
            interval = self.interval(lives, confidence)
            table[[f"{name}, low" for name in HOLD_SIDES]] = interval.low
            table[[f"{name}, high" for name in HOLD_SIDES]] = interval.high
        return table


def hold_lives(
    model: Any, tests: pd.DataFrame, *, exponent: float | None = None, threshold: float = 0.92
) -> HoldStudy:
    """Kinetic damage fitted to the table of `read_hold_tests`, on the loops of either model."""
    tests = with_runouts(require_table("tests", tests, [*_PLAN, "cycles"], "read_hold_tests"))
    if tests["runout"].any():
        warn(f"{tests['runout'].sum()} of the tests are run-outs, which the fit leaves out")
    tests = tests[~tests["runout"]].drop(columns="runout")
    loops = [model.hold_test(**plan) for plan in tests[_PLAN].to_dict("records")]
    options: dict[str, Any] = {"exponent": exponent, "threshold": threshold}
    fit = fit_kinetic_damage(loops, tests["cycles"], **options)
    tests = tests.assign(fitted=fit.predicted, **{"left out": fit.left_out})
    decisions = fit.verdict, "A planned cycle runs at the tests' median strain rate."
    by_test = pd.Series(loops, tests.index, dtype=object)
    return HoldStudy(decisions, model, fit, tests, tests["rate"].median(), by_test, options)
