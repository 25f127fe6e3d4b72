"""The life to a crack by the local strain at a notch.

N. E. Dowling, Mechanical Behavior of Materials, the chapter on the strain-based approach.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require_choice, require_number, warn
from fatiguekit.checks.units import check_strain, check_stress, doubt
from fatiguekit.mechanics.curves.power_sum import log_root
from fatiguekit.mechanics.curves.strain_life import StrainLife
from fatiguekit.mechanics.loads.rainflow import require_history, turning_points
from fatiguekit.mechanics.notches.notch_root import NotchRoot, RootPath

if TYPE_CHECKING:
    import pandas as pd

_YIELD_OFFSET = 0.002
_SAME_MODULUS = 0.1
_UNFELT = 1e-5  # of strain: a history of MPa does not stay below this


@dataclass(frozen=True, eq=False)
class LocalStrainLife:
    """What `local_strain_life` found. A pass is one run through the whole history.

    passes: the life to a small crack; inf if no loop does damage. damage: Miner's sum of a pass.
    loops: a row for each closed loop, with the `start` and `end` of its tips among the samples.
    """

    passes: float
    damage: float
    correction: str
    loops: pd.DataFrame = field(repr=False)
    _root: NotchRoot = field(repr=False)
    _lap: FloatArray = field(repr=False)

    @cached_property
    def path(self) -> RootPath:
        """`strain` and `stress` at the root through one pass, from the largest load."""
        return self._root.path(self._lap)


def local_strain_life(
    history: ArrayLike,
    curve: StrainLife,
    cyclic_curve: Any = None,
    *,
    concentration: float | None = None,
    correction: str = "swt",
) -> LocalStrainLife:
    """Passes of a repeated history until a crack starts, by Miner's sum over the closed loops.

    history: nominal stress in MPa, with the notch's `concentration`; without one, the strain.
    cyclic_curve: a `RambergOsgood`. By default it follows from `curve`: n = b/c, K = σf'/εf'^n.
    correction: "swt" reads σmax εa on the curve, and a loop with no tension does no damage;
        "morrow" takes the mean stress from σf' in the elastic term; or "none".

    It knows no endurance limit, surface, size or cyclic relaxation of the mean stress.
    """
    import pandas as pd

    require_choice("correction", correction, ("swt", "morrow", "none"))
    root = _root_of(curve, cyclic_curve, concentration)
    samples = require_history(history)
    _check_loads(samples, root)
    places = turning_points(samples)
    places = np.roll(places, -np.abs(samples[places]).argmax()) if places.size else places
    places = np.append(places, places[:1])
    places = places[turning_points(samples[places])]  # The joint of two passes may be no turn.
    lap = samples[places] if places.size else np.zeros(1)
    states, tips = root.follow(lap, np.ones(len(lap), dtype=bool))
    strains, stresses = states.strain[tips.T], states.stress[tips.T]
    amplitude, peak, mean = np.ptp(strains, axis=0) / 2, stresses.max(axis=0), stresses.mean(axis=0)
    lives = _lives(curve, correction, amplitude, peak, mean)
    damage = float(np.sum(1 / lives))
    if not len(lives):
        warn("never fails: the history has no cycle, for its value never changes")
    start, end = np.sort(places[tips.T], axis=0)
    columns = {"strain_amplitude": amplitude, "stress_amplitude": peak - mean, "mean_stress": mean}
    columns |= {"peak_stress": peak, "life": lives, "damage": 1 / lives, "start": start, "end": end}
    passes = 1 / damage if damage else inf
    return LocalStrainLife(passes, damage, correction, pd.DataFrame(columns), root, lap)


def _root_of(curve: StrainLife, cyclic: Any, concentration: float | None) -> NotchRoot:
    if not isinstance(curve, StrainLife):
        raise ValueError(
            f"curve is {curve!r}; it must be a StrainLife, such as StrainLife.from_strength gives"
        )
    if concentration is not None:
        concentration = require_number("concentration", concentration, at_least=1)
    if cyclic is None:
        exponent = curve.strength_exponent / curve.ductility_exponent
        strength = curve.strength / curve.ductility**exponent
        return NotchRoot(curve.modulus, strength, exponent, concentration)
    if not hasattr(cyclic, "plastic_strain"):
        raise ValueError(f"cyclic_curve is {cyclic!r}; it must be a RambergOsgood")
    if abs(cyclic.modulus / curve.modulus - 1) > _SAME_MODULUS:
        warn(
            f"the two curves are hardly of one metal: cyclic_curve has a modulus of "
            f"{cyclic.modulus:g} MPa, and curve {curve.modulus:g}"
        )
    return NotchRoot(cyclic.modulus, cyclic.strength, cyclic.exponent, concentration)


def _check_loads(samples: FloatArray, root: NotchRoot) -> None:
    highest = float(np.abs(samples).max(initial=0))
    if root.concentration is None:
        if highest > 1:
            raise ValueError(
                f"history reaches {highest:g}; without a concentration it is strain, as a "
                "fraction. For nominal stress in MPa give the concentration, or 1 for no notch"
            )
        return check_strain("history", samples)
    check_stress("history", samples)
    if 0 < highest < _UNFELT * root.modulus:
        doubt(f"history reaches only {highest:g}; with a concentration it is stress, in MPa")
    if highest > (limit := root.strength * _YIELD_OFFSET**root.exponent):
        warn(
            f"the net section yields: the nominal stress reaches {highest:.4g} MPa, and the cyclic "
            f"yield strength is {limit:.4g}. Neuber's rule then gives too little strain, and too "
            "long a life"
        )


def _lives(
    curve: StrainLife, correction: str, amplitude: FloatArray, peak: FloatArray, mean: FloatArray
) -> FloatArray:
    strength: Any = curve.strength - mean if correction == "morrow" else curve.strength
    if np.any(strength <= 0):
        raise ValueError(
            f"a loop has a mean stress of {mean.max():.4g} MPa; for Morrow's correction it must be "
            f"below the curve's strength, {curve.strength:g}"
        )
    # SWT multiplies both sides of the curve by a stress: here the peak, and there σf' (2N)^b.
    severity = amplitude * peak / curve.strength if correction == "swt" else amplitude
    steeper = curve.strength_exponent * (correction == "swt")
    elastic = strength / curve.modulus, curve.strength_exponent + steeper
    plastic = curve.ductility, curve.ductility_exponent + steeper
    harms = severity > 0
    with np.errstate(over="ignore"):
        counts = np.exp(log_root(np.where(harms, severity, 1e-3), elastic, plastic))
    if np.any(counts[harms] < 1):
        warn("a loop lies above the start of the curve: the part breaks on its first loading")
    return np.where(harms, counts * curve.shortest_life, inf)
