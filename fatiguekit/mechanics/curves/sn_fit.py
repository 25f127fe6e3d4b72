"""The Wöhler curve, endurance limit and scatter that S-N tests with run-outs support."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, require_number, warn
from fatiguekit.checks.units import check_slope, check_sn_points
from fatiguekit.mechanics.curves.sn_limit import fit_limit, suspended_tests
from fatiguekit.mechanics.curves.sn_line import (
    Line,
    NoLine,
    fit_line,
    spans_a_line,
    why_not_slope,
    why_not_straight,
)
from fatiguekit.mechanics.curves.sn_result import SNFit
from fatiguekit.mechanics.curves.specimens import require_tests


def fit_sn_curve(
    amplitudes: ArrayLike,
    cycles: ArrayLike,
    runouts: ArrayLike | None = None,
    *,
    slope: float | None = None,
    slope_lives: tuple[float, float] | None = None,
) -> SNFit:
    """Fit S-N tests; `runouts` marks the unbroken specimens.

    Slope and life scatter come from the failures above the highest run-out (from all failures, if
    those are too few), as in pyLife's Wöhler analysis. It warns if one line does not fit them.

    The limit is the amplitude at which half survive, by a probit fit in log stress. Tests that were
    suspended early are left out. A staircase alone gives its limit, even if it fixes no slope.

    slope: k, if it is known, as 3 is for welds. Only the line's position is then fitted.
    slope_lives: the shortest and longest life, such as (1e4, 1e6). The failures at the amplitudes
        whose usual life lies between them then set the line. The limit still uses all the tests.
    """
    stress, lives, survived = require_tests(amplitudes, cycles, runouts)
    if slope is not None:
        slope = _require_slope(slope)
    window = None if slope_lives is None else _require_window(slope_lives)
    check_sn_points("amplitudes", stress, "cycles", lives)
    suspended = suspended_tests(stress, lives, survived)
    left_out = _left_out(lives[suspended])
    stress, lives, survived = stress[~suspended], lives[~suspended], survived[~suspended]

    limit, on_limit = fit_limit(stress, survived)
    try:
        line, on_line = _sloping_line(stress, lives, survived, slope, window)
    except NoLine as error:
        if window is not None:
            raise ValueError(f"slope_lives is {slope_lives}; within it {error}") from None
        if limit is None:
            raise ValueError(str(error)) from None
        line, on_line = None, [f"These tests cannot fix a slope: {error}."]
    return SNFit(
        slope=line.slope if line else None,
        life_scatter=line.scatter if line else None,
        endurance_limit=limit.median if limit else None,
        limit_interval=limit.interval if limit else None,
        limit_scatter=limit.scatter if limit else None,
        verdict=" ".join(filter(None, [on_limit, left_out, *on_line])),
        _line=line,
        _limit=limit,
        _lowest_failure=float(stress[~survived].min()),
    )


def _require_slope(slope: float) -> float:
    check_slope(value := require_number("slope", slope, above=0))
    return value


def _require_window(slope_lives: tuple[float, float]) -> FloatArray:
    window = require("slope_lives", slope_lives, at_least=0, infinite=True)
    if window.shape != (2,) or window[0] >= window[1]:
        raise ValueError(f"slope_lives is {slope_lives!r}; it must be two lives, the shorter first")
    return window


def _sloping_line(
    stress: FloatArray,
    lives: FloatArray,
    survived: NDArray[np.bool_],
    slope: float | None,
    window: FloatArray | None,
) -> tuple[Line, list[str]]:
    """The line through the failures that should set it, and the sentences to say about it."""
    remarks = []
    sloping = stress > stress[survived].max(initial=0)
    if window is not None:
        sloping = _chosen_levels(stress, lives, survived, slope, window)
        remarks.append(
            f"The line uses the {sloping.sum()} failures at the amplitudes with the chosen lives."
        )
    elif not spans_a_line(stress[sloping], slope):
        sloping = ~survived
        remarks.append("Too few failures lie above the run-outs, so the line uses every failure.")
    stress, lives = stress[sloping], lives[sloping]
    line = fit_line(stress, lives, slope)
    if line.slope_margin is None:
        remarks.append(f"The slope is {line.slope:g}, as given.")
    elif line.slope_margin > line.slope / 2:
        remarks.append(
            f"The slope is poorly fixed: {line.slope:.1f} ± {line.slope_margin:.1f} at 95 %."
        )
    if bend := why_not_straight(stress, lives):
        remarks.append(f"One line does not fit these tests: {bend}.")
        warn(f"one line does not fit these tests: {bend}; choose the lives with slope_lives")
    elif slope is not None and (conflict := why_not_slope(stress, lives, slope)):
        remarks.append(f"The tests disagree: {conflict}.")
        warn(f"the tests disagree with slope: {conflict}")
    return line, remarks


def _chosen_levels(
    stress: FloatArray,
    lives: FloatArray,
    survived: NDArray[np.bool_],
    slope: float | None,
    window: FloatArray,
) -> NDArray[np.bool_]:
    """The failures at the amplitudes whose usual life is within the window.

    To pick tests by their own lives would cut the scatter at both ends, and flatten the line. So
    the nth highest amplitude is judged by the nth shortest life, and replicates by their middle.
    """
    from scipy.stats import rankdata

    usual = np.interp(rankdata(-stress) - 1, np.arange(len(lives)), np.sort(lives))
    chosen = ~survived & (window[0] <= usual) & (usual <= window[1])
    if not spans_a_line(stress[chosen], slope):
        chosen = ~survived & (window[0] <= lives) & (lives <= window[1])
        if spans_a_line(stress[chosen], slope):
            warn(
                "too few whole levels lie within slope_lives, so tests are picked by their own "
                "lives. That flattens the line, and a lower curve may be unsafe: widen the range"
            )
        return chosen
    # A run-out within the line's scatter is such a cut too: its level has lost its longest lives.
    line = fit_line(stress[chosen], lives[chosen], slope)
    longest = line.intercept - line.slope * np.log10(stress) + 3 * line.deviation
    cut_short = survived & (np.log10(lives) < longest)
    whole = chosen & (stress > stress[cut_short].max(initial=0))
    return whole if spans_a_line(stress[whole], slope) else chosen


def _left_out(lives: FloatArray) -> str:
    if not lives.size:
        return ""
    if lives.size == 1:
        subject = f"The test suspended at {lives[0]:,.0f} cycles is"
    else:
        subject = f"The {lives.size} tests suspended at up to {lives.max():,.0f} cycles are"
    return f"{subject} left out: that is too early to count as surviving the limit."
