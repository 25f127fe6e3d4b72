"""Sheets of an Excel 97-2003 workbook, read by xlrd."""

import io
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import IO, Any

from fatiguekit.io.tables.sheets import Merge, Sheet, SheetRow, Sheets, excel_format, stored_number


def xls_sheets(file: IO[bytes]) -> Sheets:
    """The worksheets by name."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=file.read(), logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    return {own.name: Sheet(partial(_rows, own), bool(own.visibility)) for own in book.sheets()}


def _rows(sheet: Any) -> Iterator[SheetRow]:
    merges = defaultdict(list)
    for top, bottom, left, right in sheet.merged_cells:
        merges[top + 1].append(Merge(range(top + 1, bottom + 1), range(left, right)))
    for at in filter(sheet.row_len, range(sheet.nrows)):
        filled = [column for column, value in enumerate(sheet.row_values(at)) if value != ""]
        cells = {column: _text(sheet.book, sheet.cell(at, column)) for column in filled}
        yield at + 1, cells, merges.get(at + 1, [])


def _text(book: Any, cell: Any) -> str:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            shown_as = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return stored_number(cell.value, *excel_format(shown_as or ""))
        case xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
    return str(cell.value)
