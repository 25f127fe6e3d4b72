"""The lives of specimens, and which of them ran out: by flags, by words or by a > sign."""

import re
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from fatiguekit.checks import FloatArray, require, require_choice
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import is_number, plain, words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.table import Table
from fatiguekit.io.tables.vocabulary import FAILURE_WORDS, RUNOUT_WORDS

LIVES = {
    "cycles": vocabulary.CYCLES,
    "runout": vocabulary.RUNOUT,
    "failed": vocabulary.FAILED,
    "outcome": vocabulary.OUTCOME,
}
_MORE_THAN = re.compile(r"^\s*(>=?|≥)|\+\s*$")
# A stopped test may or may not have run out, so the user is asked.
_UNCLEAR = r"stop|discontin|terminat|abort|interrupt|invalid|останов|прерв|зупин|перерв|припин"
_YES = r"1|1[.,]0+|y|yes|true|x|✓|да|так|истина|істина"
_NO = r"0|0[.,]0+|n|no|false|нет|ні|ложь|хибність"


def read_lives(
    table: Table,
    rows: Rows,
    column: Column,
    runout_at: float | None,
    outcomes: Mapping[str, str] | None,
) -> dict[str, np.ndarray]:
    """The cycles of each test, and whether it ran out."""
    marked = np.array([bool(_MORE_THAN.search(cell)) for cell in rows.of(column.index)])
    for row in np.flatnonzero(marked):
        rows.cells[row][column.index] = _MORE_THAN.sub("", rows.cells[row][column.index])
    cycles = column.numbers(rows)
    column.require(rows, cycles > 0, "is not above zero")
    if marked.any():
        table.reading.notes.append("Lives written with > or + are run-outs.")

    explained = {plain(str(word)): meaning for word, meaning in (outcomes or {}).items()}
    for word, meaning in explained.items():
        require_choice(f"outcomes[{word!r}]", meaning, ("runout", "failure"))
    flags = _outcome_column(table, rows, cycles, explained)
    runout = marked
    if flags:
        runout = _read_outcomes(table, rows, flags, explained)
        said = np.array([bool(plain(cell)) for cell in rows.of(flags.index)])
        flags.require(rows, runout | ~(marked & said), "contradicts the > or + of the life")
        runout = runout | marked
        mixed = runout.any() and not runout.all()
        if mixed and np.median(cycles[runout]) < np.median(cycles[~runout]):
            other = "failed" if flags.name == "runout" else "runout"
            table.reading.warn(
                f"by {flags.label} the run-outs are shorter than the failures; if its 1 or yes "
                f'means the opposite, pass columns={{"{other}": {flags.index}}}'
            )
    if runout_at is not None:
        runout = runout | (cycles >= require("runout_at", runout_at, above=0))
        table.reading.notes.append(f"Tests of {runout_at:g} cycles or more are run-outs.")
    elif not marked.any() and not (flags and any(map(plain, rows.of(flags.index)))):
        table.reading.notes.append("No run-outs are marked: every test is taken as a failure.")
        if (stopped := np.sum(cycles == cycles.max())) > 1:
            table.reading.warn(
                f"{stopped} tests end at exactly {cycles.max():g} cycles, yet none is marked as "
                f"a run-out; if they are run-outs, pass runout_at={cycles.max():.10g}"
            )
    return {"cycles": cycles, "runout": runout}


def _outcome_column(
    table: Table, rows: Rows, cycles: FloatArray, explained: Mapping[str, str]
) -> Column | None:
    """The column that tells run-outs from failures: by its header, or else by its words."""
    names = [name for name in ("runout", "failed", "outcome") if name in table.chosen]
    among = [index for index in table.unused() if not _is_a_measure(table, index)]
    for name in names or ("runout", "failed", "outcome"):
        if column := table.find(name, among=among):
            if not names and _may_mean_either(table.headers[column.index]):
                column.name = "outcome"
            return column
    if names:
        return None
    free = table.unused()
    cells = {index: {plain(row[index]) for row in rows.cells} - {""} for index in free}
    for index in free:
        unclear = any(re.search(_UNCLEAR, cell) for cell in cells[index])
        if unclear or any(c in explained or _outcome(c) is not None for c in cells[index]):
            return table.take("outcome", index)
    for index in free:
        flags = all(yes_or_no(cell) is not None for cell in cells[index])
        if flags and cells[index] and re.search(vocabulary.STATUS, words(table.headers[index])):
            return table.take("outcome", index)
    if not table.layout.header_rows and free == [2]:
        return table.take("runout" if all(map(is_number, cells[2])) else "outcome", 2)
    for index in free:
        _warn_of_unused_marks(table, index, [plain(cell) for cell in rows.of(index)], cycles)
    return None


