"""Sheets of an OpenDocument spreadsheet, streamed from its XML."""

import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from fatiguekit.io.tables.sheets import Cells, Merge, Sheet, SheetRow, Sheets, stored_number

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}"
    for part in ("office", "style", "table", "text")
)
_LAST_ROW, _LAST_COLUMN = 2**24, 2**14
_MOST_REPEATED = 5 * 10**6  # filled cells; a few bytes of XML may ask for billions


def ods_sheets(archive: ZipFile) -> Sheets:
    """The sheets by name."""
    hidden_styles, sheets = set(), {}
    with archive.open("content.xml") as xml:
        for event, element in iterparse(xml, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                name, style = (element.get(f"{_TABLE}{key}", "") for key in ("name", "style-name"))
                sheets[name] = Sheet(partial(_rows, archive, name), style in hidden_styles)
            elif event == "end" and element.tag == f"{_STYLE}style":
                if any(part.get(f"{_TABLE}display") == "false" for part in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                element.clear()
    return sheets


def _xml_rows(archive: ZipFile) -> Iterator[tuple[str, Element]]:
    name = ""
    with archive.open("content.xml") as xml:
        for event, element in iterparse(xml, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                yield name, element
                element.clear()


def _rows(archive: ZipFile, name: str) -> Iterator[SheetRow]:
    number, repeated = 1, 0
    for row in (row for sheet, row in _xml_rows(archive) if sheet == name):
        cells, merges = _cells(row, number)
        times = _count(row, "rows-repeated")
        repeated += max(len(cells) * times - len(row), 0)
        if repeated > _MOST_REPEATED or (cells and number + times > _LAST_ROW + 1):
            raise ValueError("more repeated cells than a sheet can hold")
        # Empty rows are repeated to the end of the sheet.
        for copy in range(times if cells else 1):
            yield number + copy, dict(cells), merges
        number += times


def _cells(row: Element, number: int) -> tuple[Cells, list[Merge]]:
    cells, merges, column = {}, [], 0
    for cell in row:
        end = column + _count(cell, "columns-repeated")
        # A covered cell may keep an old value that nobody sees.
        if cell.tag == f"{_TABLE}table-cell" and (text := _text(cell)):
            cells.update(dict.fromkeys(range(column, min(end, _LAST_COLUMN)), text))
            high, wide = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if high * wide > 1:
                merges.append(Merge(range(number, number + high), range(column, column + wide)))
        column = end
    return cells, merges


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _text(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_words, cell.findall(f"{_TEXT}p")))
    is_error = "error" in cell.attrib.values() or shown.startswith(("Err:", "#"))
    if kind in ("float", "currency", "percentage") and not is_error:
        per_cent, unit = kind == "percentage", re.sub(r"^[\d\W]*\d(E[-+]?\d+)?", "", shown).strip()
        return stored_number(float(cell.attrib[f"{_OFFICE}value"]), per_cent, unit * (not per_cent))
    if kind in ("boolean", "date"):
        return cell.attrib[f"{_OFFICE}{kind}-value"]
    # A formula that was never calculated must not pass for an empty cell.
    return shown if shown or kind or len(cell) else cell.get(f"{_TABLE}formula", "")


def _words(element: Element) -> str:
    blank = " " * (element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"))
    return blank + (element.text or "") + "".join(_words(e) + (e.tail or "") for e in element)
