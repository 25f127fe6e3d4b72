"""An S-N curve with every amplitude multiplied by one factor."""

from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike

from fatiguekit.checks import require
from fatiguekit.checks.units import already_checked
from fatiguekit.mechanics.curves.french_line import ShiftedPowerCurve
from fatiguekit.mechanics.curves.strain_life import StrainLife
from fatiguekit.mechanics.curves.stress_life import (
    Basquin,
    StressLifeCurve,
    TabulatedCurve,
    endurance_limit_of,
    require_curve,
)


def scaled_curve(curve: StressLifeCurve, factor: float) -> StressLifeCurve:
    """Of the same kind where we know the kind, so that whatever took the curve takes this too."""
    require_curve("curve", curve)
    if isinstance(curve, StrainLife):
        raise ValueError(
            "curve is a StrainLife, but the factor is for an S-N curve in stress; for a notch on "
            "a strain-life curve, use local_strain_life"
        )
    with already_checked():
        if isinstance(curve, Basquin | ShiftedPowerCurve):
            return replace(curve, endurance_limit=factor * curve.endurance_limit)
        if isinstance(curve, TabulatedCurve):
            return replace(curve, amplitudes=factor * curve.amplitudes)
    return _Scaled(curve, factor)


@dataclass(frozen=True)
class _Scaled:
    curve: StressLifeCurve
    factor: float

    @property
    def endurance_limit(self) -> float | None:
        limit = endurance_limit_of(self.curve)
        return limit and self.factor * limit

    def life(self, amplitude: ArrayLike) -> Any:
        return self.curve.life(require("amplitude", amplitude, at_least=0) / self.factor)

    def amplitude(self, life: ArrayLike) -> Any:
        return self.factor * self.curve.amplitude(life)
