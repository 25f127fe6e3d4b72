"""The one figure style. It holds only while we draw, whatever the user's own settings are."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from cycler import cycler

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#777777"
BLACK = "#000000"

SCREEN_DPI = 100
ON_SLIDES = "FATIGUEKIT_ON_SLIDES"  # Set for the kernels of a deck, whose letters are larger.

_SESSION_KEYS = {"backend", "backend_fallback", "interactive"}
_STYLE: dict[Any, Any] = {
    **{key: mpl.rcParamsDefault[key] for key in mpl.rcParamsDefault if key not in _SESSION_KEYS},
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY, BLACK]),
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "font.size": 9.5,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.6,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "lines.markersize": 5.5,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",  # Text stays text, which an editor can change.
    "svg.hashsalt": "fatiguekit",  # Otherwise the ids in an SVG are random.
}
_LARGE_LETTERS = {"font.size": 11.0, "axes.titlesize": 11.0, "legend.fontsize": 10.0}
if os.environ.get(ON_SLIDES):
    _STYLE |= _LARGE_LETTERS
_CHECKED_STYLE = dict(mpl.RcParams(_STYLE))


@contextmanager
def styled() -> Iterator[None]:
    """Apply the style inside a `with` block: `rc_context`, without checking each value again."""
    settings: Any = mpl.rcParams  # matplotlib keeps `_get` and `_set` stable for this use.
    before = {key: settings._get(key) for key in _CHECKED_STYLE}
    try:
        for key, value in _CHECKED_STYLE.items():
            settings._set(key, value)
        yield
    finally:
        for key, value in before.items():
            settings._set(key, value)
