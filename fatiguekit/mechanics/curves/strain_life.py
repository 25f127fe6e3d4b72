"""The Coffin-Manson curve: `life(amplitude)` and its inverse `amplitude(life)`."""

from dataclasses import dataclass
from math import inf
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import drop_indexes, require, require_choice, scalar_or_array
from fatiguekit.checks.units import LARGE_STRAIN, check_elastic, check_strain, doubt
from fatiguekit.mechanics.curves import uniform_law
from fatiguekit.mechanics.curves.power_sum import log_root

_COUNTS_PER_CYCLE = {"reversals": 2, "cycles": 1}
_HIGH_DUCTILITY = 3.0
_FEW_CYCLES = 100


@dataclass(frozen=True)
class StrainLife:
    """Coffin-Manson curve: amplitude = strength/modulus · x^b + ductility · x^c.

    x is 2N for `basis="reversals"` and N for `"cycles"`; lives in and out are always cycles.
    With the shear modulus and shear constants it is the torsion curve, in shear strain γ.
    Shukaev and Panasovskyi, eqs. 1a and 1b.
    """

    modulus: float
    strength: float
    strength_exponent: float
    ductility: float
    ductility_exponent: float
    basis: str = "reversals"

    def __post_init__(self) -> None:
        require("modulus", self.modulus, above=0)
        require("strength", self.strength, above=0)
        require("strength_exponent", self.strength_exponent, below=0)
        require("ductility", self.ductility, above=0)
        require("ductility_exponent", self.ductility_exponent, below=0)
        require_choice("basis", self.basis, _COUNTS_PER_CYCLE)
        drop_indexes(self)
        check_elastic(self.modulus, "strength", self.strength)
        # A steep plastic line may start this high, but it is far lower at 1,000 reversals.
        plastic = self.ductility * 1000.0**self.ductility_exponent
        if np.any((self.ductility > _HIGH_DUCTILITY) & (plastic > LARGE_STRAIN)):
            check_strain("ductility", self.ductility)
        if np.any(self.strength_exponent < self.ductility_exponent):
            doubt(
                f"strength_exponent is {self.strength_exponent} and ductility_exponent is "
                f"{self.ductility_exponent}; the plastic line should be the steeper, so the "
                "two look swapped"
            )

    @classmethod
    def from_strength(cls, ultimate_strength: float, modulus: float) -> Self:
        """An estimate for a steel, by Bäumel and Seeger's uniform material law. Both are in MPa.

        σf' = 1.5 σu, b = −0.087, εf' = 0.59 ψ and c = −0.58, where ψ = 1.375 − 125 σu/E, at most 1.
        """
        strength = uniform_law.fatigue_strength(ultimate_strength)
        ductility = uniform_law.fatigue_ductility(ultimate_strength, modulus)
        b, c = uniform_law.STRENGTH_EXPONENT, uniform_law.DUCTILITY_EXPONENT
        return cls(modulus, strength, b, ductility, c)

    @property
    def shortest_life(self) -> float:
        """Cycles at which the curve starts: one reversal or one cycle, by its basis."""
        return 1 / _COUNTS_PER_CYCLE[self.basis]

    def amplitude(self, life: ArrayLike) -> Any:
        """Strain amplitude, as a fraction, that fails in `life` cycles."""
        cycles = require("life", life, at_least=self.shortest_life, infinite=True)
        return scalar_or_array(sum(self._parts(cycles)))

    def life(self, amplitude: ArrayLike) -> Any:
        """Cycles to failure at a strain amplitude given as a fraction."""
        strain = require("amplitude", amplitude, at_least=0)
        start = self.strength / self.modulus + self.ductility
        if np.any(strain > start):
            raise ValueError(
                f"amplitude is {strain.max():g}; it must be at most {start:g}, where the curve "
                "starts (strain is a fraction, not per cent)"
            )
        loaded = strain > 0
        log_count = log_root(np.where(loaded, strain, start), *self._terms)
        with np.errstate(over="ignore"):
            lives = np.where(loaded, np.exp(log_count) * self.shortest_life, inf)
        if lives.min(initial=inf) < _FEW_CYCLES:  # An elastomer lasts long at a large strain.
            check_strain("amplitude", strain)
        return scalar_or_array(lives)

    def _parts(self, life: Any) -> list[Any]:
        """The elastic and the plastic strain."""
        return [size * (life / self.shortest_life) ** power for size, power in self._terms]

    @property
    def _terms(self) -> tuple[tuple[Any, float], tuple[Any, float]]:
        """The elastic and the plastic power law."""
        elastic = self.strength / self.modulus, self.strength_exponent
        return elastic, (self.ductility, self.ductility_exponent)
