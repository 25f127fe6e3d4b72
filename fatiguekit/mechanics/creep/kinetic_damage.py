"""Poroshin's kinetic damage model: plastic damage that stays, and creep damage that can heal."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, require_number, scalar_or_array, warn
from fatiguekit.checks.brief import brief
from fatiguekit.mechanics.creep.cyclic_curve import require_strain
from fatiguekit.mechanics.creep.trajectory import Trajectory

# θ is drawn this little towards zero, so that θ = ±θc is creep whatever the rounding.
_INWARDS = 1 - 1e-9


@brief
@dataclass(frozen=True, eq=False)
class KineticHistory:
    """Damage along a path from an undamaged start: `plastic` is ωp and `creep` is ωc.

    The arrays match the samples of the trajectory; `udquist` is the inelastic path length.
    """

    udquist: FloatArray
    plastic: FloatArray
    creep: FloatArray
    _per_cycle: float | None

    @property
    def total(self) -> FloatArray:
        """ω = ωp + ωc."""
        return self.plastic + self.creep

    @property
    def per_cycle(self) -> float:
        """Damage that each repetition of the cycle adds for good.

        It is less than `total[-1]` when creep damage left at the end heals in the next cycle.
        """
        if self._per_cycle is None:
            raise ValueError(
                "the trajectory is not a stabilised cycle, so it has no damage per cycle and no "
                "life; get it from a model's stabilise"
            )
        return self._per_cycle

    @property
    def life(self) -> float:
        """Cycles to a crack, at ω = 1; infinite if the cycle does no lasting damage."""
        return 1 / self.per_cycle if self.per_cycle > 0 else math.inf


@dataclass(frozen=True, eq=False)
class KineticDamage:
    """dω = D(θ) p*^a |dp*|: plastic where |θ| > θc, creep elsewhere, with ωc cut off at zero.

    Poroshin, eq. 11. `exponent` is a and `threshold` is θc. D is linear between the points
    (`theta`, `values`); a θ given twice makes a step. `from_constants` builds the four-step form.
    """

    exponent: float
    threshold: float
    theta: FloatArray
    values: FloatArray

    def __post_init__(self) -> None:
        require("exponent", self.exponent, at_least=0)
        require("threshold", self.threshold, above=0, below=1)
        theta, values = require("theta", self.theta).copy(), require("values", self.values).copy()
        if theta.ndim != 1 or len(theta) < 2 or np.any(np.diff(theta) < 0):
            raise ValueError(f"theta is {theta}; it must be two or more numbers in rising order")
        if values.shape != theta.shape:
            raise ValueError(f"values is {values}; it must have one number for each theta")
        object.__setattr__(self, "theta", theta)
        object.__setattr__(self, "values", values)
        edges = np.array([-self.threshold, self.threshold]) / _INWARDS
        plastic = np.append(theta[np.abs(theta) > self.threshold], edges)
        lowest = np.interp(plastic, theta, values)
        if lowest.min() < -1e-6 * np.abs(values).max():
            raise ValueError(
                f"values gives D = {lowest.min():g} at θ = {plastic[lowest.argmin()]:g}; it must "
                f"be at least 0 where |θ| > {self.threshold:g}, since plastic damage does not heal"
            )

    @classmethod
    def from_constants(
        cls,
        exponent: float,
        threshold: float,
        *,
        plastic_tension: float,
        creep_tension: float,
        creep_compression: float,
        plastic_compression: float,
    ) -> Self:
        """D as four constants, for θ above θc, from 0 to θc, from −θc to 0, and below −θc."""
        constants = [
            require("plastic_compression", plastic_compression, at_least=0),
            require("creep_compression", creep_compression),
            require("creep_tension", creep_tension),
            require("plastic_tension", plastic_tension, at_least=0),
        ]
        edge = require_number("threshold", threshold, above=0, below=1)
        theta = np.repeat([-1.0, -edge, 0.0, edge, 1.0], 2)[1:-1]
        return cls(exponent, threshold, theta, np.repeat(constants, 2))

    def coefficient(self, theta: ArrayLike) -> Any:
        """D(θ). Beyond the table it warns, and keeps the value at the nearer end."""
        levels = require("theta", theta)
        outside = (levels < self.theta[0] - 1e-6) | (levels > self.theta[-1] + 1e-6)
        if outside.any():
            warn(
                f"θ = {levels[outside].flat[0]:.3g} lies outside the table of D(θ), "
                f"{self.theta[0]:g} to {self.theta[-1]:g}; the value at its end is used"
            )
        return scalar_or_array(np.interp(levels * _INWARDS, self.theta, self.values))

    def accumulate(self, trajectory: Trajectory) -> KineticHistory:
        """Damage at each sample of a trajectory, and the life if it is a stabilised cycle."""
        if not isinstance(trajectory, Trajectory):
            raise ValueError(
                f"trajectory is {trajectory!r}; it must come from a SimilarityModel or a "
                "SubelementModel"
            )
        corners = np.union1d(self.theta, [-self.threshold, self.threshold])
        kept, *steps = cut_into_steps(trajectory, corners)
        history = self._history(*steps)
        per_cycle = history.per_cycle if trajectory.stabilised else None
        return KineticHistory(
            trajectory.udquist, history.plastic[kept], history.creep[kept], per_cycle
        )

    def accumulate_stages(
        self, theta: ArrayLike, start: ArrayLike, end: ArrayLike
    ) -> KineticHistory:
        """Damage over one cycle given as stages of constant `theta`, with p* from `start` to `end`.

        The history holds the start of the cycle and the end of each stage.
        """
        levels = require("theta", theta, at_least=-1, at_most=1)
        first, last = require("start", start, at_least=0), require_strain("end", end, at_least=0)
        if levels.ndim != 1 or not levels.size or not levels.shape == first.shape == last.shape:
            raise ValueError(
                f"theta, start and end have shapes {levels.shape}, {first.shape} and {last.shape}; "
                "they must be lists of one length, with a number for each stage"
            )
        return self._history(levels, first, require("end - start", last - first, at_least=0))

    def _history(self, theta: FloatArray, start: FloatArray, length: FloatArray) -> KineticHistory:
        steps = swept(start, length, self.exponent)
        moving = length > 1e-15
        steps[moving] *= self.coefficient(theta[moving])
        steps[~moving] = 0.0
        lasting = is_plastic(theta, self.threshold)
        plastic = np.cumsum(np.append(0.0, np.where(lasting, steps, 0.0)))
        uncut = np.cumsum(np.append(0.0, np.where(lasting, 0.0, steps)))
        # Healing that would take ωc below zero is lost, not banked.
        creep = uncut - np.minimum.accumulate(uncut)
        per_cycle = float(plastic[-1] + max(uncut[-1], 0.0))
        return KineticHistory(np.cumsum(np.append(0.0, length)), plastic, creep, per_cycle)


def is_plastic(theta: FloatArray, threshold: float) -> np.ndarray:
    """Whether the damage at each θ is plastic, and not creep."""
    return np.abs(theta) * _INWARDS > threshold


def swept(start: FloatArray, length: FloatArray, exponent: float) -> FloatArray:
    """∫ p*^a dp* over each step."""
    power = 1 + exponent
    return ((start + length) ** power - start**power) / power


def cut_into_steps(
    trajectory: Trajectory, corners: ArrayLike
) -> tuple[np.ndarray, FloatArray, FloatArray, FloatArray]:
    """Steps between the samples, cut again wherever θ crosses a corner.

    Gives where the samples lie among the steps' ends, and each step's θ, first p* and length.
    """
    theta, samples = trajectory.theta, np.arange(len(trajectory.theta))
    offsets = theta[:, None] - np.asarray(corners)
    before, corner = np.nonzero(offsets[:-1] * offsets[1:] < 0)
    crossings = before + offsets[before, corner] / (theta[before] - theta[before + 1])
    positions = np.union1d(samples, crossings)
    levels = np.interp(positions, samples, theta)
    path = np.interp(positions, samples, trajectory.udquist)
    owner = positions[:-1].astype(int)
    # p* jumps when memory changes, so each step counts on from its own sample.
    start = trajectory.branch_strain[owner] + path[:-1] - trajectory.udquist[owner]
    middles = (levels[:-1] + levels[1:]) / 2
    return np.searchsorted(positions, samples), middles, np.maximum(start, 0.0), np.diff(path)
