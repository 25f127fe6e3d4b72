"""Pictures for a phone, laid out as for a journal's narrow column."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.text import Text
from PIL import Image

from fatiguekit.display.figures.page import SMALLEST_TEXT, Page
from fatiguekit.display.figures.redraw import data_artists
from fatiguekit.display.figures.sheet import Sheet

PHONE = Page(width=90, dpi=180)


class PhonePictures:
    """Laying out takes most of a picture's time, so it is done once for each frame.

    The frame is the axes, labels and legends. While it stays the same, only the data are drawn.
    """

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._frame: object = None

    def draw(self, values: dict[str, Any], frame: object = None) -> Image.Image:
        """`frame` is anything that is equal for equal frames, or None if that is not known."""
        with PHONE.styled():
            if frame is None or frame != self._frame:
                self._frame = None
                figure = self._lay_out(values, keep_frame=frame is not None)
                self._frame = frame
            else:
                figure = self._same_layout(values)
                self._canvas.restore_region(self._background)
            for ax in figure.axes if frame is not None else []:
                for artist in sorted(data_artists(ax), key=Artist.get_zorder):
                    artist.draw(self._canvas.get_renderer())
        return Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")

    def _lay_out(self, values: dict[str, Any], keep_frame: bool) -> Any:
        figure: Any = self._sheet.build(values, PHONE)[0]
        figure.set_dpi(PHONE.dpi)
        for ax in figure.axes:
            for artist in data_artists(ax):
                artist.set_animated(keep_frame)  # Leaves it out of the next draw.
        self._canvas = figure.canvas
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(figure.bbox)
        return figure

    def _same_layout(self, values: dict[str, Any]) -> Any:
        model = self._canvas.figure
        figure, axes = self._sheet.at_width(model.get_figwidth()).blank()
        figure.set(dpi=PHONE.dpi, size_inches=model.get_size_inches())
        self._sheet.draw(axes, values)
        for ax, placed in zip(figure.axes, model.axes, strict=True):
            ax.set(position=placed.get_position(), xlim=placed.get_xlim(), ylim=placed.get_ylim())
            for text in (text for artist in data_artists(ax) for text in artist.findobj(Text)):
                text.set_fontsize(max(float(text.get_fontsize()), SMALLEST_TEXT))
        return figure
