"""The generalised similarity principle: stress and strain under cycles with creep.

Poroshin, eqs. 6 to 10. Each stage is a chain of arcs θ(q) in the coordinates of `memory`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.mechanics.creep.arcs import Arc, hold_arc, hold_times, load_arc
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood
from fatiguekit.mechanics.creep.memory import TOLERANCE, State
from fatiguekit.mechanics.creep.model import CreepModel
from fatiguekit.mechanics.creep.power_law import PowerLaw, check_rheology
from fatiguekit.mechanics.creep.stages import (
    LARGEST_STRAIN,
    Hold,
    Load,
    Point,
    Stage,
    Unreachable,
    naming,
)
from fatiguekit.mechanics.creep.trajectory import SimilarityTrajectory


@dataclass(frozen=True)
class SimilarityModel(CreepModel[SimilarityTrajectory]):
    """A material that follows the similarity principle and its memory rules, at one temperature.

    `curve` is the stabilised curve of fast loading (θ = 1), and `rheology` the strain rate as a
    function of the relative load θ. Strains are taken as small, so they add.
    """

    curve: RambergOsgood
    rheology: PowerLaw
    _closure = 1e-6

    def __post_init__(self) -> None:
        check_rheology(self.rheology)

    def _pass(
        self, before: "_Walk | None", stages: tuple[Stage, ...], first: int, when: str
    ) -> "_Walk":
        walk = _Walk(self, before.state, before.name) if before else _Walk(self, State(self.curve))
        walk.follow(stages, first, when)
        return walk

    def _trajectory(
        self, walk: "_Walk", stages: tuple[Stage, ...], stabilised: bool
    ) -> SimilarityTrajectory:
        return walk.trajectory(stages, stabilised)

    def _is_unchanged(self, before: "_Walk", after: "_Walk") -> bool:
        return _same_state(before.state, after.state)


def _same_state(one: State | None, other: State | None) -> bool:
    """Whether two states have the same point and the same memory."""
    while one and other:
        if abs(one.theta - other.theta) > TOLERANCE or not math.isclose(one.reach, other.reach):
            return False
        one, other = one.origin, other.origin
    return one is other


class _Piece(NamedTuple):
    """Samples that share a stage and a memory."""

    stage: int
    state: State
    time: FloatArray
    theta: FloatArray
    reach: FloatArray


@dataclass
class _Walk:
    """A material on its way through the stages, and the samples left behind."""

    model: SimilarityModel
    state: State
    name: str = ""
    time: float = 0.0
    index: int = 0
    pieces: list[_Piece] = field(default_factory=list)

    @property
    def point(self) -> Point:
        return Point(self.time, self.state.stress, self.state.inelastic_strain, self.state.theta)

    def follow(self, stages: tuple[Stage, ...], first: int, when: str) -> None:
        for self.index in range(first, len(stages)):
            stage = stages[self.index]
            self.mark()
            with naming(self.index, stage, when):
                if isinstance(stage, Load):
                    self.load(stage)
                else:
                    self.hold(stage)
            self.name = stage.name or f"stage {self.index + 1}"

    def load(self, stage: Load) -> None:
        curve, rheology = self.model.curve, self.model.rheology
        course = stage._plan(self.point, curve.modulus, rheology)
        if course is None:
            return
        if not stage.reversal and self.state.theta * course.theta < 0:
            raise Unreachable("it has reversal=False, but a change of direction is a reversal")
        rate = math.inf if abs(course.theta) == 1 else rheology._rate(course.theta)
        ended = False
        while not ended:
            gain = (course.theta - self.state.theta) / course.theta
            if gain > TOLERANCE and (stage.reversal or self.state.reach == 0):
                self.state = self.state.reversed(course.theta, self.name)
            state = self.state
            arc = load_arc(state, course.theta, rheology)

            def overshoot(reach: float, state: State = state, arc: Arc = arc) -> float:
                return course.overshoot(*state.locate(arc.theta(reach), reach))

            reach, ended = _samples(arc, overshoot)
            stress, inelastic = state.locate(arc.theta(reach), reach)
            strain = stress / curve.modulus + inelastic
            self.advance(arc, reach, np.abs((strain - strain[0]) / rate), ended)

    def hold(self, stage: Hold) -> None:
        start = self.point
        if stage._is_over(start):
            return
        ended = resting = False
        if self.state.reach == 0:
            if stage.time is None:
                raise Unreachable("the material has not been loaded, so it does not creep")
            resting = True
        while not (ended or resting):
            state = self.state
            arc = hold_arc(state, stage._relaxed_share)

            def times(reach: FloatArray, state: State = state, arc: Arc = arc) -> FloatArray:
                return hold_times(state, arc, reach, stage._relaxed_share, self.model.rheology)

            def overshoot(reach: float, state: State = state, arc: Arc = arc) -> float:
                theta = arc.theta(reach)
                spent = times(arc.samples(reach))[-1] if stage.time else 0.0
                now = Point(self.time - start.time + spent, *state.locate(theta, reach), theta)
                return stage._overshoot(start._replace(time=0.0), now)

            reach, ended = _samples(arc, overshoot)
            resting = arc.dies_out and not ended
            if resting and stage.time is None:
                gained = state.locate(arc.theta(arc.end), arc.end)[1] - start.inelastic_strain
                raise Unreachable(
                    f"creep dies out, with θ near zero, after a creep strain of {abs(gained):.3g}"
                )
            self.advance(arc, reach, times(reach), ended)
        if resting and stage.time:
            self.time = start.time + stage.time
            self.mark()

    def advance(self, arc: Arc, reach: FloatArray, times: FloatArray, ended: bool) -> None:
        """Record an arc, move to its last sample, and apply the rules of forgetting there."""
        theta = arc.theta(reach)
        self.pieces.append(_Piece(self.index, self.state, self.time + times, theta, reach))
        self.time += float(times[-1])
        self.state = self.state.moved(float(theta[-1]), float(reach[-1]))
        if abs(self.state.inelastic_strain) > LARGEST_STRAIN * (1 + TOLERANCE) or (
            arc.runs_out and not ended
        ):
            raise Unreachable("its end lies above the curve: it needs a strain of more than 100 %")
        remembered = self.state
        self.state = remembered.after_forgetting()
        if self.state is not remembered and not ended:
            self.mark()

    def mark(self) -> None:
        """Record the present point alone."""
        samples = np.array([[self.time], [self.state.theta], [self.state.reach]])
        self.pieces.append(_Piece(self.index, self.state, *samples))

    def trajectory(self, stages: tuple[Stage, ...], stabilised: bool) -> SimilarityTrajectory:
        pieces = self.pieces
        counts = [len(piece.time) for piece in pieces]
        stress, inelastic = np.hstack([p.state.locate(p.theta, p.reach) for p in pieces])
        return SimilarityTrajectory(
            stages=stages,
            stage=np.repeat([piece.stage for piece in pieces], counts),
            time=np.concatenate([piece.time for piece in pieces]),
            stress=stress,
            strain=stress / self.model.curve.modulus + inelastic,
            inelastic_strain=inelastic,
            theta=np.concatenate([piece.theta for piece in pieces]),
            branch_strain=np.hstack(
                [abs(p.theta - p.state.origin_theta) * p.reach for p in pieces]
            ),
            memory=tuple(piece.state.reversals for piece in pieces for _ in range(len(piece.time))),
            stabilised=stabilised,
        )


def _samples(arc: Arc, overshoot: Callable[[float], Any]) -> tuple[FloatArray, bool]:
    """Values of q along an arc as far as the stage goes, and whether the stage ends there."""
    from scipy.optimize import brentq

    if overshoot(arc.end) < -1e-15:
        return arc.samples(arc.end), False
    # In log q, because a nearly elastic branch has a q of 1e-20 or less.
    low, high = math.log(max(arc.start, 1e-300)), math.log(arc.end)
    if overshoot(math.exp(high)) <= 0:
        return arc.samples(arc.end), True
    if overshoot(math.exp(low)) < 0:
        low = brentq(lambda log: overshoot(math.exp(log)), low, high, xtol=1e-14, maxiter=500)
    return arc.samples(math.exp(low)), True
