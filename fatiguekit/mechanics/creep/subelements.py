"""The Gokhfeld-Sadakov structural model: a bundle of bars that share one strain.

Poroshin, eq. 1, at one temperature. Its stress owes nothing to reversals or memory rules, which
makes it an independent check of the similarity principle.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from fatiguekit.checks import FloatArray, require
from fatiguekit.checks.brief import brief
from fatiguekit.checks.units import already_checked, check_elastic
from fatiguekit.mechanics.creep.bar_memory import BarMemory
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood
from fatiguekit.mechanics.creep.model import CreepModel
from fatiguekit.mechanics.creep.power_law import PowerLaw, check_rheology
from fatiguekit.mechanics.creep.stages import (
    LARGEST_STRAIN,
    Course,
    Hold,
    Load,
    Point,
    Stage,
    Unreachable,
    naming,
)
from fatiguekit.mechanics.creep.trajectory import SubelementTrajectory

LONGEST_HOLD = 1e15  # hours
_SHORT_WALK = 100  # stages. Every bar at every sample takes a megabyte for each.
_FRACTIONS = np.linspace(0.0, 1.0, 161)
_ABOVE_THE_CURVE = "its end lies above the curve: it needs a strain of more than 100 %"

# Hours since the stage began, and for each of them a row: every sub-element's stress, then strain.
_Samples = tuple[FloatArray, FloatArray]


class _Leg(NamedTuple):
    """One stage's samples, and the state at its end. `rows` is kept only in a short walk."""

    time: FloatArray
    stress: FloatArray
    strain: FloatArray
    theta: FloatArray
    branch_strain: FloatArray
    rows: FloatArray | None
    first_row: FloatArray
    last_row: FloatArray
    memory: BarMemory


