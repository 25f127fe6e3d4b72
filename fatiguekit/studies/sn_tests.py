"""From S-N tests to the median curve, its scatter bands, a design curve and the French line."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fatiguekit.checks import require_number, warn
from fatiguekit.mechanics.curves.french_line import ShiftedPowerCurve
from fatiguekit.mechanics.curves.mean_stress import equivalent_amplitude
from fatiguekit.mechanics.curves.sn_fit import fit_sn_curve
from fatiguekit.mechanics.curves.sn_result import SNFit
from fatiguekit.mechanics.curves.specimens import why_not_tests
from fatiguekit.mechanics.curves.stress_life import Basquin
from fatiguekit.studies.certainty import Certainty, certainty, quietly
from fatiguekit.studies.interval import Interval, confidence_interval
from fatiguekit.studies.study import Study, require_table, with_runouts

_MUCH_LONGER = 1.05


@dataclass(frozen=True, eq=False, repr=False)
class SNStudy(Study):
    """`tests` have fully reversed amplitudes. `curves` holds the bands and `design` by name.

    `median` and `design` are None where the tests give no such curve.
    """

    tests: pd.DataFrame
    fit: SNFit
    curves: dict[str, Basquin]
    median: Basquin | None
    design: Basquin | None
    _known_limit: float | None
    _refit: Callable[[pd.DataFrame], SNFit]

    def interval(self, life: Callable[[Basquin], Any], confidence: float = 0.9) -> Interval:
        """How well the tests fix `life(curve)` of the median curve, which may give an array."""

        def analysis(tests: pd.DataFrame) -> Any:
            fit = self._once(tests, partial(self._refit, tests))
            return life(fit.curve(endurance_limit=self._known_limit))

        return confidence_interval(quietly(analysis), self.tests, confidence=confidence)

    def certainty(
        self, life: Callable[[Basquin], float], confidence: float = 0.9, method: str | None = None
    ) -> Certainty:
        """That interval, the scatter of specimens, and the outside tests of a `method`."""
        interval = self.interval(life, confidence)
        bands = [self.fit.curve(p, endurance_limit=self._known_limit) for p in (0.05, 0.95)]
        scatter = [quietly(life)(band) for band in bands]
        if self.median and not has_limit(self.median):
            cut = quietly(life)(replace(self.median, slope_below=np.inf))
            if cut > _MUCH_LONGER * interval.value:
                warn(
                    "the interval takes the line on below the lowest failure, for the tests fix no "
                    "limit. If there is one, the life is longer and the interval often misses it"
                )
        return certainty(interval, scatter, method)

    def constants(self) -> dict[str, float]:
        """What the tests fix, by name and unit."""
        fit = self.fit
        constants = {"slope k": fit.slope, "standard deviation of log10 N": fit.life_scatter}
        constants |= _corner(self.median) or {"endurance limit [MPa]": fit.endurance_limit}
        if fit.limit_interval:
            constants["standard deviation of log10 limit"] = fit.limit_scatter
            constants["fitted limit, 95 % from [MPa]"] = fit.limit_interval[0]
            constants["fitted limit, 95 % to [MPa]"] = fit.limit_interval[1]
        constants |= {f"design curve, {name}": x for name, x in _corner(self.design).items()}
        return {name: value for name, value in constants.items() if value is not None}

    def french_lines(self) -> pd.DataFrame:
        """Lives to failure and to a crack, where the model holds. Empty without a limit."""
        table = pd.DataFrame()
        if self.median is None or not has_limit(self.median):
            return table
        try:
            shifted = ShiftedPowerCurve.matching(self.median, self.median.endurance_limit)
            stress = np.linspace(shifted.initial_limit, shifted.endurance_limit, 25)
            table["amplitude [MPa]"], table["failure [cycles]"] = stress, shifted.life(stress)
            table["French line, eq. 1 [cycles]"] = shifted.french_line().life(stress)
            table["French line, corrected [cycles]"] = shifted.corrected_french_line().life(stress)
        except ValueError as error:
            warn(f"no {'corrected ' * bool(len(table))}French line: {error}")
        return table


def sn_curve(
    tests: pd.DataFrame,
    *,
    known_limit: float | None = None,
    probability: float = 0.1,
    confidence: float | None = 0.95,
    slope: float | None = None,
    slope_lives: tuple[float, float] | None = None,
    correction: str = "none",
    ultimate_strength: float | None = None,
    exponent: float | None = None,
) -> SNStudy:
    """The curves for fully reversed stress, from the table of `read_sn_tests`.

    probability: the share that has failed at the lower band. With `confidence` it gives the
        design curve.
    correction: for tests with a mean stress, with its `ultimate_strength` or `exponent`.
    """
    tests = with_runouts(require_table("tests", tests, ["amplitude", "cycles"], "read_sn_tests"))
    if reason := why_not_tests(tests["amplitude"], tests["cycles"]):
        raise ValueError(reason)
    share = require_number("probability", probability, above=0, below=0.5)
    decisions = []
    if "mean" in tests and tests["mean"].any():
        if correction == "none":
            warn("these tests have a mean stress; choose a correction before using their curve")
        else:
            tested, constants = tests["amplitude"], {"ultimate_strength": ultimate_strength}
            corrected = equivalent_amplitude(
                tested, tests["mean"], correction, exponent=exponent, **constants
            )
            tests = tests.assign(amplitude=corrected, **{"tested amplitude [MPa]": tested})
            decisions.append(f"The amplitudes are corrected to a mean of zero, by {correction}.")
    refit = partial(_fitted, slope=slope, slope_lives=slope_lives)
    fit = refit(tests)
    decisions.append(fit.verdict)
    if known_limit is not None:
        _check_known_limit(tests, require_number("known_limit", known_limit, above=0))
    if fit.slope is None:
        return SNStudy(tuple(decisions), tests, fit, {}, None, None, known_limit, refit)
    curves = {
        f"{100 * failed:g} % failed": fit.curve(failed, endurance_limit=known_limit)
        for failed in (share, 0.5, 1 - share)
    }
    design = None
    if confidence is not None:
        level = require_number("confidence", confidence, at_least=0.5, below=1)
        try:
            design = fit.curve(share, endurance_limit=known_limit, confidence=level)
            curves[f"{100 * share:g} %, with {100 * level:g} % confidence"] = design
        except ValueError as error:
            warn(f"no design curve: {error}")
    median = curves["50 % failed"]
    return SNStudy(tuple(decisions), tests, fit, curves, median, design, known_limit, refit)


def _fitted(tests: pd.DataFrame, **options: Any) -> SNFit:
    return fit_sn_curve(tests["amplitude"], tests["cycles"], tests["runout"], **options)


def has_limit(curve: Basquin) -> bool:
    """A fitted line that goes on for ever has none: its corner only marks the lowest failure."""
    return bool(curve.slope_below != curve.slope)


def _corner(curve: Basquin | None) -> dict[str, float | None]:
    if curve is None:
        return {}
    if has_limit(curve):
        return {"endurance limit [MPa]": curve.endurance_limit, "knee [cycles]": curve.knee}
    return {f"life at {curve.endurance_limit:g} MPa [cycles]": curve.knee}


def _check_known_limit(tests: pd.DataFrame, limit: float) -> None:
    """About half the specimens fail at a limit: fewer below it, and more above it."""
    below, above = tests[tests["amplitude"] < limit], tests[tests["amplitude"] > limit]
    for side, wrong, outcome in [
        ("below", ~below["runout"], "failed"),
        ("above", above["runout"], "ran out"),
    ]:
        if wrong.sum() > len(wrong) / 2:
            warn(f"{wrong.sum()} of the {len(wrong)} tests {side} the known limit {outcome}")
