"""Norton's law, and the ways to find it from tests."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import (
    FloatArray,
    require,
    require_number,
    warn,
)
from fatiguekit.checks.units import check_stress
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood, require_strain
from fatiguekit.mechanics.creep.loops import LEAVE_OUT, split_loops, warn_of_holds
from fatiguekit.mechanics.creep.power_law import PowerLaw
from fatiguekit.mechanics.creep.records import SAME_RATE, require_series, require_times
from fatiguekit.mechanics.creep.relaxation_fit import fit_relaxation

_STEEPEST = 100.0  # Beyond this exponent, a rate ten times higher adds under 2.5 % to the stress.
_MISFIT = 0.05  # of θ
_NOISE = 0.01  # of a measured stress


@dataclass(frozen=True)
class Norton(PowerLaw):
    """Norton's law: creep rate = A σ^n, in strain per hour, with the sign of the stress.

    With the relative load θ in place of the stress it is the rheological function of
    `SimilarityModel` and `SubelementModel`; A is then the strain rate at θ = 1.

    The three `from_` methods fit that function for a cyclic `curve`. Give each the `rate`, in
    strain per hour, at which the curve was measured: that is A, and only n is fitted. Without it
    A is fitted too, and straining at the curve's own rate need not give the curve back.
    """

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
    ) -> Self:
        """Φ(θ) from the stress against `time` (hours) in a hold.

        The hold starts at time 0, or at the peak stress if the data fit that clearly better.

        The hold follows a fast pull to `strain`, or with `cyclic` it lies at one tip of a
        stabilised loop of that amplitude. Without `strain` it is read off the curve, roughly.
        """
        stresses = require_series("stress", stress)
        hours = require_times(time, stresses)
        check_stress("stress", stresses)
        peak = int(np.abs(stresses).argmax())
        if 0 < peak < len(hours) - 1 and stresses[0] / stresses[peak] < 1 - _NOISE:
            warn(f"the {peak} samples before the peak stress are taken as loading, and left out")
            hours, stresses = hours[peak:] - hours[peak], stresses[peak:]
        start = require_number("the size of stress[0]", abs(stresses[0]), above=0)
        held = curve.strain(start) if strain is None else abs(require_strain("strain", strain))
        require("the held strain", held, above=0, below=1)
        sizes = stresses * np.sign(stresses[0])
        law = fit_relaxation(curve, hours, sizes, float(held), _given(rate), cyclic)
        return cls(law.coefficient, law.exponent)

    @classmethod
    def from_loops(cls, curve: RambergOsgood, loops: Any, *, rate: float | None = None) -> Self:
        """Φ(θ) from the tips of loops at several rates: the table of `read_loops`, with times."""
        found, given = split_loops(loops), _given(rate)
        if found[0].time is None:
            raise ValueError("loops has no column 'time', so their rates are not known")
        for loop in found:
            if loop.strain_amplitude <= loop.stress_amplitude / curve.modulus:
                raise ValueError(f"loop {loop.name!r} is elastic, so it has no θ. {LEAVE_OUT}")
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


def _given(rate: float | None) -> float | None:
    """The rate of a curve; None if it is not known, which `loop_tips` gives as inf."""
    if rate is None or np.isinf(require("rate", rate, above=0, infinite=True)):
        return None
    return float(rate)
