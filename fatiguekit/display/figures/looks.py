"""How a figure's frame looks, as values that can be compared."""

from functools import cache
from typing import Any, cast

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Tick
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.text import Text

_COMMON = "visible alpha zorder path_effects"
_OF_TEXT = "color fontproperties rotation horizontalalignment verticalalignment bbox_patch"
_OF_SHAPES = (
    "color facecolor edgecolor linewidth linestyle hatch marker markersize markerfacecolor "
    "markeredgecolor markeredgewidth fillstyle sizes"
)


@cache
def _getters(kind: Any) -> list[Any]:
    names = f"{_COMMON} {_OF_TEXT if issubclass(kind, Text) else _OF_SHAPES}".split()
    return [getattr(kind, f"get_{name}") for name in names if hasattr(kind, f"get_{name}")]


def look(item: Any) -> Any:
    """The colours, widths and fonts of an artist, or of a nest of artists and options."""
    if item is None or isinstance(item, str | float | int):
        return item
    if isinstance(item, Artist):
        return [look(get(item)) for get in _getters(cast(Any, type(item)))]
    if isinstance(item, list | tuple):
        return [look(part) for part in item]
    if isinstance(item, np.ndarray):
        return item.tolist()
    return hash(item) if isinstance(item, FontProperties) else item


def legend_look(legend: Legend) -> Any:
    """Of a legend, what can be changed after it is made."""
    texts = [legend.get_title(), *legend.get_texts()]
    shapes = [legend.get_frame(), *legend.legend_handles]
    return look([legend, texts, shapes]), [text.get_text() for text in texts]


def styling(figure: Figure, axes: list[Axes]) -> Any:
    """What stays set on a figure and its panels when their data are wiped off."""
    extras = len(figure.get_children()) - len(figure.legends)  # Such as a title or a colour bar.
    return look(figure.patch), extras, [_styling_of_panel(ax) for ax in axes]


def _styling_of_panel(ax: Any) -> Any:
    notes = set(ax.texts)
    titles = [text for text in ax.get_children() if isinstance(text, Text) and text not in notes]
    spines = [(spine, spine.get_position(), spine.get_bounds()) for spine in ax.spines.values()]
    found = look([ax, ax.patch, titles, spines])
    found += [ax.margins(), ax.get_anchor(), ax.get_adjustable(), ax.get_box_aspect()]
    found += [ax.get_frame_on(), ax.use_sticky_edges, ax.titleOffsetTrans.get_matrix()[1, 2]]
    for axis in (ax.xaxis, ax.yaxis):
        found += look([axis, axis.label, axis.labelpad, axis.get_label_position()])
        major = axis.get_tick_params("major") | {"gridOn": None}  # Wiping brings the grid back.
        found += [axis.have_units(), major, axis.get_tick_params("minor")]
        # Ticks are made as they are needed, so their number does not count.
        found.append({_tick_look(tick) for tick in axis.majorTicks})
    return found


def _tick_look(tick: Tick) -> str:
    label, line = tick.label1, tick.gridline
    font = hash(label.get_fontproperties()), label.get_color(), label.get_rotation()
    return repr((font, label.get_visible(), line.get_color(), line.get_linewidth()))
