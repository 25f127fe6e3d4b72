"""Sampled signals from users' files: a load history, and one cycle of a strain path."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.formats import HISTORY_FORMATS
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import is_number, plain, words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.plain import Parsed
from fatiguekit.io.tables.scales import PLAUSIBLE, ask_for_unit
from fatiguekit.io.tables.selection import distinct, mixed_groups
from fatiguekit.io.tables.source import MAX_BYTES, Options, Reading, Source
from fatiguekit.io.tables.table import Readable, Table, open_table
from fatiguekit.io.tables.units import bare, find_unit
from fatiguekit.io.tables.vocabulary import Quantity
from fatiguekit.mechanics.multiaxial.paths import StrainPath

_DIGIT = re.compile(r"\d")
_HISTORY = {"history": vocabulary.SIGNAL, "time": vocabulary.TIME}
_PATH = {
    "axial": replace(vocabulary.AXIAL, amplitude=False),
    "shear": replace(vocabulary.SHEAR, amplitude=False),
    "time": vocabulary.TIME,
}


def read_history(
    path: Source, column: str | int | None = None, **options: Unpack[Options]
) -> FloatArray:
    """One column of samples, in file order. `column` is a header, or a position from 0.

    Stresses become MPa and strains fractions; any other unit is left as it is.
    `report=print` shows what was understood; docs/input-formats.md lists the other options.
    """
    reading = Reading(path, options, signal=True)
    reading.named += [column] * (column is not None)
    with open_table(reading, _HISTORY, MAX_BYTES, formats=HISTORY_FORMATS) as table:
        column = table.chosen.get("history") if column is None else column
        index = _only_signal(table) if column is None else table.index_of(column)
        signal = table.take("history", index, _kind_of_signal(table, index))
        (history,) = _read_in_order(table, [signal])
        if not signal.quantity.kind and not signal.scale.unit:
            table.reading.notes.append("No unit of stress or strain: the numbers are as written.")
            _warn_if_too_large(table, index, signal.label, history)
        table.finish(f"{history.size} samples from {history.min():g} to {history.max():g}")
    return history


def read_strain_path(path: Source, **options: Unpack[Options]) -> StrainPath:
    """One sampled cycle of axial strain ε and shear strain γ; either may be absent.

    Without a header the columns are ε and γ, after the time if there are three.
    `report=print` shows what was understood; docs/input-formats.md lists the other options.
    """
    reading = Reading(path, options, signal=True)
    with open_table(reading, _PATH, MAX_BYTES, formats=HISTORY_FORMATS) as table:
        first = len(table.layout.numeric) - 2
        by_position = table.layout.numeric == [0, 1] or (
            table.layout.numeric == [0, 1, 2] and table.look_at(0).rises
        )
        found = {
            name: table.find(name, first + offset if by_position else None)
            for offset, name in enumerate(("axial", "shear"))
        }
        columns = [column for column in found.values() if column]
        if not columns:
            raise table.missing("axial")
        table.check_absent([name for name, column in found.items() if not column])
        if (
            not table.layout.header_rows
            and not table.chosen
            and table.look_at(columns[0].index).rises
        ):
            raise table.reading.error(
                "it has no header, and column 0 only rises, as a time does; give each strain's "
                'position, or None, as columns={"axial": ..., "shear": ...}'
            )
        if not table.layout.header_rows and not {"axial", "shear"} & table.chosen.keys():
            places = ", ".join(f'"{column.name}": {column.index}' for column in columns)
            reading.doubts.append(
                f"it has no header, and no value can tell ε from γ; if it is right, say so with "
                f"columns={{{places}}}"
            )
        strains = dict(zip((c.name for c in columns), _read_in_order(table, columns), strict=True))
        zeros = np.zeros_like(strains[columns[0].name])
        try:
            cycle = StrainPath(strains.get("axial", zeros), strains.get("shear", zeros))
        except ValueError as error:
            raise table.reading.error(str(error)) from None
        table.finish(f"one cycle of {zeros.size} samples")
    return cycle


def _only_signal(table: Table) -> int:
    """The one column of numbers that is not a time or a row number."""
    firsts = ["".join(table.sample(index)[:1]) for index in range(len(table.headers))]
    numeric = [i for i, cell in enumerate(firsts) if i in table.layout.numeric or cell[:1] == "="]
    named = [
        index
        for index, header in enumerate(table.meanings)
        if vocabulary.SIGNAL.rank(header) is not None and vocabulary.TIME.rank(header) is None
    ]
    signals = [i for i in numeric if not _is_time(table, i)]
    # A known format names its time, so its other columns are channels even if they rise.
    may_be_time = len(signals) > 1 and signals[0] not in named and not table.rows.export
    if may_be_time and table.look_at(signals[0]).rises:
        signals = signals[1:]
    is_named = vocabulary.SIGNAL.rank(table.meanings[0]) is not None  # as in Time history
    if len(table.headers) == 1 and (is_named or vocabulary.TIME.rank(table.meanings[0]) != 0):
        return 0
    found = [index for index in named if index in signals] if named else signals
    if len(found) == 1:
        return found[0]
    if len(table.rows.sample(0)) == 1 and not table.layout.header_rows:
        raise table.reading.error("it has one row only; put each sample on its own line")
    raise table.reading.error(
        "say which column is the history: give its header or position as column=...; "
        f"the columns are {table.listing()}"
    )


def _is_time(table: Table, index: int) -> bool:
    """S may be seconds or a stress, so a header of one letter needs values that never fall."""
    header = table.meanings[index]
    if vocabulary.TIME.rank(header) is None:
        return False
    return len(bare(header)) > 1 or int(np.sum(np.diff(table.look_at(index).numbers) < 0)) < 2


def _warn_if_too_large(table: Table, index: int, label: str, history: FloatArray) -> None:
    """Of a stress or strain without a unit, which cannot be in MPa or a fraction."""
    for quantity, usual in [(vocabulary.STRESS, "MPa"), (vocabulary.SAMPLED_STRAIN, "a fraction")]:
        kind = quantity.kind
        is_named = quantity.rank(table.meanings[index]) == 0
        if is_named and max(history.max(), -history.min()) > PLAUSIBLE[kind][0]:
            advice = ask_for_unit("history", kind)
            table.reading.warn(f"{label} has no known unit and is too large for {usual}; {advice}")


def _kind_of_signal(table: Table, index: int) -> Quantity:
    """Stress or strain, if a unit says so."""
    given = table.units.get("history")
    text = given if isinstance(given, str) else table.headers[index]
    cell = "".join(table.sample(index)[:1])
    for kind in ("stress", "strain"):
        unit = find_unit(f"{words(text)} {plain(cell)}", kind)[0]
        # A load in per cent of its peak is no strain.
        if unit and (kind == "stress" or given or not vocabulary.is_load(table.meanings[index])):
            return replace(vocabulary.SIGNAL, kind=kind)
    return (
        replace(vocabulary.SIGNAL, kind="stress") if isinstance(given, str) else vocabulary.SIGNAL
    )


@dataclass(frozen=True)
class _Dates:
    """A column of dates. They are not read, but a row such as "Peak, 450" is no sample."""

    column: Column

    @property
    def index(self) -> int:
        return self.column.index

    def numbers(self, rows: Rows) -> FloatArray:
        dated = [bool(_DIGIT.search(cell)) or not cell for cell in rows.of(self.index)]
        fix = self.column.reading.skipping(rows.numbers[int(np.argmin(dated))])
        self.column.require(
            rows, np.array(dated), "is not a time", f"if it is no sample, pass {fix}"
        )
        return np.zeros(len(dated))

    def parsed_numbers(self, parsed: Parsed) -> FloatArray | None:
        if self.index >= len(parsed.columns) or parsed.columns[self.index].dtype != object:
            return None
        # Nearly every date starts with a digit, and NumPy can see that for all at once.
        starts = parsed.columns[self.index].astype("U1")
        return np.zeros(starts.size) if ((starts >= "0") & (starts <= "9")).all() else None


def _time_column(table: Table) -> Readable | None:
    """The column that tells the order of the samples, if just one does."""
    time = None
    with suppress(ValueError):  # with several columns of times, none is checked
        time = table.find(
            "time", 0 if not table.layout.header_rows and table.look_at(0).rises else None
        )
    cells = [cell for cell in table.sample(time.index) if cell.strip()] if time else []
    if time is None or not cells:
        return None
    typical = cells[len(cells) // 2]
    return time if is_number(typical) else _Dates(time) if _DIGIT.search(typical) else None


def _warn_of_mixed_series(table: Table) -> None:
    """A solver's table may list several nodes at each instant, which is no history."""
    for name in table.rows.export.series if table.rows.export else ():
        groups = distinct(table.sample(table.headers.index(name))) if name in table.headers else []
        if len(groups) > 1:
            table.reading.warn(mixed_groups(f"column {name!r} names several series", name, groups))
            return


def _read_in_order(table: Table, columns: list[Column]) -> list[FloatArray]:
    """The samples, with a warning if a column of times shows them to be out of order."""
    _warn_of_mixed_series(table)
    time = _time_column(table)
    if time is None:
        return table.read(columns)
    parts, last, backwards = [], -np.inf, None
    for numbers, (*values, times) in table.parts([*columns, time]):
        parts.append(values)
        falls = np.append(times[0] < last, times[1:] < times[:-1])
        backwards = backwards or (numbers[int(falls.argmax())] if falls.any() else None)
        last = times[-1]
    if backwards:
        table.reading.warn(
            f"{table.label(time.index)} goes back in row {backwards}; "
            "the samples were kept in file order"
        )
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
