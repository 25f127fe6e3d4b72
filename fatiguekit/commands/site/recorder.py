"""The kernel's side: each explorer's pictures, each figure for a phone, and each exercise.

They are made as each cell ends, since a cell further down may change their data.
"""

import json
import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from io import BytesIO, StringIO
from pathlib import Path
from typing import Any

from PIL import Image

from fatiguekit.commands.site.assets import asset_name
from fatiguekit.commands.site.exercises import boxes_for
from fatiguekit.commands.site.phone import PhonePictures
from fatiguekit.display.exercises import last_checked
from fatiguekit.display.figures.drawing import shown_explorers, shown_figures
from fatiguekit.display.widgets.explorer import Explorer

RECORD = "record.json"
# An explorer's sliders share its pictures, which take most of the site's time and room.
_PICTURES, _FEWEST_STEPS, _MOST_STEPS = 48, 9, 25


class Recorder:
    """Writes pictures into `folder`, and at the end a record of which is which."""

    def __init__(self, folder: str, shell: Any) -> None:
        self._folder = Path(folder)
        self._explorers: dict[str, Any] = {}
        self._figures: dict[str, list[Any]] = {}
        self._exercises: dict[int, Any] = {}
        self._seen: dict[str, Any] = {}
        self._failure: Exception | None = None
        shell.events.register("post_run_cell", self._after_cell)

    def finish(self) -> None:
        if self._failure:
            raise self._failure
        record = {
            "explorers": self._explorers,
            "figures": self._figures,
            "exercises": self._exercises,
        }
        (self._folder / RECORD).write_text(json.dumps(record), "utf-8")

    def _after_cell(self, result: Any) -> None:
        try:
            # What a drawing function prints would otherwise fill the page, once for each picture.
            with redirect_stdout(StringIO()):
                if result and result.success:
                    self._record_what_is_new(result.execution_count, result.info.raw_cell)
        except Exception as error:  # IPython would print it into the page, and go on.
            self._failure = error

    def _record_what_is_new(self, cell: int, code: str) -> None:
        if last_checked:
            self._exercises[cell] = boxes_for(last_checked.pop()[0], code)
        for name, shown in shown_figures.items():
            if self._seen.get(name) is not shown:
                self._seen[name] = shown
                narrow = self._narrow(PhonePictures(shown.sheet), shown.values)
                self._figures[f"{cell} {name}"] = narrow
        for explorer in shown_explorers.values():
            known = self._explorers.get(explorer.widget.model_id)
            if not known or len(known["experiments"]) < len(explorer.experiments):
                self._explorers[explorer.widget.model_id] = self._record(explorer)

    def _record(self, explorer: Explorer) -> dict[str, Any]:
        start, phone = explorer.values, PhonePictures(explorer.sheet)
        first = self._view(explorer, phone, None)

        def sweep(name: str, values: list[Any]) -> Iterator[dict[str, Any]]:
            """Away from the start, so that an impossible setting keeps the nearest picture."""
            last = first
            for value in values:
                explorer.set(**start | {name: value})
                yield (last := self._view(explorer, phone, last))

        controls, stops = [], explorer.stops(_PICTURES, _FEWEST_STEPS, _MOST_STEPS)
        for name, (title, is_choice, values, labels) in stops.items():
            at = values.index(start[name])
            below, above = [*sweep(name, values[:at][::-1])], [*sweep(name, values[at + 1 :])]
            controls.append(
                {
                    "title": title,
                    "is_choice": is_choice,
                    "start": at,
                    "labels": labels,
                    "views": [*below[::-1], first, *above],
                }
            )
        experiments = []
        for title, setting in explorer.experiments.items():
            explorer.set(**setting)
            places = [stops[name].values.index(value) for name, value in setting.items()]
            view = self._view(explorer, phone, first)
            experiments.append({"title": title, "positions": places, "view": view})
        explorer.set(**start)
        return {"first": first, "controls": controls, "experiments": experiments}

    def _view(self, explorer: Explorer, phone: PhonePictures, last: Any) -> dict[str, Any]:
        if not explorer.is_possible and last:
            return last | {"readout": "", "message": explorer.message, "impossible": True}
        return {
            "wide": self._save(Image.open(BytesIO(explorer.picture)).convert("RGB")),
            "narrow": self._narrow(phone, explorer.values, explorer.frame),
            "readout": explorer.readout if explorer.is_possible else "",
            "message": explorer.message,
        }

    def _narrow(self, phone: PhonePictures, values: dict[str, Any], frame: object = None) -> Any:
        # The wide picture has given the warnings, and it also serves if this one cannot be drawn.
        try:
            with warnings.catch_warnings(action="ignore"):
                picture = phone.draw(values, frame)
        except Exception:
            return None
        return self._save(picture)

    def _save(self, image: Image.Image) -> dict[str, Any]:
        file = BytesIO()
        image.save(file, "webp", lossless=True, quality=25, method=1)  # Far smaller than a PNG.
        name = asset_name(file.getvalue(), ".webp")
        (self._folder / Path(name).name).write_bytes(file.getvalue())
        return {"src": name, "width": image.width, "height": image.height}
