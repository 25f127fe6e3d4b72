"""Rainflow counting of a load history."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, require_number, unmasked
from fatiguekit.mechanics.loads.four_point import Positions, four_point

if TYPE_CHECKING:
    import pandas as pd

# A simulated vibration dies away this far. Anything smaller is taken as zero.
_TINY = 1e-140


def count_cycles(
    history: ArrayLike, *, repeated: bool = False, positions: bool = False, gate: float = 0.0
) -> pd.DataFrame:
    """Rainflow cycles of a history, unbinned, as columns `range`, `mean` and `count`.

    Closed cycles, found by the four-point rule, count 1 each. The ranges of the residue
    follow and count 0.5 each, as in ASTM E1049. A cycle's amplitude is half its range.

    repeated: the history follows itself, so the next pass closes the residue into whole cycles.
    positions: add `start` and `end`, the samples (from 0) of each cycle's earlier and later turning
        point in the record. A level peak or valley is placed at its last sample.
    gate: leave out the cycles of a smaller range.
    """
    import pandas as pd

    samples = require_history(history)
    is_turn, turns = _turns(samples)
    firsts, seconds, residue = four_point(turns)
    closed = len(firsts)
    more = _close_residue(turns, residue) if repeated else (residue[:-1], residue[1:])
    firsts, seconds = np.append(firsts, more[0]), np.append(seconds, more[1])

    # In place where possible: copies cost as much as counting.
    means, others = turns.take(firsts), turns.take(seconds)
    ranges = others - means
    np.abs(ranges, out=ranges)
    means += others
    means /= 2
    counts = np.ones(len(ranges))
    counts[closed:] = 1.0 if repeated else 0.5
    columns: dict[str, Any] = {"range": ranges, "mean": means, "count": counts}
    if positions:
        places = np.flatnonzero(is_turn)
        columns["start"] = places[np.minimum(firsts, seconds)]
        columns["end"] = places[np.maximum(firsts, seconds)]
    if require_number("gate", gate, at_least=0):
        columns = {name: column[ranges >= gate] for name, column in columns.items()}
    return pd.DataFrame(columns, copy=False)


def turning_points(samples: FloatArray) -> Positions:
    """Where the peaks, the valleys and both ends are."""
    return np.flatnonzero(_turns(samples)[0])


def require_history(history: ArrayLike) -> FloatArray:
    """The samples of one channel, or ValueError."""
    samples = require("history", unmasked(history, np.nan)[0])  # A gap may hide the largest cycle.
    if samples.ndim != 1:
        raise ValueError(f"history has shape {samples.shape}; it must be one sequence of samples")
    return samples


def _close_residue(turns: FloatArray, residue: Positions) -> tuple[Positions, Positions]:
    """The cycles of a residue that follows itself."""
    if residue.size < 2:
        return residue[:0], residue[:0]
    # From the highest peak round to it again, only the largest cycle stays open.
    from_peak = np.roll(residue, -turns[residue].argmax())
    lap = np.append(from_peak, from_peak[0])
    is_turn, lap_turns = _turns(turns[lap])  # The joint between two passes may be no turn.
    lap = lap[is_turn]
    firsts, seconds, largest = four_point(lap_turns)
    return lap[np.append(firsts, largest[0])], lap[np.append(seconds, largest[1])]


def _turns(samples: FloatArray) -> tuple[NDArray[np.bool_], FloatArray]:
    """Which samples are turning points, and their values."""
    is_turn = _is_turn(samples)
    turns = samples if is_turn.all() else samples.compress(is_turn)
    if turns[(turns < _TINY) & (turns > -_TINY)].any():
        return _turns(np.where(np.abs(samples) < _TINY, 0.0, samples))
    return is_turn, turns


def _is_turn(samples: FloatArray) -> NDArray[np.bool_]:
    """Peaks, valleys and both ends."""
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
