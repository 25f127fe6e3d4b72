"""Where the table lies among the first rows of a file: titles, header, units and data."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice, takewhile, zip_longest

from fatiguekit.io.tables.cells import (
    BARE_NUMBER,
    Row,
    is_comment,
    is_number,
    plain,
    shown,
    split_number,
    trimmed,
)
from fatiguekit.io.tables.sections import Heading
from fatiguekit.io.tables.source import Reading
from fatiguekit.io.tables.units import ANY_UNIT, is_unit
from fatiguekit.io.tables.vocabulary import TIME, Quantity

_MISSING = r"[-+]?(nan|inf(inity)?)|n/?a|null|none|#n/a|#[\w/]+[!?]"
_DAMAGED = (
    rf"{_MISSING}|((approx|about|ca|около|близько)\W*|[~≈<>( ]*)[-+]?\d[\d.,_']*[\w)-]?"
    r"|[^\W\d]+\.? (-\d+|-?\d+[.,]\d+)"
)


@dataclass(frozen=True)
class Layout:
    """Rows are numbered from 1."""

    headers: list[str]  # one per column, "" where there is none
    header_rows: list[int]
    start: int  # the first row that may hold data
    numeric: list[int]  # the columns that usually hold numbers
    meanings: tuple[str, ...] = ()  # a known format's headers in the vocabulary's words


def known_layout(heading: Heading, rows: dict[int, Row]) -> Layout:
    """The layout of a known format, from its heading and its first rows of data."""
    numeric = columns_of_numbers(rows, len(heading.headers))
    start = min(rows, default=1)
    return Layout(list(heading.headers), [start - 1], start, numeric, heading.meanings)


def columns_of_numbers(rows: dict[int, Row], width: int) -> list[int]:
    """The columns that hold a number in any of the first rows of data."""
    cells = (cell for row in islice(rows.values(), 20) for cell in enumerate(row[:width]))
    return sorted({column for column, cell in cells if is_number(cell)}) or [0]


def find_layout(reading: Reading, rows: dict[int, Row], known: Collection[Quantity]) -> Layout:
    """Find the header above the first row that looks like the bulk of the file."""
    head = _Head(reading, rows, known)
    header = head.likeliest_header() if head.given is None else head.given
    if not header:
        return head.without_header()
    try:
        return head.under_header(header)
    except ValueError:
        # A remark need not name each column. Between commas, extra cells may be split numbers.
        by_position = reading.named and not any(isinstance(name, str) for name in reading.named)
        is_remark = is_comment(rows[header][0]) or by_position
        if head.given or not is_remark or reading.separator == "," or header > head.first:
            raise
    if re.search(ANY_UNIT, plain(" ".join(rows[header]))) and not reading.options.get("units"):
        reading.doubts.append(
            f"row {header} ({shown(rows[header])}) does not fit the columns, so its units were not "
            "applied; give yours with units="
        )
    return head.without_header()


class _Head:
    """The first rows of a file, less the empty ones."""

    def __init__(self, reading: Reading, rows: dict[int, Row], known: Collection[Quantity]) -> None:
        self.reading, self.known = reading, known
        # A row of "" alone is how programs write a missing sample.
        self.rows = rows = {n: r for n, r in rows.items() if any(map(plain, r)) or r == ['""']}
        self.shapes = shapes = {n: _shape(row) for n, row in rows.items() if not is_comment(row[0])}
        self.data = [n for n, shape in shapes.items() if "1" in shape]
        if not self.data:
            raise reading.error("it has no rows of numbers" if rows else "it is empty")
        votes: Counter[str] = Counter()
        for number in self.data[-20:]:
            votes[shapes[number]] += shapes[number].count("1") ** 2
        self.usual = max(votes, key=lambda shape: (votes[shape], len(shape)))
        self.first = next(n for n in self.data if shapes[n] == self.usual)
        self.numeric = [column for column, sort in enumerate(self.usual) if sort == "1"]
        self.width = max(len(trimmed(rows[n])) for n in self.data if n >= self.first)

        self.given = given = reading.options.get("header")
        if given is True or not (given is None or given is False or given in rows):
            raise reading.error(f"header is {given!r}; it must be False or a row's number, from 1")
        if given is None:
            self.given = given = self._header_with_numbers()
        self.labels = {
            number: _label_cells(reading, row, self.width)
            for number, row in rows.items()
            if number == given or (number < max(self.first, (given or 0) + 3) and _is_label(row))
        }

    def _header_with_numbers(self) -> int | None:
        """Channels may be called 101 and 102. Their row has the user's name for one, or a time."""
        asked = {plain(name) for name in self.reading.named if isinstance(name, str)}
        above = [n for n in self.data if n <= self.first][-2:]
        for number, row in ((n, trimmed(self.rows[n])) for n in above):
            if len(row) != self.width or _is_label(row):
                continue
            names = [plain(cell) for cell in row if is_number(cell)]
            is_timed = number < self.first and self.usual[0] in "1d" and TIME.rank(row[0]) == 0
            is_first = not any(_is_label(own) for n, own in self.rows.items() if n == number - 1)
            if asked & set(names) or (is_timed and is_first and all(map(str.isdigit, names))):
                return number
        return None

    def likeliest_header(self) -> int | None:
        """The row of names that adjoins the table, knows most names, and stands lowest."""

        def merit(number: int) -> tuple[bool, int, int]:
            named, units_only = self._named(number), all(map(is_unit, self.labels[number]))
            remark = is_comment(self.rows[number][0]) and number + 1 in self.labels
            attached = number + 1 in self.rows and not remark
            return attached or named > 1, 2 * named - 3 * units_only, number

        candidates = [
            number
            for number in self.labels
            if self._covers(number) or self._named(number) > (number + 1 != self.first)
        ]
        return max(candidates, key=merit, default=None)

    def without_header(self) -> Layout:
        """The data start at the first row that is too wide for a title."""
        unlabelled = [n for n in self.shapes if self.given is False or n not in self.labels]
        start = min([self.first, *(n for n in unlabelled if _fits(self.rows[n], self.usual))])
        if self.given is None and self.shapes[start][:1] != self.usual[:1]:
            raise self.reading.error(
                f"row {start} ({shown(self.rows[start])}) is neither a header nor like the rows "
                f"below; if it names the columns, pass header={start}; otherwise "
                + self.reading.row_advice(start, self.rows[start])
            )
        # Remarks widen the table. A number astray does not, where it may be half of a split one.
        body = [self.rows[n] for n in self.data if n >= start]
        widths = Counter(len(trimmed(row)) for row in body)
        usual = max(widths, key=lambda width: (widths[width], -width))
        stray = any(is_number(cell) for row in body for cell in row[usual:])
        split = stray and self.reading.separator in (",", " ") and not _has_gap(body, usual)
        width = max(usual if split else max(widths), len(self.usual))
        return Layout([""] * width, [], start, self.numeric)

    def under_header(self, header: int) -> Layout:
        """The data start below the header and its rows of units."""
        above = [n for n in self.data if n < header and self.shapes[n] == self.usual]
        if self.given is None and above:
            raise self.reading.error(
                f"row {above[0]} looks like data above the header in row {header}; move the header "
                "above it, or remove the rows that are no data"
            )
        header_rows = self._header_rows(header)
        stacked = zip_longest(*(self.labels[n] for n in header_rows), fillvalue="")
        headers = trimmed([_join(cells) for cells in stacked])
        start = header_rows[-1] + 1
        extra = [trimmed(self.rows[n])[len(headers) :] for n in self.data if n >= start]
        # Remarks may stand beside the table. Numbers there are more likely a row that has slipped.
        slipped = all(extra) or any(is_number(cell) for cells in extra for cell in cells)
        if self.reading.separator is None or not slipped:
            headers += [""] * (self.width - len(headers))
        if len(headers) <= self.numeric[-1]:
            raise self.reading.error(
                f"row {header} has {len(headers)} name(s), but row {self.first} "
                f"({shown(self.rows[self.first])}) has more cells; correct it, or name the "
                "right separator with separator="
            )
        if self.reading.separator == " " and len(headers) > self.width:
            raise self.reading.error(
                f"row {header} has {len(headers)} names for {self.width} columns; put quotes round "
                "names that hold blanks, and - in empty cells"
            )
        return Layout(headers, header_rows, start, self.numeric)

    def _header_rows(self, header: int) -> list[int]:
        """A header, with a row of names above it and rows of units below it."""
        found, upper = [header], header - 1
        if self.given is None and upper in self.labels and self.width > 1:
            found = [upper, header] if self._covers(upper) and self._named(upper) else found
        for number in takewhile(self.labels.__contains__, (n for n in self.rows if n > header)):
            if _continues_header(self.labels[number], self.numeric):
                found.append(number)
            elif not is_comment(self.rows[number][0]):
                break
        return found

    def _named(self, number: int) -> int:
        """How many cells of a row name something that the reader looks for."""
        return sum(any(q.rank(c) is not None for q in self.known) for c in self.labels[number])

    def _covers(self, number: int) -> bool:
        """Whether a row has a name over each column of numbers, or all but the first."""
        filled = {column for column, cell in enumerate(self.labels[number]) if plain(cell)}
        return filled >= set(self.numeric[len(self.numeric) > 1 :])


