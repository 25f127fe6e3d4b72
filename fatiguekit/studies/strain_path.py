"""The life of a calibrated metal on one strain path, by each criterion."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from fatiguekit.checks import warn
from fatiguekit.mechanics.multiaxial.counting import counted_life
from fatiguekit.mechanics.multiaxial.paths import StrainPath, nonproportionality
from fatiguekit.studies.certainty import Certainty, certainty, quietly
from fatiguekit.studies.interval import confidence_interval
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
    _material: MaterialStudy
    _path: StrainPath

    def certainty(self, criterion: str = "Pisarenko-Lebedev", confidence: float = 0.9) -> Certainty:
        """Of one criterion's life, with a pass as one cycle."""
        material = self._material

        def analysis(tests: pd.DataFrame) -> Any:
            return material.refitted(criterion, tests).life(self._path)

        interval = confidence_interval(
            quietly(analysis), material.fitted_tests, confidence=confidence
        )
        return certainty(interval, material.scatter(interval.value), criterion)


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
    return PathStudy((turning,), lives, criteria["Itoh-Sakane"].band(path), material, path)
