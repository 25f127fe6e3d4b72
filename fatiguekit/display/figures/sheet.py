"""Figures with their panels, made without pyplot so that nothing global changes."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from fatiguekit.checks import require_choice
from fatiguekit.display.figures.page import Page
from fatiguekit.display.figures.reflow import arrange, fit_text, repeat_labels
from fatiguekit.display.figures.style import SCREEN_DPI, styled

# Dates and version numbers would make two runs differ.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
FORMATS = tuple(_METADATA)
_MARGIN = 0.02  # inches
_MOST_PASSES, _MOST_CUT = 4, 0.02  # of the page, in one pass
AS_DRAWN = Page()
SCREEN = Page(dpi=SCREEN_DPI)


@dataclass(frozen=True)
class Sheet:
    """A drawing function with the size and panels of its figure.

    `count` is the number of panels, where they do not fill their last row.
    """

    function: Callable[..., str | None]
    panels: int | tuple[int, int] | str
    size: tuple[float, float]
    widths: Sequence[float] | None
    heights: Sequence[float] | None
    count: int | None = None

    def blank(
        self, figure_class: type[Figure] = Figure, axes_class: type[Axes] = Axes
    ) -> tuple[Figure, list[Axes]]:
        figure = figure_class(figsize=self.size, dpi=SCREEN_DPI, layout="constrained")
        FigureCanvasAgg(figure)
        options: dict[str, Any] = {
            "width_ratios": self.widths,
            "height_ratios": self.heights,
            "subplot_kw": {"axes_class": axes_class},
        }
        if isinstance(self.panels, str):
            named = figure.subplot_mosaic(self.panels, **options)
            return figure, [named[letter] for letter in sorted(named)]
        axes = list(figure.subplots(*self._shape, squeeze=False, **options).flat)
        for spare in axes[self._count :]:
            spare.remove()
        return figure, axes[: self._count]

    def draw(self, axes: list[Axes], values: dict[str, Any]) -> str:
        """Call the drawing function, and return its read-out."""
        readout = self.function(axes[0] if len(axes) == 1 else axes, **values)
        return "" if readout is None else str(readout)

    def build(self, values: dict[str, Any], page: Page = AS_DRAWN) -> tuple[Figure, str]:
        """A new figure with its read-out."""
        with page.styled():
            sheet = self.at_width(page.inches) if page.inches else self
            figure, axes = sheet.blank()
            readout = self.draw(axes, values)
            if sheet.panels != self.panels and not isinstance(self.panels, str):
                repeat_labels(axes, self._shape[1])
            if page.inches:
                fit_text(figure)
            freeze_layout(figure)
        return figure, readout

    @property
    def _mosaic_rows(self) -> list[str]:
        return inspect.cleandoc(str(self.panels)).replace(";", "\n").splitlines()

    @property
    def _shape(self) -> tuple[int, int]:
        if isinstance(self.panels, str):
            return len(self._mosaic_rows), len(self._mosaic_rows[0])
        return (1, self.panels) if isinstance(self.panels, int) else self.panels

    @property
    def _count(self) -> int:
        if isinstance(self.panels, str):
            return len(set("".join(self._mosaic_rows)) - {"."})
        return self.count or self._shape[0] * self._shape[1]

    def at_width(self, inches: float) -> "Sheet":
        (rows, columns), height = arrange(self._shape, self.size, inches)
        if (rows, columns) == self._shape:
            return replace(self, size=(inches, height))
        needed = ceil(self._count / columns)  # Fewer, where a mosaic's panel spans several cells.
        size = inches, height * needed / rows
        return Sheet(self.function, (needed, columns), size, None, None, self._count)


def freeze_layout(figure: Figure) -> None:
    """Place the panels once: the layout would otherwise creep at each later draw."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        if any(ax.get_aspect() != "auto" for ax in figure.axes):
            _keep_on_the_page(figure, engine)
        for ax in figure.axes:
            # The solver's last digits differ from run to run, and would reach an SVG's bytes.
            corners, counted = ax.get_position(original=True).get_points(), ax.get_in_layout()
            ax.set_position(Bbox(corners.round(6)))
            ax.set_in_layout(counted)
    figure.set_layout_engine(None)


def _keep_on_the_page(figure: Figure, engine: Any) -> None:
    """Round a panel of fixed shape, one pass of the layout may leave too little room for labels."""
    page, low, high = figure.get_size_inches(), np.zeros(2), np.ones(2)
    for _ in range(_MOST_PASSES):
        start, end = figure.get_tightbbox().padded(_MARGIN).get_points() / page
        if start.min() >= 0 and end.max() <= 1:
            return
        low, high = low + np.clip(-start, 0, _MOST_CUT), high - np.clip(end - 1, 0, _MOST_CUT)
        engine.set(rect=(*low, *(high - low)))
        engine.execute(figure)


def require_formats(formats: Sequence[str]) -> list[str]:
    """One format or several, as a list."""
    kinds = [formats] if isinstance(formats, str) else list(formats)
    for kind in kinds or [""]:
        require_choice("formats", kind, FORMATS)
    return kinds


def screen_picture(figure: Figure) -> bytes:
    """A sheet's figure as a PNG for the notebook."""
    with styled():
        figure.canvas.draw()
    return canvas_png(figure.canvas)


def canvas_png(canvas: Any) -> bytes:
    """What is drawn now, packed for speed."""
    file = BytesIO()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture.save(file, "png", compress_level=1)
    return file.getvalue()


def picture_bytes(figure: Figure, file_format: str = "png", page: Page = AS_DRAWN) -> bytes:
    """A figure as the content of a file, the same on every run."""
    buffer = BytesIO()
    dpi = page.dpi
    if page.inches and file_format == "png":
        # A whole number of pixels, with the resolution that makes them exactly the width.
        dpi = (round(page.inches * dpi) + 1e-6) / page.inches
    with page.styled():
        figure.savefig(buffer, format=file_format, dpi=dpi, metadata=_METADATA[file_format])
    return buffer.getvalue()
