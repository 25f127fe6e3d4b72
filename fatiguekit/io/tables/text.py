"""The lines of a text file: its encoding, and what separates its columns."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice, pairwise, takewhile
from typing import IO

from fatiguekit.io.tables.cells import is_comment, is_number, plain, split_number, to_float
from fatiguekit.io.tables.encodings import find_encoding
from fatiguekit.io.tables.lines import Lines, Rows, in_batches, split_at_blanks, split_cells
from fatiguekit.io.tables.plain import count_lines, quotes_are_plain
from fatiguekit.io.tables.sections import Export, Format, Heading, chosen_table
from fatiguekit.io.tables.source import SAMPLE_ROWS, Reading
from fatiguekit.io.tables.units import ANY_UNIT
from fatiguekit.io.tables.vocabulary import SIGNAL, TIME

MAX_LINES = 5 * 10**7
SAMPLE_BYTES = 2**20
BLOCK_CHARACTERS = 2**20
_SIGNATURE_CHARACTERS = 2**15
SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    " ": "blanks",
    "  ": "two or more blanks",
    "": "nothing (one column)",
}


def text_blocks(
    reading: Reading, file: IO[bytes], formats: Sequence[Format]
) -> Iterator[Rows | Lines | tuple[Export, Heading]]:
    """Every row of a text file in blocks; of a known format, its layout and then its data."""
    sample = file.read(SAMPLE_BYTES)
    encoding = find_encoding(reading, sample)
    _check_lines(reading, file)
    text = io.TextIOWrapper(file, encoding, errors="replace")
    try:
        start = text.read(SAMPLE_BYTES)
        if re.search("[\1-\7]|\0{1000}", start) or start.startswith("%PDF"):
            raise reading.error("this is not a text table or a workbook; save it as one of these")
        if len(start) == SAMPLE_BYTES and "\n" not in start:
            raise reading.error("it is one very long line; put each record on its own line")
        export = _recognised(reading, start, formats)
        lines = enumerate(start.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS], 1)
        kept = [line * (n not in reading.skip) for n, line in lines]
        reading.separator = export.separator if export else _separator(reading, kept)
        del sample, start
        guess = " (a guess; encoding= changes it)" * bool(reading.guessed_encoding)
        name = SEPARATORS.get(reading.separator, repr(reading.separator))
        reading.notes.append(f"Text in {encoding}{guess}, separated by {name}.")
        if export is None:
            yield from _blocks(reading, text)
        else:
            reading.notes.append(f"Read as {export.name}; its headings are left out.")
            reading.decimal = reading.decimal or export.decimal
            heading, data = chosen_table(reading, export, partial(_numbered_lines, text))
            yield export, heading
            yield from data
    finally:
        text.detach()


def _recognised(reading: Reading, start: str, formats: Sequence[Format]) -> Export | None:
    """The known format of a file, unless the user lays the table out by hand."""
    export = next(filter(None, (known(start[:_SIGNATURE_CHARACTERS]) for known in formats)), None)
    if export is None or reading.options.get("header") is not None:
        return None
    return export if reading.options.get("separator") in (None, export.separator) else None


def _pieces(text: IO[str]) -> Iterator[str]:
    """The text from its start in whole lines: those that show the layout, then long runs."""
    text.seek(0)
    piece = "".join(islice(iter(text.readline, ""), SAMPLE_ROWS))
    while piece:
        yield piece
        piece = text.read(BLOCK_CHARACTERS) + text.readline()


def _numbered_lines(text: IO[str]) -> Iterator[Lines]:
    first = 1
    for piece in _pieces(text):
        yield Lines(first, piece)
        first += count_lines(piece.encode(errors="replace"))


def _blocks(reading: Reading, text: IO[str]) -> Iterator[Rows | Lines]:
    """Lines are left unsplit, unless a quoted cell may run over several."""
    first, separator = 1, reading.separator or ""
    for piece in _pieces(text):
        if not separator.strip(" ") or quotes_are_plain(piece, separator):
            yield Lines(first, piece)
            first += count_lines(piece.encode(errors="replace"))
        else:
            for batch in in_batches(reading, _quoted_rows(piece, text, separator), first):
                yield batch
                first += len(batch.cells)


def _quoted_rows(piece: str, text: IO[str], separator: str) -> Iterator[list[str]]:
    """The rows that start in a piece; the last may end in the text beyond it."""
    lines = io.StringIO(piece)
    rows = split_cells(chain(lines, iter(text.readline, "")), separator)
    while lines.tell() < len(piece):
        yield next(rows)


def _check_lines(reading: Reading, file: IO[bytes]) -> None:
    lines = 0
    if file.seek(0, io.SEEK_END) > 2 * MAX_LINES:
        file.seek(0)
        while lines <= MAX_LINES and (piece := file.read(SAMPLE_BYTES)):
            lines += count_lines(piece) or piece.count(b"\r")
    if lines > MAX_LINES:
        raise reading.error(f"it has more lines than the limit of {MAX_LINES:,}; split it")
    file.seek(0)


def _separator(reading: Reading, lines: list[str]) -> str:
    if (given := reading.options.get("separator")) is not None:
        if given not in SEPARATORS and (not isinstance(given, str) or len(given) != 1):
            raise ValueError(f"separator is {given!r}; it must be one character, or ''")
        return given
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):
        return declared[1]
    body = [line for line in lines if re.search(r"\d", line) and not is_comment(line)][-50:]
    candidates = [separator for separator in SEPARATORS if separator or reading.signal]
    # A long preamble may hold more digits than a short table, but the table comes last.
    fitting = [s for s in candidates if _digits_in_numbers(body[-3:], s)] or candidates
    scores = {s: _digits_in_numbers(body, s) if s in fitting else 0 for s in SEPARATORS}
    best = max(scores.values())
    if not best:
        return next((mark for mark in "\t;," if any(mark in line for line in lines)), "")
    # These three never stand inside a number, so fair evidence is enough.
    for separator in "\t;|":
        if 2 * scores[separator] >= best:
            return separator
    if scores[","] == best:
        return "" if scores[""] == best and _commas_are_decimal(reading, lines, body) else ","
    if scores[""] == best:
        return "" if scores[" "] < best else _blanks_or_thousands(reading, body)
    return "  " if scores["  "] >= 0.8 * best and _blanks_inside_cells(lines, body) else " "


def _commas_are_decimal(reading: Reading, lines: list[str], body: list[str]) -> bool:
    """Lines such as 12,5 are either one number or two."""
    if reading.options.get("decimal"):
        return reading.options["decimal"] == ","
    numbers = [plain(line) for line in body if is_number(line)]
    if all(number.endswith(",") for number in numbers):
        return False
    above = [line.lstrip("# ") for line in takewhile(lambda line: not is_number(line), lines)]
    name, *others = next(csv.reader([line for line in above if plain(line)][-1:]), [""])
    with_unit = len(others) == 1 and re.fullmatch(ANY_UNIT, plain(others[0])) is not None
    if len(others) == 1 and (
        TIME.rank(name) is not None or not (with_unit or others[0][:1] == " ")
    ):
        return False  # time,stress
    if any(re.search(r",0\d|-0,", number) for number in numbers):
        return True
    if all(re.fullmatch(r"[-+]?\d,\d+e[-+]\d+", number) for number in numbers):
        return True
    # Under a title, as under a header, 1,5 and 2,7 may be a counter and a sample.
    wholes = [to_float(number.split(",")[0], ".") for number in numbers]
    counting = len(wholes) > 2 and all(a < b for a, b in pairwise(wholes))
    doubt = f"a line such as {numbers[-1]!r} may be one number or two"
    advice = 'pass decimal="," for one or separator="," for two'
    if with_unit or (name and not others and plain(above[-1]) and not counting):
        # Decimals have one length, or else no zero at the end.
        tails = [number.partition(",")[2] for number in numbers if "," in number]
        ragged = len(set(map(len, tails))) > 1 and any(tail.endswith("0") for tail in tails)
        is_signal = with_unit or SIGNAL.rank(name) is not None or re.search(ANY_UNIT, plain(name))
        if ragged or not (is_signal or (min(wholes) < 0 and wholes != sorted(wholes))):
            reading.doubts.append(f"{doubt}, and was taken as one; {advice}")
        return True  # Stress, MPa
    raise reading.error(f"{doubt}; {advice}")


def _blanks_inside_cells(lines: list[str], body: list[str]) -> bool:
    """Whether wide gaps part the columns, and single blanks only words or thousands."""
    width = len(split_at_blanks(body[-1], "  "))
    return _ragged(body, " ") or any(
        len(split_at_blanks(line, "  ")) == width < len(split_at_blanks(line, " "))
        for line in lines
    )


def _blanks_or_thousands(reading: Reading, body: list[str]) -> str:
    """Lines such as 300 150 are either one number or two."""
    if not any(re.search(r"\d +[-+\d]", line) for line in body):
        return ""  # 300 MPa
    if _ragged(body, " ") or any(re.search("\\d[\xa0\u202f]\\d| 0\\d", line) for line in body):
        return ""
    raise reading.error(
        f"a line such as {body[-1].strip()!r} may be one number or several; "
        'pass separator="" for one or separator=" " for several'
    )


def _digits_in_numbers(lines: list[str], separator: str) -> int:
    """How well a separator fits: the digits that end up in cells which are numbers."""
    try:
        rows = [row for row in split_cells(lines, separator) if any(map(_is_quantity, row))]
    except csv.Error:
        rows = [line.split(separator) for line in lines]
    if separator and 2 * sum(len(row) > 1 for row in rows) <= len(rows):
        return 0
    return sum(c.isdigit() for row in rows for cell in row if _is_quantity(cell) for c in cell)


def _is_quantity(cell: str) -> bool:
    number, rest = split_number(cell)
    return bool(number) and (rest in ("", "s") or re.fullmatch(ANY_UNIT, rest) is not None)


def _ragged(lines: list[str], separator: str) -> bool:
    return len({len(row) for row in split_cells(lines, separator) if is_number(row[-1])}) > 1