def _is_a_measure(table: Table, index: int) -> bool:
    """Such as reversals or a stress at failure: the header names a failure, the values do not."""
    known = (vocabulary.CYCLES, vocabulary.ELAPSED, vocabulary.SIGNAL)
    is_named = any(quantity.rank(table.meanings[index]) is not None for quantity in known)
    return is_named and any(is_number(c) and yes_or_no(c) is None for c in table.sample(index))


def _warn_of_unused_marks(table: Table, index: int, cells: list[str], cycles: FloatArray) -> None:
    """An unknown column may mark the run-outs by yes and no, or by a sign of its own."""
    mark = cells[np.argmax(cycles)]
    marked = np.array(cells) == mark
    if {yes_or_no(cell) for cell in cells if cell} == {True, False}:
        table.reading.warn(
            f"{table.label(index)} holds yes and no but was not used; if it tells the "
            f"outcome, {_flag_advice(index)}"
        )
    elif mark and set(cells) == {mark, ""} and cycles[marked].min() >= cycles[~marked].max():
        table.reading.warn(
            f"{table.label(index)} has {mark!r} on the longest tests but was not used; if they "
            f'are run-outs, pass outcomes={{{mark!r}: "runout"}}'
        )


def _read_outcomes(
    table: Table, rows: Rows, column: Column, explained: Mapping[str, str]
) -> NDArray[np.bool_]:
    """True for each run-out. Yes and no mean what the column's name makes them mean."""
    found: list[bool | None] = []
    for at, cell in enumerate(rows.of(column.index)):
        text = plain(cell)
        runout = explained[text] == "runout" if text in explained else _outcome(cell)
        if runout is None and (yes := yes_or_no(cell)) is not None:
            if column.name == "outcome":
                raise column.bad_cell(
                    rows,
                    at,
                    "may mean a run-out or a failure",
                    _flag_advice(column.index),
                )
            runout = yes == (column.name == "runout")
        if runout is None and text.strip("-—"):
            raise column.bad_cell(rows, at, "is not a known outcome", _advice(text))
        found.append(runout)
    if None in found:
        # Marking only the run-outs is usual. Beside marked failures, a gap may be anything.
        if False in found:
            at = found.index(None)
            text = plain(rows.cells[at][column.index])
            raise column.bad_cell(rows, at, "gives no outcome", _advice(text))
        table.reading.notes.append(f"Tests with nothing in {column.label} are taken as failures.")
    return np.array([bool(runout) for runout in found])


def _advice(text: str) -> str:
    return (
        f'pass outcomes={{{text!r}: "runout"}} if it is a run-out, '
        f'or outcomes={{{text!r}: "failure"}} if it is a failure'
    )


def _flag_advice(index: int) -> str:
    return (
        f'pass columns={{"runout": {index}}} if 1 or yes is a run-out, '
        f'or columns={{"failed": {index}}} if it is a failure'
    )


def _may_mean_either(header: str) -> bool:
    """Whether a header such as Failure/Run-out leaves open what a 1 stands for."""
    rest, runout = re.subn(rf"\w*({RUNOUT_WORDS})\w*", "", words(header))
    return bool((runout and re.search(FAILURE_WORDS, rest)) or re.search(r"0 ?= ?[yдт]", rest))


def _outcome(cell: str) -> bool | None:
    """True if a cell says "run-out" in words, False if it says "failure", else None."""
    text = words(cell).strip(" .!")
    rest, runout = re.subn(rf"^(r[ /]?o|>|→)$|\w*({RUNOUT_WORDS})\w*", "", text)
    failure = re.search(f"^f$|{FAILURE_WORDS}", rest) is not None
    negated = re.search(r"\b(no|not|non|не|без)\b|n't|\?", rest)
    return None if negated or bool(runout) == failure else bool(runout)


def yes_or_no(cell: str) -> bool | None:
    """True for 1, yes and the like, False for 0 and no, else None."""
    text = plain(cell).strip(" .!")
    return True if re.fullmatch(_YES, text) else False if re.fullmatch(_NO, text) else None
