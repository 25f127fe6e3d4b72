"""A principal-strain criterion of Itoh and Sakane's form, which needs no torsion tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import require, warn
from fatiguekit.checks.units import doubt
from fatiguekit.mechanics.curves.strain_life import StrainLife
from fatiguekit.mechanics.multiaxial.criterion import NEARLY_PROPORTIONAL, Criterion, Severity
from fatiguekit.mechanics.multiaxial.paths import StrainPath, area_factor, largest_principal_strain
from fatiguekit.mechanics.multiaxial.poisson import effective_poisson
from fatiguekit.mechanics.multiaxial.sensitivity import SensitivityLine

BAND = 0.49, 5.2  # The middle 90 % of tested over predicted life, from tests/validation/bands.py.
_LEAST_AXIAL = 0.25  # Of γ. No combined path of the validation has less ε.


class _Assumed(float):
    """Tells the default η from the same number given on purpose."""


@dataclass(frozen=True)
class ItohSakane(Criterion):
    """The life N solves A (1 + η F) = ε(N) on the tension curve. Mean strain is ignored.

    A is the greatest amplitude of normal strain over all planes. Its Poisson's ratio lies between
    the elastic `poisson` and 0.5, by the elastic share of ε(N). F is the area of the path's convex
    hull in (ε, γ/√3), over that of the circle on its longest chord. η is `sensitivity`: a number,
    or what `sensitivity_from` gives. The default is an assumption, and warns where it matters.

    Only the form is Itoh and Sakane's; F stands in for their f_NP. This recipe was picked from
    several hundred variants after they were scored, so its score in docs/validation.md flatters it.
    """

    tension: StrainLife
    poisson: float = 0.3
    sensitivity: float = _Assumed(0.68)

    def __post_init__(self) -> None:
        require("poisson", self.poisson, at_least=0, at_most=0.5)
        super().__post_init__()

    def life(self, path: StrainPath) -> float:
        """Cycles to failure, with one pass of the path taken as one cycle."""
        if isinstance(self.sensitivity, _Assumed) and area_factor(path) > NEARLY_PROPORTIONAL:
            doubt(
                f"η = {self.sensitivity} is assumed, as no sensitivity is given; it differs from "
                "metal to metal, so find it from out-of-phase tests with sensitivity_from"
            )
        if np.ptp(path.axial) < _LEAST_AXIAL * np.ptp(path.shear):
            doubt(
                "the path is mostly torsion, where Itoh-Sakane gave some lives 50 times too long "
                "on outside tests and its band does not hold; use PisarenkoLebedev, with a "
                "tested torsion curve"
            )
        return super().life(path)

    def band(self, path: StrainPath) -> tuple[float, float]:
        """The lives between which about nine in ten outside tests fell, for a calibrated η.

        It is a record of past errors, not a design bound, and it does not hold in torsion.
        docs/validation.md gives its measured coverage.
        """
        life = self.life(path)
        return BAND[0] * life, BAND[1] * life

    def sensitivity_from(self, paths: Sequence[StrainPath], lives: ArrayLike) -> SensitivityLine:
        """η from non-proportional tests: their mean, which also carries its trend with the life.

        Each test gives x = (ε(N)/A − 1)/F, and d, its log₁₀ life less the mean of these. Then η is
        mean(x) + d Σdx/(Σd² + 0.5), held level beyond the tested lives. Pass the result on as it
        is: rounding it, or any other arithmetic, leaves only the mean.
        """
        areas, extra = self._calibration(paths, lives)
        kept = areas >= NEARLY_PROPORTIONAL
        if not kept.all():
            warn(
                f"{np.sum(~kept)} of {kept.size} paths have an F under {NEARLY_PROPORTIONAL}; "
                "they say nothing of η, and are left out"
            )
        tested = np.atleast_1d(require("lives", lives))
        line = SensitivityLine.through(tested[kept], extra[kept] / areas[kept])
        self._check_line(line)
        return line

    def _check_line(self, line: SensitivityLine) -> None:
        if min(line.values) <= -1:
            raise ValueError(
                f"lives gives η = {line!r}; it must stay above -1, so these lives are too long "
                "for the tension curve"
            )
        lives = np.geomspace(*line.lives, 50)
        on_circle = self.tension.amplitude(lives) / (1 + line.at(lives))
        if np.any(np.diff(np.log(on_circle)) > 1e-9):
            warn(
                f"η is {line!r}: it falls faster than the tension curve, so the life will jump "
                "at some strain; check the tests, or give their mean as a plain number"
            )

    def _nonproportionality(self, path: StrainPath) -> float:
        return area_factor(path)

    def _sensitivity(self, life: Any) -> Any:
        if isinstance(self.sensitivity, SensitivityLine):
            return self.sensitivity.at(life)
        return super()._sensitivity(life)

    def _severity(self, path: StrainPath) -> Severity:
        def severity(life: Any, factor: Any) -> Any:
            poisson = np.asarray(effective_poisson(self.tension, life, self.poisson))[..., None]
            # On each plane the normal strain is linear in ε and γ, so it swings most on a chord.
            normal = largest_principal_strain(*path._half_chords, poisson).max(axis=-1)
            return factor * normal / self.tension.amplitude(life)

        return severity
