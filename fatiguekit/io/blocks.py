"""Block programmes of axial and shear strain, and their tested lives, from users' files."""

import re
from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd

from fatiguekit.io.conditions import warn_of_mixed_conditions
from fatiguekit.io.specimens import MAX_TEST_BYTES, STRAINS, strain_columns
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import plain, words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.outcomes import yes_or_no
from fatiguekit.io.tables.source import Options, Reading, Source
from fatiguekit.io.tables.table import Table, open_table

_STEP = STRAINS | {"cycles": vocabulary.STEP_CYCLES}
_TEST = {"test": vocabulary.TEST, "repeat": vocabulary.REPEAT, "life": vocabulary.LIFE}
_STEP_NUMBER = re.compile(r"(?<![\d^√/.])(?<!sqrt)(?<!sqrt\()[1-9]\d?(?![\d/^])(?!n\b|nf\b)")


def read_block_tests(path: Source, **options: Unpack[Options]) -> pd.DataFrame:
    """Block programmes, a row per step: test, axial, shear, phase, cycles, repeat and life.

    Strains are as in `read_strain_tests`. `cycles` is infinite for a step that runs to failure,
    and `life` is the whole tested life, or NaN for a programme that was not tested.
    `report=print` shows what was understood; docs/input-formats.md lists the other options.
    """
    with open_table(Reading(path, options), _STEP | _TEST, MAX_TEST_BYTES) as table:
        rows = table.all_rows()
        warn_of_mixed_conditions(table, rows.of)
        _warn_of_runouts(table)
        numbered = _numbered_columns(table)
        steps = _row_per_test(table, rows, numbered) if numbered else _row_per_step(table, rows)
        tests = [_settle(table, test) for _, test in steps.groupby("test", sort=False)]
        table.finish(f"{len(tests)} programmes with {len(steps)} steps in all")
    columns = ["test", "axial", "shear", "phase", "cycles", "repeat", "life"]
    return pd.concat(tests, ignore_index=True)[columns]


def _warn_of_runouts(table: Table) -> None:
    for index, header in enumerate(table.headers):
        if vocabulary.RUNOUT.rank(header) is not None:
            table.reading.warn(
                f"{table.label(index)} is not used, and every life counts as a failure; "
                "leave out the rows of a run-out with skip_rows="
            )


def _row_per_step(table: Table, rows: Rows) -> pd.DataFrame:
    symbols = [re.split(r"[\s,\[(]", header)[0] for header in table.headers]
    if "n" in symbols and "N" in symbols and not table.chosen.keys() & {"life", "cycles"}:
        table.chosen = {**table.chosen, "life": symbols.index("N")}  # n applied, N the life
    tests = _test_columns(table, rows, ["1"] * len(rows.cells))
    cycles = table.need("cycles")
    strains = {name: table.find(name) for name in ("phase", "shear", "axial")}
    return pd.DataFrame(tests | _steps(table, rows, strains, cycles))


def _numbered_columns(table: Table) -> list[dict[str, int]]:
    """For headers such as strain_1, n1, strain_2, n2: the columns of each step, if there are."""
    steps: dict[int, dict[str, list[int]]] = {}
    for index, header in enumerate(map(words, table.headers)):
        if number := _STEP_NUMBER.search(header):
            name = _STEP_NUMBER.sub(" ", header, count=1)
            for key in ("phase", "cycles", "shear", "axial"):
                if _STEP[key].rank(name) is not None:
                    steps.setdefault(int(number[0]), {}).setdefault(key, []).append(index)
                    break
    if len(steps) < 2 or "cycles" in table.chosen or any("cycles" not in s for s in steps.values()):
        return []
    return [
        {key: _only_column(table, key, found) for key, found in step.items()}
        for _, step in sorted(steps.items())
    ]


def _only_column(table: Table, key: str, found: list[int]) -> int:
    # Beside n1, the cycles applied, N1 is the life at that level.
    applied = [index for index in found if re.match(r"n[ _]?\d", table.headers[index])]
    if len(applied or found) > 1:
        raise table.reading.error(
            f"more than one column may hold a step's {key!r} ({table.listing(found)}); "
            "rename or remove all but one"
        )
    return (applied or found)[0]


