"""What a notch and a rough surface leave of a smooth specimen's strength."""

from dataclasses import dataclass
from functools import lru_cache
from math import pi

from fatiguekit.checks import require, require_number
from fatiguekit.mechanics.curves.scaled import scaled_curve
from fatiguekit.mechanics.curves.stress_life import StressLifeCurve
from fatiguekit.mechanics.notches.endurance_factor import (
    EnduranceFactor,
    groove_gradient,
    steel_roughness_factor,
    steel_sensitivity,
)
from fatiguekit.mechanics.notches.groove import groove_concentration
from fatiguekit.studies.study import Study

_concentration_of = lru_cache(groove_concentration)  # Finite elements take a moment.


@dataclass(frozen=True, eq=False, repr=False)
class Part(Study):
    """`kept` is the share of the smooth strength; `concentration` is None without a notch."""

    kept: float
    concentration: float | None

    def curve(self, smooth: StressLifeCurve) -> StressLifeCurve:
        """The part's S-N curve, in nominal stress."""
        return scaled_curve(smooth, self.kept)


def describe_part(
    strength: float | None,
    groove: tuple[float, float, float] | None,
    load: str,
    concentration: float | None,
    sensitivity: float | None,
    roughness: float | None,
) -> Part:
    """A groove gets the factor of GOST 25.504-82. Any other notch costs its whole concentration."""

    def of_steel(need: str) -> float:
        if strength is None:
            raise ValueError(f"{need} needs the ultimate strength")
        return strength

    decisions, kept = [], 1.0
    if roughness is not None:
        kept = steel_roughness_factor(roughness, of_steel("the factor for the roughness"))
        decisions.append(f"The factor for the roughness is a steel's, {kept:.2f}.")
    elif groove is not None or concentration is not None:
        decisions.append("The surface is taken as polished.")
    if concentration is not None:
        concentration = require_number("concentration", concentration, at_least=1)
    if groove is not None:
        sizes = require("groove", groove, above=0)
        if sizes.shape != (3,):
            raise ValueError(f"groove is {groove}; it must be two diameters and the radius")
        outer, root, radius = sizes.tolist()
        concentration = concentration or _concentration_of(outer, root, radius, load)
        if sensitivity is None:
            sensitivity = steel_sensitivity(of_steel("without a sensitivity, the groove"))
            decisions.append(
                f"The sensitivity is a steel's, {sensitivity:.3f}; for aluminium give its own."
            )
        kept = EnduranceFactor(
            concentration=concentration,
            gradient=groove_gradient(outer, root, radius, load),
            perimeter=pi * root,
            sensitivity=sensitivity,
            roughness=kept,
        ).nominal
    elif concentration is not None:
        kept /= concentration
        decisions.append("Without a groove's sizes, the notch costs its whole concentration.")
    if concentration is not None:
        decisions.append(
            f"The concentration is {concentration:.2f}. The part keeps {kept:.2f} of the smooth "
            "strength at every life, which errs low at short lives."
        )
    return Part(tuple(decisions), kept, concentration)
