"""Columns of times and of strain rates, in hours.

Their unit is never assumed: seconds, minutes and hours are all usual, and no size gives one away.
"""

import re
from dataclasses import replace

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.clock_times import clock_hours, is_clock
from fatiguekit.io.tables.cells import split_number, words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.plain import Parsed
from fatiguekit.io.tables.scales import Scale, ask_for_unit
from fatiguekit.io.tables.table import Table
from fatiguekit.io.tables.units import ANY_UNIT, POWER, UNITS, find_unit
from fatiguekit.io.tables.vocabulary import HOLD, LIFE

_TIME = "|".join(UNITS["time"])
# In brackets, after a comma or a slash, or as the last word. "At min" is a place, and a last
# "час" is Ukrainian for time.
_PLACES = (
    rf"[\[(] ?({_TIME})\.? ?[\])]",
    rf"[,/] ?({_TIME})\.?$",
    rf"(?:^|(?<![\d,])(?<!\bat) )(?!час$)({_TIME})$",
)
_WAIT = r"^t ?[hd][tc]?\b|pause|wait|soak|halte"
_WHOLE_TEST = (
    r"duration|total|test(ing)? time|rupture|fail|date|start|\bend|^t ?[fr]\b"
    r"|(?<!\w)([σsεe]|stress|strain|load) min|(%|1|m|k)/"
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
            if (unit := time_unit(text)) and not re.search(POWER, text):
                column.scale = Scale(unit, find_unit(unit, "time")[1])
        self._said = words(f"{table.headers[column.index]} {given}")
        self._is_clock = any(map(is_clock, table.sample(column.index)))
        self._start: float | None = None

    def numbers(self, rows: Rows, empty: float | None = None) -> FloatArray:
        table, column = self._table, self._column
        if self._is_clock:
            return self._from_clock(rows, empty)
        hours = column.numbers(rows, empty)
        if not column.scale.unit:
            in_cell = np.array([bool(split_number(cell)[1]) for cell in rows.of(column.index)])
            if table.units.get(column.name) is not None or not (in_cell | (hours == 0)).all():
                raise _no_unit(table, column, "time")
        return hours

    def parsed_numbers(self, parsed: Parsed) -> FloatArray | None:
        return (
            self._column.parsed_numbers(parsed)
            if self._column.scale.unit and not self._is_clock
            else None
        )

    def _from_clock(self, rows: Rows, empty: float | None) -> FloatArray:
        """Samples that start later than a minute are times of day, and count from the first."""
        column, cells = self._column, rows.of(self.index)
        hours = clock_hours(cells, self._said)
        if empty is not None:
            hours = np.where([bool(cell.strip(" -—0")) for cell in cells], hours, empty)
        fix = f'write it as h:mm:ss, or pass units={{"{column.name}": "mm:ss"}} or "hh:mm"'
        column.require(rows, np.isfinite(hours), "is not clearly a time", fix)
        if self._start is None:
            self._start = hours[0] * (column.name == "time" and abs(hours[0]) > 1 / 60)
            steps = ("counted from the first row",) * bool(self._start)
            column.scale = Scale("clock times", steps=steps)
        return hours - self._start


def time_unit(text: str) -> str:
    """The unit of time in a header's plain words, or ""."""
    return next((match[1] for place in _PLACES if (match := re.search(place, text))), "")


def read_rates(table: Table, rows: Rows, column: Column) -> FloatArray:
    """A column of strain rates, as fractions per hour."""
    given = table.units.get(column.name)
    if given is None or isinstance(given, str):
        scale = _rate_scale(words(table.headers[column.index] if given is None else given))
        if scale is None:
            raise _no_unit(table, column, "strain rate")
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


def _no_unit(table: Table, column: Column, kind: str) -> ValueError:
    advice = ask_for_unit(column.name, kind)
    return table.reading.error(f"{column.label} has no known unit of {kind}; {advice}")


def may_be_a_hold(table: Table, index: int) -> bool:
    """Whether a column of tests holds times, not all zero, that are not said to be the lives."""
    header, sample = table.meanings[index], table.look_at(index)
    cells = words(" ".join(sample.cells[:5]))
    is_time = time_unit(words(header)) or re.search(rf"\d ?({_TIME})\b|\d:\d\d", cells)
    is_named = HOLD.rank(header) is not None or re.search(_WAIT, words(header))
    is_life = LIFE.rank(header) is not None or re.search(_WHOLE_TEST, words(header))
    return bool(
        (is_named or (is_time and not is_life)) and re.search("[1-9]", " ".join(sample.cells))
    )
