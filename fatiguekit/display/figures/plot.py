"""`fk.plot`: the colours, and one-line plots that take an axes and work on any data."""

from fatiguekit.display.figures.axes import (
    decades,
    level,
    life_scatter_axes,
    literal,
    looks,
    number,
    sn_axes,
    span,
)
from fatiguekit.display.figures.life_plots import damage, predicted_against_tested, sn_curve
from fatiguekit.display.figures.load_plots import history, rainflow_matrix, spectrum
from fatiguekit.display.figures.response_plots import field, loop, strain_path
from fatiguekit.display.figures.study_plots import certainty, parameter_map
from fatiguekit.display.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY

__all__ = [
    "BLACK",
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "certainty",
    "damage",
    "decades",
    "field",
    "history",
    "level",
    "life_scatter_axes",
    "literal",
    "looks",
    "loop",
    "number",
    "parameter_map",
    "predicted_against_tested",
    "rainflow_matrix",
    "sn_axes",
    "sn_curve",
    "span",
    "spectrum",
    "strain_path",
]
