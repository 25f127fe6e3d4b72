"""Fast redrawing: keep a figure's frame as pixels, and draw only the data on top of it.

The frame is the axes, ticks, labels, titles and legends. If the drawing function changes any of
these, or styles them in a way that wiping would not undo, the figure is built anew.
"""

from collections.abc import Callable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.patches import Patch, Polygon, StepPatch

from fatiguekit.display.figures.looks import legend_look, look, styling
from fatiguekit.display.figures.sheet import Sheet, canvas_png, freeze_layout
from fatiguekit.display.figures.style import styled


class _LegendMemory:
    """Making a legend costs as much as a whole redraw, so one that has not changed is kept."""

    def __init__(self) -> None:
        self.key: object = None
        self.legend: Legend | None = None
        self.as_made: object = None

    def recall(
        self, axes: list[Axes], args: tuple, options: dict, make: Callable[..., Legend]
    ) -> Legend:
        entries = [ax.get_legend_handles_labels() for ax in axes]
        given = [each for nest in (*args, options.get("handles", ())) for each in nest]
        labels = [each.get_label() for each in given if hasattr(each, "get_label")]
        key = repr(look([entries, args, labels, list(options.items())]))
        if self.legend is None or key != self.key or legend_look(self.legend) != self.as_made:
            self.key, self.legend = key, make(*args, **options)
            self.as_made = legend_look(self.legend)
        return self.legend


class _ReusedAxes(Axes):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._memory = _LegendMemory()

    def legend(self, *args: Any, **options: Any) -> Legend:
        self.legend_ = self._memory.recall([self], args, options, super().legend)
        return self.legend_

    def add_patch(self, p: Patch) -> Patch:
        """Straight edges end at their corners; matplotlib would search each one for a bulge."""
        if not isinstance(p, Polygon | StepPatch) or p.is_transform_set():
            return super().add_patch(p)
        self.add_artist(p)
        self.update_datalim(p.get_path().vertices)
        return p


class _ReusedFigure(Figure):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._memory = _LegendMemory()

    def legend(self, *args: Any, **options: Any) -> Legend:
        # Only a figure's first legend is remembered; a second one forces a rebuild.
        if self.legends:
            return super().legend(*args, **options)
        self.legends = [self._memory.recall(self.axes, args, options, super().legend)]
        return self.legends[0]


class Redrawer:
    """Turns values into a PNG, reusing the frame of the last picture where it can.

    `frame` is equal for pictures with equal frames, or None if that is not known.
    """

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.frame: object = None
        self.rebuilds = 0

    def render(self, values: dict[str, Any]) -> tuple[bytes, str]:
        """The picture and the read-out."""
        with styled():
            readout = None if self.frame is None else self._redraw(values)
            if readout is None:
                readout = self._rebuild(values)
            renderer = self._canvas.get_renderer()
            for ax in self._figure.axes:
                for artist in sorted(data_artists(ax), key=Artist.get_zorder):
                    artist.draw(renderer)
        return canvas_png(self._canvas), readout

    @property
    def _canvas(self) -> Any:
        return self._figure.canvas

    def _redraw(self, values: dict[str, Any]) -> str | None:
        self._figure.legends = []
        for ax in self._axes:
            _wipe(ax)
        readout = self._sheet.draw(self._axes, values)
        is_unstyled = styling(self._figure, self._axes) == self._unstyled
        if not is_unstyled or _frame_of(self._figure) != self.frame:
            return None
        self._canvas.restore_region(self._background)
        return readout

    def _rebuild(self, values: dict[str, Any]) -> str:
        figure, axes = self._sheet.blank(_ReusedFigure, _ReusedAxes)
        self.frame, self._unstyled = None, styling(figure, axes)
        readout = self._sheet.draw(axes, values)
        is_unstyled = styling(figure, axes) == self._unstyled
        freeze_layout(figure)
        self._figure, self._axes = figure, axes
        self.rebuilds += 1
        data = [artist for ax in figure.axes for artist in data_artists(ax)]
        for artist in data:
            artist.set_animated(True)  # Leaves it out of the next draw.
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(figure.bbox)
        # Colour bars, insets, twins and images cannot be wiped and drawn again.
        plain = is_unstyled and not any(ax.child_axes or ax.images for ax in axes)
        self.frame = _frame_of(figure) if plain else None
        return readout


def data_artists(ax: Axes) -> list[Artist]:
    groups = (ax.collections, ax.patches, ax.lines, ax.texts, ax.artists, ax.tables)
    data = {artist for group in groups for artist in group}
    return [artist for artist in ax.get_children() if artist in data]


def _wipe(ax: Axes) -> None:
    """Like `ax.clear()`, which is slow because it also throws away the ticks."""
    for artist in [*data_artists(ax), *ax.images]:
        artist.remove()
    ax.containers.clear()
    ax.legend_ = None
    ax.set_prop_cycle(None)
    for place in ("left", "center", "right"):
        if ax.get_title(place):
            ax.set_title("", loc=place)
    ax.set_axis_on()
    ax.set_aspect("auto")
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set_text("")
        if not _has_grid(axis):
            axis.grid(True)
    ax.set_autoscale_on(False)
    ax.set_xscale("linear")
    ax.set_yscale("linear")
    ax.viewLim.intervalx = ax.viewLim.intervaly = (0, 1)
    ax.relim()
    ax.set_autoscale_on(True)


def _has_grid(axis: Any) -> bool:
    return bool(axis.get_tick_params()["gridOn"])


def _frame_of(figure: Figure) -> object:
    def scale(axis: Any) -> object:
        ticks, minor = axis.get_majorticklocs(), axis.get_minor_locator()()
        marks = axis.get_major_formatter().format_ticks(ticks)
        small = type(axis.get_minor_formatter()), list(minor)
        return axis.get_scale(), axis.get_label_text(), list(ticks), marks, small, _has_grid(axis)

    def placed(legend: Legend | None) -> object:
        # One that looks for the best place moves with the data.
        return legend and (legend, legend_look(legend), legend.get_window_extent().bounds)

    panels = [
        (
            (ax.get_xlim(), ax.get_ylim(), ax.get_aspect(), ax.axison, placed(ax.get_legend())),
            (scale(ax.xaxis), scale(ax.yaxis), len(ax.child_axes), len(ax.images)),
            [ax.get_title(place) for place in ("left", "center", "right")],
        )
        for ax in figure.axes
    ]
    return panels, [(legend, legend_look(legend)) for legend in figure.legends]
