"""A drawing with controls, a live read-out, reset and save."""

import inspect
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Self

import ipywidgets as widgets

from fatiguekit.checks import require, require_choice
from fatiguekit.display.figures.exporting import export_figure
from fatiguekit.display.figures.numbers import plotted_numbers
from fatiguekit.display.figures.page import PRINT_DPI, Page
from fatiguekit.display.figures.redraw import Redrawer
from fatiguekit.display.figures.sheet import FORMATS, Sheet, picture_bytes, require_formats
from fatiguekit.display.widgets.controls import Choice, Slider
from fatiguekit.display.widgets.markup import findings, message_bar, paragraph
from fatiguekit.display.widgets.panel import (
    WIDEST,
    button,
    control_grid,
    format_menu,
    picture_box,
    recorded_warnings,
    warning_lines,
)
from fatiguekit.display.widgets.still import StillCopy, View
from fatiguekit.display.widgets.stops import Stops, stops_of
from fatiguekit.io.export import csv_bytes, free_path
from fatiguekit.io.staging import replace_files
from fatiguekit.io.versions import versions_text


class Explorer:
    """What `Drawing.explore` returns. As a cell's last line it shows itself.

    `picture` (PNG) and `readout` are those of the last possible setting; `message` holds the
    warnings, or the reason why the present setting is impossible. `experiments` holds the whole
    setting of each button that `offer` has added.
    """

    def __init__(self, sheet: Sheet, controls: Mapping[str, Slider | Choice]) -> None:
        self.sheet, self._controls = sheet, dict(controls)
        self._redrawer = Redrawer(sheet)
        self._start = _defaults(sheet, controls)
        self._inputs = {
            name: control._widget(name, self._start[name]) for name, control in controls.items()
        }
        self.experiments: dict[str, dict[str, Any]] = {}
        self._paused = False
        self._error: Exception | None = None
        self.picture, self.readout, self.message = b"", "", ""
        self.widget = self._assemble()
        self._still = StillCopy(self.widget, "sliders", self._view)
        self._refresh()
        if self._error:
            raise self._error

    @property
    def values(self) -> dict[str, Any]:
        """The present setting of each control."""
        return {name: field.value for name, field in self._inputs.items()}

    @property
    def is_possible(self) -> bool:
        """Whether the picture is of the present setting."""
        return self._error is None

    @property
    def frame(self) -> object:
        """Equal for pictures with the same axes, labels and legends; None if that is not known."""
        return self._redrawer.frame

    def stops(self, pictures: int, fewest: int, most: int) -> dict[str, Stops]:
        """Values of each control, with those of the experiments. The sliders share `pictures`."""
        sliders = sum(isinstance(control, Slider) for control in self._controls.values())
        steps = min(max(pictures // max(sliders, 1), fewest), most)
        settings = [self.values, *self.experiments.values()]
        return {
            name: stops_of(control, self._inputs[name], [each[name] for each in settings], steps)
            for name, control in self._controls.items()
        }

    def set(self, **values: Any) -> None:
        """Move controls from code, and redraw once."""
        self._check(values)
        self._paused = True
        try:
            for name, value in values.items():
                self._inputs[name].value = value
        finally:
            self._paused = False
        self._refresh()

    def offer(self, experiments: Mapping[str, Mapping[str, Any]]) -> Self:
        """Add a button for each named setting. A control that it leaves out goes to its start.

        The site and the slides offer the same buttons. The explorer is returned, to show itself.
        """
        for title, values in experiments.items():
            if not isinstance(title, str) or not isinstance(values, Mapping):
                raise ValueError(
                    f"experiments holds {title!r}: {values!r}; it must pair a name with a setting, "
                    'as in {"No mean": dict(mean=0)}'
                )
            self._check(values)
        for title, values in experiments.items():
            reached = {
                name: self._controls[name]._reach(self._inputs[name], name, value)
                for name, value in values.items()
            }
            self.experiments[title] = self._start | reached
        self._buttons.children = [
            button(title, lambda _, setting=setting: self.set(**setting))  # type: ignore[misc]
            for title, setting in self.experiments.items()
        ]
        self._mark_experiment()
        return self

    def reset(self) -> None:
        """Return every control to its start."""
        self.set(**self._start)

    def save(
        self, folder: str | PathLike[str] = "saved_views", *, formats: Sequence[str] = ("png",)
    ) -> Path:
        """Write the view under a new name: pictures, numbers (.csv) and setting (.txt).

        formats: any of "png", "pdf" and "svg". The path of the last is returned.
        """
        kinds = require_formats(formats)
        figure, readout = self.sheet.build(self.values)
        suffixes = [f".{kind}" for kind in (*FORMATS, "txt")]
        path = free_path(Path(folder).expanduser() / f"{self._name}.csv", *suffixes)
        files = {path.with_suffix(f".{kind}"): picture_bytes(figure, kind) for kind in kinds}
        files[path] = csv_bytes(plotted_numbers(figure))
        setting = [
            f"{self._controls[name]._title}: {name} = {value!r}"
            for name, value in self.values.items()
        ]
        record = "\n".join([*setting, "", readout, "", versions_text()])
        replace_files(files | {path.with_suffix(".txt"): record.encode()})
        return path.with_suffix(f".{kinds[-1]}")

    def export(
        self,
        path: str | PathLike[str],
        *,
        width: float | None = None,
        dpi: float = PRINT_DPI,
        font: str | None = None,
        overwrite: bool = False,
    ) -> Path:
        """Write the figure at the present setting, as `Drawing.export` does."""
        return export_figure(self.sheet, self.values, path, Page(width, dpi, font), overwrite)

    @property
    def _name(self) -> str:
        return self.sheet.function.__name__.strip("<>")

    def _check(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            require_choice("control", name, self._controls)
            control = self._controls[name]
            if isinstance(control, Slider):
                require(name, value, at_least=control.low, at_most=control.high)
            else:
                require_choice(name, value, control._extremes())

    def _mark_experiment(self) -> None:
        """The button whose setting is the present one stands out."""
        for each, setting in zip(self._buttons.children, self.experiments.values(), strict=True):
            same = all(self._controls[k]._is_same(setting[k], v) for k, v in self.values.items())
            each.button_style = "primary" if same else ""

    def _assemble(self) -> Any:
        self._buttons = widgets.HBox(layout={"flex_flow": "row wrap"})
        self._buttons.add_class("fatiguekit-experiments")
        self._formats = format_menu()
        grid = control_grid(
            [(self._controls[name]._title, field) for name, field in self._inputs.items()],
            self._refresh,
            [
                button("Reset", lambda _: self.reset()),
                button("Save view", self._save_clicked),
                self._formats,
            ],
        )
        self._image = picture_box()
        self._text = widgets.HTML()
        self._text.add_class("fatiguekit-readout")
        # The text comes last, so that a change in its height does not shake the picture.
        parts = [self._buttons, grid, self._image, self._text]
        box = widgets.VBox(parts, layout={"max_width": WIDEST})
        return box.add_class("fatiguekit-explorer")

    def _refresh(self, _: object = None) -> None:
        if self._paused:
            return
        with recorded_warnings() as caught:
            try:
                self.picture, self.readout = self._redrawer.render(self.values)
            except Exception as error:  # A callback's exception would vanish into the log.
                self._error = error
                kind = (
                    "Impossible setting" if isinstance(error, ValueError) else type(error).__name__
                )
                self.message = f"{kind}: {error}\nThe picture is of the last possible setting."
            else:
                self._error = None
                self.message = "\n".join(warning_lines(caught)[:3])
        self._image.value = self.picture
        self._mark_experiment()
        self._write(self.message)
        self._still.renew()

    def _save_clicked(self, _: object) -> None:
        try:
            path = self.save(formats=self._formats.value)
            self._write(f"Saved {path.as_posix()}, with its numbers and setting beside it.")
        except Exception as error:
            self._write(f"Not saved: {error}")

    def _write(self, message: str) -> None:
        readout = "" if self._error else findings(self.readout)
        self._text.value = readout + message_bar(message)

    def _view(self) -> View:
        setting = "; ".join(
            f"{control._title}: {control._shown(self._inputs[name].value)}"
            for name, control in self._controls.items()
        )
        words = self.readout or f"Explorer of {self._name}"
        return View(self.picture, paragraph(setting), self._text.value, words)

    def _ipython_display_(self) -> None:
        self._still.show()


def _defaults(sheet: Sheet, controls: Mapping[str, Slider | Choice]) -> dict[str, Any]:
    parameters = inspect.signature(sheet.function).parameters
    defaults = {name: p.default for name, p in parameters.items() if p.default is not p.empty}
    for name, control in controls.items():
        if name not in defaults:
            raise ValueError(
                f"control is {name!r}; it must be an argument of {sheet.function.__name__} that "
                f"has a default: {', '.join(defaults) or 'there is none'}"
            )
        if not isinstance(control, Slider | Choice):
            raise ValueError(f"{name} is {control!r}; it must be a Slider or a Choice")
    return {name: defaults[name] for name in controls}
