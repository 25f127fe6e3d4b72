"""One reading of a user's file: its options, its size limit and the notes on it."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import IO, Any, TypedDict

from fatiguekit.checks import require, require_choice, warn
from fatiguekit.io.tables.account import Account, Overview
from fatiguekit.io.tables.closed_formats import SIGNATURE_BYTES, export_advice
from fatiguekit.io.tables.selection import Wanted

Source = str | PathLike[str] | IO[bytes]

MAX_BYTES = 10**9
NEVER_CALCULATED = "its formulas were never calculated, so open it in a spreadsheet and save it"
SAMPLE_ROWS = 1000  # the separator and the header are found from these


class Options(TypedDict, total=False):
    """The keyword arguments that every reader takes; see docs/input-formats.md."""

    report: Callable[[str], object] | None
    columns: Mapping[str, str | int | None] | None
    units: Mapping[str, str | float] | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    sheet: str | int | None
    header: int | bool | None
    skip_rows: Iterable[int] | None
    where: Mapping[str | int, Wanted] | None


class Reading:
    """One reading of one file: the user's options, and notes on what was understood."""

    def __init__(self, source: Source, options: Options, *, signal: bool = False) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(
                f"there is no option {min(unknown)!r}; the options of every reader are "
                + ", ".join(Options.__annotations__)
            )
        if not callable(options.get("report") or print):
            raise ValueError(f"report is {options['report']!r}; pass a function, as report=print")
        require_choice("decimal", options.get("decimal"), (None, ".", ","))
        is_path = isinstance(source, str | PathLike)
        if not is_path and (isinstance(source, io.TextIOBase) or not hasattr(source, "seek")):
            raise ValueError(
                f"path is a {type(source).__name__}; it must be a path or a binary file object"
            )
        self.source = source
        self.options = options
        self.name = Path(str(source if is_path else getattr(source, "name", "the file"))).name
        self.signal = signal  # only a signal can be a table of one column
        self.notes: list[str] = []
        self.separator: str | None = None  # stays None for a workbook
        self.decimal = options.get("decimal")  # a known format may declare it
        self.guessed_encoding = ""
        self.skip = _row_numbers(options.get("skip_rows"))
        where = options.get("where") or {}
        if not isinstance(where, Mapping):
            raise ValueError(f"where is {where!r}; it must be a dictionary of columns and values")
        self.where = dict(where)
        columns = options.get("columns")
        self.named = list(columns.values()) if isinstance(columns, Mapping) else []
        self.doubts: list[str] = []  # warned of only if the reading succeeds
        self.overview = Overview()

    def mapping(self, option: str, keys: list[str]) -> Mapping[str, Any]:
        """The dictionary columns= or units=, checked to hold no other keys than these."""
        given = self.options.get(option)
        if given is not None and not isinstance(given, Mapping):
            raise ValueError(f"{option} is {given!r}; it must be a dictionary, keyed by {keys}")
        for key in given or {}:
            require_choice(f"a key of {option}", key, keys)
        return given or {}

    def error(self, message: str) -> ValueError:
        """The error to raise, with the file's name."""
        if NEVER_CALCULATED not in message and any(NEVER_CALCULATED in d for d in self.doubts):
            message += f". Also, {NEVER_CALCULATED}"
        error = ValueError(f"{self.name}: {message}")
        vars(error)["overview"] = self.overview
        return error

    def skipping(self, row: int) -> str:
        """The option that leaves out this row, and those left out already."""
        return f"skip_rows={sorted({row, *self.skip})}"

    def row_advice(self, row: int, cells: Iterable[str]) -> str:
        """What to do with a faulty row. Leaving it out is offered only if that loses no number."""
        cells = list(cells)
        if self.separator is None and any(cell.startswith("=") for cell in cells):
            return NEVER_CALCULATED
        if any(re.search(r"(?<![\w./])\.?\d", cell) for cell in cells):
            return "correct it, since leaving the row out would lose its numbers"
        return f"correct it, or leave the row out with {self.skipping(row)}"

    def note(self, message: str) -> None:
        """Add a line to the report, once."""
        if message not in self.notes:
            self.notes.append(message)

    def warn(self, message: str) -> None:
        """Note an assumption that may well be wrong, and warn of it."""
        self.notes.append(f"Warning: {message}.")
        warn(f"{self.name}: {message}")

    def finish(self, summary: str) -> None:
        """Hand the notes to the user's `report` function."""
        for doubt in dict.fromkeys(self.doubts):
            self.warn(doubt)
        if report := self.options.get("report"):
            account = Account("\n  ".join([f"{self.name}: {summary}", *dict.fromkeys(self.notes)]))
            account.overview = self.overview
            report(account)

    @contextmanager
    def binary(self, limit: int = MAX_BYTES) -> Iterator[IO[bytes]]:
        """The file from its start. A file object is left open, to be read again."""
        source = self.source
        file = (
            Path(source).expanduser().open("rb") if isinstance(source, str | PathLike) else source
        )
        try:
            file.seek(0)
            if advice := export_advice(file.read(SIGNATURE_BYTES)):
                raise self.error(advice)
            self.check_size(file.seek(0, io.SEEK_END), limit)
            file.seek(0)
            yield file
        finally:
            if file is not source:
                file.close()

    def check_size(self, size: int, limit: int) -> None:
        """Refuse what is too large before any of it is read."""
        if size > limit:
            raise self.error(
                f"it holds {size / 1e6:.0f} MB and the limit is {limit / 1e6:.0f} MB; "
                "split it, or export fewer columns"
            )


def _row_numbers(given: Iterable[int] | int | None) -> set[int]:
    listed = list(given) if isinstance(given, Iterable) else [] if given is None else [given]
    numbers = require("skip_rows", listed, at_least=1)
    if (numbers % 1).any():
        raise ValueError(f"skip_rows is {given!r}; it must list whole numbers of rows")
    return set(map(int, numbers))
