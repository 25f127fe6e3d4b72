"""The life under counted cycles that come well mixed: every short stretch has its share of each."""

from math import inf

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.mechanics.damage.doubts import check_limit
from fatiguekit.mechanics.damage.life import NO_DAMAGE, damaging_steps, failure_sum, predict_life
from fatiguekit.mechanics.damage.rule import DamageRule
from fatiguekit.mechanics.loads.programme import Steps, repeated_block

_LEAST_BLOCKS = 20_000  # With so many in a life, the order within a block hardly matters.
_MOST_EXACT_STEPS = 256
_EVEN_EDGES = 48
_END_EDGES = 64


def mixed_life(cycles: Steps, rule: DamageRule) -> tuple[float, str]:
    """Passes through `cycles` to failure; if that is inf, also the reason."""
    damaging = damaging_steps(rule, cycles)
    damage = float(np.sum(cycles.cycles / cycles.lives, where=damaging))
    if not damage or _only_adds(rule):
        check_limit(rule, cycles, damaging)
        return (failure_sum(rule, cycles) / damage, "") if damage else (inf, NO_DAMAGE)
    counts, lives, amplitudes = _gathered(cycles, damaging)
    blocks_per_pass = np.ceil(_LEAST_BLOCKS * damage)
    block = repeated_block(counts / blocks_per_pass, lives, amplitudes, cycles.curve_limit)
    life = predict_life(block, rule)
    return life.cycles / float(counts.sum()), "" if life.fails else life.reason


def _only_adds(rule: DamageRule) -> bool:
    kind = type(rule)
    return kind.exponents is DamageRule.exponents and kind.carry_over is DamageRule.carry_over


def _gathered(cycles: Steps, damaging: np.ndarray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Cycles, lives and amplitudes of a few hundred steps, highest first, with the same Miner sum.

    The steps crowd at both ends of the damaging range. The largest cycles do the most damage, and
    those just above an endurance limit have the most extreme exponents.
    """
    order = np.argsort(cycles.amplitudes)[::-1]
    ranked, damaging = cycles[order], damaging[order]
    starts = np.flatnonzero(np.diff(ranked.amplitudes, prepend=inf))
    if len(starts) > _MOST_EXACT_STEPS:
        first, last = np.flatnonzero(damaging[starts])[[0, -1]]
        from_end = np.geomspace(1, last - first + 1, _END_EDGES).astype(int) - 1
        levels = ranked.amplitudes[starts]
        even = np.searchsorted(-levels, -np.linspace(levels[0], levels[-1], _EVEN_EDGES))
        borders = np.flatnonzero(np.diff(damaging[starts])) + 1
        starts = starts[np.unique([*even, *borders, *(first + from_end), *(last - from_end)])]
    counts = np.add.reduceat(ranked.cycles, starts)
    damage = np.add.reduceat(ranked.cycles / ranked.lives, starts)
    # Measured from the step's top, so that rounding cannot move a cycle across a limit.
    tops = ranked.amplitudes[starts]
    below_top = np.repeat(tops, np.diff(starts, append=len(ranked))) - ranked.amplitudes
    amplitudes = tops - np.add.reduceat(ranked.cycles * below_top, starts) / counts
    with np.errstate(divide="ignore", over="ignore"):
        return counts, counts / damage, np.maximum(amplitudes, 0)
