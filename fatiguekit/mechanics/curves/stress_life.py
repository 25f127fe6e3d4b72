"""S-N curves. Each gives `life(amplitude)` and its inverse `amplitude(life)`."""

from dataclasses import dataclass
from math import inf
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import (
    FloatArray,
    drop_indexes,
    require,
    require_choice,
    scalar_or_array,
    warn,
)
from fatiguekit.checks.units import (
    already_checked,
    check_slope,
    check_sn_points,
    doubt,
    largest,
    pascal_hint,
)
from fatiguekit.mechanics.curves import uniform_law

_UNFELT = 200  # A load in GPa is 1,000 times too small, and may be 5 times the endurance limit.
_MUCH_DAMAGE = 0.1


class StressLifeCurve(Protocol):
    """Any S-N curve for fully reversed cycles, such as `Basquin` or `TabulatedCurve`."""

    def life(self, amplitude: ArrayLike) -> Any: ...

    def amplitude(self, life: ArrayLike) -> Any: ...


def require_curve(name: str, curve: object) -> None:
    """Raise ValueError unless `curve` can give a life."""
    if not callable(getattr(curve, "life", None)):
        raise ValueError(
            f"{name} is a {type(curve).__name__}; it must be an S-N curve, such as a Basquin or "
            "the .curve() of a fit"
        )


def endurance_limit_of(curve: object) -> float | None:
    """The endurance limit of any curve that states one."""
    if isinstance(curve, TabulatedCurve):
        return float(curve.amplitudes[0])
    limit = getattr(curve, "endurance_limit", None)
    return None if limit is None else largest(limit) or None


def check_base_life(
    curve: object, cycles: FloatArray, amplitudes: FloatArray, lives: FloatArray
) -> None:
    """Warn if much of the damage comes from small cycles that a table gives its `base_life`."""
    if isinstance(curve, TabulatedCurve):
        damage = cycles / lives
        if damage[amplitudes < curve.amplitudes[0] / 2].sum() > _MUCH_DAMAGE * damage.sum():
            warn(
                f"base_life is {curve.base_life:g} for every cycle below the curve, however small: "
                f"those under half its lowest amplitude do over {_MUCH_DAMAGE:.0%} of the damage. "
                "To add up cycles, leave base_life out, or give the table a lower point"
            )


def check_load_is_felt(name: str, stresses: FloatArray, curve: object) -> None:
    """Warn if even the largest stress is so far below the curve that its unit must differ."""
    limit, highest = endurance_limit_of(curve) or 0.0, largest(stresses)
    if 0 < highest < limit / _UNFELT:
        doubt(
            f"{name} has no stress above {highest:.3g}, and the endurance limit is {limit:g}; "
            "both are in MPa, but this looks like a strain or GPa, or a curve in Pa"
        )


@dataclass(frozen=True)
class Basquin:
    """Power-law S-N curve through (`knee` cycles, `endurance_limit` MPa).

    Life falls as amplitude^-slope at and above the endurance limit, and as amplitude^-slope_below
    under it. The default, an infinite `slope_below`, means that lower amplitudes never fail.
    """

    endurance_limit: float
    knee: float
    slope: float
    slope_below: float = inf

    def __post_init__(self) -> None:
        require("endurance_limit", self.endurance_limit, above=0)
        require("knee", self.knee, above=0)
        require("slope", self.slope, above=0)
        require("slope_below", self.slope_below, above=0, infinite=True)
        drop_indexes(self)
        check_sn_points("endurance_limit", self.endurance_limit, "knee", self.knee)
        check_slope(self.slope)

    @classmethod
    def from_strength(cls, ultimate_strength: float) -> Self:
        """An estimate for polished steel: the elastic line of `StrainLife.from_strength`.

        Its knee is at 500,000 cycles, where the amplitude is 0.45 of the strength.
        """
        strength, b = uniform_law.fatigue_strength(ultimate_strength), uniform_law.STRENGTH_EXPONENT
        with already_checked():
            return cls(strength * (2 * uniform_law.KNEE) ** b, uniform_law.KNEE, -1 / b)

    def life(self, amplitude: ArrayLike) -> Any:
        """Cycles to failure at a stress amplitude in MPa."""
        ratio = require("amplitude", amplitude, at_least=0) / self.endurance_limit
        slope = np.where(ratio >= 1, float(self.slope), float(self.slope_below))
        with np.errstate(divide="ignore", over="ignore"):
            lives = self.knee * ratio**-slope
        if np.any(lives < 0.5):
            highest = largest(amplitude)
            warn(
                f"amplitude {highest:g} MPa gives less than half a cycle of life, far outside "
                f"the range of an S-N curve{pascal_hint(highest)}"
            )
        return scalar_or_array(lives)

    def amplitude(self, life: ArrayLike) -> Any:
        """Stress amplitude in MPa that fails in `life` cycles."""
        ratio = require("life", life, above=0, infinite=True) / self.knee
        slope = np.where(ratio <= 1, self.slope, self.slope_below)
        return scalar_or_array(self.endurance_limit * ratio ** (-1 / slope))


