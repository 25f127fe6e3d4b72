"""The numbers behind a figure, read off whatever it draws in the coordinates of its data."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection, QuadMesh
from matplotlib.container import BarContainer, ErrorbarContainer
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch

_COLUMNS = ["panel", "series", "x", "y", "x quantity", "y quantity"]
_UNNAMED = ("_child", "_container", "_collection", "_nolegend")


class _Series(NamedTuple):
    """`label` may be matplotlib's stand-in for none. `names` and `values` are of each point."""

    label: Any
    points: Any
    part: str = ""
    names: Any = None
    values: Any = None


def plotted_numbers(figure: Figure) -> pd.DataFrame:
    """A row for each plotted point. A series' axis labels stand on its first row.

    If a colour shows a number, that is in a last column, `value`.
    """
    rows = []
    for panel, ax in enumerate(figure.axes, start=1):
        if ax.get_label() == "<colorbar>":
            continue
        drawn = chain(_lines_and_dots(ax), _bars(ax), _ranges(ax), _fields(ax))
        for number, series in enumerate(drawn, start=1):
            quantities = (_as_typed(ax.get_xlabel()), _as_typed(ax.get_ylabel()))
            points = _floats(series.points).reshape(-1, 2)
            names = [_name(series, number, each) for each in series.names or [""]]
            values = np.nan if series.values is None else _floats(series.values).ravel()
            for (x, y), name, value in zip(
                points, np.resize(names, len(points)), np.resize(values, len(points)), strict=True
            ):
                if np.isfinite(x + y):
                    rows.append((panel, str(name), x, y, *quantities, value))
                    quantities = ("", "")
    table = pd.DataFrame(rows, columns=[*_COLUMNS, "value"])
    return table if table["value"].notna().any() else table[_COLUMNS]


def _floats(numbers: Any) -> np.ndarray:
    return np.ma.filled(np.ma.asarray(numbers, dtype=float), np.nan)


def _name(series: _Series, number: int, of_point: str) -> str:
    label = str(series.label or "")
    label = "" if label.startswith(_UNNAMED) else label.lstrip("_")
    name = ": ".join(_as_typed(part) for part in (label, of_point) if part) or f"series {number}"
    return f"{name}, {series.part}" if series.part else name


def _as_typed(text: str) -> str:
    """Undo `plot.literal`."""
    return text.replace(r"\$", "$").removeprefix("\N{ZERO WIDTH SPACE}")


def _error_bars(ax: Axes) -> list[ErrorbarContainer]:
    return [bars for bars in ax.containers if isinstance(bars, ErrorbarContainer)]


def _lines_and_dots(ax: Axes) -> Iterator[_Series]:
    labels = {bars.lines[0]: bars.get_label() for bars in _error_bars(ax)}
    caps = [cap for bars in _error_bars(ax) for cap in bars.lines[1]]
    for line in ax.lines:
        if line.get_transform() == ax.transData and line not in caps:  # axhline is only a guide.
            yield _Series(labels.get(line, line.get_label()), line.get_xydata())
    for drawn in ax.collections:
        if isinstance(drawn, PathCollection):
            yield _Series(drawn.get_label(), drawn.get_offsets(), values=drawn.get_array())
        elif isinstance(drawn, ContourSet) and not drawn.filled:
            for level, path in zip(np.asarray(drawn.levels), drawn.get_paths(), strict=True):
                yield _Series(f"contour at {level:g}", path.vertices)
    for patch in ax.patches:
        if isinstance(patch, StepPatch):
            yield _Series(patch.get_label(), patch.get_path().vertices)


def _bars(ax: Axes) -> Iterator[_Series]:
    """Each bar is named by the nearest tick, if the ticks are words."""
    for bars in ax.containers:
        if isinstance(bars, BarContainer):
            along = int(bars.orientation == "vertical")
            axis = (ax.yaxis, ax.xaxis)[along]
            centres = np.array([bar.get_center() for bar in bars]).reshape(-1, 2)
            centres[:, along] = bars.datavalues
            ticks, formatter = axis.get_majorticklocs(), axis.get_major_formatter()
            names = None
            if len(ticks) and (axis.have_units() or hasattr(formatter, "func")):
                words = formatter.format_ticks(list(ticks))
                names = [words[np.abs(ticks - at).argmin()] for at in centres[:, 1 - along]]
            yield _Series(bars.get_label(), centres, names=names)


def _ranges(ax: Axes) -> Iterator[_Series]:
    """Both ends of each error bar or other stroke, and the outline of each band."""
    owners = {strokes: bars for bars in _error_bars(ax) for strokes in bars.lines[2]}
    for drawn in ax.collections:
        if drawn.get_transform() != ax.transData or drawn.get_array() is not None:
            continue
        if isinstance(drawn, LineCollection | PolyCollection) and drawn.get_paths():
            points = np.concatenate([np.asarray(path.vertices) for path in drawn.get_paths()])
            if drawn in owners:
                yield _Series(owners[drawn].get_label(), points, "error bars")
            else:
                yield _Series(drawn.get_label(), points, "band" * isinstance(drawn, PolyCollection))


def _fields(ax: Axes) -> Iterator[_Series]:
    """The outline of each filled contour, and the value at the middle of each cell of a mesh."""
    for drawn in ax.collections:
        if isinstance(drawn, ContourSet):
            if drawn.filled:
                below, above = (drawn.extend in (end, "both") for end in ("min", "max"))
                edges = [*[-np.inf] * below, *np.asarray(drawn.levels), *[np.inf] * above]
                for low, high, path in zip(edges, edges[1:], drawn.get_paths(), strict=False):
                    yield _Series(f"contour from {low:g} to {high:g}", path.vertices)
        elif (values := drawn.get_array()) is None or isinstance(drawn, PathCollection):
            continue
        elif isinstance(drawn, QuadMesh):
            at = np.asarray(drawn.get_coordinates())
            if values.size != at[..., 0].size:  # Else the values are of the corners.
                at = (at[:-1, :-1] + at[1:, :-1] + at[:-1, 1:] + at[1:, 1:]) / 4
            yield _Series(drawn.get_label(), at, values=values)
        elif values.size == len(drawn.get_paths()) and drawn.get_transform() == ax.transData:
            middles = [np.unique(path.vertices, axis=0).mean(axis=0) for path in drawn.get_paths()]
            yield _Series(drawn.get_label(), middles, values=values)
        elif values.size == len(offsets := np.asarray(drawn.get_offsets())):  # hexbin
            yield _Series(drawn.get_label(), offsets, values=values)
    for image in ax.images:
        if (values := image.get_array()) is not None and values.ndim == 2:
            left, right, bottom, top = image.get_extent()
            x = np.linspace(left, right, 2 * values.shape[1] + 1)[1::2]
            y = np.linspace(bottom, top, 2 * values.shape[0] + 1)[1::2]
            grid = np.meshgrid(x, y[::-1] if image.origin == "upper" else y)
            yield _Series(image.get_label(), np.stack(grid, axis=-1), values=values)
