"""What a fit of S-N tests found, and the curves that follow from it."""

from dataclasses import dataclass, field
from math import inf

from fatiguekit.checks import require_number, warn
from fatiguekit.checks.units import already_checked, check_stress
from fatiguekit.mechanics.curves.sn_limit import Limit
from fatiguekit.mechanics.curves.sn_line import Line
from fatiguekit.mechanics.curves.stress_life import Basquin

_WIDEST_BOUND = 10  # decades of life


@dataclass(frozen=True)
class SNFit:
    """What `fit_sn_curve` found. Scatters are standard deviations of log10.

    `endurance_limit`, its 95 % interval and its scatter are None when the tests cannot fix them,
    and so are `slope` and `life_scatter` for some staircases. `verdict` says why.
    """

    slope: float | None
    life_scatter: float | None
    endurance_limit: float | None
    limit_interval: tuple[float, float] | None
    limit_scatter: float | None
    verdict: str
    _line: Line | None = field(repr=False)
    _limit: Limit | None = field(repr=False)
    _lowest_failure: float = field(repr=False)

    def curve(
        self,
        probability: float = 0.5,
        *,
        endurance_limit: float | None = None,
        confidence: float | None = None,
    ) -> Basquin:
        """The curve by which the share `probability` of specimens has failed.

        endurance_limit: a median limit known from elsewhere, to use in place of the fitted one.
            With neither, the sloping line goes on for ever, and its `endurance_limit` only marks
            the lowest failure.
        confidence: such as 0.95, gives a lower curve for design, which allows for the fit's own
            uncertainty: ISO 12107's tolerance bound, as a line parallel to the median. It holds
            over the amplitudes that set the line, and is an extrapolation outside them.
        """
        from scipy.special import ndtri

        share = require_number("probability", probability, above=0, below=1)
        line = self._line
        if line is None:
            raise ValueError(
                f"these tests fix an endurance limit of {self.endurance_limit:.4g} MPa but no "
                "slope, so they give no curve; add tests at higher amplitudes, or give "
                "fit_sn_curve a slope"
            )
        known = None
        if endurance_limit is not None:
            known = require_number("endurance_limit", endurance_limit, above=0)
            check_stress("endurance_limit", known, beside=self._lowest_failure)
        if confidence is None:
            shift, limit = self._best_estimate(line, float(ndtri(share)), known)
        else:
            shift, limit = self._lower_bound(line, share, confidence, known)
        corner, slope_below = (self._lowest_failure, line.slope) if limit is None else (limit, inf)
        with already_checked():
            return Basquin(corner, 10 ** (line.log_life(corner) + shift), line.slope, slope_below)

    def _best_estimate(
        self, line: Line, quantile: float, known: float | None
    ) -> tuple[float, float | None]:
        """The line's shift in log10 life, and the limit."""
        median = known or self.endurance_limit
        # Without a scatter of its own the limit moves with the line, and the knee stays put.
        scatter = self.limit_scatter or line.scatter / line.slope
        return quantile * line.scatter, median and median * 10 ** (quantile * scatter)

    def _lower_bound(
        self, line: Line, probability: float, confidence: float, known: float | None
    ) -> tuple[float, float | None]:
        """The same at a confidence. A known limit moves with the line."""
        level = require_number("confidence", confidence, at_least=0.5, below=1)
        if probability > 0.5:
            raise ValueError(
                f"probability is {probability:g}; it is the share that has failed, so for a lower "
                f"curve it must be at most 0.5: did you mean {1 - probability:.4g}?"
            )
        shift = -line.tolerance(probability, level)
        if not shift > -_WIDEST_BOUND:
            raise ValueError(
                f"confidence is {level:g}; {line.count} failures put the bound more than "
                f"{_WIDEST_BOUND} decades of life below the median. Test more, or fix the slope"
            )
        if known is not None:
            return shift, known * 10 ** (shift / line.slope)
        limit = self._limit.lower_bound(probability, level) if self._limit else None
        if self._limit and limit is None:
            warn(
                f"the tests do not bound the endurance limit at a probability of {probability:g} "
                f"and a confidence of {level:g}, so the lower curve has none: its line goes on"
            )
        return shift, limit
