"""Life and safety factors at every node of an elastic stress field.

The chain of Zhernakov, Mardimasova and Akbashev, eqs. 1 to 15.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, require_number, unmasked, warn
from fatiguekit.checks.units import check_factor
from fatiguekit.mechanics.curves.mean_stress import (
    chosen_correction,
    corrected_amplitude,
    flag_peaks,
)
from fatiguekit.mechanics.curves.stress_life import StressLifeCurve, check_load_is_felt
from fatiguekit.mechanics.notches.endurance_factor import EnduranceFactor
from fatiguekit.mechanics.notches.tensors import (
    biaxiality_of_principal,
    equivalent_of_principal,
    equivalent_stress,
    principal_stresses,
    require_tensors,
)

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class NodeAssessment:
    """What `assess_nodes` found: each array has one value per node. Stresses are in MPa.

    amplitude, mean: the equivalent stresses of the cycle (eqs. 1 to 3).
    effective_amplitude: fully reversed amplitude that is as severe for a smooth specimen
        (eqs. 4, 6 and 7); infinite at a static failure.
    biaxiality: β of the amplitude tensor (eq. 13).
    curve: the curve that was read: "uniaxial", "torsion" or "biaxial".
    life: cycles to failure; 0 at a static failure.
    life_safety: life over the base life. (Eq. 14 prints the reciprocal.)
    stress_safety: the curve's amplitude at the base life over the effective one (eq. 15).
    static_failure: whether the mean stress, of either sign, has reached the ultimate strength.
    beyond_ultimate: whether the cycle's peak has. An elastic peak at a notch may do so without
        breaking the part, so the life is still given, but no S-N curve holds there.
    """

    amplitude: FloatArray
    mean: FloatArray
    effective_amplitude: FloatArray
    biaxiality: FloatArray
    curve: NDArray[np.str_]
    life: FloatArray
    life_safety: FloatArray
    stress_safety: FloatArray
    static_failure: NDArray[np.bool_]
    beyond_ultimate: NDArray[np.bool_]

    @property
    def worst(self) -> int:
        """Position of the node with the shortest life; of several, the least safe in stress."""
        shortest = np.flatnonzero(self.life == self.life.min())
        return int(shortest[np.argmin(self.stress_safety[shortest])])

    def __repr__(self) -> str:
        return (
            f"<NodeAssessment of {len(self.life):,} nodes: the worst, at position {self.worst}, "
            f"lasts {self.life[self.worst]:,.0f} cycles; .table() has all>"
        )

    def table(self) -> "pd.DataFrame":
        """One row per node, with the attributes up to `static_failure` as columns."""
        import pandas as pd

        return pd.DataFrame(vars(self)).drop(columns="beyond_ultimate").rename_axis("node")


def assess_nodes(
    amplitude: ArrayLike,
    curve: StressLifeCurve,
    *,
    mean: ArrayLike | None = None,
    ultimate_strength: float | None = None,
    criterion: str = "mises",
    factor: EnduranceFactor | None = None,
    nominal: bool = False,
    surface_factor: ArrayLike = 1.0,
    torsion_curve: StressLifeCurve | None = None,
    biaxial_curve: StressLifeCurve | None = None,
    base_life: float = 1e7,
    correction: str | None = None,
    exponent: float | None = None,
) -> NodeAssessment:
    """Assess a field whose stress at each node swings, in phase, between mean ± amplitude.

    amplitude, mean: tensors in MPa, (n, 6) as xx yy zz xy yz xz; one mean may serve all nodes.
    curve: S-N curve of smooth specimens under fully reversed uniaxial stress.
    correction, ultimate_strength, exponent: for the mean, as in `equivalent_amplitude`. By default
        the correction is Goodman's, which needs the ultimate strength.
    criterion: "mises", "signed mises" or "tresca". Only the signed one tells a compressive mean
        from a tensile one.
    factor: notch, size and surface by GOST 25.504. The stresses are taken to hold the notch's peak
        already, as finite elements give them, and `factor.local` is used. Pass `nominal=True` for
        nominal stresses, and `factor.nominal`, the paper's Kf, is used.
    surface_factor: a plain multiplier of the fatigue strength, for effects other than the notch.
    torsion_curve: in shear stress amplitude; read where β < -0.5.
    biaxial_curve: read where β > 0.5; the paper advises the tension-compression curve.
    base_life: cycles at which the safety factors are taken.
    """
    swing, no_swing = _node_tensors("amplitude", amplitude)
    steady, no_mean = _node_tensors("mean", np.zeros(6) if mean is None else mean)
    masked = no_swing | _for_each_node("mean", no_mean, len(swing))
    if masked.all():
        raise ValueError("amplitude or mean is masked at every node; there is nothing to assess")
    if masked.any():
        warn(f"{masked.sum()} of the {masked.size} nodes are masked, and so are their results")
        swing, steady = (np.where(masked[:, None], 0, tensors) for tensors in (swing, steady))
    base = require_number("base_life", base_life, above=0)
    strength_ratio = _strength_ratio(factor, nominal, surface_factor, len(swing))

    principal = principal_stresses(swing)
    # An amplitude has no sign: half a cycle later the tensor is its own negative.
    amplitudes = np.abs(equivalent_of_principal(principal, criterion))
    means = _for_each_node("mean", equivalent_stress(steady, criterion), len(swing))
    if mean is not None and ultimate_strength is None and correction is None:
        raise ValueError("ultimate_strength is None; it must be given, in MPa, with a mean stress")
    peaks = np.abs(means) + amplitudes
    check_load_is_felt("the field", peaks, curve)
    correction = chosen_correction(correction, ultimate_strength, exponent, curve)
    broken, beyond = np.zeros((2, len(swing)), dtype=bool)
    if ultimate_strength is not None:
        strength = require_number("ultimate_strength", ultimate_strength, above=0)
        broken = np.abs(means) >= strength
        # The sum of mean and amplitude overstates a peak where their tensors point different ways.
        high = peaks > strength
        peaks[high] = _peaks(np.broadcast_to(steady, swing.shape)[high], swing[high], criterion)
        beyond = flag_peaks(peaks, strength, "nodes", broken)
    corrected = corrected_amplitude(
        amplitudes, np.where(broken, 0, means), correction, ultimate_strength, exponent
    )
    effective = np.where(broken, np.inf, corrected) / strength_ratio

    beta = biaxiality_of_principal(principal)
    # Each node reads the curve of the nearest pure state: β = -1, 0 or +1.
    in_shear = (beta < -0.5) & (torsion_curve is not None)
    in_biaxial = (beta > 0.5) & (biaxial_curve is not None)
    shear_per_equivalent = 1 / 2 if criterion == "tresca" else 1 / np.sqrt(3)
    life, stress_safety = np.zeros(len(swing)), np.zeros(len(swing))
    for chosen, own, scale in (
        (curve, ~(in_shear | in_biaxial | broken), 1.0),
        (torsion_curve, in_shear & ~broken, shear_per_equivalent),
        (biaxial_curve, in_biaxial & ~broken, 1.0),
    ):
        if chosen is not None and own.any():
            stress = scale * effective[own]
            life[own] = chosen.life(stress)
            with np.errstate(divide="ignore", over="ignore"):
                stress_safety[own] = chosen.amplitude(base) / stress

    nodes = NodeAssessment(
        amplitude=amplitudes,
        mean=means,
        effective_amplitude=effective,
        biaxiality=beta,
        curve=np.select([in_shear, in_biaxial], ["torsion", "biaxial"], "uniaxial"),
        life=life,
        life_safety=life / base,
        stress_safety=stress_safety,
        static_failure=broken,
        beyond_ultimate=beyond,
    )
    if not masked.any():
        return nodes
    results: dict[str, Any] = vars(nodes)
    return NodeAssessment(**{name: np.ma.array(results[name], mask=masked) for name in results})


def _node_tensors(name: str, tensors: ArrayLike) -> tuple[FloatArray, NDArray[np.bool_]]:
    """The tensors, and which of them have a masked component."""
    tensors, mask = unmasked(tensors, 0)
    array = np.atleast_2d(require_tensors(name, tensors))
    if array.ndim != 2 or len(array) == 0:
        raise ValueError(f"{name} has shape {array.shape}; it must be (n, 6), with n at least 1")
    return array, np.atleast_2d(mask).any(axis=1) | np.zeros(len(array), dtype=bool)


def _for_each_node(name: str, values: np.ndarray, count: int) -> np.ndarray:
    if values.ndim > 1 or values.size not in (1, count):
        raise ValueError(
            f"{name} is given for {values.size} nodes; it must be given once, "
            f"or for each of the {count} nodes of amplitude"
        )
    return np.broadcast_to(values, count).copy()


def _peaks(steady: FloatArray, swing: FloatArray, criterion: str) -> FloatArray:
    """The magnitude of the equivalent stress at the worse end of each node's cycle."""
    ends = np.stack([steady + swing, steady - swing])
    return np.abs(equivalent_stress(ends, criterion)).max(axis=0)


def _strength_ratio(
    factor: EnduranceFactor | None, nominal: bool, surface_factor: ArrayLike, count: int
) -> FloatArray:
    """Fatigue strength at each node over that of a smooth specimen."""
    surface = require("surface_factor", surface_factor, above=0)
    check_factor("surface_factor", surface)
    ratio = _for_each_node("surface_factor", surface, count)
    if factor is None:
        return ratio
    if not isinstance(factor, EnduranceFactor):
        raise ValueError(
            f"factor is {factor!r}; it must be an EnduranceFactor. A bare Kf holds the stress "
            "concentration, so on finite-element stresses it would count the notch twice. "
            "For a multiplier that holds no notch, use surface_factor"
        )
    of_notch = np.asarray(factor.nominal if nominal else factor.local)
    return ratio * _for_each_node("factor", of_notch, count)
