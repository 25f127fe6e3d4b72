"""The stress-strain curve of fast loading, and the curves centrally similar to it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, drop_indexes, require, require_number, scalar_or_array
from fatiguekit.checks.units import (
    LARGE_TENSILE_STRAIN,
    already_checked,
    check_elastic,
    check_strain,
    check_stress,
)
from fatiguekit.mechanics.creep import curve_fit
from fatiguekit.mechanics.creep.loops import split_loops, warn_of_holds
from fatiguekit.mechanics.creep.records import require_series


@dataclass(frozen=True)
class RambergOsgood:
    """Power-law hardening, σ = K p^m, in true stress σ and logarithmic plastic strain p.

    `modulus` is E and `strength` is K, both in MPa; `exponent` is m.
    Compression mirrors tension.
    """

    modulus: float
    strength: float
    exponent: float

    def __post_init__(self) -> None:
        require("modulus", self.modulus, above=0)
        require("strength", self.strength, above=0)
        require("exponent", self.exponent, above=0, below=1)
        drop_indexes(self)
        check_elastic(self.modulus, "strength", self.strength)

    @classmethod
    def fit(
        cls, strain_amplitudes: ArrayLike, stress_amplitudes: ArrayLike, *, modulus: float
    ) -> Self:
        """The curve through the tips of stabilised loops at one rate; strains are total strains."""
        strain = require_series("strain_amplitudes", strain_amplitudes)
        stress = require_series("stress_amplitudes", stress_amplitudes, strain)
        require_strain("strain_amplitudes", strain, above=0)
        require("stress_amplitudes", stress, above=0)
        stiffness = require_number("modulus", modulus, above=0)
        check_elastic(stiffness, "the highest of stress_amplitudes", stress)
        with already_checked():
            curve = cls(stiffness, *curve_fit.through_tips(strain, stress, stiffness))
        curve_fit.warn_of_tips(strain, stress, stress_with_creep(curve, strain))
        return curve

    @classmethod
    def from_loops(cls, loops: Any, *, modulus: float | None = None) -> Self:
        """The curve that, doubled, best follows the branches of measured loops. One will do.

        `loops` is the table of `read_loops`, from tests without holds. Only those at the highest
        rate are used. Without `modulus` it is their slope just after the tips.
        """
        fast = curve_fit.fastest(split_loops(loops))
        warn_of_holds(fast)
        strain = np.array([loop.strain_amplitude for loop in fast])
        stress = np.array([loop.stress_amplitude for loop in fast])
        if modulus is None:
            modulus = curve_fit.unloading_modulus(fast)
        stiffness = require_number("modulus", modulus, above=0)
        if (secant := (stress / strain).max()) > 1.2 * stiffness:
            raise ValueError(
                f"modulus is {stiffness:g}; it is in MPa, and must be above the {secant:.0f} MPa "
                "of the line from tip to tip of a loop"
            )

        def stress_at(strength: float, exponent: float, strains: FloatArray) -> Any:
            return stress_with_creep(cls(stiffness, strength, exponent), strains)

        with already_checked():
            constants = curve_fit.along_branches(fast, stress_at)
        curve = cls(stiffness, *constants)
        curve_fit.warn_of_tips(strain, stress, stress_with_creep(curve, strain))
        return curve

    def flow_stress(self, plastic_strain: ArrayLike) -> Any:
        """Stress at a plastic strain."""
        return scalar_or_array(self._flow_stress(require_strain("plastic_strain", plastic_strain)))

    def plastic_strain(self, stress: ArrayLike) -> Any:
        """Plastic strain at a stress."""
        values = require("stress", stress)
        check_stress("stress", values, beside=self.strength)
        ratio = values / self.strength
        return scalar_or_array(np.sign(ratio) * np.abs(ratio) ** (1 / self.exponent))

    def strain(self, stress: ArrayLike) -> Any:
        """Elastic plus plastic strain at a stress."""
        values = require("stress", stress)
        return scalar_or_array(values / self.modulus + self.plastic_strain(values))

    def stress(self, strain: ArrayLike) -> Any:
        """Stress at a total strain."""
        values = require_strain("strain", strain)
        return scalar_or_array(np.sign(values) * stress_with_creep(self, np.abs(values)))

    def engineering(self, stress: ArrayLike) -> tuple[Any, Any]:
        """Engineering strain and engineering stress at a true stress."""
        values = require("stress", stress)
        strain = self.strain(values)
        return scalar_or_array(np.expm1(strain)), scalar_or_array(values * np.exp(-strain))

    def similarity(self, stress: ArrayLike, strain: ArrayLike) -> Any:
        """Factor θ* by which the curve must be scaled about the origin to pass through a point.

        Poroshin, eq. 6, solved for θ*. The point must lie to the right of the elastic line.
        """
        stresses = require("stress", stress, above=0)
        inelastic = require_strain("strain", strain) - stresses / self.modulus
        require("strain - stress / modulus", inelastic, above=0)
        return scalar_or_array(self._similarity(stresses, inelastic))

    # The unchecked forms below serve the inner loops of the trajectory calculations.

    def _flow_stress(self, plastic_strain: Any) -> Any:
        return np.copysign(self.strength * abs(plastic_strain) ** self.exponent, plastic_strain)

    def _similarity(self, stress: Any, inelastic: Any) -> Any:
        return (stress / self._flow_stress(inelastic)) ** (1 / (1 - self.exponent))

    def _plastic_share(self, plastic_strain: Any) -> Any:
        """dp/dε along the curve: one less the relative tangent modulus."""
        elastic = self.exponent * self._flow_stress(plastic_strain) / self.modulus
        return plastic_strain / (plastic_strain + elastic)


def require_strain(name: str, strain: ArrayLike, **bounds: Any) -> FloatArray:
    """`require` for a strain along a stress-strain curve, with a warning for per cent."""
    strains = require(name, strain, **bounds)
    check_strain(name, strains, below=LARGE_TENSILE_STRAIN)
    return strains


def stress_with_creep(curve: RambergOsgood, strain: Any, *creep: tuple[Any, float]) -> Any:
    """Stress at which the curve's strain, plus a term c σ^n for each (c, n), equals `strain`."""
    terms = [(1 / curve.modulus, 1.0), *creep]
    scales = [(curve.strength, 1 / curve.exponent)]
    with np.errstate(divide="ignore"):
        scales += [(np.asarray(factor) ** (-1 / power), power) for factor, power in terms]
    loaded = strain > 0
    target = np.where(loaded, strain, 1.0)
    bounds = np.broadcast_arrays(*(scale * target ** (1 / power) for scale, power in scales))
    # Log strain is convex in log stress, so Newton's method falls steadily from this bound.
    stress = np.min(bounds, axis=0)
    for _ in range(100):
        parts = [(stress / scale) ** power for scale, power in scales]
        total = sum(parts)
        slope = sum(part * power for part, (_, power) in zip(parts, scales, strict=True)) / total
        step = np.log(total / target) / slope
        stress = stress * np.exp(-step)
        if np.all(np.abs(step) < 1e-14):
            break
    return np.where(loaded, stress, 0.0)
