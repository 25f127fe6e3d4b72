"""The check that both curve fits make on a series of constant-amplitude tests."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, unmasked, warn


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
