"""Sheets of an xlsx workbook, read by openpyxl."""

import posixpath
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import IO, Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from fatiguekit.io.tables.sheets import Merge, Sheet, SheetRow, Sheets, excel_format, stored_number
from fatiguekit.io.tables.source import SAMPLE_ROWS

_LAST_ROW = 2**20
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")


def xlsx_sheets(file: IO[bytes]) -> Sheets:
    """The worksheets by name."""
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl remarks on styles that it does not know
        books = [load_workbook(file, read_only=True, data_only=values) for values in (True, False)]
    return {
        sheet.title: Sheet(partial(_rows, file, books, sheet.title), sheet.sheet_state != "visible")
        for sheet in books[0].worksheets
    }


def _rows(file: IO[bytes], books: list[Any], name: str) -> Iterator[SheetRow]:
    merges = _merges(ZipFile(file), name)
    sheets = [book[name] for book in books]
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs store a wrong size
    stand_ins = _columns_of_stand_ins(ZipFile(file), sheets)
    rows = zip(*(sheet.iter_rows() for sheet in sheets), strict=True)
    for number, (values, formulas) in enumerate(rows, 1):
        if number > _LAST_ROW:
            raise ValueError(f"a row beyond {_LAST_ROW}")
        if values:
            cells = {
                column: _text(values[column], formula, column in stand_ins)
                for column, formula in enumerate(formulas)
                if formula.value is not None
            }
            yield number, cells, merges.get(number, [])


def _columns_of_stand_ins(archive: ZipFile, sheets: list[Any]) -> set[int]:
    """A program that cannot calculate stores 0 for each formula, and asks Excel to do it."""
    book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    if not re.search(rb"""fullCalcOnLoad=["'](1|true)""", book):
        return set()
    results = defaultdict(set)
    for values, formulas in islice(zip(*sheets, strict=True), SAMPLE_ROWS):
        for column, formula in enumerate(formulas):
            if formula.data_type == "f":
                results[column].add(values[column].value)
    return {column for column, found in results.items() if found == {0}}


def _merges(archive: ZipFile, name: str) -> dict[int, list[Merge]]:
    """They stand at the end of a sheet's XML, which openpyxl passes over when it streams."""
    from openpyxl.utils import range_boundaries

    found, text = set(), b""
    with archive.open(_part_of(archive, name)) as xml:
        while piece := xml.read(2**20):
            text = text[-100:] + piece
            found.update(_MERGE.findall(text) if b"mergeCell" in text else [])
    merges = defaultdict(list)
    for left, top, right, bottom in (range_boundaries(area.decode()) for area in found):
        merges[top].append(Merge(range(top, bottom + 1), range(left - 1, right)))
    return merges


def _part_of(archive: ZipFile, name: str) -> str:
    """Where in the archive a sheet is, by the links of Office Open XML."""

    def links(part: str) -> Iterator[tuple[Element, str]]:
        folder, file = posixpath.split(part)
        for link in fromstring(archive.read(posixpath.join(folder, "_rels", f"{file}.rels"))):
            yield link, posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))[1:]

    book = "xl/workbook.xml"
    if book not in archive.namelist():
        book = next(to for link, to in links("") if link.attrib["Type"].endswith("officeDocument"))
    sheets = fromstring(archive.read(book)).iterfind(".//{*}sheet")
    own = next(sheet for sheet in sheets if sheet.get("name") == name)
    key = next(value for key, value in own.items() if key.endswith("}id"))
    return next(to for link, to in links(book) if link.get("Id") == key)


def _text(cell: Any, formula: Any, is_stand_in: bool) -> str:
    if cell.value is None or (is_stand_in and formula.data_type == "f" and cell.value == 0):
        # A formula that was never calculated must not pass for an empty cell.
        return str(formula.value) if formula.data_type == "f" and cell.data_type == "n" else ""
    if type(cell.value) not in (int, float):
        return str(cell.value)
    return stored_number(cell.value, *excel_format(cell.number_format or ""))
