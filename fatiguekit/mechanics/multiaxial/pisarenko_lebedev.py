"""The Pisarenko-Lebedev strain criterion: Shukaev and Panasovskyi, eqs. 2 to 6 and 8."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require
from fatiguekit.checks.units import check_elastic
from fatiguekit.mechanics.curves.strain_life import StrainLife
from fatiguekit.mechanics.loads.programme import Programme
from fatiguekit.mechanics.multiaxial.criterion import LONGEST_LIFE, Criterion, Severity
from fatiguekit.mechanics.multiaxial.paths import StrainPath, largest_principal_strain, mises_strain
from fatiguekit.mechanics.multiaxial.poisson import poisson_from_moduli, zhukov_poisson


@dataclass(frozen=True)
class PathLife:
    """What the criterion finds for one strain path.

    life: cycles to failure. amplitude: half of Δε_NP, eq. 2. nonproportionality: f_NP, eq. 3.
    orientation: ω in radians, eq. 8. poisson: ν*, eq. 5. weight: χ, the share of Mises in eq. 4.
    peak: (ε, γ) at the point A, where the equivalent strain is greatest.
    """

    life: float
    amplitude: float
    nonproportionality: float
    orientation: float
    poisson: float
    weight: float
    peak: tuple[float, float]


@dataclass(frozen=True)
class PisarenkoLebedev(Criterion):
    """A mix of Mises and principal strain that returns both the tension and the torsion curve.

    `yield_strength` is σ0.2 in MPa, and `sensitivity` is η, the material's sensitivity to
    non-proportional paths. Mean strain is ignored.
    """

    tension: StrainLife
    torsion: StrainLife
    yield_strength: float
    sensitivity: float = 0.0

    def __post_init__(self) -> None:
        require("yield_strength", self.yield_strength, above=0)
        super().__post_init__()
        poisson_from_moduli(self.tension, self.torsion)
        check_elastic(self.tension.modulus, "yield_strength", self.yield_strength)

    @property
    def elastic_poisson(self) -> float:
        """μ = E/2G − 1."""
        return poisson_from_moduli(self.tension, self.torsion)

    def life(self, path: StrainPath) -> float:
        """Cycles to failure on one path."""
        return self.evaluate(path).life

    @lru_cache(maxsize=128)  # noqa: B019 (small, and programmes use the same few paths often)
    def evaluate(self, path: StrainPath) -> PathLife:
        """Life on one path, with the quantities behind it."""
        axial, shear = path._half_chords
        f_np = self._nonproportionality(path)
        life = self._solve(path, f_np)
        at_life = min(life, LONGEST_LIFE)
        factor = float(self._factor(f_np, at_life))
        strains, poisson, weight = self._equivalent(axial, shear, at_life, factor)
        # Of points that tie, the paper takes the one nearest to the axial direction.
        tied = np.flatnonzero(strains >= strains.max() * (1 - 1e-12))
        top = tied[np.abs(axial[tied]).argmax()]
        limit_ratio = self.tension.amplitude(at_life) / self.torsion.amplitude(at_life)
        return PathLife(
            life=life,
            amplitude=factor * float(strains[top]),
            nonproportionality=f_np,
            orientation=float(np.arctan2(abs(shear[top]) * limit_ratio, abs(axial[top]))),
            poisson=float(poisson),
            weight=float(weight),
            peak=(float(axial[top]), float(shear[top])),
        )

    def programme(
        self, paths: Sequence[StrainPath], cycles: ArrayLike, repeat: bool = False
    ) -> Programme:
        """The block programme that applies each path for its number of cycles."""
        steps = [self.evaluate(path) for path in paths]
        return Programme(
            cycles,
            [step.life for step in steps],
            [step.amplitude for step in steps],
            [step.orientation for step in steps],
            repeat,
        )

    @property
    def _shortest_life(self) -> float:
        return max(self.tension.shortest_life, self.torsion.shortest_life)

    def _equivalent(
        self, axial: FloatArray, shear: FloatArray, life: Any, factor: Any
    ) -> tuple[FloatArray, Any, Any]:
        """ε_PL at each point, with ν* and χ, on the supposition that the life is `life`."""
        axial_limit, shear_limit = self.tension.amplitude(life), self.torsion.amplitude(life)
        yield_strain = self.yield_strength / self.tension.modulus
        poisson = zhukov_poisson(axial_limit / factor, yield_strain, self.elastic_poisson)
        # χ may leave [0, 1]; clipping it would stop pure torsion returning the torsion curve.
        weight = (2 * (1 + poisson) * axial_limit / shear_limit - 1) / (np.sqrt(3) - 1)
        # Eq. 4's second bracket is 0/0 at ν* = 0.5; for a tube it reduces to this.
        principal = (largest_principal_strain(axial, shear, poisson) + poisson * np.abs(axial)) / (
            1 + poisson
        )
        return (
            weight * mises_strain(axial, shear, poisson) + (1 - weight) * principal,
            poisson,
            weight,
        )

    def _severity(self, path: StrainPath) -> Severity:
        """Δε_NP/2 over the tension curve: 1 in eq. 6. χ and ν* depend on the life."""

        def severity(life: Any, factor: Any) -> Any:
            lives = np.asarray(life)[..., None]
            strains = self._equivalent(*path._half_chords, lives, np.asarray(factor)[..., None])[0]
            return factor * strains.max(axis=-1) / self.tension.amplitude(life)

        return severity
