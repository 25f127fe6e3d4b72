"""The checks of a series of constant-amplitude tests."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, unmasked, warn

_FEWEST_SAMPLES = 20
_FALLING = -0.4  # rank correlation of life with amplitude


def require_tests(
    amplitudes: ArrayLike, cycles: ArrayLike, runouts: ArrayLike | None
) -> tuple[FloatArray, FloatArray, NDArray[np.bool_]]:
    """Amplitudes, cycles and run-out flags as arrays of one length, without masked tests."""
    (amplitudes, cycles, runouts), masks = zip(
        *(unmasked(column, 1) for column in (amplitudes, cycles, runouts)), strict=True
    )
    levels = require("amplitudes", amplitudes, above=0)
    lives = require("cycles", cycles, above=0)
    flags = np.zeros(levels.shape) if runouts is None else require("runouts", runouts)
    if levels.ndim != 1 or not levels.shape == lives.shape == flags.shape:
        raise ValueError(
            f"amplitudes, cycles and runouts have the shapes {levels.shape}, {lives.shape} and "
            f"{flags.shape}; each must be a list with one value per test"
        )
    wrong = np.flatnonzero((flags != 0) & (flags != 1))
    if wrong.size:
        raise ValueError(f"runouts[{wrong[0]}] is {flags[wrong[0]]:g}; it must be True or False")
    masked = np.zeros(levels.shape, dtype=bool) | masks[0] | masks[1] | masks[2]
    if masked.any():
        warn(f"{masked.sum()} of the {masked.size} tests have a masked value, and are left out")
    return levels[~masked], lives[~masked], flags[~masked] == 1


def why_not_tests(amplitudes: ArrayLike, cycles: ArrayLike) -> str:
    """Why two columns look like a sampled record: one is a clock, and the other ignores it."""
    pair = np.array([amplitudes, cycles], dtype=np.float64)
    if pair.shape[1] < _FEWEST_SAMPLES or not np.ptp(pair, axis=1).all():
        return ""
    steps = np.diff(pair)
    is_clock = np.any((steps.min(axis=1) > 0) & (np.ptp(steps, axis=1) < 0.1 * steps.mean(axis=1)))
    if not is_clock or np.min(np.corrcoef(pair.argsort().argsort())) < _FALLING:
        return ""
    return (
        "these look like the samples of a load history, not like tests: one column rises in equal "
        "steps, and the lives do not fall as the amplitude rises; read a history with read_history"
    )