# Whether an interpolation takes logarithms of (amplitude, life).
_LOGARITHMIC = {"log-log": (True, True), "semi-log": (False, True), "linear": (False, False)}


@dataclass(frozen=True, eq=False, init=False)
class TabulatedCurve:
    """S-N curve through given points, in any order (Zhernakov et al., eqs. 10 to 12).

    The lowest amplitude is taken as the endurance limit: below it the life is `base_life`, or
    infinite when that is not given. Above the highest point the first segment is extended,
    with a warning.
    """

    amplitudes: FloatArray
    lives: FloatArray
    interpolation: str
    base_life: float | None

    def __init__(
        self,
        amplitudes: ArrayLike,
        lives: ArrayLike,
        interpolation: str = "log-log",
        base_life: float | None = None,
    ) -> None:
        require_choice("interpolation", interpolation, _LOGARITHMIC)
        stress, cycles = (
            require("amplitudes", amplitudes, above=0),
            require("lives", lives, above=0),
        )
        if stress.ndim != 1 or stress.shape != cycles.shape or stress.size < 2:
            raise ValueError(
                f"amplitudes has shape {stress.shape} and lives {cycles.shape}; "
                "they must be lists of the same length, with at least two points"
            )
        order = np.argsort(stress)
        stress, cycles = stress[order], cycles[order]
        wrong = np.flatnonzero((np.diff(stress) <= 0) | (np.diff(cycles) >= 0))
        if wrong.size:
            low, high = wrong[0], wrong[0] + 1
            raise ValueError(
                f"the points ({stress[low]:g} MPa, {cycles[low]:g} cycles) and ({stress[high]:g} "
                f"MPa, {cycles[high]:g} cycles) do not fall: lives must drop as amplitudes rise"
            )
        if base_life is not None:
            require("base_life", base_life, at_least=cycles[0], infinite=True)
        check_sn_points("amplitudes", stress, "lives", cycles)
        vars(self).update(
            amplitudes=stress, lives=cycles, interpolation=interpolation, base_life=base_life
        )

    def life(self, amplitude: ArrayLike) -> Any:
        """Cycles to failure at a stress amplitude in MPa."""
        stress = require("amplitude", amplitude, at_least=0)
        log_stress, log_life = _LOGARITHMIC[self.interpolation]
        on_curve = np.maximum(stress, self.amplitudes[0])
        lives = _interpolate(on_curve, self.amplitudes, self.lives, log_stress, log_life)
        if np.any(lives <= 0):
            raise ValueError(
                f"amplitude is {stress.max():g}; the {self.interpolation} curve, extended above "
                f"its highest point of {self.amplitudes[-1]:g} MPa, has no life left there"
                f"{pascal_hint(stress.max())}"
            )
        if np.any(stress > self.amplitudes[-1]):
            warn(
                f"amplitude {stress.max():g} MPa is above the curve's highest point, "
                f"{self.amplitudes[-1]:g} MPa: its life is extrapolated{pascal_hint(stress.max())}"
            )
        beyond = inf if self.base_life is None else self.base_life
        return scalar_or_array(np.where(stress < self.amplitudes[0], beyond, lives))

    def amplitude(self, life: ArrayLike) -> Any:
        """Stress amplitude in MPa that fails in `life` cycles; level beyond the longest life."""
        cycles = require("life", life, above=0, infinite=True)
        if np.any(cycles < self.lives[-1]):
            warn(
                f"life {cycles.min():g} is below the curve's shortest, {self.lives[-1]:g} "
                "cycles: its amplitude is extrapolated"
            )
        log_stress, log_life = _LOGARITHMIC[self.interpolation]
        on_curve = np.minimum(cycles, self.lives[0])
        return scalar_or_array(
            _interpolate(on_curve, self.lives[::-1], self.amplitudes[::-1], log_life, log_stress)
        )


def _interpolate(
    x: FloatArray, known_x: FloatArray, known_y: FloatArray, log_x: bool, log_y: bool
) -> FloatArray:
    """Straight segments that, unlike `np.interp`, carry on past the ends."""
    if log_x:
        x, known_x = np.log(x), np.log(known_x)
    if log_y:
        known_y = np.log(known_y)
    segment = np.searchsorted(known_x[1:-1], x)
    slopes = np.diff(known_y) / np.diff(known_x)
    y = known_y[segment] + slopes[segment] * (x - known_x[segment])
    return np.exp(y) if log_y else y
