"""Columns of times and of strain rates, in hours.

Their unit is never assumed: seconds, minutes and hours are all usual, and no size gives one away.
"""

import re
from dataclasses import replace

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.tables.cells import split_number, words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.plain import Parsed
from fatiguekit.io.tables.scales import Scale
from fatiguekit.io.tables.table import Table
from fatiguekit.io.tables.units import ANY_UNIT, POWER, UNITS, find_unit

_TIME = "|".join(UNITS["time"])
# In brackets, after a comma or a slash, or as the last word. "At min" is a place, and a last
# "час" is Ukrainian for time.
_PLACES = (
    rf"[\[(] ?({_TIME})\.? ?[\])]",
    rf"[,/] ?({_TIME})\.?$",
    rf"(?:^|(?<![\d,])(?<!\bat) )(?!час$)({_TIME})$",
)
_PER_TIME = rf"(?:/ ?|\bper )(?P<over>{_TIME})\b|(?<![^\W\d])(?P<power>{_TIME}) ?\^?[({{]?-1[)}}]?"


class Hours:
    """A column of times, for `Table.parts`. Its unit is in units=, the header or each cell."""

    def __init__(self, table: Table, column: Column) -> None:
        self._table, self._column, self.index = table, column, column.index
        given = table.units.get(column.name)
        column.quantity = replace(column.quantity, kind="time")
        if given is None or isinstance(given, str):
            text = words(table.headers[column.index] if given is None else f"[{given}]")
            found = next((match for place in _PLACES if (match := re.search(place, text))), None)
            if found and not re.search(POWER, text):
                column.scale = Scale(found[1], find_unit(found[1], "time")[1])

    def numbers(self, rows: Rows, empty: float | None = None) -> FloatArray:
        table, column = self._table, self._column
        hours = column.numbers(rows, empty)
        if not column.scale.unit:
            in_cell = np.array([bool(split_number(cell)[1]) for cell in rows.of(column.index)])
            if table.units.get(column.name) is not None or not (in_cell | (hours == 0)).all():
                raise _no_unit(table, column, "time", '"s", "min", "h"')
        return hours

    def parsed_numbers(self, parsed: Parsed) -> FloatArray | None:
        return self._column.parsed_numbers(parsed) if self._column.scale.unit else None


def read_rates(table: Table, rows: Rows, column: Column) -> FloatArray:
    """A column of strain rates, as fractions per hour."""
    given = table.units.get(column.name)
    if given is None or isinstance(given, str):
        scale = _rate_scale(words(table.headers[column.index] if given is None else given))
        if scale is None:
            raise _no_unit(table, column, "strain rate", '"1/s", "%/s", "%/min", "1/h"')
        column.scale = scale
    return column.numbers(rows)


def _rate_scale(text: str) -> Scale | None:
    """A unit such as %/min or 10^-3 s^-1, or None if any part of it is not understood."""
    per = re.search(_PER_TIME, text)
    if per is None:
        return None
    time = per["over"] or per["power"]
    strain, size, rest = find_unit(text.replace(per[0], " "), "strain")
    if power := re.search(POWER, rest):
        # Rate·10^3 and Rate, 10^-3 both mean thousandths: test rates are small.
        exponent = abs(int(power[1])) if power[1] else power[2].count("0")
        strain, size = f"10^-{exponent} {strain}".strip(), size / 10.0**exponent
        rest = rest.replace(power[0], " ")
    if re.search(rf"{ANY_UNIT}|\d\d|[02-9]|[\[(,] ?[^\W\d]+ *[\])]?$", rest):
        return None
    size /= find_unit(time, "time")[1]
    return Scale(f"{strain or 1}/{time}", size, steps=("now per hour",) * (size != 1))


def _no_unit(table: Table, column: Column, kind: str, some: str) -> ValueError:
    return table.reading.error(
        f"{column.label} has no known unit of {kind}; give it as "
        f'units={{"{column.name}": ...}}: {some}, or a multiplier'
    )