@brief
@dataclass(frozen=True, eq=False)
class SubelementModel(CreepModel[SubelementTrajectory]):
    """Parallel bars of one `modulus`, with rising `yield_stresses` and area fractions `weights`.

    A bar creeps at the rate `rheology` gives for its stress over its yield stress. In a fast stage
    there is no time to creep, and each bar is elastic, then ideally plastic.
    """

    modulus: float
    yield_stresses: FloatArray
    weights: FloatArray
    rheology: PowerLaw
    # The strongest bars go on creeping for ever, ever more slowly, so no loop closes exactly.
    _closure = 1e-4

    def __post_init__(self) -> None:
        require("modulus", self.modulus, above=0)
        stresses = require("yield_stresses", self.yield_stresses, above=0).copy()
        weights = require("weights", self.weights, at_least=0).copy()
        if stresses.ndim != 1 or np.any(np.diff(stresses) <= 0):
            raise ValueError(f"yield_stresses is {stresses}; it must be a list of rising numbers")
        if weights.shape != stresses.shape or abs(weights.sum() - 1) > 1e-9:
            raise ValueError(
                f"weights is {weights}; it must have a value for each yield stress and add up to 1"
            )
        object.__setattr__(self, "yield_stresses", stresses)
        object.__setattr__(self, "weights", weights)
        check_elastic(self.modulus, "the mean of yield_stresses", weights @ stresses)
        check_rheology(self.rheology)

    @classmethod
    def from_curve(
        cls,
        curve: RambergOsgood,
        rheology: PowerLaw,
        *,
        count: int = 300,
        span: tuple[float, float] = (1e-7, 1.0),
    ) -> Self:
        """Identify `count` bars from a fast curve, between the two plastic strains of `span`.

        The bundle's own curve is a polygon of tangents to the given one, flat beyond `span`.
        Each corner is the yield of one bar, whose weight is the drop in slope over the modulus.
        """
        if not isinstance(count, int | np.integer) or count < 2:
            raise ValueError(f"count is {count!r}; it must be a whole number, at least 2")
        limits = require("span", span, above=0)
        if limits.shape != (2,) or limits[0] >= limits[1]:
            raise ValueError(f"span is {span!r}; it must be two plastic strains, the smaller first")
        plastic = np.geomspace(limits[0], limits[1], count)
        stress = curve._flow_stress(plastic)
        flowing = np.append(curve._plastic_share(plastic[:-1]), 1.0)
        # Each tangent is σ = E (1 − flowing) ε + intercept; the elastic line comes first.
        intercepts = flowing * stress - (1 - flowing) * curve.modulus * plastic
        weights = np.diff(flowing, prepend=0.0)
        with already_checked():
            return cls(curve.modulus, np.diff(intercepts, prepend=0.0) / weights, weights, rheology)

    def _pass(
        self, before: list[_Leg] | None, stages: tuple[Stage, ...], first: int, when: str
    ) -> list[_Leg]:
        row = before[-1].last_row if before else np.zeros(len(self.weights) + 1)
        clock, memory = 0.0, before[-1].memory if before else BarMemory()
        legs = []
        for index, stage in enumerate(stages[first:], start=first):
            with naming(index, stage, when):
                hours, rows, load = self._samples(row, stage)
            weakest, stress = rows[:, 0] / self.yield_stresses[0], rows[:, :-1] @ self.weights
            theta = (
                np.full(len(hours), load or memory.theta) if isinstance(stage, Load) else weakest
            )
            strain, elastic = rows[:, -1].copy(), stress / self.modulus
            may_reverse = isinstance(stage, Load) and (
                stage.reversal or theta[0] * memory.theta < 0
            )
            memory, branch = memory.through(elastic, strain - elastic, theta, may_reverse)
            kept, last = rows if len(stages) <= _SHORT_WALK else None, rows[-1].copy()
            samples = clock + hours, stress, strain, weakest, branch
            legs.append(_Leg(*samples, kept, row, last, memory))
            clock, row = clock + hours[-1], last
        return legs

    def _samples(self, row: FloatArray, stage: Stage) -> tuple[FloatArray, FloatArray, float]:
        """A stage's hours and rows, and the θ of a load that moves."""
        if not isinstance(stage, Load):
            return *self._hold(row, stage), 0.0
        course = stage._plan(self._point(0.0, row), self.modulus, self.rheology)
        return *self._load(row, course), course.theta if course else 0.0

    def _bars(self, starts: list[tuple[Stage, FloatArray, FloatArray | None]]) -> FloatArray:
        tables = [self._samples(row, s)[1] if rows is None else rows for s, row, rows in starts]
        return np.vstack(tables)[:, :-1]

    def _trajectory(
        self, walk: list[_Leg], stages: tuple[Stage, ...], stabilised: bool
    ) -> SubelementTrajectory:
        columns = list(zip(*walk, strict=True))[:5]
        time, stress, strain, theta, branch_strain = map(np.concatenate, columns)
        starts = [(stage, leg.first_row, leg.rows) for stage, leg in zip(stages, walk, strict=True)]
        return SubelementTrajectory(
            stages=stages,
            stage=np.repeat(np.arange(len(stages)), [len(leg.time) for leg in walk]),
            time=time,
            stress=stress,
            strain=strain,
            inelastic_strain=strain - stress / self.modulus,
            theta=theta,
            branch_strain=branch_strain,
            stabilised=stabilised,
            _bars=partial(self._bars, starts),
        )

    def _point(self, time: float, row: FloatArray) -> Point:
        stress = float(row[:-1] @ self.weights)
        return Point(time, stress, row[-1] - stress / self.modulus, row[0] / self.yield_stresses[0])

    def _load(self, row: FloatArray, course: Course | None) -> _Samples:
        if course is None:
            return np.zeros(1), row[None]
        if abs(course.theta) == 1:
            return self._load_fast(row, course)
        rate = self.rheology.rate(course.theta)

        def overshoot(point: Point) -> float:
            return course.overshoot(point.stress, point.inelastic_strain)

        longest = 4 * LARGEST_STRAIN / abs(rate)
        return self._integrate(row, rate, 0.0, overshoot, longest)

    def _load_fast(self, row: FloatArray, course: Course) -> _Samples:
        from scipy.optimize import brentq

        limits = self.yield_stresses

        def strained(by: Any) -> FloatArray:
            change = course.theta * np.asarray(by)[..., None]
            bars = np.minimum(np.maximum(row[:-1] + self.modulus * change, -limits), limits)
            return np.concatenate([bars, row[-1] + change], axis=-1)

        def overshoot(by: float) -> float:
            point = self._point(0.0, strained(by))
            return course.overshoot(point.stress, point.inelastic_strain)

        most = 1.05 * LARGEST_STRAIN - course.theta * row[-1]
        if overshoot(most) < 0:
            raise Unreachable(_ABOVE_THE_CURVE)
        travel = brentq(overshoot, 0.0, most, xtol=1e-16)
        corners = (limits - course.theta * row[:-1]) / self.modulus
        steps = np.union1d(np.linspace(0, travel, 41), corners[(corners > 0) & (corners < travel)])
        return np.zeros(len(steps)), strained(steps)

    def _hold(self, row: FloatArray, stage: Hold) -> _Samples:
        start = self._point(0.0, row)
        if stage._is_over(start):
            return np.zeros(1), row[None]
        longest = 2 * stage.time if stage.time else LONGEST_HOLD
        following = 1 - stage._relaxed_share
        return self._integrate(
            row, 0.0, following, lambda now: stage._overshoot(start, now), longest
        )

    def _integrate(
        self,
        row: FloatArray,
        rate: float,
        following: float,
        overshoot: Callable[[Point], float],
        longest: float,
    ) -> _Samples:
        """Eq. 1 in time. The strain rate is `rate` plus `following` times the mean creep rate."""
        from scipy.integrate import solve_ivp

        limits, law = self.yield_stresses, self.rheology
        scale = np.append(np.full(len(limits), self.modulus), 1.0)
        diagonal = np.arange(len(limits))

        def slopes(_: float, now: FloatArray) -> FloatArray:
            creep = law._rate(now[:-1] / limits)
            return scale * (rate + following * (creep @ self.weights) - np.append(creep, 0.0))

        def jacobian(_: float, now: FloatArray) -> FloatArray:
            gain = law.coefficient * law.exponent * np.abs(now[:-1] / limits) ** (law.exponent - 1)
            matrix = np.outer(scale, np.append(following * self.weights * gain / limits, 0.0))
            matrix[diagonal, diagonal] -= self.modulus * gain / limits
            return matrix

        def ended(time: float, now: FloatArray) -> float:
            return overshoot(self._point(time, now))

        def torn(_: float, now: FloatArray) -> float:
            return float(abs(now[-1]) - 1.05 * LARGEST_STRAIN)

        ended.terminal = torn.terminal = True  # type: ignore[attr-defined]
        solution = solve_ivp(
            slopes,
            (0.0, longest),
            row,
            "LSODA",
            jac=jacobian,
            dense_output=True,
            events=(ended, torn),
            first_step=min(1e-7 / law.coefficient, longest),
            max_step=2e-4 / abs(rate) if rate else math.inf,
            rtol=1e-7,
            atol=1e-11 * scale,
        )
        if solution.t_events[0].size:
            # Not the solver's own steps, whose number differs from one platform to the next.
            hours = _sample_times(solution.t[-1], None if rate else 1e-5 / law.coefficient)
            return hours, np.vstack([row, solution.sol(hours[1:]).T])
        if solution.status < 0 or not np.isfinite(solution.y).all():
            raise Unreachable(f"the integration fails with a creep exponent of {law.exponent:g}")
        if rate or solution.t_events[1].size:
            raise Unreachable(_ABOVE_THE_CURVE)
        gained = self._point(0, solution.y[:, -1]).inelastic_strain - self._point(0, row)[2]
        raise Unreachable(f"creep dies out after a creep strain of {abs(gained):.3g}")


def _sample_times(length: float, onset: float | None) -> FloatArray:
    """Hours into a stage, closest at its start. A hold's grow geometrically beyond `onset`."""
    if onset is None:
        return length * _FRACTIONS**2
    return np.append(onset * np.expm1(_FRACTIONS[:-1] * math.log1p(length / onset)), length)
