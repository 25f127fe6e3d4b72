"""Axial-torsional strain paths of a thin tube, and their non-proportionality."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require
from fatiguekit.checks.brief import brief
from fatiguekit.checks.units import LARGE_STRAIN, already_checked, check_strain

_SAMPLES = 360


@brief
@dataclass(frozen=True, eq=False, init=False)
class StrainPath:
    """One cycle of axial strain ε and shear strain γ, as fractions, at equal steps of time."""

    axial: FloatArray
    shear: FloatArray

    def __init__(self, axial: ArrayLike, shear: ArrayLike) -> None:
        strain, twist = np.array(require("axial", axial)), np.array(require("shear", shear))
        if strain.ndim != 1 or strain.shape != twist.shape or strain.size < 2:
            raise ValueError(
                f"axial has shape {strain.shape} and shear {twist.shape}; they must sample one "
                "cycle at the same two or more times"
            )
        axial_amplitude = float(np.ptp(strain)) / 2
        if axial_amplitude >= LARGE_STRAIN:
            check_strain("the axial amplitude", axial_amplitude)
        else:
            check_strain("the shear amplitude", np.ptp(twist) / 2, below=np.sqrt(3) * LARGE_STRAIN)
        strain.flags.writeable = twist.flags.writeable = False  # Results are cached by path.
        vars(self).update(axial=strain, shear=twist)

    @classmethod
    def sinusoidal(cls, axial: float, shear: float, phase: float = 0.0) -> "StrainPath":
        """Sine waves of these amplitudes, the shear leading by `phase` degrees."""
        angle = np.linspace(0, 2 * np.pi, _SAMPLES + 1)
        return cls(
            require("axial", axial, at_least=0) * np.sin(angle),
            require("shear", shear, at_least=0)
            * np.sin(angle + np.radians(require("phase", phase))),
        )

    @cached_property
    def _half_chords(self) -> tuple[FloatArray, FloatArray]:
        """Half the widest swing of (ε, γ) in each direction: amplitudes, whatever the mean."""
        angle = np.linspace(0, np.pi, _SAMPLES // 2, endpoint=False)
        points = np.column_stack([self.axial, self.shear / np.sqrt(3)])
        reach = (
            points @ direction for direction in np.column_stack([np.cos(angle), np.sin(angle)])
        )
        far, near = np.array([(along.argmax(), along.argmin()) for along in reach]).T
        return (self.axial[far] - self.axial[near]) / 2, (self.shear[far] - self.shear[near]) / 2


def largest_principal_strain(
    axial: FloatArray, shear: FloatArray, poisson: float | FloatArray
) -> FloatArray:
    """The larger magnitude of ε1 and ε3 in a tube whose hoop strain is −poisson · ε."""
    return (1 - poisson) * np.abs(axial) / 2 + np.hypot((1 + poisson) * axial, shear) / 2


def mises_strain(axial: FloatArray, shear: FloatArray, poisson: float | FloatArray) -> FloatArray:
    """Mises equivalent strain in a tube: the first term of Shukaev and Panasovskyi's eq. 4."""
    return np.hypot(axial, np.sqrt(3) * shear / (2 * (1 + poisson)))


def mises_amplitude(path: StrainPath) -> float:
    """The greatest amplitude of √(ε² + γ²/3): half the path's longest chord."""
    return float(mises_strain(*path._half_chords, 0.5).max())


def area_factor(path: StrainPath) -> float:
    """The area of the convex hull in (ε, γ/√3), over that of the circle on the longest chord."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(np.column_stack([path.axial, path.shear / np.sqrt(3)]))
    except QhullError:  # The points lie on one line.
        return 0.0
    # A plane hull's `volume` is its area.
    return float(hull.volume / (np.pi * mises_amplitude(path) ** 2))


def nonproportionality(axial: ArrayLike, shear: ArrayLike, poisson: float = 0.5) -> float:
    """Itoh's f_NP of one cycle of ε and γ: 0 for a straight path and 1 for a circle.

    The samples are at equal steps of time, and are measured from the middle of their range.
    Shukaev and Panasovskyi, eq. 3, where ξ is twice the rotation of the principal axis.
    """
    require("poisson", poisson, above=-1, at_most=0.5)
    with already_checked():  # Only the shape counts here, so any unit will do.
        path = StrainPath(axial, shear)
    points = np.stack([path.axial, path.shear])
    size = np.ptp(points, axis=1).max()
    if size == 0:
        return 0.0
    if np.abs(points[:, 0] - points[:, -1]).max() < 1e-9 * size:
        points = points[:, :-1]  # The closing sample would count one instant twice.
    middle = (points.max(axis=1) + points.min(axis=1)) / 2
    strain, twist = points - middle[:, None]
    principal = largest_principal_strain(strain, twist, poisson)
    angle = np.arctan2(twist, (1 + poisson) * strain)
    peak = principal.argmax()
    swept = np.mean(principal * np.abs(np.sin(angle - angle[peak])))
    return float(np.pi / 2 * swept / principal[peak])
