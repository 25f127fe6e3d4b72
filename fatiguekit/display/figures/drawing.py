"""One plain drawing function serves the static figure, the exported files and the sliders."""

import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from IPython.display import Markdown, display
from matplotlib.figure import Figure

from fatiguekit.checks import require_choice
from fatiguekit.display.figures.exporting import export_figure
from fatiguekit.display.figures.folder import FigureFolder
from fatiguekit.display.figures.numbers import plotted_numbers
from fatiguekit.display.figures.page import PRINT_DPI, Page
from fatiguekit.display.figures.sheet import Sheet, screen_picture
from fatiguekit.display.widgets.controls import Choice, Slider
from fatiguekit.display.widgets.explorer import Explorer
from fatiguekit.display.widgets.markup import inert_markdown

_BASES = ("computed", "assumed", "schematic")


class Shown(NamedTuple):
    figure: Figure
    numbers: pd.DataFrame | None
    sheet: Sheet
    values: dict[str, Any]


# What this kernel has shown, for the tests and the static pages. A re-run cell replaces its entry.
shown_figures: dict[str, Shown] = {}
shown_explorers: dict[tuple[str, ...], Explorer] = {}
# Set by `fatiguekit figures`, before a notebook's first cell.
folder: FigureFolder | None = None


@dataclass(frozen=True)
class Drawing:
    """What `@drawing` makes of a function."""

    _sheet: Sheet
    _last_shown: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __call__(self, axes: Any, *args: Any, **values: Any) -> str | None:
        """Draw on axes of your own, or on a panel of another drawing."""
        return self._sheet.function(axes, *args, **values)

    def figure(self, **values: Any) -> Figure:
        """A new matplotlib figure, to change or save as you like."""
        return self._sheet.build(values)[0]

    def export(
        self,
        path: str | PathLike[str],
        *,
        width: float | None = None,
        dpi: float = PRINT_DPI,
        font: str | None = None,
        values: Mapping[str, Any] | None = None,
        overwrite: bool = False,
    ) -> Path:
        """Write the figure as PNG, PDF or SVG, by the suffix of `path`.

        width: in mm. Text is then at least 7 pt, and panels and legends move to make room.
        font: the name of an installed font.
        values: arguments for the drawing function; the rest stay as it was last shown.
        """
        arguments = self._last_shown | dict(values or {})
        return export_figure(self._sheet, arguments, path, Page(width, dpi, font), overwrite)

    def show(
        self,
        name: str,
        basis: str,
        caption: str,
        *,
        values: Mapping[str, Any] | None = None,
        numbers: pd.DataFrame | None = None,
        title: str | None = None,
    ) -> None:
        """Show the figure with its caption; `fatiguekit figures` writes it under `name`.

        basis: "computed" from the paper's numbers, "assumed" if an input is ours, or "schematic".
        values: arguments for the drawing function.
        numbers: the table to export, in place of the one read off the plot.
        title: what the caption starts with, in place of "Figure N of the paper" or "Added figure".
        """
        require_choice("basis", basis, _BASES)
        if not re.fullmatch(r"\w[\w-]*", name):
            raise ValueError(f"name is {name!r}; it must be letters, digits, _ and - only")
        figure = self.figure(**(values or {}))
        self._last_shown.clear()
        self._last_shown.update(values or {})
        if numbers is None and basis != "schematic":
            numbers = plotted_numbers(figure)
        shown_figures[name] = Shown(figure, numbers, self._sheet, dict(values or {}))
        if folder:
            folder.write(name, self._sheet, self._last_shown, figure, numbers)
            return
        if title is None:
            paper = re.fullmatch(r"fig(\d+)", name)
            title = f"Figure {int(paper[1])} of the paper" if paper else "Added figure"
        picture = b64encode(screen_picture(figure)).decode()
        display(
            {"image/png": picture, "text/plain": title},
            metadata={"image/png": {"alt": caption}, "figure": {"name": name, "basis": basis}},
            raw=True,
        )
        display(Markdown(inert_markdown(f"**{title}** ({basis}). {caption}")))

    def explore(self, **controls: Slider | Choice) -> Explorer:
        """The figure with a control for each named argument of the drawing function."""
        explorer = Explorer(self._sheet, controls)
        shown_explorers[(explorer._name, *controls)] = explorer
        return explorer


def drawing(
    panels: int | tuple[int, int] | str = 1,
    size: tuple[float, float] = (6.0, 3.8),
    *,
    widths: Sequence[float] | None = None,
    heights: Sequence[float] | None = None,
) -> Callable[[Callable[..., str | None]], Drawing]:
    """Decorate `function(axes, **parameters)`, which draws and may return a line of text.

    panels: a number in one row, (rows, columns), or a mosaic such as "AB;AC". The function gets
    one Axes or a flat list of them. size: in inches. widths, heights: ratios of the panels.
    """
    if callable(panels):
        raise ValueError("panels is a function; write @fk.drawing() with its brackets")
    return lambda function: Drawing(Sheet(function, panels, size, widths, heights))
