"""The four-point rule of rainflow counting, on a sequence of turning points.

Of four turns in a row, the middle two are a cycle if their range is no larger than either
neighbour's. Read from the left, one turn at a time, that fixes the cycles and their order. Most of
them can be stripped off together instead, in sweeps of NumPy; the rest are read one by one.
"""

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import FloatArray

Positions = NDArray[np.intp]
# In turns for each cycle stripped: a sweep that is slow to make headway, and one not worth making.
_SLOW, _USELESS = 12, 100
_FEWEST_GAPS = 32  # Fewer are widened quicker one by one.


def four_point(turns: FloatArray) -> tuple[Positions, Positions, Positions]:
    """The earlier and the later turn of each cycle, in order of closing, and the turns left."""
    count = _Count(turns)
    left, levels = np.arange(turns.size), count.levels
    while levels.size > 3 and (starts := _sure_cycles(levels)).size:
        count.close(left[starts], left[starts + 1])
        kept = np.ones(levels.size, dtype=bool)
        kept[starts] = kept[starts + 1] = False
        if _SLOW * starts.size < levels.size:
            count.widen(levels, left, starts, kept)
        survivors = np.flatnonzero(kept)
        left, levels = left.take(survivors), levels.take(survivors)
        if _USELESS * (kept.size - left.size) < 2 * kept.size:
            break
    residue = count.one_by_one(left)
    return *count.in_order(), residue


def _sure_cycles(levels: FloatArray) -> Positions:
    """The first turns of cycles that close whatever lies further to the left."""
    inside, ties = levels[2:] < levels[:-2], levels[2:] == levels[:-2]
    starts = np.flatnonzero(inside[:-1] > inside[1:])
    if not ties.any():
        return starts + 1
    # Equal swings pair off from the left, once they follow a larger swing or only growing ones.
    lead = int(np.argmax(inside | ties))
    if ties[lead] and lead + 1 < ties.size and not inside[lead + 1]:
        starts = np.append(lead, starts)
    ends = np.append(np.flatnonzero(~ties), ties.size)
    runs = starts[ties[starts + 1]]
    lasts = ends[np.searchsorted(ends, runs, side="right")] - 1
    lasts -= np.append(inside, True)[lasts + 1]  # The last swing may have no larger one after it.
    more = (lasts - runs) // 2
    steps = np.arange(more.sum()) - np.repeat(np.cumsum(more) - more, more) + 1
    return np.sort(np.append(starts, np.repeat(runs, more) + 2 * steps)) + 1


class _Count:
    """For the first turn of each closed cycle: its second, and the turn that closed it."""

    def __init__(self, turns: FloatArray) -> None:
        # With the valleys negated, a turn reaches an earlier one of its kind if it is no lower.
        self.levels = turns.copy()
        self.levels[int(turns.size > 1 and turns[0] > turns[1]) :: 2] *= -1
        self.second_of, self.closer_of = np.zeros((2, turns.size), dtype=np.intp)

    def close(self, firsts: Positions, seconds: Positions) -> None:
        """The closer is the next turn to reach the first. It may be in a cycle already stripped."""
        goals, closers = self.levels.take(firsts), seconds + 1
        short = np.flatnonzero(self.levels.take(closers) < goals)
        while short.size:
            closers[short] = further = self.closer_of.take(closers.take(short))
            short = short.compress(self.levels.take(further) < goals.take(short))
        self.second_of[firsts], self.closer_of[firsts] = seconds, closers

    def widen(
        self, level: FloatArray, left: Positions, starts: Positions, kept: np.ndarray
    ) -> None:
        """Go on stripping round each gap, as in a beat, but only half way to the next gap."""
        low, high = starts - 1, starts + 2
        borders = np.concatenate([[0], (high[:-1] + low[1:]) // 2, [level.size - 1]])
        gaps = np.stack([low, high, borders[:-1] + 2, borders[1:] - 2])
        gaps = gaps[:, (gaps[0] >= gaps[2]) & (gaps[1] <= gaps[3])]
        while gaps.shape[1] >= _FEWEST_GAPS:
            low, high, lowest, highest = gaps
            a, b, c, d, e, f = level.take([low - 2, low - 1, low, high, high + 1, high + 2])
            before, across, after = (c < a) & (d >= b), (d < b) & (e >= c), (e < c) & (f >= d)
            after &= ~before
            closes = before | across | after
            firsts = np.where(after, high, low - before)[closes]
            seconds = np.where(before, low, high + after)[closes]
            self.close(left.take(firsts), left.take(seconds))
            kept[firsts] = kept[seconds] = False
            low -= 2 * before + across
            high += 2 * after + across
            gaps = gaps.compress(closes & (low >= lowest) & (high <= highest), axis=1)

    def one_by_one(self, left: Positions) -> Positions:
        # Memory views give plain numbers, which are far quicker here.
        level, second_of, closer_of = self.levels.data, self.second_of.data, self.closer_of.data
        stack: list[int] = []
        for turn in left.tolist():
            while len(stack) > 2 and level[turn] >= (goal := level[stack[-2]]):
                if level[stack[-1]] > level[stack[-3]]:
                    break
                second, first = stack.pop(), stack.pop()
                closer = second + 1
                while level[closer] < goal:
                    closer = closer_of[closer]
                second_of[first], closer_of[first] = second, closer
            stack.append(turn)
        return np.array(stack, dtype=np.intp)

    def in_order(self) -> tuple[Positions, Positions]:
        """By their closers; of those that one turn closes, the innermost comes first."""
        firsts, bits = np.flatnonzero(self.second_of > 0), self.levels.size.bit_length()
        keys = np.sort((self.closer_of.take(firsts) << bits) - firsts)
        firsts = -keys & ((1 << bits) - 1)
        return firsts, self.second_of.take(firsts)
