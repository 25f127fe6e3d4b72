"""Random loading as a block of steps: the spectra of Bagmutov and Savkin, eq. 5."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, require_choice, scalar_or_array
from fatiguekit.checks.brief import brief
from fatiguekit.mechanics.curves.stress_life import check_base_life, endurance_limit_of
from fatiguekit.mechanics.loads.programme import Programme, repeated_block

_BLOCK = 1e6


def spectrum_exceedances(level: ArrayLike, shape: float = 2.0, *, block: float = _BLOCK) -> Any:
    """Cycles of a block whose amplitude is at least `level` times the peak: block^(1 − level^n).

    This is eq. 5, scaled so that the peak comes once in a block. The exponent n is `shape`:
    1 is the linear spectrum, 2 the normal one and inf a constant amplitude.
    """
    levels = require("level", level, at_least=0, at_most=1)
    require("shape", shape, above=0, infinite=True)
    require("block", block, above=1)
    if np.isinf(shape):
        return scalar_or_array(np.full_like(levels, block))
    return scalar_or_array(block ** (1 - levels**shape))


@brief
@dataclass(frozen=True, eq=False, init=False)
class Spectrum:
    """One block of steps, in order: `levels` are amplitudes over the peak amplitude."""

    levels: FloatArray
    cycles: FloatArray

    def __init__(self, levels: ArrayLike, cycles: ArrayLike) -> None:
        heights = np.array(require("levels", levels, at_least=0, at_most=1), ndmin=1)
        counts = np.array(require("cycles", cycles, at_least=0), ndmin=1)
        if heights.ndim != 1 or heights.shape != counts.shape or not counts.any():
            raise ValueError(
                f"levels is {heights} and cycles {counts}; they must be lists of the same "
                "length, and one step at least must have cycles"
            )
        vars(self).update(levels=heights, cycles=counts)

    @classmethod
    def from_shape(cls, shape: float = 2.0, steps: int = 8, *, block: float = _BLOCK) -> "Spectrum":
        """The spectrum of `spectrum_exceedances`, cut into evenly spaced steps, highest first.

        The first step is at the peak. Each takes the cycles nearest to it in amplitude, so the
        counts are not whole numbers, and they add up to `block`.
        """
        if require("steps", steps, at_least=1) % 1:
            raise ValueError(f"steps is {steps:g}; it must be a whole number")
        spacing = 1 / (steps - 0.5)
        lower_edges = spacing * np.arange(int(steps))[::-1]
        exceeding = spectrum_exceedances(lower_edges, shape, block=block)
        return cls(1 - spacing * np.arange(int(steps)), np.diff(exceeding, prepend=0))

    def ordered(self, order: str) -> "Spectrum":
        """The same cycles in "descending", "ascending" or "low-high-low" order.

        The last runs half of each step on the way up to the peak and half on the way down.
        """
        require_choice("order", order, ("descending", "ascending", "low-high-low"))
        levels, position = np.unique(self.levels, return_inverse=True)
        cycles = np.bincount(position, weights=self.cycles)
        if order == "ascending":
            return Spectrum(levels, cycles)
        if order == "descending":
            return Spectrum(levels[::-1], cycles[::-1])
        halves = cycles[:-1] / 2
        return Spectrum(
            np.concatenate([levels, levels[:-1][::-1]]),
            np.concatenate([halves, cycles[-1:], halves[::-1]]),
        )

    def resized(self, block: float) -> "Spectrum":
        """The same mix of amplitudes in a block of `block` cycles."""
        return Spectrum(
            self.levels, self.cycles * require("block", block, above=0) / self.cycles.sum()
        )

    def programme(self, curve: Any, peak: float) -> Programme:
        """The block repeated to failure: `peak` is in MPa, and lives come from an S-N curve."""
        amplitudes = self.levels * require("peak", peak, above=0)
        lives = curve.life(amplitudes)
        check_base_life(curve, self.cycles, amplitudes, lives)
        return repeated_block(self.cycles, lives, amplitudes, endurance_limit_of(curve))
