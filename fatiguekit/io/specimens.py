"""Results of fatigue tests from users' files: S-N tests and strain-life tests."""

from collections.abc import Mapping
from typing import Unpack

import numpy as np
import pandas as pd

from fatiguekit.checks import FloatArray
from fatiguekit.io.conditions import warn_of_mixed_conditions
from fatiguekit.io.durations import may_be_a_hold
from fatiguekit.io.stress_cycles import STRESSES, StressCycles
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import plain
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.outcomes import LIVES, read_lives
from fatiguekit.io.tables.source import Options, Reading, Source
from fatiguekit.io.tables.table import Table, open_table
from fatiguekit.mechanics.curves.specimens import why_not_tests

MAX_TEST_BYTES = 20 * 10**6
STRAINS = {"axial": vocabulary.AXIAL, "shear": vocabulary.SHEAR, "phase": vocabulary.PHASE}


def read_sn_tests(
    path: Source,
    *,
    runout_at: float | None = None,
    outcomes: Mapping[str, str] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """S-N tests as columns `amplitude` (MPa), `cycles` and `runout`, a row per specimen.

    Tests given by their maximum stress, with R, the minimum or the mean, also get `mean` (MPa).
    `where={"Temperature": 600}` keeps one group of tests.
    Tests of at least `runout_at` cycles are run-outs. `outcomes` explains words that the reader
    does not know, as {"stopped": "runout", "grip": "failure"}.
    `report=print` shows what was understood; docs/input-formats.md lists the other options.
    """
    reading = Reading(path, options)
    ratio = reading.where.pop("R", None)  # the file may give it only through its stresses
    with open_table(reading, STRESSES | LIVES, MAX_TEST_BYTES) as table:
        by_position = table.layout.numeric[:2] == [0, 1] and len(table.headers) <= 3
        cycles = table.need("cycles", 1 if by_position else None)
        stresses = StressCycles(table, 0 if by_position else None)
        rows = stresses.rows_at(ratio)
        amplitudes, means = stresses.read(rows)
        lives = read_lives(table, rows, cycles, runout_at, outcomes)
        if not table.layout.header_rows and not table.chosen:
            _check_order(table, amplitudes, lives["cycles"])
        if reason := why_not_tests(amplitudes, lives["cycles"]):
            reading.warn(reason)
        mean = {} if means is None else {"mean": means}
        return _finish(table, rows, {"amplitude": amplitudes, **lives, **mean})


def read_strain_tests(
    path: Source,
    *,
    runout_at: float | None = None,
    outcomes: Mapping[str, str] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Strain-life tests as columns `axial`, `shear`, `phase`, `cycles` and `runout`.

    The strains ε and γ are amplitudes, as fractions, and the phase is in degrees; one that the
    file lacks is 0. The arguments are those of `read_sn_tests`.
    """
    with open_table(Reading(path, options), STRAINS | LIVES, MAX_TEST_BYTES) as table:
        cycles = table.need("cycles")
        columns = {name: table.find(name) for name in ("phase", "shear", "axial")}
        rows = table.all_rows()
        lives = read_lives(table, rows, cycles, runout_at, outcomes)
        return _finish(table, rows, strain_columns(table, rows, columns) | lives)


def strain_columns(
    table: Table, rows: Rows, columns: Mapping[str, Column | None]
) -> dict[str, FloatArray]:
    """Axial and shear amplitudes and their phase. A strain that is left empty is zero."""
    present = [column for name in ("axial", "shear") if (column := columns[name])]
    if not present:
        raise table.missing("axial")
    table.check_absent([name for name in ("axial", "shear") if not columns[name]])
    values = {name: np.zeros(len(rows.cells)) for name in STRAINS}
    for column in present:
        values[column.name] = column.numbers(rows, empty=0.0)
        column.require(rows, values[column.name] >= 0, "is a negative amplitude")
        if not all(plain(cell).strip("-—") for cell in rows.of(column.index)):
            table.reading.notes.append(f"Empty cells of {column.label} are taken as 0.")
    present[0].require(rows, values["axial"] + values["shear"] > 0, "leaves no strain")
    combined = (values["axial"] > 0) & (values["shear"] > 0)
    if phase := columns["phase"]:
        angles = phase.numbers(rows, empty=np.nan)
        phase.require(rows, ~(combined & np.isnan(angles)), "leaves the phase unknown")
        values["phase"] = np.nan_to_num(angles)
    elif combined.any():
        table.reading.notes.append("No column of phases: the two strains are taken as in phase.")
    return values


def _finish(table: Table, rows: Rows, columns: Mapping[str, np.ndarray]) -> pd.DataFrame:
    warn_of_mixed_conditions(table, rows.of)
    for index in table.unused():
        is_hold = vocabulary.HOLD.rank(table.meanings[index]) is not None
        if is_hold and may_be_a_hold(table, index) and index not in table.selection.columns:
            table.reading.warn(
                f"{table.label(index)} gives holds, which these tests are taken not to have; keep "
                f"one group with where={{{table.headers[index]!r}: ...}}, or use read_hold_tests"
            )
    table.finish(f"{len(rows.cells)} tests, {columns['runout'].sum()} of them run-outs")
    return pd.DataFrame(columns)


def _check_order(table: Table, amplitudes: FloatArray, cycles: FloatArray) -> None:
    """Without a header, the columns must look like an amplitude and then a life."""
    if cycles.max() <= amplitudes.max():
        raise table.reading.error(
            "it has no header, and column 1 is too small to be sure that it holds the lives; "
            'give their positions as columns={"amplitude": ..., "cycles": ...}'
        )
