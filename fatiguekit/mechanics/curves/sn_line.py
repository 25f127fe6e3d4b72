"""The sloping part of an S-N curve: a straight line through failures, in log-log axes."""

from dataclasses import dataclass

import numpy as np

from fatiguekit.checks import FloatArray

_LOW_CYCLE = 1000  # Below this life a metal yields throughout, and leaves the line.


class NoLine(ValueError):
    """The failures do not fix a falling line."""


@dataclass(frozen=True)
class Line:
    """log10 N = `intercept` − `slope` · log10 σa.

    scatter: standard deviation of log10 N, by the pearl chain.
    deviation: the same from the residuals, as tolerance factors need it.
    count: the failures that set the line.
    slope_margin: half the slope's 95 % interval; None if the slope was given.
    leverage: the greatest 1/n + (x − x̄)²/Σ(x − x̄)² of those failures, with x as log10 σa.
    """

    slope: float
    intercept: float
    scatter: float
    deviation: float
    count: int
    slope_margin: float | None
    leverage: float

    def log_life(self, amplitude: float) -> float:
        return self.intercept - self.slope * float(np.log10(amplitude))

    def tolerance(self, probability: float, confidence: float) -> float:
        """How far below the line, in log10 life, the one-sided tolerance bound lies.

        For a fitted slope it is ISO 12107's k s √(1 + leverage), with n − 2 degrees of freedom,
        where it is widest in the tested range, or the exact bound there if that is wider. For a
        given slope the lives are one sample about their mean, and k s is exact.
        """
        freedom = self.count - (1 if self.slope_margin is None else 2)
        # At an end, the line is known as well as the mean of 1/leverage tests.
        exact = tolerance_factor(probability, confidence, freedom, 1 / self.leverage)
        if self.slope_margin is None:
            return exact * self.deviation
        factor = tolerance_factor(probability, confidence, freedom, freedom + 1)
        return max(factor * float(np.sqrt(1 + self.leverage)), exact) * self.deviation


def tolerance_factor(probability: float, confidence: float, freedom: int, count: float) -> float:
    """k: with this confidence, at most `probability` lies below the mean of `count` less k s."""
    from scipy import stats

    root_n = np.sqrt(count)
    return float(stats.nct.ppf(confidence, freedom, stats.norm.isf(probability) * root_n) / root_n)


def spans_a_line(stress: FloatArray, slope: float | None = None) -> bool:
    """Whether failures at these amplitudes fix a line and its scatter, with or without a slope."""
    if slope is not None:
        return len(stress) >= 2
    return len(stress) >= 3 and len(np.unique(stress)) >= 2


def fit_line(stress: FloatArray, lives: FloatArray, slope: float | None = None) -> Line:
    """Least squares in log life; with a `slope`, of the line's position alone."""
    if not spans_a_line(stress, slope):
        needed = "3 failures at 2 or more amplitudes" if slope is None else "2 failures"
        raise NoLine(
            f"the tests hold {len(stress)} failure(s) at {len(set(stress))} amplitude(s); "
            f"an S-N curve needs at least {needed}"
        )
    levels, count = np.log10(stress), len(stress)
    margin, leverage, constants = None, 1 / count, 1
    if slope is None:
        slope, error = _slope(stress, lives)
        if not slope > 1e-6:
            raise NoLine(
                f"the lives do not fall as the amplitude rises (slope {slope:.3g}); "
                "test over a wider range of amplitudes, and check which column is which"
            )
        squares = (levels - levels.mean()) ** 2
        leverage += float(squares.max() / squares.sum())
        margin, constants = _margin(error, count), 2
    intercepts = np.log10(lives) + slope * levels
    return Line(
        slope=slope,
        intercept=float(intercepts.mean()),
        scatter=_pearl_chain(intercepts) if np.ptp(intercepts) > 1e-6 else 0.0,
        deviation=float(intercepts.std(ddof=constants)),
        count=count,
        slope_margin=margin,
        leverage=leverage,
    )


def why_not_slope(stress: FloatArray, lives: FloatArray, slope: float) -> str:
    """How the failures contradict a given slope, beyond doubt and by a tenth; empty if not."""
    if not spans_a_line(stress):
        return ""
    own, error = _slope(stress, lives)
    margin = _margin(error, len(stress))
    if abs(own - slope) <= max(margin, slope / 10):
        return ""
    return f"their own slope is {own:.1f} ± {margin:.1f} at 95 %, not the given {slope:g}"


def why_not_straight(stress: FloatArray, lives: FloatArray) -> str:
    """How the failures depart from one line, by more than their scatter; empty if they do not."""
    return _low_cycle_pull(stress, lives) or _curvature(stress, lives)


def _low_cycle_pull(stress: FloatArray, lives: FloatArray) -> str:
    """A few very short lives can turn the line and leave no large residual, so ask without them."""
    long = lives >= _LOW_CYCLE
    if long.all() or not spans_a_line(stress[long]):
        return ""
    overall, _ = _slope(stress, lives)
    without, error = _slope(stress[long], lives[long])
    # Across a gap of two decades nothing shows that the line holds, so less evidence will do.
    far_apart = lives[long].min() > 100 * lives[~long].max()
    if abs(overall - without) <= max(0.2 * overall, error if far_apart else 2 * error):
        return ""
    return (
        f"the slope is {overall:.1f} with the {np.sum(~long)} under {_LOW_CYCLE:,} cycles, and "
        f"{without:.1f} without"
    )


def _curvature(stress: FloatArray, lives: FloatArray) -> str:
    """Whether a parabola is better beyond doubt, and at least doubles the slope from end to end."""
    from scipy import stats

    if len(stress) < 5 or len(np.unique(stress)) < 3:
        return ""
    x, y = np.log10(stress), np.log10(lives)
    line, parabola = (np.polynomial.Polynomial.fit(x, y, degree) for degree in (1, 2))
    line_misfit, parabola_misfit = (np.sum((y - fit(x)) ** 2) for fit in (line, parabola))
    spare = len(x) - 3
    by_chance = stats.f.ppf(0.999, 1, spare) * parabola_misfit / spare
    low, high = -parabola.deriv()(np.array([x.min(), x.max()]))
    if line_misfit - parabola_misfit <= by_chance or max(low, high) < 2 * min(low, high):
        return ""
    return (
        f"the slope goes from about {low:.1f} at {stress.min():g} MPa to {high:.1f} at "
        f"{stress.max():g} MPa"
    )


def _slope(stress: FloatArray, lives: FloatArray) -> tuple[float, float]:
    """The slope of least squares, and its standard error."""
    from scipy import stats

    line = stats.linregress(np.log10(stress), np.log10(lives))
    return -float(line.slope), float(line.stderr)


def _margin(standard_error: float, count: int) -> float:
    from scipy import stats

    return float(stats.t.ppf(0.975, count - 2) * standard_error)


def _pearl_chain(intercepts: FloatArray) -> float:
    """The lives, moved along the line to one level, on probability paper with Rossow's ranks."""
    from scipy.special import ndtri

    ranks = np.arange(1, len(intercepts) + 1)
    quantiles = ndtri((3 * ranks - 1) / (3 * len(intercepts) + 1))
    offsets = np.sort(intercepts) - intercepts.mean()
    return float(offsets @ offsets / (offsets @ quantiles))
