"""Steady creep as a power of the load, and the isochronous curves that follow from it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import drop_indexes, require, scalar_or_array, warn
from fatiguekit.checks.units import check_stress
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood, require_strain, stress_with_creep

_CREEP_LIMIT_RATE = 1e-5  # per hour: 1 % in 1,000 hours
_BEYOND_THETA = 2.0


@dataclass(frozen=True)
class PowerLaw:
    """All that a model needs of Norton's law. `Norton` adds the fits, some of which run a model."""

    coefficient: float
    exponent: float

    def __post_init__(self) -> None:
        require("coefficient", self.coefficient, above=0)
        require("exponent", self.exponent, at_least=1)
        drop_indexes(self)

    def rate(self, stress: ArrayLike) -> Any:
        """Creep rate at a stress."""
        stresses = require("stress", stress)
        check_stress("stress", stresses)
        return scalar_or_array(self._rate(stresses))

    def stress(self, rate: ArrayLike) -> Any:
        """Stress that gives a creep rate."""
        ratio = require("rate", rate) / self.coefficient
        return scalar_or_array(np.sign(ratio) * np.abs(ratio) ** (1 / self.exponent))

    def isochronous_stress(self, curve: RambergOsgood, strain: ArrayLike, time: ArrayLike) -> Any:
        """Constant stress whose elastic, plastic and creep strains reach `strain` in `time` h."""
        strains = require_strain("strain", strain, at_least=0)
        hours = require("time", time, at_least=0)
        creep = (self.coefficient * hours, self.exponent)
        return scalar_or_array(stress_with_creep(curve, strains, creep))

    def _rate(self, stress: Any) -> Any:
        return np.copysign(self.coefficient * abs(stress) ** self.exponent, stress)


def check_rheology(rheology: PowerLaw) -> None:
    """Warn of a law in MPa where one in θ, which is at most 1, is meant: nothing would creep."""
    creep_limit = rheology.stress(_CREEP_LIMIT_RATE)
    if creep_limit > _BEYOND_THETA:
        warn(
            f"rheology needs a load of {creep_limit:.3g} to creep at {_CREEP_LIMIT_RATE:g} per "
            "hour, so it looks like a law in MPa. It must be in the relative load θ, which is at "
            "most 1, or next to nothing creeps. Convert two stresses and their creep rates by "
            "Norton.through(curve.similarity(stresses, strain), rates), at a total strain typical "
            "of your cycle, such as 0.02"
        )
