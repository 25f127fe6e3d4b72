"""A form's files and boxes: what they hold, and filling them from code or from a kept setup."""

import inspect
from collections.abc import Callable, Collection, Mapping
from io import BytesIO
from os import PathLike
from typing import Any

from fatiguekit.checks import require_choice
from fatiguekit.display.widgets.controls import Choice
from fatiguekit.display.widgets.number_box import Number
from fatiguekit.display.widgets.upload import FileRow, Upload


class FormInputs:
    """The part of a `Form` that a user fills in."""

    def __init__(self) -> None:
        self._files: dict[str, FileRow] = {}
        self._settings: dict[str, tuple[Number | Choice, Any]] = {}
        self._starts: dict[str, Any] = {}
        self._paused = False

    def _add_input(self, name: str, given: object, start: Any, changed: Callable[[], Any]) -> None:
        if isinstance(given, Upload):
            self._files[name] = FileRow(given, changed)
        elif isinstance(given, Number | Choice) and start is not inspect.Parameter.empty:
            box = given._widget(name, start)
            self._settings[name], self._starts[name] = (given, box), box.value
        else:
            raise ValueError(
                f"{name} is {given!r}; it must be an Upload or a Form, or else a Number or a "
                "Choice for an argument that has a default"
            )

    def _fill(self, values: Mapping[str, Any]) -> None:
        """All of the values or, if one is wrong, none."""
        for name in values:
            require_choice("input", name, [*self._files, *self._settings])
        checked = {name: self._checked(name, value) for name, value in values.items()}
        self._paused = True
        for name, value in checked.items():
            if name in self._files:
                self._files[name].choose(*value)
            else:
                self._settings[name][1].value = value
        self._paused = False

    def _checked(self, name: str, value: Any) -> Any:
        """What goes into a box, or into a file's row."""
        if name in self._files:
            parts = value if isinstance(value, tuple) else (value,)
            if parts and isinstance(parts[0], BytesIO) and hasattr(parts[0], "name"):
                return [parts[0], "", *parts[1:]]
            if len(parts) not in (1, 2) or not all(isinstance(p, str | PathLike) for p in parts):
                raise ValueError(
                    f"{name} is a {type(value).__name__}; it must be a path, or a path and its "
                    'reader options as in ("tests.csv", "runout_at=1e7")'
                )
            return [None, *map(str, parts)]
        control = self._settings[name][0]
        if isinstance(control, Number):
            return control._text(value)
        if isinstance(value, str) and value not in control._extremes():
            value = dict(control._pairs()).get(value, value)
        require_choice(name, value, control._extremes())
        return value

    def _start_values(self) -> dict[str, Any]:
        return self._starts | {name: row.start for name, row in self._files.items()}

    def _setup(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """What differs from the start, as plain text, and the content of each upload."""
        boxes: dict[str, Any] = {
            name: box.label if isinstance(control, Choice) else box.value
            for name, (control, box) in self._settings.items()
            if box.value != self._starts[name]
        }
        uploads = {}
        for name, row in self._files.items():
            if row.uploaded:
                uploads[name] = row.uploaded.getvalue()
                boxes[name] = [row.uploaded.name, row.options.value]
            elif (row.path.value, row.options.value) != row.start:
                boxes[name] = [row.path.value, row.options.value]
        return boxes, uploads

    def _restore(self, boxes: Mapping[str, Any], uploads: Mapping[str, bytes]) -> None:
        values = {name: tuple(x) if isinstance(x, list) else x for name, x in boxes.items()}
        for name in uploads.keys() & values.keys():
            file = BytesIO(uploads[name])
            file.name, options = values[name]
            values[name] = file, options
        self._fill(values)

    def _box_values(self) -> dict[str, Any]:
        return {
            name: control._parse(box.value) if isinstance(control, Number) else box.value
            for name, (control, box) in self._settings.items()
        }

    def _describe_own_inputs(self) -> list[str]:
        lines = [row.describe() for row in self._files.values()]
        for control, box in self._settings.values():
            shown = box.label if isinstance(control, Choice) else box.value.strip() or control.empty
            lines.append(f"{control._title}: {shown}")
        return lines

    def _untouched_numbers(self, unused: Collection[str]) -> list[str]:
        return [
            f"{control.label} {box.value} {control.unit}".strip()
            for name, (control, box) in self._settings.items()
            if isinstance(control, Number) and name not in unused
            if box.value and box.value == self._starts[name]
        ]
