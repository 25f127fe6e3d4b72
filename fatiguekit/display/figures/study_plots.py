"""Ready plots of how sure a life is, and of a result over two parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from fatiguekit.checks import require
from fatiguekit.display.figures.axes import decades, literal
from fatiguekit.display.figures.style import BLACK, BLUE, GREY, ORANGE, RED


def certainty(
    ax: Axes, result: Any, unit: str = "cycles", limits: tuple[float, float] | None = None
) -> None:
    """A band for each range of a study's `certainty`. An arrow marks an end beyond the axis."""
    table = result.table()
    known = table.to_numpy()[np.isfinite(table.to_numpy()) & (table.to_numpy() > 0)]
    life = table["life"].iloc[0]
    near = known[np.abs(np.log10(known / life)) < 3] if 0 < life < np.inf else known
    left, right = limits or (decades(near / 1.2, near * 1.2) if near.size else (1e4, 1e9))
    for row, (name, low, middle, high) in enumerate(table.itertuples()):
        ends = np.clip([low, high], left, right)
        ax.fill_between(ends, row - 0.3, row + 0.3, color=(BLUE, GREY, ORANGE)[row], label=name)
        ax.plot(2 * [np.clip(middle, left, right)], [row - 0.4, row + 0.4], BLACK, label="_life")
        for end, beyond, arrow in ((ends[0], low < left, "<"), (ends[1], high > right, ">")):
            ax.plot([end] * beyond, [row] * beyond, f"k{arrow}", clip_on=False, label="_goes on")
    ax.set(xscale="log", xlim=(left, right), ylim=(len(table) - 0.4, -0.6))
    ax.set_xlabel(f"Life, {literal(unit)}")
    ax.set_yticks(range(len(table)), table.index)
    ax.grid(False, axis="y")


def parameter_map(
    ax: Axes,
    table: pd.DataFrame,
    marks: Mapping[str, ArrayLike] | None = None,
    *,
    label: str | None = "",
    levels: ArrayLike | None = None,
    outline: Mapping[str, float] | None = None,
) -> Any:
    """The table of `fk.parameter_map` in bands of colour; darker is higher.

    marks: named points. outline: a named value, whose line is drawn.
    label: of the colour bar, or None for no bar. What is returned can be given to `colorbar`.
    """
    if not isinstance(table, pd.DataFrame) or list(table.columns[2:]) != ["value"]:
        raise ValueError("table must have two parameters and 'value', as fk.parameter_map gives")
    across, up = table.columns[:2]
    grid = table.pivot(index=up, columns=across, values="value")
    finite = table["value"][np.isfinite(table["value"])].tolist() or [0]
    if levels is None:
        levels = MaxNLocator(8).tick_values(min(finite), max(finite))
    borders = require("levels", levels)
    below, above = table["value"].min() < borders[0], table["value"].max() > borders[-1]
    extend: Any = ("neither", "min", "max", "both")[int(below) + 2 * int(above)]
    beyond = np.ptp(borders)  # An infinite value is drawn just past the ends.
    shown = grid.clip(min(*finite, borders[0] - beyond), max(*finite, borders[-1] + beyond))
    mesh = grid.columns, grid.index, np.ma.masked_invalid(shown.to_numpy())
    colours: Any = {"cmap": "Blues", "norm": BoundaryNorm(borders, 220, extend=extend)}
    drawn = ax.contourf(*mesh, borders, extend=extend, **colours)
    for name, value in (outline or {}).items():
        if mesh[2].min() < value < mesh[2].max():
            ax.contour(*mesh, [value], colors=RED, linewidths=1.8, linestyles="-")
        ax.plot([], [], color=RED, linewidth=1.8, label=literal(name))
    for number, (name, point) in enumerate((marks or {}).items()):
        face, size = [("white", 11), (ORANGE, 6), (BLACK, 6)][number % 3]
        look = {"mfc": face, "mec": BLACK, "ms": size, "label": literal(name), "clip_on": False}
        ax.plot(*require(name, point), "oDs^v"[number % 5], **look)  # type: ignore[arg-type]
    ax.set(xlabel=literal(str(across)), ylabel=literal(str(up)))
    ax.grid(False)
    if label is not None:
        ax.figure.colorbar(drawn, ax=ax, label=label, format="%g")
    return drawn
