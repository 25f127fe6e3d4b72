"""What every multiaxial criterion shares: the search for life, and the sensitivity η."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require, require_number, scalar_or_array
from fatiguekit.checks.units import check_factor
from fatiguekit.mechanics.curves.stress_life import require_curve
from fatiguekit.mechanics.multiaxial.paths import StrainPath, nonproportionality
from fatiguekit.mechanics.multiaxial.sensitivity import SensitivityCurves

LONGEST_LIFE = 1e30  # A path that outlasts this is reported as never failing.
NEARLY_PROPORTIONAL = 0.05  # Under this f_NP, η is a small error divided by a small number.

# Takes trial lives and the factor 1 + η·f_NP.
Severity = Callable[[Any, Any], Any]


class Criterion(ABC):
    """A criterion whose strain is raised by 1 + η·f_NP, as in Shukaev and Panasovskyi's eq. 2."""

    sensitivity: float

    def __post_init__(self) -> None:
        require("sensitivity", self.sensitivity, above=-1)
        check_factor("sensitivity", self.sensitivity)

    @abstractmethod
    def _severity(self, path: StrainPath) -> Severity:
        """The path's raised strain over the strain that fails in a given life: 1 at its life."""

    @property
    def _shortest_life(self) -> float:
        return 1.0

    def _nonproportionality(self, path: StrainPath) -> float:
        """f_NP, or the measure that a criterion puts in its place."""
        return nonproportionality(path.axial, path.shear)

    def _sensitivity(self, life: Any) -> Any:
        if isinstance(self.sensitivity, SensitivityCurves):
            return self.sensitivity.at(life)
        return self.sensitivity

    def sensitivity_at(self, life: ArrayLike) -> Any:
        """η at a life: the same at every life, unless it came with a trend."""
        lives = require("life", life, above=0, infinite=True)
        return scalar_or_array(np.broadcast_to(self._sensitivity(lives), lives.shape).copy())

    @staticmethod
    def sensitivity_from_curves(
        tension: Any, nonproportional: Any, nonproportionality: float = 1.0
    ) -> float:
        """η at each life, as under eq. 2: (ε_tension(N) / ε_nonproportional(N) − 1) / f_NP.

        nonproportional: the curve of one path, in the criterion's own equivalent strain.
        nonproportionality: that path's f_NP, which is 1 for a circle.

        Pass the result on as `sensitivity`, unrounded. It is level under 10 and over 10⁷ cycles.
        """
        require_curve("tension", tension)
        require_curve("nonproportional", nonproportional)
        f_np = require("nonproportionality", nonproportionality, at_least=NEARLY_PROPORTIONAL)
        return SensitivityCurves.between(tension, nonproportional, float(f_np))

    def life(self, path: StrainPath) -> float:
        """Cycles to failure, with one pass of the path taken as one cycle."""
        return self._solve(path, self._nonproportionality(path))

    def sensitivity_from(self, paths: Sequence[StrainPath], lives: ArrayLike) -> float:
        """η from non-proportional tests, or from points of a non-proportional curve.

        One test gives the η that returns its life. Several give the least-squares slope of
        their extra strain against f_NP.
        """
        f_np, extra = self._calibration(paths, lives)
        return float(f_np @ extra / (f_np @ f_np))

    def _factor(self, f_np: float, life: Any) -> Any:
        return 1 + self._sensitivity(life) * f_np

    def _solve(self, path: StrainPath, f_np: float) -> float:
        """The shortest life at which the severity reaches 1."""
        from scipy.optimize import brentq

        severity = self._severity(path)

        def excess(life: Any) -> Any:
            return severity(life, self._factor(f_np, life)) - 1

        trials = np.geomspace(self._shortest_life, LONGEST_LIFE, 61)
        require("1 + sensitivity · f_NP", np.min(self._factor(f_np, trials)), above=0)
        fails = excess(trials) > 0
        if fails[0]:
            raise ValueError(
                f"path has amplitudes ε = {np.ptp(path.axial) / 2:g} and γ = "
                f"{np.ptp(path.shear) / 2:g}; that is above the start of the curves "
                "(strain is a fraction, not per cent)"
            )
        if not fails.any():
            return inf
        first = fails.argmax()
        bracket = trials[first - 1], trials[first]
        return float(brentq(excess, *bracket, rtol=1e-12))

    def _calibration(
        self, paths: Sequence[StrainPath], lives: ArrayLike
    ) -> tuple[FloatArray, FloatArray]:
        """Each test's f_NP, and the share by which its strain must rise to give its life."""
        tested = np.atleast_1d(require("lives", lives, at_least=self._shortest_life))
        if tested.shape != (len(paths),):
            raise ValueError(f"lives has {tested.size} values; it must have {len(paths)}, as paths")
        f_np = np.array([self._nonproportionality(path) for path in paths])
        if f_np.max(initial=0) < NEARLY_PROPORTIONAL:
            raise ValueError(
                f"the largest f_NP of paths is {f_np.max(initial=0):.2g}; η needs a "
                f"non-proportional path, with f_NP of {NEARLY_PROPORTIONAL} or more"
            )
        extra = [self._extra_strain(*test) for test in zip(paths, tested, strict=True)]
        return f_np, np.array(extra)

    def _extra_strain(self, path: StrainPath, life: float) -> float:
        from scipy.optimize import brentq

        severity = self._severity(path)
        # Exact unless the factor also moves Poisson's ratio, and then still close.
        guess = 1 / require_number("equivalent strain of paths", severity(life, 1.0), above=0)
        low, high = guess / 1e3, guess * 1e3
        if not severity(life, low) < 1 < severity(life, high):
            raise ValueError(f"lives holds {life:g}; no η gives that life on its path")
        return float(brentq(lambda factor: severity(life, factor) - 1, low, high)) - 1
