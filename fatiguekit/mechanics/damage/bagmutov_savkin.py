"""Bagmutov and Savkin's nonlinear rule for a repeated block. Equation numbers are theirs."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import FloatArray, require, require_choice, warn
from fatiguekit.checks.units import already_checked
from fatiguekit.mechanics.damage.block import block_under
from fatiguekit.mechanics.damage.kogaev import Kogaev
from fatiguekit.mechanics.damage.rule import DamageRule
from fatiguekit.mechanics.loads.programme import Steps


@dataclass(frozen=True)
class BagmutovSavkin(DamageRule):
    """Nonlinear rule: at each change of step the used fraction is raised to the power α of eq. 8.

    The printed eq. 8 lacks the `beta` that the text describes; here it is the exponent of the
    last factor, σ_(i+1)/σ_i. Steps at or below the endurance limit have no α and take no part
    in eq. 7. One barely above it has an α near zero, and can cut the life many times over,
    with a warning. So the life keeps falling as a spectrum is cut into finer steps.

    `equation` chooses among the paper's three conditions of failure:
    7: eq. 7 is carried on from block to block until it reaches 1;
    10: the linear sum reaches a_n a_p, with Kogaev's a_p for `kappa`;
    11: the linear sum reaches a_n.
    The last two depend wildly on step order and block length, and warn. They also change when the
    last damaging step is split in two, because eq. 9 leaves out that step, whatever its length.
    """

    endurance_limit: float
    beta: float = 0.0
    _: KW_ONLY
    equation: int = 7
    kappa: float = 0.5

    def __post_init__(self) -> None:
        Kogaev(self.endurance_limit, self.kappa)
        require("beta", self.beta)
        require_choice("equation", self.equation, (7, 10, 11))
        if self.equation != 7:
            warn(
                f"equation={self.equation} depends wildly on the order of the steps and the length "
                "of the block: on the SAE keyhole tests it was typically thousands of times too "
                "long or more in history_life, and 20 to 200 times too short with a rising block; "
                "for a life to rely on, use Miner's rule or equation=7"
            )

    @cached_property
    def _kogaev(self) -> Kogaev:
        with already_checked():
            return Kogaev(self.endurance_limit, self.kappa)

    def counts(self, steps: Steps) -> NDArray[np.bool_]:
        """The steps above the endurance limit, or those that Kogaev keeps for a linear sum."""
        if self.equation == 7:
            return steps.amplitudes > self.endurance_limit
        return self._kogaev.counts(steps)

    def exponents(self, before: Steps, after: Steps) -> FloatArray:
        """α of eq. 8, or 1 where the sum is linear."""
        if self.equation != 7:
            return np.ones(len(before))
        old, new = before.amplitudes, after.amplitudes
        overstress = (new - self.endurance_limit) / (old - self.endurance_limit)
        return overstress * (new / old) ** self.beta

    def failure_sum(self, steps: Steps) -> float:
        """1, a_n a_p or a_n, by `equation`."""
        if self.equation == 7:
            return 1.0
        linear_sum = self._kogaev.failure_sum(steps) if self.equation == 10 else 1
        return self.nonlinearity(steps) * linear_sum

    def nonlinearity(self, steps: Steps) -> float:
        """a_n of eq. 9: one block's nonlinear sum over its linear sum, both without the last step.

        It is 1 when fewer than two steps lie above the endurance limit.
        """
        with already_checked():
            carried = BagmutovSavkin(self.endurance_limit, self.beta)
        kept = steps[carried.counts(steps) & (steps.cycles > 0) & np.isfinite(steps.lives)]
        if len(kept) < 2:
            return 1.0
        # Eq. 9 is a formula for the whole block: it does not stop where the sum passes 1.
        block = block_under(carried, kept, limit=np.inf, repeat=False)
        try:
            with np.errstate(over="ignore"):
                nonlinear_sum = block.used(block.march(block.start)[0])[-1]
        except OverflowError:
            nonlinear_sum = np.inf
        if not 0 < nonlinear_sum < np.inf:
            alpha = carried.exponents(kept[:-1], kept[1:])
            raise ValueError(
                f"amplitudes has a step at {kept.amplitudes.min():g}, with the endurance limit at "
                f"{self.endurance_limit:g}; α of eq. 8 reaches {alpha.max():.3g}, which "
                "takes a_n beyond the range of numbers: use equation=7"
            )
        return float(nonlinear_sum / np.sum(kept.cycles[:-1] / kept.lives[:-1]))
