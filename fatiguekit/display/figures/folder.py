"""The kernel's side of `fatiguekit figures`: each figure is written as the notebook shows it.

Drawing it later would not do, since a cell further down may have changed its data.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from fatiguekit.display.figures.exporting import crowding
from fatiguekit.display.figures.page import Page
from fatiguekit.display.figures.sheet import Sheet, picture_bytes
from fatiguekit.io.export import csv_bytes

CSV_DIGITS = 7


@dataclass
class FigureFolder:
    """Where and how to write. `remarks` says, by a figure's name, what is amiss with it."""

    path: str
    formats: Sequence[str]
    page: Page
    remarks: dict[str, str] = field(default_factory=dict)

    def write(
        self, name: str, sheet: Sheet, values: dict[str, Any], figure: Figure, numbers: Any
    ) -> None:
        """`figure` is the one for the screen, which serves unless the page asks for more."""
        asked, taken = name, {each.casefold() for each in self.remarks}
        name = next(each for each in _numbered(name) if each.casefold() not in taken)
        if self.page.width or self.page.font:
            figure, _ = sheet.build(values, self.page)
        for file_format in self.formats:
            content = picture_bytes(figure, file_format, self.page)
            Path(self.path, f"{name}.{file_format}").write_bytes(content)
        if numbers is not None:
            Path(self.path, f"{name}.csv").write_bytes(csv_bytes(numbers, CSV_DIGITS))
        renamed = f"an earlier figure is named {asked} too. " * (name != asked)
        self.remarks[name] = (renamed + crowding(figure, self.page)).strip()

    def report(self) -> None:
        for name, sentence in self.remarks.items():
            if sentence:
                print(f"{name}: {sentence}")


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}-{number}" for number in count(2))
