"""Three reasons why a real part may not last its calculated life, kept apart."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.checks import require_choice
from fatiguekit.mechanics.multiaxial.itoh_sakane import BAND
from fatiguekit.studies.interval import Interval

# The middle 90 % of tested over predicted life in so many tests, as in docs/validation.md.
OUTSIDE_TESTS: dict[str, tuple[float, float, int]] = {
    "a service history": (0.051, 3.5, 28),
    "nominal stress at a root that yields": (0.89, 220_000, 25),
    "Pisarenko-Lebedev": (0.45, 5.7, 250),
    "Itoh-Sakane": (*BAND, 250),
    "Mises": (0.48, 5.8, 250),
    "Brown-Miller": (0.11, 13, 250),
    "two steps by Miner": (0.38, 4.8, 13),
    "two steps by Manson-Halford": (0.6, 3.6, 13),
    "two steps by Modified": (0.6, 2.7, 13),
    "kinetic damage": (0.69, 1.3, 8),
}
_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Certainty:
    """A median life with three ranges. More tests narrow the first, and never the other two.

    interval: how well the tests fix it. scatter: where nine in ten specimens fall round it.
    outside: where the middle 90 % of `outside_tests` of other people's tests fell, their own
        scatter included; None if the method has met none.
    """

    interval: Interval
    scatter: tuple[float, float]
    outside: tuple[float, float] | None
    outside_tests: int = 0

    def table(self) -> pd.DataFrame:
        """The ranges as rows of `low`, `life` and `high`."""
        fit = self.interval
        rows = {f"the fit, {100 * fit.confidence:g} % sure": (fit.low, fit.high)}
        rows["nine in ten specimens"] = self.scatter
        if self.outside:
            rows[f"the method, on {self.outside_tests} other tests"] = self.outside
        table = pd.DataFrame(rows, ["low", "high"]).T.assign(life=fit.value)
        return table[["low", "life", "high"]].rename_axis("range")


def certainty(
    interval: Interval, scatter: ArrayLike, method: str | None, given: float = 0.0
) -> Certainty:
    """With the outside tests of `method`, whose misses are of the life after `given` cycles."""
    if method is None:
        return Certainty(interval, _pair(scatter), None)
    require_choice("method", method, OUTSIDE_TESTS)
    given *= given < interval.value
    *ratios, count = OUTSIDE_TESTS[method]
    outside = given + (interval.value - given) * np.array(ratios)
    return Certainty(interval, _pair(scatter), _pair(outside), int(count))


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
