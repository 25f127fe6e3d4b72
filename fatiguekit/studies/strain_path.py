"""The life of a calibrated metal on one strain path, by each criterion."""

from dataclasses import dataclass

import pandas as pd

from fatiguekit.checks import warn
from fatiguekit.mechanics.multiaxial.counting import counted_life
from fatiguekit.mechanics.multiaxial.paths import StrainPath, nonproportionality
from fatiguekit.studies.strain_tests import MaterialStudy
from fatiguekit.studies.study import Study

_MANY_CYCLES = 3


@dataclass(frozen=True, eq=False, repr=False)
class PathStudy(Study):
    """`lives` in passes: `whole` takes a pass as one cycle, and `counted` counts its cycles.

    band: round Itoh-Sakane's life, the range that held nine in ten outside tests.
    """

    lives: pd.DataFrame
    band: tuple[float, float]


def path_life(material: MaterialStudy, path: StrainPath) -> PathStudy:
    """The lives on one pass of `path`, for the result of `multiaxial_material`."""
    criteria = material.criteria
    lives = pd.DataFrame(
        [(each.life(path), counted_life(each, path)) for each in criteria.values()],
        pd.Index(list(criteria), name="criterion"),
        ["whole", "counted"],
    )
    material.check_reach(lives["whole"])
    if (lives["whole"] > _MANY_CYCLES * lives["counted"]).any():
        warn("this pass holds many cycles, and the first column of lives ignores all but one")
    turning = f"The path's non-proportionality is {nonproportionality(path.axial, path.shear):.2f}."
    return PathStudy((turning,), lives, criteria["Itoh-Sakane"].band(path))
