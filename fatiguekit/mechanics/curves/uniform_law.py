"""Bäumel and Seeger's uniform material law: a steel's fatigue constants from its tensile strength.

A. Bäumel and T. Seeger, Materials Data for Cyclic Loading, Supplement 1, Elsevier, 1990.
"""

from fatiguekit.checks import require_number, warn
from fatiguekit.checks.units import pascal_hint

STRENGTH_EXPONENT, DUCTILITY_EXPONENT = -0.087, -0.58
KNEE = 5e5  # cycles
_STRENGTHS, _MODULI = (250, 2200), (180_000, 230_000)  # MPa, of structural steels


def fatigue_strength(ultimate_strength: float) -> float:
    """σf', for reversals."""
    strength = require_number("ultimate_strength", ultimate_strength, above=0)
    _check_steel("ultimate_strength", strength, _STRENGTHS, pascal_hint(strength))
    return 1.5 * strength


def fatigue_ductility(ultimate_strength: float, modulus: float) -> float:
    """εf', for reversals."""
    stiffness = require_number("modulus", modulus, above=0)
    share = min(1.375 - 125 * ultimate_strength / stiffness, 1)
    if share <= 0:
        raise ValueError(
            f"ultimate_strength is {ultimate_strength:g} and modulus {stiffness:g}; both are in "
            "MPa, and their ratio must be under 0.011, where the law has no ductility left"
        )
    _check_steel("modulus", stiffness, _MODULI, "")
    return 0.59 * share


def _check_steel(name: str, value: float, usual: tuple[float, float], hint: str) -> None:
    if not usual[0] <= value <= usual[1]:
        warn(
            f"{name} is {value:g}; the uniform material law is for steels, which have "
            f"{usual[0]:,} to {usual[1]:,} MPa{hint}"
        )
