"""Steady creep, and the isochronous curves that follow from it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, drop_indexes, require, scalar_or_array, warn
from fatiguekit.checks.units import check_stress
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood, require_strain, stress_with_creep
from fatiguekit.mechanics.creep.loops import split_loops, warn_of_holds
from fatiguekit.mechanics.creep.records import SAME_RATE, require_series, require_times

_CREEP_LIMIT_RATE = 1e-5  # per hour: 1 % in 1,000 hours
_BEYOND_THETA = 2.0
_STEEPEST = 100.0  # Beyond this exponent, a rate ten times higher adds under 2.5 % to the stress.
_MISFIT = 0.05  # of θ
_NOISE = 0.01  # of a measured stress


@dataclass(frozen=True)
class Norton:
    """Norton's law: creep rate = A σ^n, in strain per hour, with the sign of the stress.

    With the relative load θ in place of the stress it is the rheological function of
    `SimilarityModel` and `SubelementModel`; A is then the strain rate at θ = 1.

    The three `from_` methods fit that function for a cyclic `curve`. Give each the `rate`, in
    strain per hour, at which the curve was measured: that is A, and only n is fitted. Without it
    A is fitted too, and straining at the curve's own rate need not give the curve back.
    """

    coefficient: float
    exponent: float

    def __post_init__(self) -> None:
        require("coefficient", self.coefficient, above=0)
        require("exponent", self.exponent, at_least=1)
        drop_indexes(self)

    @classmethod
    def through(cls, stresses: ArrayLike, rates: ArrayLike) -> Self:
        """The law through two creep limits: two stresses, and their rates in strain per hour."""
        levels, speeds = require("stresses", stresses, above=0), require("rates", rates, above=0)
        if levels.shape != (2,) or speeds.shape != (2,):
            raise ValueError(
                f"stresses is {levels} and rates is {speeds}; each must hold two numbers"
            )
        if (levels[1] - levels[0]) * (speeds[1] - speeds[0]) <= 0:
            raise ValueError(
                f"stresses is {levels} and rates is {speeds}; "
                "the higher stress must have the higher rate"
            )
        check_stress("stresses", levels)
        exponent = float(np.log(speeds[1] / speeds[0]) / np.log(levels[1] / levels[0]))
        return cls(float(speeds[0] / levels[0] ** exponent), exponent)

    @classmethod
    def from_relaxation(
        cls,
        curve: RambergOsgood,
        time: ArrayLike,
        stress: ArrayLike,
        *,
        strain: float | None = None,
        rate: float | None = None,
        cyclic: bool = False,
    ) -> "Norton":
        """Φ(θ) from the stress against `time` (hours) in a hold.

        The hold starts at time 0, or at the peak stress if the data fit that clearly better.

        The hold follows a fast pull to `strain`, or with `cyclic` it lies at one tip of a
        stabilised loop of that amplitude. Without `strain` it is read off the curve, roughly.
        """
        # Imported here, because the fit runs a model that is itself built on this class.
        from fatiguekit.mechanics.creep.relaxation_fit import fit_relaxation

        stresses = require_series("stress", stress)
        hours = require_times(time, stresses)
        check_stress("stress", stresses)
        peak = int(np.abs(stresses).argmax())
        if 0 < peak < len(hours) - 1 and stresses[0] / stresses[peak] < 1 - _NOISE:
            warn(f"the {peak} samples before the peak stress are taken as loading, and left out")
            hours, stresses = hours[peak:] - hours[peak], stresses[peak:]
        start = float(require("the size of stress[0]", abs(stresses[0]), above=0))
        held = curve.strain(start) if strain is None else abs(require_strain("strain", strain))
        require("the held strain", held, above=0, below=1)
        sizes = stresses * np.sign(stresses[0])
        return fit_relaxation(curve, hours, sizes, float(held), _given(rate), cyclic)

    @classmethod
    def from_loops(cls, curve: RambergOsgood, loops: Any, *, rate: float | None = None) -> Self:
        """Φ(θ) from the tips of loops at several rates: the table of `read_loops`, with times."""
        found, given = split_loops(loops), _given(rate)
        if found[0].time is None:
            raise ValueError("loops has no column 'time', so their rates are not known")
        for loop in found:
            if loop.strain_amplitude <= loop.stress_amplitude / curve.modulus:
                raise ValueError(f"loop {loop.name!r} is elastic, so it has no θ; leave it out")
        warn_of_holds(found)
        tips = np.array([[loop.stress_amplitude, loop.strain_amplitude] for loop in found])
        theta, rates = curve.similarity(*tips.T), np.array([loop.rate for loop in found])
        if given and (fast := np.abs(np.log(rates / given)) < np.log(SAME_RATE)).any():
            # What the curve misses at its own rate is no effect of the rate.
            theta = theta / np.exp(np.log(theta[fast]).mean())
        return cls._fit(theta, rates, given)

    @classmethod
    def from_creep_limits(
        cls,
        curve: RambergOsgood,
        stresses: ArrayLike,
        rates: ArrayLike,
        *,
        strain: float = 0.02,
        rate: float | None = None,
    ) -> Self:
        """Φ(θ) from a handbook's stresses and their creep `rates`, in strain per hour.

        Each stress becomes the θ of the similar curve that passes through it at the total `strain`.
        """
        levels = np.atleast_1d(require("stresses", stresses, above=0))
        speeds = np.atleast_1d(require("rates", rates, above=0))
        if levels.ndim != 1 or levels.shape != speeds.shape or not levels.size:
            raise ValueError(f"stresses is {levels} and rates is {speeds}; give a rate for each")
        theta = curve.similarity(levels, strain)
        if theta.max() > 1:
            raise ValueError(
                f"stresses reaches {levels.max():g} MPa; a creep limit must lie below the curve, "
                f"which gives {curve.stress(strain):.4g} MPa at a strain of {strain:g}"
            )
        return cls._fit(theta, speeds, _given(rate))

    @classmethod
    def _fit(cls, theta: FloatArray, rates: FloatArray, coefficient: float | None) -> Self:
        """The straight line of log θ on log rate, through θ = 1 at `coefficient` if it is given."""
        known = np.append(rates, coefficient or rates[0])
        if known.max() < SAME_RATE * known.min():
            raise ValueError(
                f"the data have one rate, {rates[0]:.3g} per hour; a creep law needs two or more"
            )
        centre = np.log([coefficient, 1] if coefficient else [rates, theta]).reshape(2, -1).mean(1)
        across, up = np.log(rates) - centre[0], np.log(theta) - centre[1]
        slope = across @ up / (across @ across)
        if slope < 1 / _STEEPEST:
            raise ValueError(
                "the stress does not rise with the strain rate, or barely. In the model it must, "
                "so it does not suit these data: the alloy may age as it strains, or hardly creep"
            )
        if slope > 1:
            raise ValueError(
                f"the data give a creep exponent of {1 / slope:.3g}; it must be 1 or more"
            )
        if (miss := np.abs(up - slope * across).max()) > _MISFIT:
            warn(f"one power law does not suit these data: it misses a θ by {100 * miss:.0f} %")
        return cls(coefficient or float(np.exp(centre[0] - centre[1] / slope)), float(1 / slope))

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


def _given(rate: float | None) -> float | None:
    """The rate of a curve; None if it is not known, which `loop_tips` gives as inf."""
    if rate is None or np.isinf(require("rate", rate, above=0, infinite=True)):
        return None
    return float(rate)


def check_rheology(rheology: Norton) -> None:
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
