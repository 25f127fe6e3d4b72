"""What must bear out a column that was taken on weak evidence, and what must not be passed over."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fatiguekit.checks import FloatArray
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import Stored, split_number, to_float, words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.encodings import OTHER_PAGES, is_garbled
from fatiguekit.io.tables.units import ANY_UNIT, find_unit

_LEAST_STRESS, _LEAST_LIFE = 5, 20  # the largest of a column, in MPa and in cycles
_CLEARLY_BETTER = 0.2  # of rank correlation
_LOADS = ("amplitude", "maximum", "axial")


@dataclass(frozen=True)
class Sample:
    """The first cells of one column."""

    label: str
    header: str
    cells: Sequence[str]
    is_unknown: bool = False  # Its header says nothing that we know.

    @cached_property
    def numbers(self) -> FloatArray:
        """Roughly: NaN for what is none, and a lone comma as the decimal mark."""
        found = [split_number(cell.lstrip(">≥± "))[0] for cell in self.cells]
        return np.array([to_float(n, "," if "," in n and "." not in n else ".") for n in found])

    @property
    def rises(self) -> bool:
        values = self.numbers[np.isfinite(self.numbers)]
        return len(values) > 2 and bool(np.all(np.diff(values) > 0))


def doubt_weak_columns(
    weak: Iterable[Column], read: Mapping[str, FloatArray], rivals: Sequence[Sample]
) -> None:
    """Warn of each column whose values do not suit what it was taken for.

    read: the first numbers of each taken column. rivals: the unused columns of numbers.
    """
    load = next((name for name in _LOADS if name in read), "")
    for column in weak:
        values = read.get(column.name, np.zeros(0))
        reason = _why_not(column, values[np.isfinite(values)])
        if not reason and load and "cycles" in read and column.name in (load, "cycles"):
            partner = read["cycles" if column.name == load else load]
            able = [rival for rival in rivals if _might_replace(rival, column)]
            reason = _why_not_a_pair(values, partner, able)
        if reason:
            column.reading.warn(
                f"{column.label} was taken for {column.name!r} on slight evidence, and {reason}; "
                f'name the right column with columns={{"{column.name}": ...}}'
            )


def _why_not(column: Column, values: FloatArray) -> str:
    kind, largest = column.quantity.kind, np.abs(values).max(initial=0)
    if not values.size or column.scale.unit:
        return ""
    if kind == "stress" and largest < _LEAST_STRESS:
        return f"it reaches only {largest:g} MPa"
    if column.quantity is vocabulary.CYCLES and not column.scale.log_base:
        if _counts_rows(values):
            return "it only counts the rows"
        if values.size > 1 and largest < _LEAST_LIFE:
            return f"it reaches only {largest:g} cycles"
    return ""


def _counts_rows(values: FloatArray) -> bool:
    return values.size > 1 and bool(np.all(np.diff(np.sort(values)) == 1))


def _might_replace(rival: Sample, column: Column) -> bool:
    values = rival.numbers[np.isfinite(rival.numbers)]
    if column.name != "cycles":
        least = _LEAST_STRESS if column.quantity.kind == "stress" else 0
        return not _counts_rows(values) and np.abs(values).max(initial=0) >= least
    is_clock = vocabulary.ELAPSED.rank(rival.header) is not None  # It follows the life.
    return not (is_clock or _counts_rows(values)) and values.max(initial=0) >= _LEAST_LIFE


def _why_not_a_pair(own: FloatArray, partner: FloatArray, rivals: Sequence[Sample]) -> str:
    """Lives fall as the load rises."""

    def trend(values: FloatArray) -> float:
        if len(values) != len(partner):
            return np.nan
        return float(pd.DataFrame({0: values, 1: partner}).corr("spearman", 3).iloc[0, 1])

    ours = trend(own)
    for rival in rivals:
        theirs = trend(rival.numbers)
        if theirs < min(-0.5, np.nan_to_num(ours) - _CLEARLY_BETTER):
            return f"{rival.label} fits the other column better"
        if rival.is_unknown and theirs <= min(-0.5, ours):
            return f"{rival.label} fits the other column as well"
    return "the lives rise with the load" if ours > 0.5 else ""


def doubt_unread_units(column: Column, sample: Sample) -> None:
    """Warn of a unit that a garbled header, or the cells' number format, may hold."""
    reading = column.reading
    if is_garbled(sample.header, reading.guessed_encoding):
        reading.warn(
            f"the header of {column.label} could not be decoded, and may hold a unit; pass "
            f"encoding=, such as {OTHER_PAGES}"
        )
    kinds = ["stress", "strain"] if column.name == "history" else [column.quantity.kind]
    for shown in dict.fromkeys(
        cell.shown_unit for cell in sample.cells if isinstance(cell, Stored)
    ):
        units = [find_unit(words(shown), kind)[:2] for kind in kinds if kind]
        sizes = [size for unit, size in units if unit]
        is_foreign = not sizes and column.quantity.kind and re.search(ANY_UNIT, words(shown))
        if is_foreign or (sizes and sizes[0] != column.scale.size):
            reading.warn(
                f"the number format of {column.label} shows {shown!r}, which was not applied; "
                f'pass units={{"{column.unit_key}": "{shown}"}} if it should be'
            )
