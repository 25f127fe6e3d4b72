"""The numbers of one column, in the package's units."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.tables.cells import (
    Stored,
    decimal_marks,
    doubtful_mark,
    plain,
    shown,
    split_number,
    to_float,
)
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.plain import Parsed
from fatiguekit.io.tables.scales import PLAUSIBLE, Scale, ask_for_unit, describe_scale
from fatiguekit.io.tables.source import Reading
from fatiguekit.io.tables.units import BASE_UNITS, find_unit
from fatiguekit.io.tables.vocabulary import Quantity

_MARKS = {".": "point", ",": "comma"}


@dataclass
class Column:
    """A column that a reader has taken."""

    reading: Reading
    name: str  # its key in columns=
    unit_key: str  # and in units=
    index: int
    label: str
    quantity: Quantity
    scale: Scale
    peers: Sequence[int]  # the columns whose numbers may show the decimal mark
    taken: Mapping[int, "Column"] = field(repr=False, compare=False)  # of the whole table
    first_numbers: FloatArray = field(default_factory=lambda: np.zeros(0), compare=False)
    _marks: set[str] = field(default_factory=set)  # both, if the column mixes them
    _cell_units: set[str] = field(default_factory=set)

    def numbers(self, rows: Rows, empty: float | None = None) -> FloatArray:
        """The numbers in these rows. An empty cell is an error unless `empty` stands for it."""
        cells = rows.of(self.index)
        text = "\n".join(cells)
        if not self._marks and ("." in text or "," in text):
            self._marks = self._find_marks(rows)
        values, sizes = self._quick_numbers(cells, text), self.scale.size
        if values is None:
            read = [self._number(rows, at, empty) for at in range(len(cells))]
            values, sizes = np.array(read).T
        converted = self._convert(values, sizes)
        self.require(rows, np.isfinite(converted) | ~np.isfinite(values), "is too large")
        if self._largest < math.inf:
            self.require(
                rows,
                ~(np.abs(converted) > self._largest) | (sizes != 1),
                f"is too large for the assumed unit ({BASE_UNITS[self.quantity.kind]})",
                ask_for_unit(self.unit_key, self.quantity.kind),
            )
        if not self.first_numbers.size:
            self.first_numbers = converted
        return converted

    def parsed_numbers(self, parsed: Parsed) -> FloatArray | None:
        """What `numbers` would give for these lines, or None if it must look at their cells."""
        if self.index >= len(parsed.columns):
            return None
        values = parsed.columns[self.index]
        same_mark = not parsed.decimal or self._marks == {parsed.decimal}
        if not (values.dtype.kind == "i" or (values.dtype.kind == "f" and same_mark)):
            return None
        converted = self._convert(values.astype(np.float64, copy=False), self.scale.size)
        largest = max(converted.max(), -converted.min())
        is_sound = np.isfinite(values).all() and np.isfinite(largest) and largest <= self._largest
        return converted if is_sound else None

    def require(self, rows: Rows, valid: np.ndarray, problem: str, fix: str = "") -> None:
        """Raise for the first row that is not `valid`."""
        if not valid.all():
            raise self.bad_cell(rows, int(np.argmin(valid)), problem, fix)

    def bad_cell(self, rows: Rows, at: int, problem: str, fix: str = "") -> ValueError:
        """The error for this column's cell in one of the rows."""
        row, cells = rows.numbers[at], rows.cells[at]
        cell = cells[self.index]
        data = [cells[index] for index, column in self.taken.items() if column.name != "time"]
        fix = fix or self.reading.row_advice(row, data)
        what = shown([cell]) if plain(cell) else "an empty cell"
        return self.reading.error(f"row {row}, {self.label}: {what} {problem}; {fix}")

    def description(self) -> str:
        """What the column was taken for, and what was done to its numbers."""
        kind, steps = self.quantity.kind, [f"{self.name}: {self.label}"]
        if self._cell_units:
            steps.append(f"converted from the units in its cells ({', '.join(self._cell_units)})")
            steps.extend(self.scale.steps)
        elif kind or self.scale.unit:
            steps.append(describe_scale(self.scale, kind))
        if self.quantity.amplitude and "range halved" not in self.scale.steps:
            steps.append("taken as an amplitude")
        if "," in self._marks:
            steps.append("decimal comma")
        return ", ".join(filter(None, steps)) + "."

    def _convert(self, values: FloatArray, sizes: FloatArray | float) -> FloatArray:
        with np.errstate(over="ignore"):
            linear = self.scale.log_base**values if self.scale.log_base else values
            converted = linear * sizes
            converted *= self.scale.factor
        return converted

    @property
    def _largest(self) -> float:
        """The most that a number can be if its unit is only assumed."""
        is_given = self.scale.unit or self.unit_key in (self.reading.options.get("units") or {})
        return math.inf if is_given else PLAUSIBLE.get(self.quantity.kind, (math.inf,))[0]

    def _find_marks(self, rows: Rows) -> set[str]:
        """The decimal mark as given, as this column or another proves it, or by default."""
        if given := self.reading.decimal:
            return {given}
        cells = rows.of(self.index)
        others = (row[index] for row in rows.cells for index in self.peers)
        if proven := decimal_marks(cells) or decimal_marks(others):
            return proven
        typed = "".join(cell for cell in cells if not isinstance(cell, Stored))
        whole = self.quantity.kind == "cycles" and self.scale.size == 1 and not self.scale.log_base
        # Where nothing suggests a continental file, a point is a decimal point.
        separator = self.reading.separator
        continental = "," in typed or separator == ";" or (whole and separator != ",")
        return set() if continental or "." not in typed else {"."}

    def _quick_numbers(self, cells: list[str], text: str) -> FloatArray | None:
        """The numbers, if all are plain and finite, without the cost of `_number`."""
        foreign = {"_", *_MARKS} - (self._marks if len(self._marks) == 1 else set())
        if not any(mark in text for mark in foreign):
            with suppress(ValueError):
                points = text.replace(",", ".").split("\n") if "," in text else cells
                values = np.fromiter(map(float, points), np.float64)
                if len(values) == len(cells) and np.isfinite(values).all():
                    return values
        return None

    def _number(self, rows: Rows, at: int, empty: float | None) -> tuple[float, float]:
        """The number in a cell and the size of its unit, which the cell may give itself."""
        cell = rows.cells[at][self.index]
        number, rest = split_number(cell.lstrip("± ") if self.quantity.amplitude else cell)
        size = self.scale.size
        if not number and not rest.strip("-—") and empty is not None:
            return empty, size
        if number and rest and self.quantity.kind:
            unit, own_size, rest = find_unit(rest, self.quantity.kind)
            rest = re.sub(r"cycles|цикл\w*|\.$", "", rest).strip()
            if unit:
                size = own_size
                self._cell_units.add(unit)
        if number and not rest:
            value = to_float(number, self._decimal(rows, at, number))
            if math.isfinite(value):
                return value, size
        raise self.bad_cell(rows, at, "is not a finite number")

    def _decimal(self, rows: Rows, at: int, number: str) -> str | None:
        """The mark that settles a number such as 1,234."""
        if isinstance(rows.cells[at][self.index], Stored):
            return "."
        if len(self._marks) == 1:
            (decimal,) = self._marks
            if not decimal_marks([number]) <= self._marks:
                raise self.bad_cell(
                    rows,
                    at,
                    f"does not fit the column's decimal {_MARKS[decimal]}",
                    f"correct it; decimal= helps only if each {_MARKS[decimal]} parts thousands",
                )
            return decimal
        if mark := doubtful_mark(number):
            raise self.bad_cell(
                rows,
                at,
                f"may be {number.replace(mark, '')} or {float(number.replace(mark, '.')):g}",
                'say which mark is the decimal one: decimal="." or decimal=","',
            )
        return None
