"""Block programmes: steps of constant load, run once or repeated."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require
from fatiguekit.checks.brief import brief
from fatiguekit.checks.units import already_checked, check_sn_points


@dataclass(frozen=True, eq=False)
class Steps:
    """Steps of a programme as parallel arrays: what a damage rule sees.

    `curve_limit` is the endurance limit of the curve that gave the lives, where that is known.
    """

    cycles: FloatArray
    lives: FloatArray
    _amplitudes: FloatArray | None
    orientations: FloatArray
    curve_limit: float | None = field(default=None, kw_only=True)

    @property
    def has_amplitudes(self) -> bool:
        return self._amplitudes is not None

    @property
    def amplitudes(self) -> FloatArray:
        """Load amplitude of each step, for the rules that need more than lives."""
        if self._amplitudes is None:
            raise ValueError(
                "amplitudes is None; this rule needs them: Programme(cycles, lives, amplitudes)"
            )
        return self._amplitudes

    def __len__(self) -> int:
        return len(self.cycles)

    def __getitem__(self, index: Any) -> "Steps":
        """The steps at a slice, a mask or an array of positions."""
        amplitudes = None if self._amplitudes is None else self._amplitudes[index]
        return Steps(self.cycles[index], self.lives[index], amplitudes, self.orientations[index])


@brief
@dataclass(frozen=True, eq=False, init=False, repr=False)
class Programme(Steps):
    """Steps of constant load, in order.

    cycles: applied in each step; `inf` in the last means that it runs to failure.
    lives: cycles to failure if that step acted alone; `inf` for a harmless step.
    amplitudes: stress or strain amplitude of each step, for the rules that use it.
    orientations: angle ω of each step's strain path, from 0 (axial, the default) to π/2 (shear).
    repeat: whether the whole block repeats until failure.
    """

    repeat: bool

    def __init__(
        self,
        cycles: ArrayLike,
        lives: ArrayLike,
        amplitudes: ArrayLike | None = None,
        orientations: ArrayLike | None = None,
        repeat: bool = False,
    ) -> None:
        applied = np.array(require("cycles", cycles, at_least=0, infinite=True), ndmin=1)
        if applied.ndim != 1 or not applied.any():
            raise ValueError(
                f"cycles is {applied}; it must list the steps, and one at least must have cycles"
            )
        if np.isinf(applied if repeat else applied[:-1]).any():
            raise ValueError(
                f"cycles[{np.argmax(applied)}] is inf; only the last step of a programme that "
                "does not repeat can run to failure"
            )

        def per_step(name: str, values: ArrayLike, **bounds: Any) -> FloatArray:
            array = np.array(require(name, values, **bounds), ndmin=1)
            if array.shape != applied.shape:
                raise ValueError(
                    f"{name} has {array.size} values; it must have one for each of the "
                    f"{applied.size} steps"
                )
            return array

        if amplitudes is not None:
            amplitudes = per_step("amplitudes", amplitudes, at_least=0)
        if orientations is None:
            orientations = np.zeros_like(applied)
        vars(self).update(
            cycles=applied,
            lives=per_step("lives", lives, above=0, infinite=True),
            _amplitudes=amplitudes,
            orientations=per_step("orientations", orientations, at_least=0, at_most=np.pi / 2),
            repeat=bool(repeat),
        )
        if amplitudes is not None:
            check_sn_points("amplitudes", amplitudes, "lives", self.lives)

    @property
    def given_cycles(self) -> float:
        """The cycles that a test fixes beforehand: all before the last step, unless it repeats."""
        return 0.0 if self.repeat else float(self.cycles[:-1].sum())

    def __repr__(self) -> str:
        return (
            f"Programme(cycles={self.cycles}, lives={self.lives}, amplitudes={self._amplitudes}, "
            f"orientations={self.orientations}, repeat={self.repeat})"
        )


def repeated_block(
    cycles: FloatArray, lives: FloatArray, amplitudes: FloatArray, curve_limit: float | None
) -> Programme:
    """A repeated programme whose lives were read on a curve with this endurance limit."""
    with already_checked():
        programme = Programme(cycles, lives, amplitudes, repeat=True)
    vars(programme).update(curve_limit=curve_limit)
    return programme
