"""A preview of a user's table, with lists from which to pick its sheet, columns and units."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets
import pandas as pd

from fatiguekit.display.widgets.markup import folding_table
from fatiguekit.display.widgets.panel import control_grid
from fatiguekit.io.tables.account import Overview
from fatiguekit.io.tables.units import USUAL_UNITS

_AUTOMATIC = "automatic"


class FilePicker:
    """A pick is handed to `picked` as the reader's options, with that one changed."""

    def __init__(self, picked: Callable[[dict[str, Any]], object]) -> None:
        self._picked = picked
        self.menus: dict[tuple[str, str], Any] = {}
        self._preview, self._body = widgets.HTML(), widgets.VBox()
        self.widget = widgets.Accordion([self._body], titles=["Preview; pick columns and units"])
        self.widget.add_class("fatiguekit-picker").layout.display = "none"

    def show(self, overview: Overview | None, options: Mapping[str, Any], doubtful: bool) -> None:
        """It opens by itself when the reading was refused or warned of."""
        self.menus = {}
        if overview is None or not (overview.headers or overview.sheets):
            self.widget.layout.display = "none"
            return
        controls = []

        def offer(title: str, option: str, key: str, found: str, choices: dict[str, Any]) -> None:
            given = options.get(option) if key else options
            now = given.get(key or option, _AUTOMATIC) if isinstance(given, Mapping) else _AUTOMATIC
            pairs = [(_AUTOMATIC + f": {found}" * bool(found), _AUTOMATIC), *choices.items()]
            pairs += [(str(now), now)] * (now not in [value for _, value in pairs])
            # By position, because a menu takes None to mean that nothing is chosen.
            values = [value for _, value in pairs]
            listed = [(text, place) for place, (text, _) in enumerate(pairs)]
            menu = widgets.Dropdown(options=listed, value=values.index(now))
            menu.observe(partial(self._pick, dict(options), option, key, values), names="value")
            self.menus[option, key] = menu
            controls.append((title, menu))

        if len(overview.sheets) > 1:
            offer("Sheet", "sheet", "", "", {name: name for name in overview.sheets})
        names = [f"{place}: {header}".rstrip(": ") for place, header in enumerate(overview.headers)]
        columns = {name: place for place, name in enumerate(names)} | {"the file has none": None}
        for key, place in overview.taken.items():
            offer(
                f"Column: {key}", "columns", key, "none" if place is None else names[place], columns
            )
        for key, kind in overview.kinds.items():
            offer(f"Unit: {key}", "units", key, "", {unit: unit for unit in USUAL_UNITS[kind]})
        rows = [dict(zip(names, row, strict=False)) for row in overview.rows]
        self._preview.value = folding_table("The first rows", pd.DataFrame(rows, columns=names))
        self._body.children = [self._preview] * bool(names) + [control_grid(controls, id, [])]
        self.widget.layout.display = None
        if doubtful:
            self.widget.selected_index = 0

    def _pick(self, options: Any, option: str, key: str, values: list[Any], change: Any) -> None:
        value = values[change["new"]]
        if key:
            given = options.get(option)
            value = {**(given if isinstance(given, Mapping) else {}), key: value}
            value = {name: own for name, own in value.items() if own != _AUTOMATIC} or _AUTOMATIC
        self._picked({k: v for k, v in (options | {option: value}).items() if v != _AUTOMATIC})
