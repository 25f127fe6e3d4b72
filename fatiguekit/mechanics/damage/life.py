"""The one life calculation: any block programme under any damage rule."""

from dataclasses import dataclass, field
from math import inf

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import require_number, warn
from fatiguekit.mechanics.damage import doubts
from fatiguekit.mechanics.damage.block import NonlinearBlock, block_under
from fatiguekit.mechanics.damage.marching import DamageHistory, Run
from fatiguekit.mechanics.damage.rule import DamageRule
from fatiguekit.mechanics.loads.programme import Programme, Steps

NO_DAMAGE = "never fails: no step does damage"


@dataclass(frozen=True, eq=False)
class LifePrediction:
    """Cycles to failure, the position of the failing step, and in words what happened.

    If the programme never fails, `cycles` is inf, `failing_step` is None and `reason` says why.
    """

    cycles: float
    failing_step: int | None
    reason: str
    history: DamageHistory = field(repr=False)

    @property
    def fails(self) -> bool:
        return self.failing_step is not None


def predict_life(programme: Programme, rule: DamageRule) -> LifePrediction:
    """Life of a part under a block programme, by a damage rule.

    It warns if the rule does not suit the steps: if it puts the endurance limit elsewhere, if the
    life depends on how the load is cut into steps, or if it hangs on all but harmless cycles.
    """
    if not isinstance(programme, Programme):
        raise ValueError(f"programme is {programme!r}; it must be a Programme")
    damaging = damaging_steps(require_rule(rule), programme)
    doubts.check_limit(rule, programme, damaging)
    counted = np.flatnonzero(damaging)
    if not counted.size:
        untouched = DamageHistory(np.zeros(1), np.zeros(1), np.zeros(1, dtype=np.intp))
        return LifePrediction(inf, None, NO_DAMAGE, untouched)

    steps, limit = programme[counted], failure_sum(rule, programme)
    block = block_under(rule, steps, limit, programme.repeat)
    run = Run(programme, counted, block)
    life = _outcome(run, programme)

    def cycles_without(left_out: NDArray[np.bool_]) -> float:
        rest = block_under(rule, steps[~left_out], limit, programme.repeat)
        return _outcome(Run(programme, counted[~left_out], rest), programme).cycles

    if not life.fails:
        warn(life.reason)
    if isinstance(block, NonlinearBlock):
        if doubts.depends_on_the_way(rule, steps, block, programme.repeat):
            doubts.warn_of_the_way(rule, programme.repeat)
        elif life.fails:
            doubts.check_slight_steps(rule, steps, life.cycles, cycles_without)
    return life


def require_rule(rule: DamageRule) -> DamageRule:
    if not isinstance(rule, DamageRule):
        raise ValueError(f"rule is {rule!r}; it must be a DamageRule, such as Miner()")
    return rule


def damaging_steps(rule: DamageRule, steps: Steps) -> NDArray[np.bool_]:
    """Which steps have cycles, a finite life, and count for the rule."""
    return np.isfinite(steps.lives) & (steps.cycles > 0) & rule.counts(steps)


def failure_sum(rule: DamageRule, steps: Steps) -> float:
    """The used fraction at which the rule expects failure, checked."""
    return require_number(f"{type(rule).__name__}.failure_sum", rule.failure_sum(steps), above=0)


def _outcome(run: Run, programme: Programme) -> LifePrediction:
    history = run.history()
    if run.failed:
        cycles, step = float(history.cycles[-1]), int(history.steps[-1])
        reason = f"fails after {cycles:.6g} cycles, in step {step + 1} of {len(programme)}"
        return LifePrediction(cycles, step, reason, history)
    if programme.repeat:
        settled = np.format_float_positional(run.fraction, 3, fractional=False, trim="-")
        settled = settled if run.fraction > 1e-9 else "almost 0"
        reason = (
            f"never fails: the used fraction settles at {settled}, where the changes of "
            "step take back all that a block adds. That is a limit of the rule, not a safe load"
        )
    else:
        reason = (
            "never fails: the programme has no more damaging cycles after "
            f"{run.fraction / run.block.limit:.1%} of the life is used. Repeat it, or give a "
            "damaging last step cycles=inf"
        )
    return LifePrediction(inf, None, reason, history)
