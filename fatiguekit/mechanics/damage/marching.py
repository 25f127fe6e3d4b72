"""Taking a part through a programme's steps, and keeping its history."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import FloatArray
from fatiguekit.checks.brief import brief
from fatiguekit.mechanics.damage.block import Block, NonlinearBlock
from fatiguekit.mechanics.damage.skipping import blocks_to_merge, forecast
from fatiguekit.mechanics.loads.programme import Programme

HISTORY_POINTS = 2000
_OPENING_BLOCKS = 32  # Always marched: the gain per block changes fastest at the start.
_CLOSING_BLOCKS = 4
_WORTH_SKIPPING = 2000  # Skipping can miss by a block or so, which is 0.05 % of this.


@brief
@dataclass(frozen=True, eq=False)
class DamageHistory:
    """Used fraction of life against cycles applied, with the step that it refers to.

    It holds the start and end of each step, thinned to at most 2,000 points in a long life.
    """

    cycles: FloatArray
    fractions: FloatArray
    steps: NDArray[np.intp]


class Run:
    """A part that has gone through a programme: to failure, to its end, or to where it stalls.

    `block` holds the steps at the positions `counted`; the others only take time.
    """

    def __init__(self, programme: Programme, counted: NDArray[np.intp], block: Block) -> None:
        merged = blocks_to_merge(block) if programme.repeat else 1
        self.block = block.scaled(merged) if merged > 1 else block
        self.counted = counted
        self.cycles = programme.cycles * float(merged)
        self.lives = programme.lives
        self.blocks = 0.0
        self.state = block.start
        self.failed = False
        self.visits: list[tuple[FloatArray, NDArray[np.intp], FloatArray]] = []
        if programme.repeat:
            self._repeat()
        else:
            self._march(1)

    @property
    def fraction(self) -> float:
        """The used fraction of life of a part that has not failed."""
        return float(self.block.used(np.array(self.state)))

    def _march(self, blocks: int) -> None:
        """Go step by step through so many blocks, or to failure."""
        count = len(self.counted)
        stride = 1 + blocks * count // HISTORY_POINTS
        numbers, kept = [], []
        for done in range(blocks):
            starts, state = self.block.march(self.state)
            if state is None or done % stride == 0:
                numbers.append(self.blocks)
                kept.append(starts)
            if state is None:
                self.failed = True
                break
            self.state = state
            self.blocks += 1
        starts = np.concatenate(kept, dtype=np.float64)
        positions = _thinned(len(starts), HISTORY_POINTS // 2)
        self.visits.append(
            (np.take(numbers, positions // count), positions % count, starts[positions])
        )

    def _repeat(self) -> None:
        nonlinear = isinstance(self.block, NonlinearBlock)
        self._march(_OPENING_BLOCKS if nonlinear else 1)
        while not self.failed:
            ahead = forecast(self.block, self.state)
            if ahead.stalls:
                self.state = float(ahead.states[-1])
                return
            remaining = float(np.floor(ahead.blocks[-1]))
            if remaining > (_WORTH_SKIPPING if nonlinear else 2 * _CLOSING_BLOCKS):
                skipped = np.unique(np.floor(np.linspace(0, remaining - _CLOSING_BLOCKS, 200)))
                states = np.interp(skipped, ahead.blocks, ahead.states)
                first_steps = np.zeros(len(skipped) - 1, dtype=np.intp)
                self.visits.append((self.blocks + skipped[:-1], first_steps, states[:-1]))
                self.blocks += skipped[-1]
                self.state = float(states[-1])
                remaining = _CLOSING_BLOCKS
            before = self.state
            self._march(int(remaining) + _CLOSING_BLOCKS)
            if not self.failed and self.state <= before:
                # Only rounding can stop a rising state, and then the end is within reach.
                self.state = self.block.end

    def history(self) -> DamageHistory:
        blocks, positions, states = map(np.concatenate, zip(*self.visits, strict=True))
        kept = _thinned(len(states), HISTORY_POINTS // 2)
        blocks, positions, states = blocks[kept], positions[kept], states[kept]
        steps = self.counted[positions]
        starts = self.block.used(states)
        ends = np.minimum(starts + self.block.increments[positions], self.block.limit)
        if self.failed:
            ends[-1] = self.block.limit
        begun = np.append(0, np.cumsum(self.cycles[:-1]))[steps]
        if blocks.any():
            begun = begun + blocks * self.cycles.sum()
        ended = begun + np.minimum(self.cycles[steps], self.block.left(states) * self.lives[steps])
        return DamageHistory(
            np.column_stack([begun, ended]).ravel(),
            np.column_stack([starts, ends]).ravel(),
            np.repeat(steps, 2),
        )


def _thinned(count: int, most: int) -> NDArray[np.intp]:
    """Evenly spread positions among `count`, the first and last included."""
    if count <= most:
        return np.arange(count)
    return np.linspace(0, count - 1, most).round().astype(np.intp)
