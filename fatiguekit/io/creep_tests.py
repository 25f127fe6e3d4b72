"""Hot tests from users' files: loops, a relaxation curve, and lives with holds."""

import re
from collections.abc import Mapping
from typing import Unpack

import numpy as np
import pandas as pd

from fatiguekit.checks import FloatArray
from fatiguekit.io.conditions import SAME_RATIO, condition_columns, warn_of_mixed_conditions
from fatiguekit.io.durations import Hours, may_be_a_hold, read_rates
from fatiguekit.io.formats import HISTORY_FORMATS
from fatiguekit.io.specimens import MAX_TEST_BYTES
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.labels import Labels
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.outcomes import LIVES, read_lives
from fatiguekit.io.tables.selection import distinct
from fatiguekit.io.tables.source import Options, Reading, Source
from fatiguekit.io.tables.table import Readable, Table, open_table

_MAX_RECORD_BYTES = 10**8
_STEADY = 0.05  # A held strain stays within this part of itself.
_HALF = rf"{vocabulary.HALF}|(?<!double )({vocabulary.AMPLITUDE})|±|(?<!2)(?<!2 )(ε|eps) ?[aа]\b"
_GOES_BACK = "is earlier than the time before it"
_SPLIT_IT = "if the file holds several records, name each in a column, or keep one with where="
_SAMPLES = {
    "stress": vocabulary.SAMPLED_STRESS,
    "strain": vocabulary.SAMPLED_STRAIN,
    "time": vocabulary.ELAPSED,
}
_NAMES = {"specimen": vocabulary.TEST, "loop": vocabulary.LOOP}
_HOLDS = {"hold_tension": vocabulary.HOLD_TENSION, "hold_compression": vocabulary.HOLD_COMPRESSION}
_TESTS = {"strain_range": vocabulary.STRAIN_RANGE, "rate": vocabulary.STRAIN_RATE, **_HOLDS}


