"""What the two models of a material share: repeating a cycle, and following a test."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, require_number, warn
from fatiguekit.checks.brief import brief
from fatiguekit.checks.units import LARGE_TENSILE_STRAIN, already_checked, check_strain
from fatiguekit.mechanics.creep.power_law import PowerLaw
from fatiguekit.mechanics.creep.records import (
    Segment,
    noise_gate,
    require_series,
    require_times,
    segments,
    top_rate,
)
from fatiguekit.mechanics.creep.stages import (
    LARGEST_STRAIN,
    Load,
    RelaxationHold,
    Stage,
    describe,
    require_stages,
)
from fatiguekit.mechanics.creep.trajectory import Trajectory

MOST_CYCLES = 200
# A measured rate is never exact: within this ratio of Φ(1) it is θ = 1.
_AS_FAST = 1.1
_MANY_STAGES = 1000

Path = TypeVar("Path", bound=Trajectory)


@brief
@dataclass(frozen=True, eq=False)
class Response(Generic[Path]):
    """A model's `stress` at each sample of a strain record, and the `trajectory` behind it."""

    stress: FloatArray
    trajectory: Path


class CreepModel(ABC, Generic[Path]):
    """A material that can be taken through stages."""

    rheology: PowerLaw
    # A cycle is stabilised when no stage's end moves by more than this part of the strain range.
    _closure: ClassVar[float]

    @abstractmethod
    def _pass(self, before: Any, stages: tuple[Stage, ...], first: int, when: str) -> Any:
        """A walk through `stages[first:]`, from the end of the walk `before`, or unloaded."""

    @abstractmethod
    def _trajectory(self, walk: Any, stages: tuple[Stage, ...], stabilised: bool) -> Path:
        """The samples of a walk through all the stages."""

    def _is_unchanged(self, before: Any, after: Any) -> bool:
        """Whether two walks surely end alike, which saves `stabilise` a cycle."""
        return False

    def run(self, stages: Iterable[Stage]) -> Path:
        """Follow the stages once, from the unloaded state."""
        listed = require_stages(stages)
        walk = self._pass(None, listed, 0, "")
        return self._trajectory(walk, listed, stabilised=False)._with_warnings()

    def stabilise(self, stages: Iterable[Stage]) -> Path:
        """Repeat the stages as a cycle until it repeats itself, and return that cycle.

        The material first reaches the start of the cycle by the last `Load` and any holds after it.
        """
        listed = require_stages(stages)
        loads = [index for index, stage in enumerate(listed) if isinstance(stage, Load)]
        if not loads:
            raise ValueError("stages has only holds; a cycle must have a Load")
        walk = self._pass(None, listed, loads[-1], " on first loading")
        earlier = None
        for cycle in range(1, MOST_CYCLES + 1):
            before = walk
            walk = self._pass(before, listed, 0, f" in cycle {cycle}" if cycle > 1 else "")
            loop = self._trajectory(walk, listed, stabilised=True)
            ends = np.stack([loop.strain[loop.ends], loop.inelastic_strain[loop.ends]])
            allowed = self._closure * np.ptp(loop.strain)
            if self._is_unchanged(before, walk) or (
                earlier is not None and np.abs(ends - earlier).max() <= allowed
            ):
                return loop._with_warnings()
            earlier = ends
        raise ValueError(
            f"the loop does not close: after {MOST_CYCLES} cycles, "
            f"{describe(len(listed) - 1, listed[-1])} still ends "
            f"{loop.strain[-1] - loop.strain[0]:.3g} in strain and "
            f"{loop.stress[-1] - loop.stress[0]:.3g} MPa from where the cycle began"
        )

    def hold_test(
        self,
        strain_range: float,
        hold_tension: float = 0.0,
        hold_compression: float = 0.0,
        rate: float = math.inf,
    ) -> Path:
        """The stabilised loop of a fully reversed test, with the strain held at either tip.

        The holds are in hours, and `rate` is in strain per hour; by default the ramps are fast.
        """
        tip = require_number("strain_range", strain_range, above=0, at_most=2 * LARGEST_STRAIN) / 2
        check_strain("strain_range", strain_range, below=LARGE_TENSILE_STRAIN)
        self._warn_if_too_fast(require_number("rate", rate, above=0, infinite=True))
        stages: list[Stage] = []
        for sign, side, hold in [
            (1, "tension", hold_tension),
            (-1, "compression", hold_compression),
        ]:
            stages.append(self._ramp(sign * tip, sign * rate, f"to {side}"))
            if hours := require_number(f"hold_{side}", hold, at_least=0):
                stages.append(RelaxationHold(time=hours, name=f"hold in {side}"))
        return self.stabilise(stages)

    def follow(
        self,
        strain: ArrayLike,
        time: ArrayLike | None = None,
        *,
        repeated: bool = False,
        gate: float | None = None,
    ) -> Response[Path]:
        """The stress at each sample of a measured strain record, from the unloaded state.

        With `time` (hours) the record is cut into ramps and holds; without, all of it is fast.
        With `repeated` it is one pass of a stabilised cycle, whose trajectory has a life; if it
        ends elsewhere than it starts, a fast ramp closes it.
        Changes of strain within `gate` are taken as noise; by default it is judged from the record.
        """
        strains = require("strain", require_series("strain", strain), at_least=-1, at_most=1)
        hours = None if time is None else require_times(time, strains)
        check_strain("strain", strains, below=LARGE_TENSILE_STRAIN)
        if gate is None:
            gate = noise_gate(strains, hours)
        require("gate", gate, at_least=0)
        parts = segments(strains, hours, gate)
        if len(parts) > _MANY_STAGES:
            warn(
                f"the record has {len(parts):,} ramps and holds, which is slow; if most are noise, "
                f"raise gate from {gate:.2g}"
            )
        self._warn_if_too_fast(top_rate(parts))
        with already_checked():
            stages, start = self._stages(parts, strains[0]), Load(strain=float(strains[0]))
        if repeated and not any(part.travel for part in parts):
            raise ValueError(f"strain never changes by more than {gate:g}, so it is no cycle")
        if not repeated:
            path = self.run([start, *stages])
        else:
            is_open = abs(sum(part.travel for part in parts)) > gate
            path = self.stabilise(stages + [start] * int(is_open))
        stress = np.empty_like(strains)
        for index, part in enumerate(parts, start=0 if repeated else 1):
            own, rows = slice(*np.searchsorted(path.stage, [index, index + 1])), part.rows
            if part.travel or hours is None:
                sign = np.sign(part.travel)
                asked, known = sign * strains[rows], sign * path.strain[own]
            else:
                asked, known = hours[rows] - hours[part.first], path.time[own] - path.time[own][0]
            stress[rows] = np.interp(asked, known, path.stress[own])
        return Response(stress, path)

    def _stages(self, parts: Sequence[Segment], start: float) -> list[Stage]:
        ends = start + np.cumsum([part.travel for part in parts])
        return [
            self._ramp(float(end), math.copysign(part.rate, part.travel))
            if part.travel
            else RelaxationHold(time=float(part.hours))
            for part, end in zip(parts, ends, strict=True)
        ]

    def _ramp(self, strain: float, rate: float, name: str = "") -> Load:
        is_fast = abs(rate) * _AS_FAST >= self.rheology.coefficient
        return Load(strain=strain, rate=None if is_fast else rate, name=name)

    def _warn_if_too_fast(self, rate: float) -> None:
        if _AS_FAST * self.rheology.coefficient < rate < math.inf:
            warn(
                f"the strain rate reaches {rate:.3g} per hour, beyond the "
                f"{self.rheology.coefficient:.3g} at which θ = 1; such ramps are taken as fast"
            )
