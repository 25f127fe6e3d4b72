"""The path of a material's state through a list of stages."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import FloatArray, warn
from fatiguekit.mechanics.creep.stages import Load, Stage, describe

_SMALL_STRAIN = 0.2
# A hold is past the unloading once its stress is under this part of the stress at the reversal.
_UNLOADED = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory:
    """Samples along the path, as arrays of one length; `stage` indexes `stages` for each sample.

    Where a quantity jumps, as θ does at a reversal, the point is there twice: before and after.
    `branch_strain` is p*, the size of the inelastic strain since the last remembered reversal.
    `stabilised` says that the path is one cycle that repeats itself.
    """

    stages: tuple[Stage, ...]
    stage: NDArray[np.intp]
    time: FloatArray
    stress: FloatArray
    strain: FloatArray
    inelastic_strain: FloatArray
    theta: FloatArray
    branch_strain: FloatArray
    stabilised: bool

    @cached_property
    def udquist(self) -> FloatArray:
        """The Udquist (Odqvist) parameter U: the length of the inelastic path so far."""
        return np.cumsum(np.abs(np.diff(self.inelastic_strain, prepend=self.inelastic_strain[0])))

    @property
    def ends(self) -> NDArray[np.intp]:
        """Index of the last sample of each stage."""
        return np.searchsorted(self.stage, np.arange(len(self.stages)), side="right") - 1

    def end(self, name: str) -> int:
        """Index of the last sample of the stage with this name (the last such, if it repeats)."""
        ends = {stage.name: end for stage, end in zip(self.stages, self.ends, strict=True)}
        ends.pop("", None)
        if name not in ends:
            raise ValueError(f"name is {name!r}; it must be the name of a stage: {list(ends)}")
        return int(ends[name])

    def table(self) -> Any:
        """A DataFrame of every sample; `.table().iloc[trajectory.ends]` gives the stages' ends."""
        import pandas as pd

        return pd.DataFrame({"stage": self._names[self.stage], **self._columns()})

    def difference(self, other: "Trajectory") -> Any:
        """A DataFrame of this trajectory less another through the same stages, a row a stage.

        `stress` (MPa), `strain` and `time` (hours within the stage) are each the difference of
        largest size, between points that lie the same part of the way through the stage.
        `theta` is the difference at the end of the stage.
        """
        import pandas as pd

        if not isinstance(other, Trajectory) or other.stages != self.stages:
            raise ValueError(f"other is {other!r}; it must follow the same stages as {self!r}")
        gaps = np.array([self._resampled(i) - other._resampled(i) for i in range(len(self.stages))])
        largest = np.take_along_axis(gaps, np.abs(gaps).argmax(axis=2, keepdims=True), 2)[..., 0]
        table = pd.DataFrame(
            largest, pd.Index(self._names, name="stage"), ["stress", "strain", "time"]
        )
        return table.assign(theta=self.theta[self.ends] - other.theta[other.ends])

    def _resampled(self, index: int) -> FloatArray:
        """Stress, strain and time at even steps of a load's strain, or of a hold's creep."""
        own = self.stage == index
        moving = self.strain if isinstance(self.stages[index], Load) else self.inelastic_strain
        travel = np.maximum.accumulate(np.abs(moving[own] - moving[own][0]))
        steps = np.linspace(0, travel[-1], 201)
        columns = self.stress[own], self.strain[own], self.time[own] - self.time[own][0]
        return np.array([np.interp(steps, travel, column) for column in columns])

    @property
    def _names(self) -> NDArray[np.str_]:
        return np.array([stage.name or str(i + 1) for i, stage in enumerate(self.stages)])

    def _with_warnings(self) -> Self:
        for doubt in self._doubts():
            warn(doubt)
        return self

    def _doubts(self) -> Iterator[str]:
        """Where the path leaves the range of small strains."""
        largest = np.abs(self.strain).argmax()
        if abs(self.strain[largest]) > _SMALL_STRAIN:
            index = self.stage[largest]
            yield (
                f"{describe(index, self.stages[index])} reaches a strain of "
                f"{100 * self.strain[largest]:.3g} %; the model is for small strains, given as "
                "fractions (0.01 is 1 %)"
            )

    def _columns(self) -> dict[str, FloatArray]:
        names = ("time", "stress", "strain", "inelastic_strain", "theta", "udquist")
        return {name: getattr(self, name) for name in names}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.stages)} stages, {len(self.time)} samples>"


class Reversal(NamedTuple):
    """A turning point that the material remembers. `name` is that of the stage that ended there.

    `secant` is the relative secant modulus C* of the branch that led to it. The reversal is
    forgotten when the secant modulus of the branch that leaves it has fallen to the same value.
    """

    name: str
    stress: float
    strain: float
    theta: float
    secant: float


@dataclass(frozen=True, eq=False, repr=False)
class SimilarityTrajectory(Trajectory):
    """A trajectory whose `memory` holds, for each sample, the reversals, oldest first."""

    memory: tuple[tuple[Reversal, ...], ...]

    @property
    def forgetting(self) -> NDArray[np.intp]:
        """Index of each sample right after which a reversal is forgotten."""
        return np.flatnonzero(np.diff([len(reversals) for reversals in self.memory]) < 0)

    def _doubts(self) -> Iterator[str]:
        """Where the path leaves the range in which the principle can be trusted."""
        yield from super()._doubts()
        for index, stage in enumerate(self.stages):
            first, last = np.searchsorted(self.stage, index), self.ends[index]
            if isinstance(stage, Load) or last == first or not self.memory[first]:
                continue
            stress, turn = self.stress[first], self.memory[first][-1].stress
            if stress * self.theta[first] < 0 and abs(stress) > _UNLOADED * abs(turn):
                yield (
                    f"{describe(index, stage)} starts at {stress:.4g} MPa, part of the way back "
                    f"from {turn:.4g} MPa; the principle misses the forward creep of such a hold, "
                    "so check it with SubelementModel"
                )
                return  # A measured record may have hundreds.

    def _columns(self) -> dict[str, FloatArray]:
        return {**super()._columns(), "branch_strain": self.branch_strain}


@dataclass(frozen=True, eq=False, repr=False)
class SubelementTrajectory(Trajectory):
    """A trajectory with the stress of every sub-element, as an array (samples, sub-elements).

    `theta` is the stress of the weakest sub-element over its yield stress.
    """

    _bars: Callable[[], FloatArray]

    @cached_property
    def subelement_stress(self) -> FloatArray:
        """Of a long path it is worked out only when asked for, since it takes megabytes a cycle."""
        return self._bars()