def read_loops(path: Source, **options: Unpack[Options]) -> pd.DataFrame:
    """Samples of `strain` and `stress` (MPa), with `time` (hours) if the file has it.

    The column `loop` joins the file's names of specimen and cycle, or is 1 if there are none. One
    long record, such as a measured history, is read in the same way.
    `report=print` shows what was understood; docs/input-formats.md lists the other options.
    """
    reading = Reading(path, options)
    with open_table(
        reading, _SAMPLES | _NAMES, _MAX_RECORD_BYTES, formats=HISTORY_FORMATS
    ) as table:
        stress, strain, time = table.need("stress"), table.need("strain"), table.find("time")
        named = [column for name in _NAMES if (column := table.find(name))]
        labels = {index: Labels(table, index, False) for index, _ in condition_columns(table)}
        labels |= {column.index: Labels(table, column.index, True) for column in named}
        columns: list[Readable] = [strain, stress, *labels.values()]
        columns += [Hours(table, time)] if time else []
        places, parts = zip(*table.parts(columns), strict=True)
        read = {each.index: np.concatenate(x) for each, *x in zip(columns, *parts, strict=True)}

        def refuse(column: Column, wrong: np.ndarray, problem: str) -> None:
            if wrong.any():
                row = np.concatenate(places)[wrong.argmax()]
                raise reading.error(f"row {row}, {column.label}: {problem}")

        codes, names = np.zeros(len(read[strain.index]), dtype=np.intp), [""]
        for column in named:
            own, seen = read[column.index].astype(np.intp), [*labels[column.index].names]
            if column.name not in table.chosen and len(seen) == len(own):
                del table.taken[column.index]  # It numbers the samples.
                continue
            refuse(column, np.equal(seen, "")[own], "an empty cell names no loop; fill it in")
            codes, pairs = pd.factorize(codes * len(seen) + own)
            joined = [(names[pair // len(seen)], seen[pair % len(seen)]) for pair in pairs]
            names = [", ".join(filter(None, pair)) for pair in joined]
        loops = pd.DataFrame({"loop": pd.Series([name or "1" for name in names]).array.take(codes)})
        if time:
            loops["time"] = read[time.index]
            refuse(
                time,
                loops["time"].groupby(codes).diff().to_numpy() < 0,
                f"this {_GOES_BACK}; {_SPLIT_IT}",
            )
        else:
            reading.notes.append("No column of times: the strain rate is not known.")
        loops["strain"], loops["stress"] = read[strain.index], read[stress.index]
        warn_of_mixed_conditions(table, lambda index: labels[index].names)
        count = len(set(names))
        table.finish(f"{len(loops)} samples" + f" in {count} loops" * (count > 1))
    return loops


def read_relaxation(path: Source, **options: Unpack[Options]) -> pd.DataFrame:
    """One hold at constant strain: `time` (hours), `stress` (MPa), and `strain` if it is given.

    `report=print` shows what was understood; docs/input-formats.md lists the other options.
    """
    reading = Reading(path, options)
    with open_table(reading, _SAMPLES, _MAX_RECORD_BYTES, formats=HISTORY_FORMATS) as table:
        stress, time, strain = table.need("stress"), table.need("time"), table.find("strain")
        rows = table.all_rows()
        curve = {"time": Hours(table, time).numbers(rows), "stress": stress.numbers(rows)}
        time.require(rows, np.diff(curve["time"], prepend=-np.inf) >= 0, _GOES_BACK, _SPLIT_IT)
        if strain:
            curve["strain"] = strains = strain.numbers(rows)
            peak = np.abs(curve["stress"]).argmax()
            steady = np.abs(strains - strains[peak]) <= _STEADY * abs(strains[peak])
            strain.require(
                rows,
                steady | (np.arange(len(strains)) < peak),
                "is not the strain at the peak stress",
                "a relaxation curve keeps its strain, so end the file where the hold ends",
            )
        warn_of_mixed_conditions(table, rows.of)
        table.finish(f"{len(rows.cells)} samples over {np.ptp(curve['time']):.4g} hours")
    return pd.DataFrame(curve)


def read_hold_tests(
    path: Source,
    *,
    runout_at: float | None = None,
    outcomes: Mapping[str, str] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Fully reversed tests with the strain held at the tips, a row per specimen.

    The columns are `strain_range` (a fraction), `hold_tension` and `hold_compression` (hours),
    `rate` (strain per hour; inf if the file has none), `cycles` and `runout`. The first four are
    the arguments of a model's `hold_test`. The arguments here are those of `read_sn_tests`.
    """
    with open_table(Reading(path, options), _TESTS | LIVES, MAX_TEST_BYTES) as table:
        holds = {name: table.find(name) for name in _HOLDS}
        rate, cycles = table.find("rate"), table.need("cycles")
        strain = table.need("strain_range")
        rows = table.all_rows()
        tests = {"strain_range": _ranges(table, rows, strain)}
        lives = read_lives(table, rows, cycles, runout_at, outcomes)
        tests |= _holds(table, rows, holds) | {"rate": _rates(table, rows, rate)}
        warn_of_mixed_conditions(table, rows.of)
        _warn_of_mean_strain(table, rows)
        table.finish(f"{len(rows.cells)} tests, {lives['runout'].sum()} of them run-outs")
    return pd.DataFrame(tests | lives)


def _ranges(table: Table, rows: Rows, column: Column) -> FloatArray:
    """Ranges and amplitudes are both usual in such a table, so it must say which it holds."""
    given = table.units.get(column.name, "")
    if isinstance(given, str):
        texts = [words(given), words(table.headers[column.index])]
        said = next((text for text in texts if re.search(f"{_HALF}|{vocabulary.RANGE}", text)), "")
        if re.search(_HALF, said):
            column.scale = column.scale.times(2.0, "amplitude doubled")
        elif not said and column.name not in table.chosen:
            raise table.reading.error(
                f"{column.label} may hold ranges or amplitudes; say which, as "
                'units={"strain_range": "% range"} or "% amplitude", with your own unit for %'
            )
    ranges = column.numbers(rows)
    column.require(rows, ranges > 0, "is not above zero")
    return ranges


def _holds(table: Table, rows: Rows, columns: Mapping[str, Column | None]) -> dict[str, FloatArray]:
    absent = [name for name, column in columns.items() if column is None]
    unused = [
        index
        for index, header in enumerate(table.meanings)
        if index not in table.taken and vocabulary.HOLD.rank(header) is not None
    ]
    if unused and set(absent) - set(table.chosen):
        raise table.reading.error(
            f"{table.label(unused[0])} speaks of a hold, but not of one tip; give each tip's "
            'column, or None, as columns={"hold_tension": ..., "hold_compression": ...}'
        )
    times = [index for index in table.unused() if may_be_a_hold(table, index)]
    if times and set(absent) - set(table.chosen):
        table.reading.warn(
            f"{table.label(times[0])} looks like a hold time, but was not used; give each tip's "
            'column, or None, as columns={"hold_tension": ..., "hold_compression": ...}'
        )
    else:
        table.check_absent(absent)
    holds = {name: np.zeros(len(rows.cells)) for name in columns}
    for column in filter(None, columns.values()):
        holds[column.name] = Hours(table, column).numbers(rows, empty=0.0)
        column.require(rows, holds[column.name] >= 0, "is a negative time")
        if not all(cell.strip(" -—") for cell in rows.of(column.index)):
            table.reading.notes.append(f"Empty cells of {column.label} are taken as no hold.")
    return holds


def _rates(table: Table, rows: Rows, column: Column | None) -> FloatArray:
    if column:
        rates = read_rates(table, rows, column)
        column.require(rows, rates > 0, "is not above zero")
        return rates
    if "rate" not in table.chosen:
        table.reading.warn(
            "found no column of strain rates, so every ramp is taken as fast; name it with "
            'columns={"rate": ...}, or give None there if the file has none'
        )
    return np.full(len(rows.cells), np.inf)


def _warn_of_mean_strain(table: Table, rows: Rows) -> None:
    for index, header in enumerate(table.headers):
        ratios = distinct(rows.of(index)) if vocabulary.RATIO.rank(header) is not None else []
        if any(isinstance(ratio, str) or abs(ratio + 1) > SAME_RATIO for ratio in ratios):
            table.reading.warn(
                f"{table.label(index)} is not always -1, but the tests are taken as fully reversed"
            )