def _row_per_test(table: Table, rows: Rows, numbered: list[dict[str, int]]) -> pd.DataFrame:
    taken = [{key: table.take(key, i) for key, i in step.items()} for step in numbered]
    tests = pd.DataFrame(_test_columns(table, rows, [f"row {n}" for n in rows.numbers]))
    if tests["test"].duplicated().any():
        tests["test"] += [f" (row {n})" for n in rows.numbers]
    parts = []
    for step in taken:
        # A test may have fewer steps than the table has room for.
        used = [
            at
            for at, row in enumerate(rows.cells)
            if step is taken[0] or any(plain(row[column.index]) for column in step.values())
        ]
        if used:
            part = Rows([rows.numbers[at] for at in used], [rows.cells[at] for at in used])
            strains = {name: step.get(name) for name in STRAINS}
            parts.append(tests.iloc[used].assign(**_steps(table, part, strains, step["cycles"])))
    steps = pd.concat(parts).sort_index(kind="stable")
    last = taken[-1]["cycles"]
    if re.search(vocabulary.TO_FAILURE, words(table.headers[last.index])):
        total = steps.groupby(level=0)["cycles"].transform("sum")
        steps["life"] = np.where(steps["life"].isna() & np.isfinite(total), total, steps["life"])
        table.reading.notes.append(f"{last.label} ends in failure: a life is the sum of its steps.")
    return steps.reset_index(drop=True)


def _test_columns(table: Table, rows: Rows, unnamed: Sequence[str]) -> dict[str, Any]:
    """What belongs to a test as a whole. None or NaN where a row does not say."""
    life, repeat, test = (table.find(name) for name in ("life", "repeat", "test"))
    names = list(unnamed)
    if test:
        given = pd.Series([cell.strip().strip('"') or None for cell in rows.of(test.index)]).ffill()
        test.require(rows, given.notna().to_numpy(), "names no test")
        names = given.tolist()
    lives = np.full(len(names), np.nan)
    if life:
        lives = life.numbers(rows, empty=np.nan)
        life.require(rows, ~(lives <= 0), "is not above zero")
    repeats: list[bool | None] = [None] * len(names)
    if repeat:
        cells = rows.of(repeat.index)
        repeats = list(map(yes_or_no, cells))
        known = [r is not None or not plain(c) for r, c in zip(repeats, cells, strict=True)]
        repeat.require(rows, np.array(known), "is neither yes nor no")
    else:
        table.reading.notes.append("No column 'repeat': each programme is applied once.")
    return {"test": names, "repeat": repeats, "life": lives, "row": list(rows.numbers)}


def _steps(
    table: Table, rows: Rows, strains: dict[str, Column | None], column: Column
) -> dict[str, Any]:
    for row in rows.cells:
        if re.fullmatch(f"{vocabulary.TO_FAILURE}|failure", plain(row[column.index])):
            row[column.index] = ""
    cycles = column.numbers(rows, empty=np.inf)
    column.require(rows, cycles > 0, "is not above zero")
    return strain_columns(table, rows, strains) | {"cycles": cycles}


def _settle(table: Table, steps: pd.DataFrame) -> pd.DataFrame:
    """The steps of one test, checked against one another."""
    rows, cycles = steps["row"].to_numpy(), steps["cycles"].to_numpy(copy=True)
    test = f"test {steps['test'].iloc[0]!r}"
    if (gaps := np.flatnonzero(np.diff(steps.index) > 1)).size:
        raise table.reading.error(
            f"{test} starts again in row {rows[gaps[0] + 1]}; give each test its own name, "
            'or choose the column of names with columns={"test": ...}'
        )
    whole: dict[str, Any] = {}
    for name, default in (("repeat", False), ("life", np.nan)):
        values = steps[name].dropna().unique()
        if len(values) > 1:
            raise table.reading.error(
                f"rows {rows[0]} to {rows[-1]} give {test} more than one {name!r}; correct them, "
                f'or pass columns={{"{name}": None}} if the column means something else'
            )
        whole[name] = type(default)(values[0]) if len(values) else default
    if (endless := np.flatnonzero(np.isinf(cycles if whole["repeat"] else cycles[:-1]))).size:
        raise table.reading.error(
            f"row {rows[endless[0]]} gives no cycles, but only the last step of a programme that "
            "is not repeated can run to failure"
        )
    if not whole["repeat"] and not np.isnan(whole["life"]):
        if whole["life"] > 1.01 * cycles.sum():
            raise table.reading.error(
                f"{test} (row {rows[0]}) lived {whole['life']:g} cycles, but its steps add up to "
                f"{cycles.sum():g}; if they were repeated, put yes in a column 'repeat'; if the "
                "last ran to failure, leave its cycles empty"
            )
        # The cycles of the last step are the test's result, which a prediction must not be given.
        cycles[-1] = np.inf
        table.reading.notes.append("The last step of a tested programme runs to failure.")
    return steps.assign(cycles=cycles, **whole)
