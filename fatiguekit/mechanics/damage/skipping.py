"""Skipping most blocks of a long life, at a cost that does not grow with the life.

A block takes the state x to x + g(x). Where g changes little from block to block, the number of
blocks between two states is the integral of dx/g plus half the change of ln g (the first two
terms of the solution of Abel's equation). If g falls to zero, x stops there.
"""

from dataclasses import dataclass

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.mechanics.damage.block import Block, NonlinearBlock, TransferBlock

_LEAST_GAIN = 1e-8  # A smaller gain per block drowns in the rounding of a fraction near 1.
_SMOOTH = 0.02  # Largest change of ln g across one interval of the grid,
_SLIGHT = 1e-4  # unless the interval holds less than this share of all blocks.
_SPLIT = np.linspace(0, 1, 9)[1:-1]
# Shares of the way that remains: even, and crowding towards failure, where a power acts fastest.
_GRID = np.unique([*np.linspace(0, 1, 192), *np.geomspace(1e-12, 1, 64)])[::-1]


@dataclass(frozen=True, eq=False)
class Forecast:
    """Blocks needed to reach each state. It ends at failure, or where the state stalls."""

    blocks: FloatArray
    states: FloatArray
    stalls: bool


def blocks_to_merge(block: Block) -> int:
    """How many very short blocks to treat as one, so that rounding does not hide their gain.

    That is sound only if the changes of step alone bring a fraction back to where it was.
    """
    damage = float(block.increments.sum())
    if damage >= _LEAST_GAIN or not isinstance(block, TransferBlock):
        return 1
    probes = block.limit * np.array([0.9999, 0.99999])
    returns = np.abs(block.carried(probes) - probes).max() < 1e-10
    return int(_LEAST_GAIN / damage) + 1 if returns else 1


def forecast(block: Block, start: float) -> Forecast:
    """Follow a repeated block from the state `start` to its end."""
    states = np.append(start, block.end - max(block.end - start, 0) * _GRID[1:])
    if not isinstance(block, NonlinearBlock):
        return Forecast((states - start) / block.increments.sum(), states, stalls=False)

    gains = block.gains(states)
    for _ in range(16):
        # The grid's last point always fails, so there is a first point that fails or stalls.
        end = int(np.argmax(np.isinf(gains) | (gains <= 0)))
        states, gains = states[: end + 1], gains[: end + 1]
        rough = _rough_intervals(states, gains)
        if not rough.size:
            break
        widths = np.diff(states)[rough]
        added = (states[rough, None] + widths[:, None] * _SPLIT).ravel()
        states, order = np.unique(np.append(states, added), return_index=True)
        gains = np.append(gains, block.gains(added))[order]

    end = int(np.argmax(np.isinf(gains) | (gains <= 0)))
    stalls = bool(gains[end] <= 0)
    if end == 0:
        return Forecast(np.zeros(1), states[:1], stalls)
    states, gains = states[:end], gains[:end]
    change = np.diff(np.log(gains))
    # The logarithmic mean of g is exact where g is linear in x.
    mean_gain = gains[:-1] * np.divide(
        np.expm1(change), change, out=np.ones_like(change), where=change != 0
    )
    blocks = np.cumsum(np.append(0, np.diff(states) / mean_gain + change / 2))
    return Forecast(np.maximum.accumulate(blocks), states, stalls)


def _rough_intervals(states: FloatArray, gains: FloatArray) -> np.ndarray:
    """Intervals that span many blocks and across which the gain changes too much."""
    widths, sizes = np.diff(states), np.abs(states[1:])
    if not widths.size:
        return np.empty(0, dtype=int)
    if gains[-1] <= 0:
        # Only the place of the stall is wanted, to four digits or so.
        return np.array([widths.size - 1] if widths[-1] > 1e-5 * sizes[-1] else [], dtype=int)
    blocks = widths / np.minimum(gains[:-1], gains[1:])
    rough = np.abs(np.diff(np.log(gains))) > _SMOOTH
    wide = (blocks > max(1, _SLIGHT * blocks.sum())) & (widths > 1e-14 * sizes)
    return np.flatnonzero(rough & wide)
