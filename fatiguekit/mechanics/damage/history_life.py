"""From a stress history to a life: count, correct for the means, read the curve, sum the damage."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, require_number, warn
from fatiguekit.mechanics.curves.mean_stress import chosen_correction, equivalent_amplitude
from fatiguekit.mechanics.curves.stress_life import (
    StressLifeCurve,
    check_base_life,
    check_load_is_felt,
    endurance_limit_of,
    require_curve,
)
from fatiguekit.mechanics.damage.life import require_rule
from fatiguekit.mechanics.damage.mixing import mixed_life
from fatiguekit.mechanics.damage.rule import DamageRule, Miner
from fatiguekit.mechanics.loads.counted_spectrum import spectrum_table
from fatiguekit.mechanics.loads.programme import Steps
from fatiguekit.mechanics.loads.rainflow import count_cycles, require_history

if TYPE_CHECKING:
    import pandas as pd

_MUCH_GATED = 0.05


@dataclass(frozen=True, eq=False)
class HistoryLife:
    """What `history_life` found. A pass is one run through the whole history.

    passes, cycles: the life by the rule; inf if the part never fails, and `reason` says why.
    correction: the correction for mean stress that was used.
    gated_share: the share of Miner's damage that the gate has left out.

    Whatever the rule, `damage`, `damage_along` and the damage in `counted` are Miner's n/N.
    """

    passes: float
    cycles: float
    reason: str
    correction: str
    _samples: FloatArray = field(repr=False)
    _repeated: bool = field(repr=False)
    _curve: StressLifeCurve = field(repr=False)
    _steps: Steps = field(repr=False)
    _gate: float = field(repr=False)
    gated_share: float

    @property
    def fails(self) -> bool:
        return self.passes < inf

    @property
    def damage(self) -> float:
        """Miner's sum of one pass."""
        return float(np.sum(self._steps.cycles / self._steps.lives))

    @cached_property
    def counted(self) -> pd.DataFrame:
        """The cycles of `count_cycles`, with positions, corrected `amplitude` and `damage`."""
        cycles = count_cycles(
            self._samples, repeated=self._repeated, positions=True, gate=self._gate
        )
        steps = self._steps
        return cycles.assign(amplitude=steps.amplitudes, damage=steps.cycles / steps.lives)

    @cached_property
    def spectrum(self) -> pd.DataFrame:
        """Corrected `amplitude` and `cycles` of one pass, highest first, unbinned."""
        return spectrum_table(self._steps.amplitudes, self._steps.cycles)

    @cached_property
    def damage_along(self) -> FloatArray:
        """Damage up to each sample of a pass. A cycle books half at each of its turning points."""
        halves, length = self.counted["damage"].to_numpy() / 2, len(self._samples)
        at_starts = np.bincount(self.counted["start"], halves, length)
        at_ends = np.bincount(self.counted["end"], halves, length)
        return np.cumsum(at_starts + at_ends, dtype=np.float64)

    def equivalent_amplitude(self, cycles: float, *, slope: float | None = None) -> float:
        """The fully reversed amplitude of which so many `cycles` do the damage of one pass.

        It is read on the S-N curve. With `slope` k it is (Σ n σ^k / cycles)^(1/k), the usual
        damage-equivalent load, in which every cycle counts and there is no endurance limit.
        """
        count = require_number("cycles", cycles, above=0)
        if slope is not None:
            power = require_number("slope", slope, above=0)
            top = self._steps.amplitudes.max(initial=0) or 1.0  # Keeps the powers in range.
            total = self._steps.cycles @ (self._steps.amplitudes / top) ** power
            return float(top * (total / count) ** (1 / power))
        if not self.damage:
            return 0.0
        life = count / self.damage
        amplitude = float(self._curve.amplitude(life))
        if not np.isclose(self._curve.life(amplitude), life):
            warn(
                f"{count:g} cycles at the endurance limit, {amplitude:.4g} MPa, do more damage "
                "than a pass, and any less does none; give fewer cycles, or a slope"
            )
        return amplitude


def history_life(
    history: ArrayLike,
    curve: StressLifeCurve,
    rule: DamageRule | None = None,
    *,
    correction: str | None = None,
    ultimate_strength: float | None = None,
    exponent: float | None = None,
    repeated: bool = True,
    gate: float = 0.0,
) -> HistoryLife:
    """Life of a part that goes through a stress history, in MPa, again and again.

    curve: S-N curve for fully reversed cycles.
    rule: Miner's by default. A rule sees the cycles well mixed over the life, and never in the
        record's order; for a few long steps in order, use `predict_life`.
    correction, ultimate_strength, exponent: as in `equivalent_amplitude`. If no correction is
        named, an ultimate strength asks for Goodman's, and without one the means are ignored.
    repeated: whether the next pass closes the open cycles, or they count as half cycles.
    gate: leave out the cycles of a smaller range, in MPa. Over 5 % of the damage, it warns.
    """
    rule = require_rule(Miner() if rule is None else rule)
    require_curve("curve", curve)
    correction = chosen_correction(correction, ultimate_strength, exponent, curve)
    samples = require_history(history)
    cycles = count_cycles(samples, repeated=repeated)
    samples = samples.copy()  # The result reads it later.
    check_load_is_felt("history", samples, curve)
    amplitudes = equivalent_amplitude(
        cycles["range"].to_numpy() / 2,
        cycles["mean"].to_numpy(),
        correction,
        ultimate_strength=ultimate_strength,
        exponent=exponent,
    )
    counts, gated_share, on_gate = cycles["count"].to_numpy(), 0.0, ""
    gate = require_number("gate", gate, at_least=0)
    if len(counts):
        lives = require("curve.life", curve.life(amplitudes), above=0, infinite=True)
        if gate:
            kept, damage = cycles["range"].to_numpy() >= gate, counts / lives
            gated_share = float(damage[~kept].sum() / (damage.sum() or 1))
            counts, lives, amplitudes = counts[kept], lives[kept], amplitudes[kept]
            on_gate = f"the gate leaves out {gated_share:.1%} of Miner's damage"
            if gated_share > _MUCH_GATED:
                warn(f"{on_gate}, so the life is too long; lower it")
        check_base_life(curve, counts, amplitudes, lives)
        limit = endurance_limit_of(curve)
        steps = Steps(counts, lives, amplitudes, np.zeros(len(counts)), curve_limit=limit)
        passes, reason = mixed_life(steps, rule)
    else:
        steps = Steps(counts, counts, counts, counts)
        passes, reason = inf, "never fails: the history has no cycle, for its value never changes"
        warn(reason)
    life = passes * float(counts.sum()) if passes < inf else inf
    reason = reason or f"fails after {passes:.4g} passes, or {life:.4g} cycles"
    reason += f"; {on_gate}" * bool(on_gate)
    counted = samples, repeated, curve, steps, gate
    return HistoryLife(passes, life, reason, correction, *counted, gated_share)
