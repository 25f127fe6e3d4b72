"""Poisson's ratio of a metal with strain-life curves, before and beyond yield."""

from typing import Any

import numpy as np

from fatiguekit.mechanics.curves.strain_life import StrainLife


def poisson_from_moduli(tension: StrainLife, torsion: StrainLife) -> float:
    """μ = E/2G − 1."""
    poisson = tension.modulus / (2 * torsion.modulus) - 1
    if not 0 <= poisson <= 0.5:
        raise ValueError(
            f"tension.modulus is {tension.modulus:g} and torsion.modulus is "
            f"{torsion.modulus:g}; E/2G − 1 must be between 0 and 0.5"
        )
    return poisson


def zhukov_poisson(strain: Any, yield_strain: float, elastic: float) -> Any:
    """ν*: `elastic` up to yield, then rising towards 0.5. Shukaev and Panasovskyi, eq. 5."""
    return 0.5 - (0.5 - elastic) * yield_strain / np.maximum(strain, yield_strain)


def effective_poisson(tension: StrainLife, life: Any, elastic: float) -> Any:
    """`elastic` and 0.5, weighted by the elastic and plastic shares of the strain at this life."""
    elastic_strain, plastic_strain = tension._parts(life)
    return (elastic * elastic_strain + 0.5 * plastic_strain) / (elastic_strain + plastic_strain)
