"""The rheological function from a relaxation curve, by running the similarity principle."""

from typing import Any

import numpy as np

from fatiguekit.checks import FloatArray, warn
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood
from fatiguekit.mechanics.creep.power_law import PowerLaw
from fatiguekit.mechanics.creep.similarity import SimilarityModel
from fatiguekit.mechanics.creep.stages import Load, RelaxationHold, Stage

_EXPONENTS = (1.0, 100.0)
_RATES = (1e-4, 1e8)  # per hour
_LEAST_DROP = 0.01
# The RMS miss as a part of the drop, and the miss of the first stress as a part of that stress.
_MISFIT = 0.1
_CLEARLY_BETTER = 0.7  # a ratio of RMS misses


def fit_relaxation(
    curve: RambergOsgood,
    hours: FloatArray,
    stress: FloatArray,
    strain: float,
    rate: float | None,
    cyclic: bool,
) -> PowerLaw:
    """See `Norton.from_relaxation`. The stress and strain are positive."""
    from scipy.optimize import least_squares

    later = hours > hours[0]
    times, left = hours[later] - hours[0], stress[later] / stress[0]
    if len(np.unique(times)) < 3:
        raise ValueError("time has fewer than 4 different values; a relaxation curve needs 4")
    drop = 1 - np.median(left[-max(len(left) // 20, 1) :])
    if drop < _LEAST_DROP or left.min() <= 0:
        raise ValueError(
            f"the stress goes from {stress[0]:.4g} to {stress[-1]:.4g} MPa in size; in a "
            "relaxation curve it must fall by 1 % or more, and keep its sign"
        )
    # Each decade of time counts alike, however it was sampled.
    weights = np.sqrt(np.gradient(np.log(times)) / np.log(times[-1] / times[0]))

    def law(logs: FloatArray) -> PowerLaw:
        return PowerLaw(rate or float(np.exp(logs[1])), float(np.exp(logs[0])))

    def hold(logs: FloatArray, delay: float) -> FloatArray:
        """The model's stress at the first row, `delay` hours into the hold, and at the later."""
        stages: list[Stage] = [Load(strain=strain), RelaxationHold(time=delay + times[-1])]
        model = SimilarityModel(curve, law(logs))
        path = model.stabilise([*stages, Load(strain=-strain)]) if cyclic else model.run(stages)
        own, shift = path.stage == 1, times[0] / 100
        asked = delay + np.append(0, times)
        return np.interp(np.log(asked + shift), np.log(path.time[own] + shift), path.stress[own])

    def misses(logs: FloatArray, delay: float) -> FloatArray:
        own = hold(logs, delay)
        return weights * (own[1:] / own[0] - left)

    def search(delay: float) -> Any:
        free = 1 if rate else 2
        bounds = np.log([_EXPONENTS, _RATES]).T[:, :free]
        start = np.log([10.0, 1.0])[:free]
        return least_squares(misses, start, bounds=bounds, diff_step=1e-4, xtol=1e-5, args=[delay])

    # A first time above 0 is a logger that started late, or else a clock that started early.
    delay = max(float(hours[0]), 0.0)
    best = search(delay)
    if delay and (at_once := search(0.0)).cost < _CLEARLY_BETTER**2 * best.cost:
        best, delay = at_once, 0.0
    first = hold(best.x, delay)[0]
    if abs(first / stress[0] - 1) > _MISFIT:
        warn(
            f"the hold starts at {stress[0]:.4g} MPa, but the curve gives {first:.4g} MPa at its "
            "strain, so the specimen was not in the curve's state. Only the share of the stress "
            "that relaxes was fitted"
        )
    if (miss := np.linalg.norm(best.fun) / drop) > _MISFIT or best.active_mask.any():
        warn(
            f"a power law of creep does not suit this relaxation curve: the best, with an exponent "
            f"of {law(best.x).exponent:.3g}, misses it by {100 * miss:.0f} % of its drop (RMS)"
        )
    return law(best.x)
