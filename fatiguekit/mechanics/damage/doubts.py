"""Warnings for a rule and a load that are each sound, but give a doubtful life together.

Their words hold no number that moves with the load, so a sweep over loads shows each just once.
"""

from collections.abc import Callable, Iterator
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import warn
from fatiguekit.mechanics.damage.block import Block, block_under
from fatiguekit.mechanics.damage.rule import DamageRule
from fatiguekit.mechanics.loads.programme import Steps

_Mask = NDArray[np.bool_]
_SAME_LIMIT = 0.01  # Allows for a limit that is typed with three digits.
_MOST_LEFT_OUT = 0.25
_SLIGHT_DAMAGE = 1e-3
_FAR_LONGER = 1e3
_NOTABLE_FACTOR = 1.5
_PROBES = np.array([0.1, 0.5, 0.9])


def check_limit(rule: DamageRule, steps: Steps, damaging: _Mask) -> None:
    """Warn if the rule and the S-N curve disagree on which cycles do damage."""
    name, limit = type(rule).__name__, _limit_of(rule)
    if limit and (disagreement := _other_limit(limit, steps)):
        warn(
            f"the rule and the S-N curve disagree on the endurance limit: {name} has {limit:g}, "
            f"but {disagreement}. Give both the same"
        )
        return
    damage = _miner_shares(steps)
    if damage[~damaging].sum() > _MOST_LEFT_OUT:
        warn(
            f"the rule and the S-N curve disagree on the endurance limit: {name} leaves out cycles "
            f"that do over {_MOST_LEFT_OUT:.0%} of the damage by the curve, so its life may be far "
            "too long. Compare Miner's rule"
        )


def depends_on_the_way(rule: DamageRule, steps: Steps, block: Block, repeat: bool) -> bool:
    """Whether the changes of step, with no cycles between, differ from one direct change.

    Round a repeated block the direct change is none: its exponents must multiply to 1.
    """
    if len(steps) < 3 and not repeat:
        return False
    probes = direct = _PROBES * min(block.limit, 1)
    if not repeat:
        try:
            direct = block_under(rule, steps[[0, -1]], block.limit, False).carried(probes)
        except ValueError:  # The rule allows that change only in stages.
            return True
    return not np.allclose(block.carried(probes), direct, rtol=1e-6, atol=0)


def warn_of_the_way(rule: DamageRule, repeat: bool) -> None:
    effect = (
        "round the block do not bring the used fraction back (their exponents do not multiply to 1)"
        if repeat
        else "do not add up to one change from the first step to the last"
    )
    warn(
        f"the life depends on how the load is cut into blocks: by {type(rule).__name__}, the "
        f"changes of step {effect}, so each change does or undoes damage with no cycle. Trust it "
        "only for blocks like those that the rule was fitted to"
    )


def check_slight_steps(
    rule: DamageRule, steps: Steps, life: float, life_without: Callable[[_Mask], float]
) -> None:
    """Warn if the life hangs on steps that are all but harmless."""
    for slight, words in _slight_steps(rule, steps):
        if not slight.any() or slight.all():
            continue
        # Miner's rule too gives a longer life without them.
        factor = life_without(slight) / life * _miner_shares(steps)[~slight].sum()
        if not 1 / _NOTABLE_FACTOR < factor < _NOTABLE_FACTOR:
            warn(
                f"the life hangs on cycles that are all but harmless: by {type(rule).__name__}, "
                f"those {words} change it more than {_NOTABLE_FACTOR:g} times. That is the rule's "
                "doing, and hardly the metal's. Compare Miner's rule"
            )
            return


def _slight_steps(rule: DamageRule, steps: Steps) -> Iterator[tuple[_Mask, str]]:
    """Steps of a kind that should hardly matter, and words for them."""
    ends = np.isfinite(steps.cycles)  # A step that runs to failure always matters.
    small = np.flatnonzero(ends & (steps.lives > _FAR_LONGER * steps.lives.min()))
    small = small[np.argsort(-steps.lives[small])]
    slight = np.zeros(len(steps), dtype=bool)
    slight[small[np.cumsum(_miner_shares(steps)[small]) < _SLIGHT_DAMAGE]] = True
    yield slight, f"that do under {_SLIGHT_DAMAGE:.1%} of Miner's damage"
    if (limit := _limit_of(rule)) and steps.has_amplitudes:
        near = ends & (steps.amplitudes < limit * (1 + _SAME_LIMIT))
        yield near, f"within {_SAME_LIMIT:.0%} of its endurance limit"


def _miner_shares(steps: Steps) -> NDArray[np.float64]:
    """Each step's share of Miner's sum. No step can do more than a whole life's damage."""
    finite = np.isfinite(steps.lives)
    damage = np.divide(steps.cycles, steps.lives, out=np.zeros(len(steps)), where=finite)
    damage = np.minimum(damage, 1)
    return damage / (damage.sum() or 1)


def _limit_of(rule: DamageRule) -> float | None:
    """The endurance limit of any rule that has one, or that has a curve with one."""
    limit = getattr(rule, "endurance_limit", None)
    if limit is None:
        limit = getattr(getattr(rule, "curve", None), "endurance_limit", None)
    return float(limit) if isinstance(limit, Real) else None


def _other_limit(limit: float, steps: Steps) -> str:
    """In words, where the curve has its limit, if that is not at `limit`."""
    if steps.curve_limit is not None:
        differs = abs(limit / steps.curve_limit - 1) > _SAME_LIMIT
        return f"the curve has {steps.curve_limit:g}" if differs else ""
    if not steps.has_amplitudes:
        return ""
    harmless = np.isinf(steps.lives)
    highest_harmless = steps.amplitudes.max(initial=0, where=harmless)
    if highest_harmless > limit * (1 + _SAME_LIMIT):
        return "steps above that have an infinite life"
    # A step of no amplitude is harmless on any curve, with a limit or without.
    if highest_harmless and (steps.amplitudes[~harmless] < limit * (1 - _SAME_LIMIT)).any():
        return "the steps' lives put it lower"
    return ""
