"""Fitting a figure to a printed width: its text keeps its size, so the rest has to give way."""

import re
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation

from fatiguekit.display.figures.lettering import box_of
from fatiguekit.display.figures.page import SMALLEST_TEXT

SQUEEZE = 0.7  # A panel may shrink to this share of its width before the panels are stacked.
_TALLEST = 9.0  # inches: a journal's page, less a caption
_FLATTEST = 0.72  # Share of its height that a narrowed panel keeps.
_WORD = re.compile(r"(?:\$[^$]*\$|\S)+")


def arrange(
    shape: tuple[int, int], size: tuple[float, float], inches: float
) -> tuple[tuple[int, int], float]:
    """Rows and columns of panels that suit a width, and the height that they need."""
    rows, columns = shape
    count, panel_width, panel_height = rows * columns, size[0] / columns, size[1] / rows
    fitting = int(np.clip(inches // (SQUEEZE * panel_width), 1, columns))
    for across in range(fitting, columns + 1):
        down = ceil(count / across)
        scale = inches / across / panel_width
        # A stacked panel that grows wider need not grow taller.
        height = (
            down * panel_height * max(scale if across == columns else min(scale, 0.8), _FLATTEST)
        )
        if height <= _TALLEST:
            break
    return (down, ceil(count / down)), height


def fit_text(figure: Figure) -> None:
    """Raise small text, break long labels, and move the legends that no longer have room."""
    for text in figure.findobj(Text):
        text.set_fontsize(max(float(text.get_fontsize()), SMALLEST_TEXT))
    legends = {ax: legend for ax in figure.axes if (legend := ax.get_legend())}
    # Judged with the legends left out, since a wide one would squeeze its own panel.
    for legend in legends.values():
        legend.set_in_layout(False)
    for legend in list(figure.legends):
        if legend.get_window_extent().width > figure.bbox.width or _beside_the_panels(legend):
            _move_below(legend, figure)
    for _ in range(2):  # Broken labels change the panels, and so the room for labels.
        _lay_out(figure)
        for ax in figure.axes:
            _break_labels(ax)
            _slant_crowded_ticks(ax)
    _lay_out(figure)
    for ax, legend in legends.items():
        if _is_in_the_way(legend, ax):
            _move_below(legend, ax)
        else:
            legend.set_in_layout(True)
    _lay_out(figure)


def _lay_out(figure: Figure) -> None:
    """Place the panels, at a fraction of the cost of a drawing."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    for ax in figure.axes:
        ax.apply_aspect()


def repeat_labels(axes: list[Axes], columns: int) -> None:
    """Give each panel the labels that it shared with its row and column, `columns` to a row."""
    for place, ax in enumerate(axes):
        first_of_row, last_of_column = axes[place - place % columns], axes[place::columns][-1]
        if not ax.get_ylabel() and ax.get_ylim() == first_of_row.get_ylim():
            ax.set_ylabel(first_of_row.get_ylabel())
        if not ax.get_xlabel() and ax.get_xlim() == last_of_column.get_xlim():
            ax.set_xlabel(last_of_column.get_xlabel())


def _slant_crowded_ticks(ax: Axes) -> None:
    low, high = sorted(ax.get_xlim())
    labels = [text for text in ax.get_xticklabels() if low <= text.get_position()[0] <= high]
    boxes = [box_of(text) for text in labels if text.get_text()]
    if any(left.fully_overlaps(right) for left, right in pairwise(boxes)):
        for text in ax.get_xticklabels():
            text.set(rotation=35, horizontalalignment="right", rotation_mode="anchor")


def _break_labels(ax: Axes) -> None:
    panel, page = ax.bbox, ax.figure.bbox
    cell = ax.get_position(original=True).transformed(ax.figure.transFigure)
    title = ax.get_title("left")
    for text in (child for child in ax.get_children() if isinstance(child, Text)):
        if title and text.get_text() == title:
            _break_line(text, min(cell.x1 + 0.02 * page.width, page.x1) - panel.x0)
    _break_line(ax.xaxis.label, min(1.12 * cell.width, page.width))
    middle = (panel.y0 + panel.y1) / 2
    _break_line(ax.yaxis.label, min(1.2 * cell.height, 1.92 * min(middle, page.y1 - middle)))


def _break_line(text: Any, room: float) -> None:
    """Put line breaks between words, never inside a formula, until the text fits."""

    def length() -> float:
        box = box_of(text)
        return float(box.height if text.get_rotation() == 90 else box.width)

    if not text.get_text() or length() <= room:
        return
    lines: list[str] = []
    for word in _WORD.findall(text.get_text()):
        text.set_text(longer := f"{lines[-1]} {word}" if lines else word)
        if lines and length() <= room:
            lines[-1] = longer
        else:
            lines.append(word)
    text.set_text("\n".join(lines))


def _beside_the_panels(legend: Legend) -> bool:
    """Whether a figure's legend stands at its left or right edge, and not in a row of its own."""
    box, page = legend.get_window_extent(), legend.figure.bbox
    return abs(box.x0 + box.x1 - page.width) > 0.1 * page.width and box.height > box.width / 6


def _is_in_the_way(legend: Legend, ax: Axes) -> bool:
    """Whether a legend covers its panel's data or text, or takes width from the panel."""
    box = legend.get_window_extent()
    if box.x0 < ax.bbox.x0 - 2 or box.x1 > ax.bbox.x1 + 2:
        return True
    if box.y1 < ax.bbox.y0:  # Its gap was set as a share of a panel that has changed its height.
        return True
    lines = [line for line in ax.lines if line.get_transform() == ax.transData]
    dots = [line for line in lines if line.get_linestyle() == "None"]
    points = [line.get_xydata() for line in dots]
    points += [each.get_offsets() for each in ax.collections if isinstance(each, PathCollection)]
    bars = [bar for each in ax.containers if isinstance(each, BarContainer) for bar in each]
    inner = box.padded(-1)
    return (
        any(inner.count_contains(ax.transData.transform(each)) for each in points if np.size(each))
        or any(
            _on_page(line).intersects_bbox(inner, filled=False)
            for line in lines
            if line not in dots and np.size(line.get_xydata())
        )
        or any(inner.overlaps(box_of(text)) for text in ax.texts if text.get_text())
        or any(inner.overlaps(bar.get_window_extent()) for bar in bars)
    )


def _on_page(line: Any) -> Path:
    """A line in pixels, without the points that a logarithmic axis cannot show."""
    return line.get_transform().transform_path(line.get_path()).cleaned(remove_nans=True)


def _move_below(legend: Legend, owner: Any) -> None:
    """Make the legend anew under its panel or its figure, in as many columns as fit."""
    figure: Any = legend.figure
    entries = _entries(legend)
    look = {"title": legend.get_title().get_text() or None, "columnspacing": 1.2}
    legend.remove()
    place: dict[str, Any]
    if owner is figure:
        place, room = {"loc": "outside lower center"}, 0.98 * figure.bbox.width
    else:
        cell = owner.get_position(original=True).transformed(figure.transFigure)
        below = (owner.get_tightbbox().y0 - owner.bbox.y0) / figure.dpi
        under_labels = owner.transAxes + ScaledTranslation(0, below, figure.dpi_scale_trans)
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under_labels}
        look["borderaxespad"], room = 0.2, cell.width
    for columns in range(len(entries[1]), 0, -1):
        moved = owner.legend(*entries, ncols=columns, **place, **look)
        if moved.get_window_extent().width <= room or columns == 1:
            break
        moved.remove()
    if excess := max(moved.get_window_extent().width - room, 0):
        widest = max(box_of(text).width for text in moved.get_texts())
        for text in moved.get_texts():
            _break_line(text, widest - excess)
    figure.set_figheight(figure.get_figheight() + _added_height(moved, owner))


def _entries(legend: Legend) -> tuple[list[Any], list[str]]:
    """Handles and labels. A legend keeps only a part of a compound entry, like error bars."""
    panels = [legend.axes] if legend.axes else legend.figure.axes
    compound = {each.get_label(): each for ax in panels for each in ax.containers}
    labels = [text.get_text() for text in legend.get_texts()]
    kept = zip(labels, legend.legend_handles, strict=True)
    return [compound.get(label, handle or Line2D([], [], lw=0)) for label, handle in kept], labels


def _added_height(legend: Legend, owner: Any) -> float:
    """Inches for a moved legend; the panels of a row share them."""
    spec = owner.get_subplotspec() if isinstance(owner, Axes) else None
    sharing = spec.get_topmost_subplotspec().get_gridspec().ncols if spec else 1
    return float(legend.get_window_extent().height / legend.figure.dpi / sharing)
