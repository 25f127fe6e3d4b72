"""A file for each kind of workbook. Each gives its sheets as the few cells that are filled."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from fatiguekit.io.tables.cells import Stored

Cells = dict[int, str]  # by column, from 0


@dataclass(frozen=True)
class Merge:
    """Merged cells, whose value stands in the first. Rows count from 1 and columns from 0."""

    rows: range
    columns: range


# A row's number, its filled cells, and the merges that start in it.
SheetRow = tuple[int, Cells, list[Merge]]
_LITERAL = r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]'


@dataclass(frozen=True)
class Sheet:
    """`rows` reads it anew."""

    rows: Callable[[], Iterator[SheetRow]]
    hidden: bool


Sheets = dict[str, Sheet]


def stored_number(value: float, per_cent: bool = False, shown_unit: str = "") -> Stored:
    """A number as its cell shows it, with all its digits."""
    number = Stored(f"{value * 100:.15g}%" if per_cent else str(value).removesuffix(".0"))
    if shown_unit:
        number.shown_unit = shown_unit
    return number


@lru_cache
def excel_format(number_format: str) -> tuple[bool, str]:
    """Whether a format multiplies by 100, which a % in quotes does not; and its own words."""
    literals = re.findall(_LITERAL, number_format.partition(";")[0])
    return "%" in re.sub(_LITERAL, "", number_format), "".join(map("".join, literals)).strip()
