"""A sensitivity η that changes with the life."""

from typing import Any, Self

import numpy as np

from fatiguekit.checks import FloatArray

_DAMPING = 0.5  # In decades squared. Tests of nearly one life then give nearly no slope.
_TESTED_LIVES = 10, 1e7


class SensitivityLine(float):
    """η as a line in log life, level beyond its two ends. Used as a number, it is the mean η.

    lives: the shortest and the longest life of the tests. values: η at those lives.
    """

    lives: tuple[float, float]
    values: tuple[float, float]

    @classmethod
    def through(cls, lives: FloatArray, sensitivities: FloatArray) -> Self:
        """Damped least squares through each test's own η."""
        offsets = np.log10(lives) - np.log10(lives).mean()
        slope = offsets @ sensitivities / (offsets @ offsets + _DAMPING)
        line = cls(sensitivities.mean())
        line.lives = float(lives.min()), float(lives.max())
        line.values = float(line + slope * offsets.min()), float(line + slope * offsets.max())
        return line

    def at(self, life: Any) -> Any:
        """η at a life."""
        return np.interp(np.log10(life), np.log10(self.lives), self.values)

    def __repr__(self) -> str:
        (shortest, longest), (first, last) = self.lives, self.values
        return f"{self:.3g} ({first:.3g} at {shortest:g} cycles, {last:.3g} at {longest:g})"


class SensitivityCurves(float):
    """η at each life, from two curves. Used as a number, it is η at 1,000 cycles."""

    source: tuple[Any, Any, float]

    @classmethod
    def between(cls, tension: Any, nonproportional: Any, f_np: float) -> Self:
        """Each curve has `.amplitude(life)`; `f_np` is that of the second one's path."""
        curves = cls(_from_curves(tension, nonproportional, f_np, 1000))
        curves.source = tension, nonproportional, f_np
        return curves

    def at(self, life: Any) -> Any:
        """η at a life. It is held level beyond the lives at which strain-life curves are tested."""
        return _from_curves(*self.source, np.clip(life, *_TESTED_LIVES))

    # Results are remembered by their criterion, so one η at 1,000 cycles must not make two equal.
    def __eq__(self, other: object) -> bool:
        return self is other if isinstance(other, SensitivityCurves) else float(self) == other

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        return f"{self:.3g} at 1,000 cycles, from two curves"


def _from_curves(tension: Any, nonproportional: Any, f_np: float, life: Any) -> Any:
    """Shukaev and Panasovskyi's formula under eq. 2, for curves of any form."""
    return (tension.amplitude(life) / nonproportional.amplitude(life) - 1) / f_np