def _shape(row: Row) -> str:
    """A letter per cell: 1 for a number, d for a date or the like, t for text, - for nothing."""
    if all(map(BARE_NUMBER.fullmatch, row)):
        return "1" * len(row)
    sorts = []
    for cell in row:
        number, rest = split_number(cell.lstrip(">≥± "))
        if number and (rest in ("", "+") or (is_unit(rest) and rest != "-")):
            sorts.append("1")
        else:
            sorts.append("d" if number else "t" if rest else "-")
    return "".join(sorts).rstrip("-t")


def _is_label(row: Row) -> bool:
    """Whether a row is free of numbers, and of what stands for a damaged number."""
    if is_comment(row[0]):
        return True
    texts = [text for text in map(plain, row) if text]
    damaged = [re.fullmatch(_DAMAGED, text) for text in texts]
    beside_unit = any(is_unit(text) and not is_number(text) and text != "-" for text in texts)
    names = r"2nf?" + r"|10\^-?\d" * beside_unit
    return not all(damaged) and all(
        sort != "1" or (is_unit(cell) and not is_number(cell)) or re.fullmatch(names, plain(cell))
        for sort, cell in zip(_shape(row), row, strict=False)
    )


def _label_cells(reading: Reading, row: Row, width: int) -> Row:
    """The names in a row, without a comment sign, and with units kept beside their names."""
    cells = [re.sub(r"^\s*#+\s*(?=\S)", "", row[0]), *row[1:]]
    if reading.separator not in (" ", "  "):
        return cells
    if is_comment(row[0]):
        spaced = re.split(r"\s{2,}", cells[0])
        cells = spaced if len(spaced) == width else cells[0].split()
    glued: Row = []
    for cell in cells:
        if glued and len(cells) > width and _belongs_to(glued[-1], cell):
            glued[-1] += f" {cell}"
        else:
            glued.append(cell)
    return glued


