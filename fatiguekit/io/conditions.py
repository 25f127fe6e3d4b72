"""The conditions of fatigue tests. A fit to tests under several conditions means nothing."""

from collections.abc import Callable, Iterable

import numpy as np

from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.selection import distinct, mixed_groups
from fatiguekit.io.tables.table import Table

SAME_RATIO = 0.025
# Each with the spread within which measured values are one nominal value.
_CONDITIONS = {
    "materials": (vocabulary.MATERIAL, 0.0),
    "temperatures": (vocabulary.TEMPERATURE, 10.0),
    "R ratios": (vocabulary.RATIO, SAME_RATIO),
}


def condition_columns(table: Table) -> list[tuple[int, str]]:
    """Each column that names a condition, with its kind, unless where= has chosen among them."""
    return [
        (index, name)
        for index, header in enumerate(table.headers)
        for name, (quantity, _) in _CONDITIONS.items()
        if quantity.rank(header) is not None and index not in table.selection.columns
    ]


def warn_of_mixed_conditions(table: Table, cells_of: Callable[[int], Iterable[str]]) -> None:
    """Warn of each column that names several conditions."""
    for index, name in condition_columns(table):
        groups, header = distinct([*cells_of(index)]), table.headers[index]
        measured = not any(isinstance(group, str) for group in groups)
        if len(groups) > 1 and not (measured and np.ptp(groups) <= _CONDITIONS[name][1]):
            key = header if table.headers.count(header) == 1 else index
            subject = f"{table.label(index)} names several {name}"
            table.reading.warn(mixed_groups(subject, key, groups))
