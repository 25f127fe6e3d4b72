"""A still copy of a widget, which is all that a saved notebook can keep of it.

The live widget and the copy are two outputs. The widget carries a style that hides the copy, so the
copy shows exactly when the widget cannot; the copy carries one that hides JupyterLab's error.
"""

import asyncio
from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from fatiguekit.display.widgets.markup import message_bar

_PAUSE = 0.4  # Seconds without a change before the copy is renewed, so that a drag stays quick.
_HIDE_DEAD_WIDGET = (
    "<style>.jp-OutputArea-child:has(+ .jp-OutputArea-child .fatiguekit-still)"
    ":not(:has(.fatiguekit-live)) {display: none}</style>"
)
# JupyterLab marks a widget whose kernel was restarted, and only its toolbar if it was shut down.
# That status changes at each move. A rule on it that ended in * would restyle the whole page.
_STOPPED = (
    ".fatiguekit-live.jupyter-widgets-disconnected",
    ".jp-NotebookPanel-toolbar:has(.jp-Notebook-ExecutionIndicator[data-status=unknown])"
    " ~ .jp-Notebook .fatiguekit-live",
)
_WHEN_STOPPED = ".fatiguekit-live > * {opacity: var(--fatiguekit-opacity, 1)}" + "".join(
    f" {box} {{--fatiguekit-opacity: 0.35; pointer-events: none}} "
    f"{box}::before {{all: unset; font-weight: 600; content: "
    "'Python has stopped, so these controls do nothing. Choose Run ▸ Run All Cells.'}"
    for box in _STOPPED
)
_WHEN_BEHIND = (
    "font-weight: 600; content: 'This page was reloaded, so saving would keep an older picture. "
    "Run this cell again before you save.'"
)
_HOW_TO_WAKE = "This is a still picture. To use the {}, choose Run ▸ Run All Cells in JupyterLab."


@dataclass(frozen=True)
class View:
    """What a widget shows now: a PNG, the HTML above and below it, and the same in plain words."""

    picture: bytes
    above: str
    below: str
    words: str


class StillCopy:
    """Shows a widget with its copy, and keeps the copy up to date."""

    def __init__(self, widget: Any, kind: str, view: Callable[[], View]) -> None:
        self._widget, self._kind, self._view = widget, kind, view
        self._class = f"fatiguekit-still-{widget.model_id}"
        self._shown: list[Any] = []
        self._timer: asyncio.TimerHandle | None = None
        self._renewals = 0
        self._style = widgets.HTML(self._hiding_style(), layout={"display": "none"})
        widget.children += (self._style,)
        widget.add_class("fatiguekit-live")

    def show(self) -> None:
        display(self._widget._repr_mimebundle_() | {"text/plain": ""}, raw=True)
        self._shown.append(display(self._bundle(), raw=True, display_id=True))

    def renew(self) -> None:
        """Bring the copy up to date, once the changes have paused."""
        if self._timer:
            self._timer.cancel()
        if not any(self._shown):
            return
        try:
            self._timer = asyncio.get_running_loop().call_later(_PAUSE, self._update)
        except RuntimeError:  # This kernel has no event loop to wait in.
            self._update()

    def _update(self) -> None:
        self._renewals += 1
        for handle in self._shown:
            handle.update(self._bundle(), raw=True)
        self._style.value = self._hiding_style()

    def _hiding_style(self) -> str:
        """A reloaded page takes no update of an output, so a copy that is behind says so."""
        copy = f".{self._class}"
        behind = f"{copy}:not(.fatiguekit-renewal-{self._renewals})"
        return (
            f"<style>{copy}, {copy} > * {{display: none}} {behind} {{display: block}} "
            f"{behind}::before {{{_WHEN_BEHIND}}} {_WHEN_STOPPED}</style>"
        )

    def _bundle(self) -> dict[str, str]:
        view = self._view()
        png = b64encode(view.picture).decode()
        image = f'<img src="data:image/png;base64,{png}" alt="The last picture">' if png else ""
        note = message_bar(_HOW_TO_WAKE.format(self._kind), problem=False)
        parts = _HIDE_DEAD_WIDGET + note + view.above + image + view.below
        classes = f"fatiguekit-still {self._class} fatiguekit-renewal-{self._renewals}"
        html = f'<div class="{classes}">{parts}</div>'
        return {"text/html": html, "text/plain": view.words} | ({"image/png": png} if png else {})
