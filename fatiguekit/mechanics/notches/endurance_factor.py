"""From a smooth specimen to a part: notch, size, roughness and hardening by GOST 25.504-82.

Equation numbers are those of Zhernakov, Mardimasova and Akbashev.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import (
    FloatArray,
    drop_indexes,
    require,
    require_choice,
    require_number,
    scalar_or_array,
    warn,
)
from fatiguekit.checks.units import check_factor, check_stress, doubt
from fatiguekit.mechanics.curves.scaled import scaled_curve
from fatiguekit.mechanics.curves.stress_life import StressLifeCurve

LOADS = ("bending", "tension")

# Perimeter over gradient, in mm², of the standard's smooth 7.5 mm specimen in rotating bending.
_SPECIMEN_AREA = 88.3
_WEAKEST_STEEL = 200  # MPa
_THINNEST_BAR = 0.5  # mm
_FINEST_FINISH = 0.1  # Rz in µm


@dataclass(frozen=True, kw_only=True)
class EnduranceFactor:
    """Endurance limit of a part over that of a smooth specimen (eqs. 8, 16 and 17).

    It comes in two forms, because it holds the stress concentration: `nominal` goes with the
    nominal stress, and `local` with a stress that has the peak in it, as finite elements give.
    It warns if eq. 17 alone makes the part stronger than the specimen.

    concentration: ασ, elastic peak stress over nominal stress.
    gradient: relative stress gradient G at the root, in 1/mm.
    perimeter: length L of the highly stressed edge, in mm; π·d for a round bar.
    sensitivity: νσ; at 0 the part feels the whole peak, whatever its size.
    roughness: KFσ, 1 when polished.
    hardening: Kv, 1 for an untreated surface.
    """

    concentration: ArrayLike
    gradient: ArrayLike
    perimeter: ArrayLike
    sensitivity: ArrayLike
    roughness: ArrayLike = 1.0
    hardening: ArrayLike = 1.0

    def __post_init__(self) -> None:
        require("concentration", self.concentration, at_least=1)
        require("gradient", self.gradient, at_least=0)
        require("perimeter", self.perimeter, above=0)
        require("sensitivity", self.sensitivity, at_least=0, at_most=1)
        require("roughness", self.roughness, above=0, at_most=1)
        require("hardening", self.hardening, above=0)
        drop_indexes(self)
        check_factor("hardening", self.hardening)
        if np.any(self.notch_and_size < 1):
            warn(
                f"eq. 17 gives Kσ/Kdσ = {np.min(self.notch_and_size):.3g}, below 1: it makes this "
                "part stronger than a smooth specimen. Do not rely on that gain"
            )

    @property
    def notch_and_size(self) -> Any:
        """Kσ/Kdσ: by how many times the notch and the size lower the endurance limit (eq. 17)."""
        steepness = _SPECIMEN_AREA * np.divide(self.gradient, self.perimeter)
        support = (1 + np.power(steepness, self.sensitivity)) / 2
        return scalar_or_array(np.divide(self.concentration, support))

    @property
    def nominal(self) -> Any:
        """The paper's Kf (eq. 8), for nominal stresses: one over the usual notch factor."""
        reduction = self.notch_and_size + np.divide(1, self.roughness) - 1
        return scalar_or_array(np.divide(self.hardening, reduction))

    @property
    def local(self) -> Any:
        """Kf·ασ, for the elastic peak stress: the notch is not counted a second time."""
        return scalar_or_array(np.multiply(self.nominal, self.concentration))

    def part_curve(self, curve: StressLifeCurve) -> StressLifeCurve:
        """The part's S-N curve, in nominal stress: every amplitude of `curve` times `nominal`.

        That is the paper's way. A notch does less harm at short lives, so there it errs low.
        """
        return scaled_curve(curve, require_number("nominal", self.nominal))


def require_groove(
    outer_diameter: ArrayLike, root_diameter: ArrayLike, radius: ArrayLike
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the three sizes as arrays, or raise ValueError if no groove has them."""
    outer, root = np.broadcast_arrays(
        require("outer_diameter", outer_diameter, above=0),
        require("root_diameter", root_diameter, above=0),
    )
    too_wide = root > outer
    if too_wide.any():
        raise ValueError(
            f"root_diameter is {root[too_wide][0]:g}; "
            f"it must be at most outer_diameter, {outer[too_wide][0]:g}"
        )
    return outer, root, require("radius", radius, above=0)


def gradient_correction(
    outer_diameter: ArrayLike, root_diameter: ArrayLike, radius: ArrayLike
) -> Any:
    """φ of eq. 19, by which a shallow groove steepens the gradient: from 0 (deep) to 0.5."""
    outer, root, root_radius = require_groove(outer_diameter, root_diameter, radius)
    return scalar_or_array(1 / (4 * np.sqrt((outer - root) / (2 * root_radius)) + 2))


def groove_gradient(
    outer_diameter: ArrayLike,
    root_diameter: ArrayLike,
    radius: ArrayLike,
    load: str = "bending",
    *,
    correction: ArrayLike | None = None,
) -> Any:
    """Relative stress gradient G, in 1/mm, at the root of a groove in a round bar (eq. 18).

    `correction` replaces φ of eq. 19. In tension the beam's own gradient, 2/d, is absent.
    """
    require_choice("load", load, LOADS)
    outer, root, root_radius = require_groove(outer_diameter, root_diameter, radius)
    if np.any(outer < _THINNEST_BAR):
        doubt(f"outer_diameter is {outer.min():g}; sizes are in mm, but this looks like metres")
    if correction is None:
        correction = gradient_correction(outer, root, root_radius)
    of_notch = 2 * (1 + require("correction", correction, at_least=0)) / root_radius
    return scalar_or_array(of_notch + 2 / root if load == "bending" else of_notch)


def steel_sensitivity(ultimate_strength: ArrayLike) -> Any:
    """νσ of a steel by GOST 25.504-82, from its ultimate strength in MPa."""
    strength = require("ultimate_strength", ultimate_strength, above=0)
    check_stress("ultimate_strength", strength)
    if np.any(strength < _WEAKEST_STEEL):
        doubt(
            f"ultimate_strength is {strength.min():g}; it is in MPa, but for a steel this looks "
            "like GPa, ksi or kgf/mm²"
        )
    return scalar_or_array(np.where(strength > 1300, 0.025, 0.211 - 0.000143 * strength))


def steel_roughness_factor(rz: ArrayLike, ultimate_strength: ArrayLike) -> Any:
    """KFσ of a steel: 1 - 0.22·lg Rz·(lg(σu/20) - 1), with Rz in µm and σu in MPa.

    It is the FKM guideline's (2003) factor for steel, there written with lg(2σu/400).
    A surface with Rz up to 1 µm counts as polished and gives 1.
    """
    # The bounds keep the factor between 0 and 1; every machined steel lies well inside them.
    height = require("rz", rz, at_least=0, at_most=1000)
    strength = require(
        "ultimate_strength", ultimate_strength, at_least=_WEAKEST_STEEL, at_most=5000
    )
    if 0 < height.max(initial=0) < _FINEST_FINISH:
        doubt(f"rz is {height.max():g}; it is in µm, but this looks like mm")
    loss = 0.22 * np.log10(np.maximum(height, 1)) * (np.log10(strength / 20) - 1)
    return scalar_or_array(1 - loss)
