"""Rows of text cells from a sheet of a workbook: xlsx, xls or ods."""

import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO

from fatiguekit.io.tables.cells import is_number, shown
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.sheets import Cells, Merge, SheetRow, Sheets
from fatiguekit.io.tables.sheets.ods import ods_sheets
from fatiguekit.io.tables.sheets.xls import xls_sheets
from fatiguekit.io.tables.sheets.xlsx import xlsx_sheets
from fatiguekit.io.tables.source import NEVER_CALCULATED, SAMPLE_ROWS, Reading

_ZIP, _XLS = b"PK\3\4", b"\xd0\xcf\x11\xe0"
_FAR = 50  # empty rows or columns, beyond which a lone cell is a note and no part of the table


def is_workbook(file: IO[bytes]) -> bool:
    """Whether a file starts as a workbook does."""
    start = file.read(4)
    file.seek(0)
    return start in (_ZIP, _XLS)


def workbook_rows(reading: Reading, file: IO[bytes], limit: int) -> Iterator[Rows]:
    """The filled rows, in batches, of the sheet asked for or of the only one with a table."""
    sheets = _open(reading, file, limit)
    name = _chosen_sheet(reading, sheets)
    if sheets[name].hidden and reading.options.get("sheet") != name:
        reading.doubts.append(
            f"sheet {name!r} is hidden, so it is not the one that you see; name yours with sheet=, "
            f"as one of {list(sheets)}"
        )
    reading.notes.append(f"Sheet {name!r} of a workbook with {len(sheets)} sheet(s).")
    rows = _without_far_cells(reading, _unmerged(reading, _guarded(reading, sheets[name].rows())))
    while batch := list(islice(rows, SAMPLE_ROWS)):
        cells = [[row.get(column, "") for column in range(max(row) + 1)] for _, row in batch]
        if stale := [n for n, row in batch if any(text[:1] == "=" for text in row.values())]:
            reading.doubts.append(f"from row {stale[0]} on, {NEVER_CALCULATED}")
        yield Rows([number for number, _ in batch], cells)


@contextmanager
def _damage_reported(reading: Reading) -> Iterator[None]:
    try:
        yield
    except ImportError:
        raise
    except Exception as error:  # a damaged file fails in many ways
        raise reading.error(
            f"it cannot be opened as an xlsx, xls or ods workbook ({str(error)[:200] or 'cut off'})"
            "; if it is damaged or has a password, open it in a spreadsheet and save it anew"
        ) from None


def _guarded(reading: Reading, rows: Iterator[SheetRow]) -> Iterator[SheetRow]:
    with _damage_reported(reading):
        yield from rows


def _open(reading: Reading, file: IO[bytes], limit: int) -> Sheets:
    with _damage_reported(reading):
        if file.read(4) == _XLS:
            file.seek(0)
            return xls_sheets(file)
        archive = zipfile.ZipFile(file)
    reading.check_size(sum(member.file_size for member in archive.infolist()), limit)
    with _damage_reported(reading):
        return ods_sheets(archive) if "content.xml" in archive.namelist() else xlsx_sheets(file)


def _chosen_sheet(reading: Reading, sheets: Sheets) -> str:
    names, name = list(sheets), reading.options.get("sheet")
    reading.overview.sheets = names
    if not names:
        raise reading.error("it is a workbook without a worksheet")
    if name is None:
        if len(names) > 1:
            names = [
                n for n in names if _holds_table(_guarded(reading, sheets[n].rows()))
            ] or names[:1]
        shown_ones = [n for n in names if not sheets[n].hidden]
        if len(names) > 1 and len(shown_ones) == 1:
            hidden = [n for n in names if sheets[n].hidden]
            reading.doubts.append(f"the hidden sheets {hidden} hold numbers too; sheet= picks one")
            return shown_ones[0]
        if len(names) > 1:
            raise reading.error(f"sheets {names} all hold numbers; name yours with sheet=")
        return names[0]
    if name not in names and name not in range(len(names)):
        raise reading.error(f"sheet is {name!r}; it must be one of {names}, or a position")
    return name if isinstance(name, str) else names[int(name)]


def _holds_table(rows: Iterator[SheetRow]) -> bool:
    return sum(_has_number(cells) for _, cells, _ in islice(rows, SAMPLE_ROWS)) > 1


def _has_number(cells: Cells) -> bool:
    return any(is_number(cell.lstrip(">≥ ")) for cell in cells.values())


def _unmerged(reading: Reading, rows: Iterator[SheetRow]) -> Iterator[tuple[int, Cells]]:
    """Filled rows, with a merged cell's value in each row of data that it covers.

    Titles and headers are left alone, and a number is not repeated across columns.
    """
    open_merges: list[tuple[Merge, str, bool]] = []
    for number, stored, merges in rows:
        cells = {column: text for column, text in stored.items() if text}
        if not cells:
            continue
        open_merges = [merged for merged in open_merges if number in merged[0].rows]
        open_merges += [
            (merge, cells[merge.columns.start], _has_number(cells))
            for merge in merges
            if merge.columns.start in cells
        ]
        for merge, text, starts_in_data in open_merges:
            if starts_in_data or _has_number(cells):
                columns = merge.columns[: 1 if _has_number({0: text}) else _FAR]
                cells.update(dict.fromkeys(columns, text))
                reading.note("A merged cell counts for each row that it covers.")
        yield number, cells


def _without_far_cells(
    reading: Reading, rows: Iterator[tuple[int, Cells]]
) -> Iterator[tuple[int, Cells]]:
    """Rows without the notes that stand far to the right of the table or far below it."""
    head = list(islice(rows, SAMPLE_ROWS))
    numbers = Counter(at for _, cells in head for at, text in cells.items() if is_number(text))
    columns = [column for column, count in numbers.items() if count > 1]
    edge = max(columns or [min(numbers, default=0)]) + _FAR
    last, skipped = 0, []
    for number, cells in chain(head, rows):
        far_below = last and number > last + _FAR and len(cells) == 1 and not _has_number(cells)
        near = {} if far_below else {at: text for at, text in cells.items() if at <= edge}
        if len(near) < len(cells):
            skipped.append((number, [text for at, text in cells.items() if at not in near][:3]))
        if near:
            last = number
            yield number, near
    for number, texts in skipped[:10]:
        reading.notes.append(f"Skipped in row {number}, far from the table: {shown(texts)}.")
