"""What explorers and forms share: the grid of controls, and the warnings for the message bar."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import accumulate
from typing import Any

import ipywidgets as widgets
from PIL import Image

from fatiguekit.display.widgets.markup import paragraph

WIDEST = "960px"


def labelled(label: str, control: Any) -> Any:
    """A control under its label."""
    title = widgets.HTML(paragraph(label), layout={"margin": "0"})
    return widgets.VBox([title, control], layout={"justify_content": "flex-end"})


def button(text: str, action: Callable[[object], object], tooltip: str = "") -> Any:
    made = widgets.Button(
        description=text, tooltip=tooltip, layout={"width": "auto", "padding": "0 6px"}
    )
    made.on_click(action)
    return made


def control_grid(
    controls: Iterable[tuple[str, Any]], changed: Callable[[object], object], buttons: Sequence[Any]
) -> Any:
    """Each control under its label, in as many columns as fit, and then the buttons."""
    cells = []
    for label, control in controls:
        control.layout = widgets.Layout(width="auto", height="28px", margin="0")
        control.tooltip = label
        control.observe(changed, names="value")
        cells.append(labelled(label, control))
    if buttons:
        cells.append(widgets.HBox(list(buttons), layout={"align_items": "flex-end"}))
    columns = "repeat(auto-fill, minmax(215px, 1fr))"
    layout = {"grid_template_columns": columns, "grid_gap": "2px 14px", "margin": "0 0 6px"}
    return widgets.GridBox(cells, layout=layout)


def format_menu() -> Any:
    """What to write beside the PNG, which every viewer can open."""
    options = {"PNG": ("png",), "PDF": ("png", "pdf"), "SVG": ("png", "svg")}
    tooltip = "The figure's format; a PNG is always written too"
    menu = widgets.Dropdown(options=options, tooltip=tooltip, layout={"width": "66px"})
    return menu.add_class("fatiguekit-format")


def picture_box() -> Any:
    layout = {"max_width": "100%", "object_fit": "contain", "align_self": "flex-start"}
    return widgets.Image(format="png", layout=layout)


def stacked(pictures: Sequence[bytes]) -> bytes:
    """PNG pictures as one, each under the last."""
    if len(pictures) < 2:
        return b"".join(pictures)
    images = [Image.open(BytesIO(picture)) for picture in pictures]
    tops = [0, *accumulate(image.height for image in images)]
    whole = Image.new("RGB", (max(image.width for image in images), tops[-1]), "white")
    for image, top in zip(images, tops, strict=False):
        whole.paste(image, (0, top))
    whole.save(file := BytesIO(), "png")
    return file.getvalue()


@contextmanager
def recorded_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Record a model's warnings, each time, but not one library's deprecations in another."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        warnings.simplefilter("ignore", DeprecationWarning)
        yield caught


def warning_lines(caught: Iterable[warnings.WarningMessage]) -> list[str]:
    """Each different warning, once."""
    return list(dict.fromkeys(f"Warning: {warning.message}" for warning in caught))
