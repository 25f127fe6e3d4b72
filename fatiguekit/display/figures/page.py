"""What a journal asks of a figure: its width, resolution and font."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager

from fatiguekit.checks import require
from fatiguekit.display.figures.style import styled

PRINT_DPI = 200
SMALLEST_TEXT = 7.0  # pt
_WIDTHS = (60.0, 600.0)  # mm. A narrower panel has no room for its labels at that size of text.
_MOST_PIXELS = 20_000  # across
_MM_PER_INCH = 25.4
_PRINT_STYLE = {
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.titlesize": 8,
    "legend.fontsize": 7.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "text.hinting": "no_hinting",  # Hinted text changes its width with the resolution.
}


@dataclass(frozen=True)
class Page:
    """`width` in mm, or None for the size on screen; `dpi` of a PNG; the name of a `font`."""

    width: float | None = None
    dpi: float = PRINT_DPI
    font: str | None = None

    def __post_init__(self) -> None:
        if self.width is not None and not _WIDTHS[0] <= require("width", self.width) <= _WIDTHS[1]:
            raise ValueError(
                f"width is {self.width}; it must be from {_WIDTHS[0]:g} to {_WIDTHS[1]:g} mm, "
                "such as 90 for one column or 190 for two"
            )
        require("dpi", self.dpi, at_least=50, at_most=round(_MOST_PIXELS / (self.inches or 10)))
        if self.font is not None:
            object.__setattr__(self, "font", _installed_font(self.font))

    @property
    def inches(self) -> float | None:
        return None if self.width is None else float(self.width) / _MM_PER_INCH

    @contextmanager
    def styled(self) -> Iterator[None]:
        """The one style with this page's sizes and font; needed both to draw and to save."""
        changes: dict[Any, Any] = {} if self.width is None else dict(_PRINT_STYLE)
        if self.font:
            changes |= {
                "font.family": [self.font, "DejaVu Sans"],  # For the letters that it lacks.
                "mathtext.fontset": "custom",
                "mathtext.fallback": "stixsans",
            }
            faces = {"rm": "", "sf": "", "cal": "", "it": ":italic", "bf": ":bold"}
            pattern = font_manager.FontProperties(family=[self.font]).get_fontconfig_pattern()
            family = str(pattern).partition(":")[0]
            changes |= {f"mathtext.{face}": family + look for face, look in faces.items()}
        with styled(), mpl.rc_context(changes) if changes else nullcontext():
            yield


@cache
def _installed_font(name: str) -> str:
    """The font's own spelling of its name, or ValueError: matplotlib would quietly use another."""
    manager = font_manager.fontManager

    def names() -> dict[str, str]:
        return {font.name.casefold(): font.name for font in manager.ttflist}

    if str(name).casefold() not in names():
        # matplotlib's list of fonts may be older than the font.
        for path in set(font_manager.findSystemFonts()) - {f.fname for f in manager.ttflist}:
            with suppress(OSError, RuntimeError, NotImplementedError):
                manager.addfont(path)
    known = names()
    if str(name).casefold() not in known:
        near = [known[key] for key in get_close_matches(str(name).casefold(), known, 3)]
        offered = ", ".join(dict.fromkeys([*near, "DejaVu Sans", "DejaVu Serif", "STIXGeneral"]))
        raise ValueError(f"font is {name!r}, which is not installed; these are: {offered}")
    return known[str(name).casefold()]
