"""Stages of a uniaxial loading programme: loading, a creep hold and a relaxation hold."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from fatiguekit.checks import require, warn
from fatiguekit.checks.units import check_stress
from fatiguekit.mechanics.creep.power_law import PowerLaw

LARGEST_STRAIN = 1.0
# Closer than this, two strains are one point; a stress counts as its elastic strain.
SAME_STRAIN = 1e-13


class Point(NamedTuple):
    """What a test machine would show at one moment, and the relative load θ."""

    time: float
    stress: float
    inelastic_strain: float
    theta: float


class Unreachable(ValueError):
    """A stage cannot end as asked. `naming` adds which stage."""


def _one_end(stage: object, names: tuple[str, ...]) -> str:
    given = [name for name in names if getattr(stage, name) is not None]
    if len(given) != 1:
        raise ValueError(
            f"{type(stage).__name__} has {' and '.join(given) or 'no end'}; "
            f"it must have exactly one of {', '.join(names)}"
        )
    return given[0]


def _require_number(name: str, value: Any, **bounds: Any) -> None:
    if require(name, value, **bounds).ndim or isinstance(value, str):
        raise ValueError(f"{name} is {value!r}; it must be a single number")


@dataclass(frozen=True, kw_only=True)
class Load:
    """Strain the material up to one of `stress` (MPa), `strain` or `inelastic_strain`.

    With `relative`, that value counts from the start of the stage. The stage is fast unless it has
    a `rate` (strain per hour) or a relative load `theta` (±1 is fast). The sign of either is the
    direction, and an end that lies the other way is an error; a stage with neither heads for its
    end. Fast stages take no time.

    A rise in rate is a reversal by the memory rules. `reversal=False` overrides them: the stress
    steps elastically to the faster curve and p* runs on. In `SubelementModel` only p* changes.
    """

    stress: float | None = None
    strain: float | None = None
    inelastic_strain: float | None = None
    relative: bool = False
    rate: float | None = None
    theta: float | None = None
    reversal: bool = True
    name: str = ""

    def __post_init__(self) -> None:
        quantity, value = self._end
        limit = None if quantity == "stress" else LARGEST_STRAIN
        _require_number(quantity, value, at_least=limit and -limit, at_most=limit)
        if quantity == "stress":
            check_stress(quantity, value)
        if self.rate is not None and self.theta is not None:
            raise ValueError("Load has rate and theta; it must have at most one of them")
        if self.rate is not None:
            _require_number("rate", self.rate)
        if self.theta is not None:
            _require_number("theta", self.theta, at_least=-1, at_most=1)
        if self.rate == 0 or self.theta == 0:
            name = "rate" if self.rate == 0 else "theta"
            raise ValueError(f"{name} is 0; it must not be zero (for no straining, use a hold)")

    @property
    def _end(self) -> tuple[str, float]:
        quantity = _one_end(self, ("stress", "strain", "inelastic_strain"))
        return quantity, getattr(self, quantity)

    def _plan(self, start: Point, modulus: float, rheology: PowerLaw) -> "Course | None":
        """How the stage runs from `start`; None if it is at its end already."""
        quantity, value = self._end
        stress_weight = 0.0 if quantity == "inelastic_strain" else 1 / modulus
        inelastic_weight = 0.0 if quantity == "stress" else 1.0
        unit = 1 / modulus if quantity == "stress" else 1.0
        here = stress_weight * start.stress + inelastic_weight * start.inelastic_strain
        gap = value * unit - (0.0 if self.relative else here)
        if abs(gap) < SAME_STRAIN:
            return None
        theta = self._theta(rheology) or math.copysign(1.0, gap)
        if theta * gap < 0:
            raise Unreachable(
                f"it loads towards {'tension' if theta > 0 else 'compression'}, but starts at "
                f"{quantity} = {here / unit:.5g}, beyond its end at {(here + gap) / unit:.5g} "
                "(the sign of rate or theta is the direction)"
            )
        return Course(theta, stress_weight, inelastic_weight, here + gap)

    def _theta(self, rheology: PowerLaw) -> float | None:
        if self.rate is None:
            return self.theta
        if abs(self.rate) > rheology.coefficient:
            warn(
                f"rate is {self.rate:g} per hour, beyond the {rheology.coefficient:g} at which "
                "θ = 1; the stage is taken as fast"
            )
            return math.copysign(1.0, self.rate)
        return float(rheology.stress(self.rate))


class Course(NamedTuple):
    """A `Load` made definite: its θ, and its end as a weighted sum of stress and strain."""

    theta: float
    stress_weight: float
    inelastic_weight: float
    end: float

    def overshoot(self, stress: float, inelastic_strain: float) -> float:
        """Negative before the end of the stage and positive after it, as a strain."""
        here = self.stress_weight * stress + self.inelastic_weight * inelastic_strain
        return (here - self.end) * math.copysign(1.0, self.theta)


@dataclass(frozen=True, kw_only=True)
class Hold:
    """What the two kinds of hold share: how they end."""

    time: float | None = None
    creep_strain: float | None = None
    theta: float | None = None
    name: str = ""

    def __post_init__(self) -> None:
        quantity = _one_end(self, ("time", "creep_strain", "theta"))
        if quantity == "theta":
            _require_number("theta", self.theta, at_least=-1, at_most=1)
        else:
            limit = LARGEST_STRAIN if quantity == "creep_strain" else None
            _require_number(quantity, getattr(self, quantity), at_least=0, at_most=limit)

    @property
    def _relaxed_share(self) -> float:
        """The part of each step of creep strain that replaces elastic strain."""
        return 0.0

    def _overshoot(self, start: Point, now: Point) -> float:
        """Negative before the end of the hold and positive after it."""
        if self.time is not None:
            return now.time - start.time - self.time
        if self.creep_strain is not None:
            return abs(now.inelastic_strain - start.inelastic_strain) - self.creep_strain
        assert self.theta is not None
        return (self.theta - now.theta) * math.copysign(1.0, start.theta)

    def _is_over(self, start: Point) -> bool:
        """Whether the hold ends as it starts."""
        if self.theta is None:
            return not (self.time or self.creep_strain)
        if abs(self.theta - start.theta) < 1e-12:
            return True
        if self.theta * start.theta <= 0 or abs(self.theta) > abs(start.theta):
            raise Unreachable(
                f"theta is {self.theta:g}; in a hold it can only move from {start.theta:.4g} "
                "towards zero"
            )
        return False


@dataclass(frozen=True, kw_only=True)
class CreepHold(Hold):
    """Keep the stress constant until one of `time`, `creep_strain` or `theta` is reached.

    `time` is the length of the hold in hours, and `creep_strain` the size of the inelastic strain
    that it adds, in whichever direction the material creeps.
    """


@dataclass(frozen=True, kw_only=True)
class RelaxationHold(Hold):
    """Keep the total strain constant, and let the stress fall. It ends like a `CreepHold`.

    `follow_up` above 1 gives a hold between relaxation and creep, as under a spring: it is the
    creep strain gained per unit of elastic strain lost.
    """

    follow_up: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        _require_number("follow_up", self.follow_up, at_least=1)

    @property
    def _relaxed_share(self) -> float:
        return 1 / self.follow_up


Stage = Load | CreepHold | RelaxationHold


def require_stages(stages: Iterable[Stage]) -> tuple[Stage, ...]:
    """The stages as a tuple, or ValueError if they are not a list of stages."""
    listed = tuple(stages) if isinstance(stages, Iterable) else ()
    if not listed:
        raise ValueError(f"stages is {stages!r}; it must be a list of at least one stage")
    for index, stage in enumerate(listed):
        if not isinstance(stage, Stage):
            raise ValueError(
                f"stages[{index}] is {stage!r}; it must be a Load, CreepHold or RelaxationHold"
            )
    return listed


def describe(index: int, stage: Stage) -> str:
    """A stage as errors name it, counted from 1."""
    name = f" {stage.name!r}" if stage.name else ""
    return f"stage {index + 1} ({type(stage).__name__}{name})"


@contextmanager
def naming(index: int, stage: Stage, when: str = "") -> Iterator[None]:
    """Turn `Unreachable` into a ValueError that names the stage."""
    try:
        yield
    except Unreachable as error:
        raise ValueError(f"{describe(index, stage)} cannot be completed{when}: {error}") from None
