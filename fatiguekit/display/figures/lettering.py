"""The text that a figure really shows, and where it runs into trouble."""

from itertools import combinations
from typing import Any

from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

_GRAZE = 1.0  # pt. A text's box is a little larger than its ink.


def shown_texts(figure: Figure) -> list[Text]:
    """Every text that is drawn, found by drawing: an axis also keeps labels that it leaves out."""
    drawn: dict[Text, None] = {}
    figure.draw_without_rendering()  # Makes the ticks.
    texts = [
        text for text in figure.findobj(Text) if text.get_visible() and text.get_text().strip()
    ]
    for text in texts:
        vars(text)["draw"] = lambda renderer, text=text: drawn.setdefault(text)
    try:
        figure.draw_without_rendering()
    finally:
        for text in texts:
            vars(text).pop("draw", None)
    return [text for text in drawn if text.get_window_extent().width > 1]


def box_of(text: Text) -> Bbox:
    """Where the letters are, without an annotation's arrow."""
    return Text.get_window_extent(text)


def collisions(figure: Figure) -> list[str]:
    """In words, each text that leaves the page and each pair that overlaps."""
    margin = -_GRAZE * figure.dpi / 72
    boxes: dict[Any, Bbox] = {text: box_of(text).padded(margin) for text in shown_texts(figure)}
    found = [
        f"{text.get_text()!r} leaves the page"
        for text, box in boxes.items()
        if not all(figure.bbox.contains(*corner) for corner in box.corners())
    ]
    return found + [
        f"{first.get_text()!r} covers {second.get_text()!r}"
        for first, second in combinations(boxes, 2)
        # The upright boxes of slanted labels overlap even where their letters do not.
        if boxes[first].fully_overlaps(boxes[second]) and not _both_slanted(first, second)
    ]


def _both_slanted(first: Text, second: Text) -> bool:
    return first.get_rotation() == second.get_rotation() and first.get_rotation() % 90 != 0
