"""Stresses from a plain table with a row per node."""

import numpy as np

from fatiguekit.io.fields.names import COMPONENTS, ORDER, is_another_comsol_stress, is_plane
from fatiguekit.io.fields.nodal import Nodal, one_per_node
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.labels import Labels
from fatiguekit.io.tables.selection import distinct, mixed_groups
from fatiguekit.io.tables.source import MAX_BYTES, Reading
from fatiguekit.io.tables.table import Table, open_table

_COLUMNS = COMPONENTS | vocabulary.COORDINATES | {"node": vocabulary.NODE}


def read_table(reading: Reading) -> Nodal:
    """The nodes of a table, with the components found by their headers."""
    with open_table(reading, _COLUMNS, MAX_BYTES, shared_unit="stress") as table:
        columns = [column for name in _COLUMNS if (column := table.find(name))]
        names = [column.name for column in columns]
        absent = [name for name in ORDER if name not in names]
        if not is_plane(absent):
            if unsettled := [name for name in absent if name not in table.chosen]:
                raise table.missing(unsettled[0])
            if absent == ORDER:
                raise table.missing("xx")
        table.check_absent(absent)
        stresses = [column for column in columns if column.name in ORDER]
        if len({bool(column.scale.unit) for column in stresses}) > 1:
            raise reading.error('only some stresses have a unit; pass units={"stress": ...}')
        steps = {index: Labels(table, index, False) for index in _solution_columns(table)}
        values = dict(zip(names, table.read([*columns, *steps.values()]), strict=False))
        for index, step in steps.items():
            if len(groups := distinct(step.names)) > 1:
                subject = f"{table.label(index)} names several times or steps, not nodes"
                reading.warn(mixed_groups(subject, table.headers[index], groups))
        if other := [c.label for c in stresses if is_another_comsol_stress(c.label)]:
            reading.warn(f"in COMSOL {other[0]} is not the Cauchy stress, which has small letters")
        zeros = np.zeros_like(values[names[0]])
        nodes = values.get("node", np.arange(zeros.size))
        if (fractional := nodes % 1 != 0).any():
            raise reading.error(
                f'{nodes[fractional][0]:g} is not a node number; pass columns={{"node": None}}'
            )
        points = None
        if values.keys() & set("xyz"):
            reading.notes += [f"No column for {a!r}: taken as 0." for a in "xyz" if a not in values]
            points = np.column_stack([values.get(axis, zeros) for axis in "xyz"])
        tensors = np.column_stack([values.get(name, zeros) for name in ORDER])
        nodal = one_per_node(reading, Nodal(tensors, points, nodes.astype(np.int64)))
        table.finish(nodal.summary())
    return nodal


def _solution_columns(table: Table) -> list[int]:
    free = [index for index in table.unused() if index not in table.selection.columns]
    return [i for i in free if vocabulary.SOLUTION.rank(table.meanings[i]) is not None]
