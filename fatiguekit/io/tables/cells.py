"""Cells as people type them: any case and spacing, and 1e6, 1 000 000, 12,5, 2·10^6, 0.5 %."""

import math
import re
import unicodedata
from collections.abc import Iterable

Row = list[str]

_PLAIN = str.maketrans("−–‑’⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ё", "---'0123456789-+е", "\ufeff\u200b\u200e\u200f\0")
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)(?:10\^(?P<power>[-+]?[0-9]+)|
    (?P<digits>[1-9][0-9]{0,2}(?P<group>[ ',.])[0-9]{3}(?:(?P=group)[0-9]{3})*(?![0-9])
        (?:(?!(?P=group))[.,][0-9]*)?|[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)
    (?:(?:[edе]|\ ?[x×х*·⋅∙]\ ?10\^)(?P<exponent>[-+]?[0-9]+))?)""",
    re.VERBOSE,
)
# Most cells are like this, and need none of the work that a typed number does.
BARE_NUMBER = re.compile(r" *([-+]?[0-9]+(?:([.,])[0-9]+)?(?:[eE][-+]?[0-9]+)?) *")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


class Stored(str):
    """A number that a workbook holds as a number, so that its point is a decimal point."""

    shown_unit = ""  # what its number format writes beside it


def plain(text: str) -> str:
    """Text in one spelling: lower case, ordinary blanks and signs, 10^6 for a superscript."""
    if not text.isascii() or "\0" in text:
        text = re.sub("(?<![⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺])(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺])", "^", text)
        text = unicodedata.normalize("NFKC", text.casefold().translate(_PLAIN)).casefold()
    return " ".join(text.lower().strip().strip('"').split())


def words(header: str) -> str:
    """A header as plain words: StressAmplitude and stress_amplitude are 'stress amplitude'."""
    return plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z])|[_$\\{}]", " ", header)).lstrip("# ") or (
        "#" * ("#" in header)
    )


def split_number(cell: str) -> tuple[str, str]:
    """The number that a cell starts with, or "", and the rest of the cell."""
    text = plain(cell)
    match = _NUMBER.match(text)
    return (match[0], text[match.end() :].strip()) if match else ("", text)


def is_number(cell: str) -> bool:
    """Whether a cell holds one number and nothing else."""
    return _NUMBER.fullmatch(plain(cell)) is not None


def is_comment(text: str) -> bool:
    """Whether a line or a row's first cell is a comment or a Markdown fence."""
    return re.match(r"\s*(#(?![0-9]|n/a|[\w/]+[!?](\W|$))|```)", text, re.IGNORECASE) is not None


def shown(row: Row) -> str:
    """A row, short enough for a message."""
    text = " | ".join(" ".join(cell.split()) for cell in trimmed(row))
    return repr(text if len(text) <= 70 else text[:67] + "...")


def trimmed(row: Row) -> Row:
    """A row without the empty cells at its end."""
    end = len(row)
    while end and not plain(row[end - 1]):
        end -= 1
    return row[:end]


def doubtful_mark(number: str) -> str | None:
    """The mark in a number such as 1,234, which may part either decimals or thousands."""
    match = _EITHER_WAY.fullmatch(number)
    return match[1] if match else None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, Stored) or not ("." in cell or "," in cell):
            continue
        if bare := BARE_NUMBER.fullmatch(cell):
            if bare[2] not in marks and not doubtful_mark(bare[1]):
                marks.add(bare[2])
            continue
        number, rest = split_number(cell)
        if not doubtful_mark(number) and not re.search(r"\d", rest):
            marks.add(_own_mark(number))
    return marks - {""}


def to_float(number: str, decimal: str | None) -> float:
    """The value of a number from `split_number`. `decimal` settles the likes of 1,234."""
    match = _NUMBER.fullmatch(number)
    if match is None:
        return math.nan
    mark = decimal if doubtful_mark(number) else _own_mark(number)
    digits = "".join(c if c.isdigit() else "." * (c == mark) for c in match["digits"] or "1")
    return float(f"{match['sign']}{digits}e{match['power'] or match['exponent'] or 0}")


def _own_mark(number: str) -> str:
    marks = re.findall("[.,]", number)
    if not marks:
        return ""
    return marks[-1] if marks.count(marks[-1]) == 1 else ",."[marks[-1] == ","]
