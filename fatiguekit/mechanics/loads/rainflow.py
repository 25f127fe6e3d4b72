"""Rainflow counting of a load history."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, unmasked

if TYPE_CHECKING:
    import pandas as pd

Positions = NDArray[np.intp]

# The detector multiplies differences, and misses a turn where the product underflows. A simulated
# vibration dies away that far, so anything smaller than this is taken as zero.
_TINY = 1e-140


def count_cycles(
    history: ArrayLike, *, repeated: bool = False, positions: bool = False
) -> pd.DataFrame:
    """Rainflow cycles of a history, unbinned, as columns `range`, `mean` and `count`.

    Closed cycles, found by pyLife's four-point detector, count 1 each. The ranges of the residue
    follow and count 0.5 each, as in ASTM E1049. A cycle's amplitude is half its range.

    repeated: the history follows itself, so the next pass closes the residue into whole cycles.
    positions: add `start` and `end`, the samples (from 0) of each cycle's earlier and later turning
        point in the record. A level peak or valley is placed at its last sample.
    """
    import pandas as pd

    samples = require_history(history)
    is_turn, turns = _turns(samples)
    closed, residue = _four_point(turns)
    if repeated:
        more_firsts, more_seconds = _close_residue(turns, residue)
    else:
        more_firsts, more_seconds = residue[:-1], residue[1:]

    # In place where possible: copies cost as much as counting.
    means = np.append(closed.first_values, turns[more_firsts])
    others = np.append(closed.second_values, turns[more_seconds])
    ranges = others - means
    np.abs(ranges, out=ranges)
    means += others
    means /= 2
    counts = np.ones(len(ranges))
    counts[len(closed.firsts) :] = 1.0 if repeated else 0.5
    columns: dict[str, Any] = {"range": ranges, "mean": means, "count": counts}
    if positions:
        places = np.flatnonzero(is_turn)
        firsts = np.append(closed.firsts, more_firsts)
        seconds = np.append(closed.seconds, more_seconds)
        columns["start"] = places[np.minimum(firsts, seconds)]
        columns["end"] = places[np.maximum(firsts, seconds)]
    return pd.DataFrame(columns, copy=False)


def require_history(history: ArrayLike) -> FloatArray:
    """The samples of one channel, or ValueError."""
    samples = require("history", unmasked(history, np.nan)[0])  # A gap may hide the largest cycle.
    if samples.ndim != 1:
        raise ValueError(f"history has shape {samples.shape}; it must be one sequence of samples")
    return samples


class _ClosedCycles:
    """A recorder for pyLife's detector. It keeps the arrays, which pyLife's own ones copy."""

    first_values = second_values = np.empty(0)
    firsts = seconds = np.empty(0, dtype=np.intp)

    def record_values(self, firsts: FloatArray, seconds: FloatArray) -> None:
        self.first_values, self.second_values = np.asarray(firsts), np.asarray(seconds)

    def record_index(self, firsts: ArrayLike, seconds: ArrayLike) -> None:
        self.firsts, self.seconds = (np.asarray(each).view(np.intp) for each in (firsts, seconds))

    def report_chunk(self, size: int) -> None:
        """The whole history comes as one chunk, so there is nothing to note."""


def _four_point(turns: FloatArray) -> tuple[_ClosedCycles, Positions]:
    """Among the turns: the closed cycles, and the positions of those that are left."""
    from pylife.stress.rainflow import FourPointDetector

    closed = _ClosedCycles()
    if turns.size < 4:
        return closed, np.arange(turns.size)
    return closed, FourPointDetector(recorder=closed).process(turns).residual_index.astype(np.intp)


def _close_residue(turns: FloatArray, residue: Positions) -> tuple[Positions, Positions]:
    """The cycles of a residue that follows itself."""
    if residue.size < 2:
        return residue[:0], residue[:0]
    # From the highest peak round to it again, only the largest cycle stays open.
    from_peak = np.roll(residue, -turns[residue].argmax())
    lap = np.append(from_peak, from_peak[0])
    is_turn, lap_turns = _turns(turns[lap])  # The joint between two passes may be no turn.
    lap = lap[is_turn]
    closed, largest = _four_point(lap_turns)
    return lap[np.append(closed.firsts, largest[0])], lap[np.append(closed.seconds, largest[1])]


def _turns(samples: FloatArray) -> tuple[NDArray[np.bool_], FloatArray]:
    """Which samples are turning points, and their values."""
    is_turn = _is_turn(samples)
    turns = samples if is_turn.all() else samples.compress(is_turn)
    if turns[(turns < _TINY) & (turns > -_TINY)].any():
        return _turns(np.where(np.abs(samples) < _TINY, 0.0, samples))
    return is_turn, turns


def _is_turn(samples: FloatArray) -> NDArray[np.bool_]:
    """Peaks, valleys and both ends. The detector alone gives a flat history a range of zero."""
    moving = samples[1:] != samples[:-1]
    if not moving.any():
        return np.arange(samples.size) == 0
    rising = samples[1:] > samples[:-1]
    keep = np.append(moving, True)
    if moving.all():
        keep[1:-1] = rising[1:] != rising[:-1]
    else:
        rising = rising[moving]
        keep[:-1][moving] = np.append(True, rising[1:] != rising[:-1])
    return keep