def _belongs_to(name: str, word: str) -> bool:
    return (
        word.startswith(("[", "("))
        or name.endswith((",", " to"))
        or len(re.findall(r"[\[(]", name)) > len(re.findall(r"[\])]", name))
        or plain(word) in ("amplitude", "range", "strain", "to")
    )


def _continues_header(cells: Row, numeric: list[int]) -> bool:
    """Whether a row under the header holds units, or the second halves of the names."""
    over_numbers = [cell for column, cell in enumerate(cells) if column in numeric]
    if all(re.fullmatch("[-—]?", plain(cell)) for cell in cells):
        return len(cells) > 1  # alone, a dash may be a missing sample
    if any(re.fullmatch(_MISSING, plain(cell)) for cell in over_numbers):
        return False
    if all(re.fullmatch(r"[-=_ :]{3,}", cell) for cell in cells if cell):
        return True
    bracketed = all(re.fullmatch(r"[\[(].*[\])]|", plain(cell)) for cell in over_numbers)
    units = [cell for cell in over_numbers if is_unit(cell) and plain(cell).strip("-")]
    return (bracketed and any(over_numbers)) or bool(units)


def _join(cells: tuple[str, ...]) -> str:
    """One header from a name and what stands under it."""
    name, *below = [" ".join(c.strip('"').split()) for c in cells if c.strip("-=_: ")] or [""]
    return " ".join([name, *(c if c[0] in "[(" else f"[{c}]" for c in below)])


def _fits(row: Row, usual: str) -> bool:
    """Whether a row with no header above it is too wide or too full of numbers for a title."""
    filled = [cell for cell in row if plain(cell)]
    wide = len(row) >= len(usual) and (len(usual) == 1 or len(filled) > 1)
    return wide or sum(map(is_number, filled)) >= min(2, len(filled))


def _has_gap(rows: list[Row], width: int) -> bool:
    """Whether an empty cell parts the table from whatever stands to its right."""
    return not any(plain(row[width]) for row in rows if len(row) > width)
