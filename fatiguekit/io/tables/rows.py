"""The rows of a table's data, a batch at a time, with an account of every row left out."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.alignment import Span, column_spans, is_shifted, place_cells
from fatiguekit.io.tables.cells import Row, is_comment, is_number, shown, trimmed
from fatiguekit.io.tables.layout import columns_of_numbers, find_layout, known_layout
from fatiguekit.io.tables.lines import BLANKS, Lines, Rows, split_rows
from fatiguekit.io.tables.plain import Parsed, parse_lines
from fatiguekit.io.tables.sections import Export, Format, Heading
from fatiguekit.io.tables.source import SAMPLE_ROWS, Reading
from fatiguekit.io.tables.text import text_blocks
from fatiguekit.io.tables.workbook import is_workbook, workbook_rows

Block = Rows | Lines

_LISTED = 10  # rows named in a note
_REMARK = "a remark"
_ODD_START = re.compile(r"\n[\s#`\0\x1a]")
_SUMMARY = re.compile(rf"^ *({vocabulary.SUMMARY}) *[:=]? *$", re.IGNORECASE | re.MULTILINE)


def file_blocks(
    reading: Reading, limit: int, formats: Sequence[Format]
) -> Generator[Block | tuple[Export, Heading], None, None]:
    """A file of at most `limit` bytes, in blocks. A known format gives its layout first."""
    with reading.binary(limit) as file:
        if is_workbook(file):
            yield from workbook_rows(reading, file, limit)
        else:
            yield from text_blocks(reading, file, formats)


def _is_remark(row: Row) -> bool:
    """A row that starts with # may also be a specimen called #A1, with its numbers."""
    return row[0].lstrip()[:1] in "#`" and is_comment(row[0]) and not any(map(is_number, row[1:]))


class RowReader:
    """Finds the header among the first rows, and then hands out the rows below it once."""

    def __init__(
        self,
        reading: Reading,
        blocks: Iterator[Block | tuple[Export, Heading]],
        known: Collection[vocabulary.Quantity],
    ) -> None:
        self.reading, self.titles = reading, dict[int, Row]()
        self._skipped: dict[str, list[int]] = defaultdict(list)
        self._counts: Counter[str] = Counter()
        self._last_row = 0
        first = next(blocks, Rows([], []))
        rest = (block for block in blocks if not isinstance(block, tuple))
        self.export = first[0] if isinstance(first, tuple) else None
        head, lines = self._read_head(rest if isinstance(first, tuple) else chain([first], rest))
        if isinstance(first, tuple):
            self.layout = known_layout(first[1], head)
        else:
            self.layout = find_layout(reading, head, known)
            self._note_what_is_above(head)
        below = {n: row for n, row in head.items() if n >= self.layout.start and row}
        self._head = {n: row for n, row in below.items() if not _is_remark(row)}
        self._spans: list[Span] = []
        if reading.separator in BLANKS:
            self._align(head, lines)
        # A row may be short by a number, not just by a remark or a flag.
        lasts = self.sample(len(self.layout.headers) - 1)
        self._doubts_short_rows = any(is_number(c) and c not in ("0", "1") for c in lasts)

    def sample(self, index: int) -> list[str]:
        """The first cells of a column."""
        return [row[index] for row in self._head.values() if len(row) > index]

    def first_rows(self, most: int | None = None) -> list[Row]:
        """The first rows of data, as they stand."""
        return list(islice(self._head.values(), most))

    def blocks(self) -> Iterator[Block]:
        """The file from its header on, in blocks, so that a long one is never in memory as text."""
        yield from self._blocks
        if (last := max(self.reading.skip, default=0)) > self._last_row and not self.export:
            raise self.reading.error(f"skip_rows has {last}, but the last row is {self._last_row}")

    def split(self, block: Block) -> Iterator[Rows]:
        """The careful way: the rows of data in a block, each as wide as the table."""
        lines = block.each() if isinstance(block, Lines) else []
        first = block.first if isinstance(block, Lines) else 0
        for batch in [block] if isinstance(block, Rows) else split_rows(self.reading, lines, first):
            self._last_row = batch.numbers[-1]
            if batch.numbers[0] < self.layout.start:
                batch = batch.only(number >= self.layout.start for number in batch.numbers)
            if not self._is_tidy(batch):
                batch = self._tidy(batch, dict(enumerate(lines, first)) if self._spans else {})
            self._refuse_summaries(batch.numbers, batch.of(0))
            self._refuse_swallowed_rows(batch)
            if batch.cells:
                yield batch

    def parse(self, block: Block) -> Parsed | None:
        """The quick way, for a block in which `split` would leave out or refuse no filled row."""
        if not isinstance(block, Lines) or block.first < self.layout.start:
            return None
        parsed = parse_lines(block, self.reading.separator or "", len(self.layout.headers))
        if parsed is None:
            return None
        firsts = parsed.columns[0]
        summary = firsts.dtype == object and any(
            _SUMMARY.search(cell) for cell in map(str, firsts) if cell.lstrip()[:1].isalpha()
        )
        return None if summary or any(n in parsed.lines for n in self.reading.skip) else parsed

    def accept(self, parsed: Parsed) -> None:
        """Account for a block that was read the quick way."""
        self._last_row = parsed.lines[-1]
        self._leave_out(parsed.empty, "empty")

    def skipped(self) -> Iterator[str]:
        """A note for each reason for which rows were left out."""
        for why, count in self._counts.items():
            listed = ", ".join(map(str, self._skipped[why]))
            more = f" and {count - _LISTED} more" * (count > _LISTED)
            yield f"Skipped row{'s' * (count > 1)} {listed}{more}: {why}."

    def _read_head(self, blocks: Iterator[Block]) -> tuple[dict[int, Row], dict[int, str]]:
        """The first rows and their lines, by number. They stay among the blocks to be read."""
        seen, rows, lines = [], dict[int, Row](), dict[int, str]()
        for block in blocks:
            seen.append(block)
            if isinstance(block, Lines):
                top = block.each()[: SAMPLE_ROWS - len(rows)]
                lines.update(enumerate(top, block.first))
                block = next(split_rows(self.reading, top, block.first))
            rows.update(zip(block.numbers, block.cells, strict=True))
            if len(rows) >= SAMPLE_ROWS:
                break
        self._blocks = chain(seen, blocks)
        return {n: row for n, row in rows.items() if n not in self.reading.skip}, lines

    def _align(self, head: dict[int, Row], lines: dict[int, str]) -> None:
        """Find where the columns stand, and put the cells of short first rows under them."""
        width = len(self.layout.headers)
        full = [n for n, row in head.items() if len(row) == width]
        data = [(lines[n], head[n]) for n in full if n in self._head]
        names = [(lines[n], head[n]) for n in full if n in self.layout.header_rows]
        self._spans = column_spans(data + names) or column_spans(data)
        short = {n: row for n, row in self._head.items() if len(row) < width and any(row)}
        placed = {n: place_cells(lines[n], row, self._spans) for n, row in short.items()}
        if moved := {n: new for n, new in placed.items() if new and trimmed(new) != short[n]}:
            self._head |= moved
            self.layout = replace(self.layout, numeric=columns_of_numbers(self._head, width))

    def _note_what_is_above(self, head: dict[int, Row]) -> None:
        layout, notes = self.layout, self.reading.notes
        self.titles = {
            number: row
            for number, row in head.items()
            if number < layout.start and number not in layout.header_rows and any(row)
        }
        header = " and ".join(map(str, layout.header_rows))
        notes.append(f"Header in row {header}." if header else "No header.")
        for number, row in islice(self.titles.items(), _LISTED):
            notes.append(f"Skipped row {number}, above the data: {shown(row)}.")
        self._leave_out(list(self.titles)[_LISTED:], "above the data")
        self._leave_out(sorted(n for n in self.reading.skip if n < layout.start), "as asked")

    def _leave_out(self, numbers: list[int], why: str) -> None:
        if numbers:
            self._counts[why] += len(numbers)
            self._skipped[why] += numbers[: _LISTED - len(self._skipped[why])]

    def _is_tidy(self, batch: Rows) -> bool:
        """A quick proof that `_tidy` would change nothing."""
        if set(map(len, batch.cells)) != {len(self.layout.headers)}:
            return False
        firsts = "\n".join(["", *batch.of(0), ""])
        return not _ODD_START.search(firsts) and self.reading.skip.isdisjoint(batch.numbers)

    def _tidy(self, batch: Rows, lines: dict[int, str]) -> Rows:
        """Rows made as wide as the table, without those that hold no data."""
        kept, width = {}, len(self.layout.headers)
        for number, row in zip(batch.numbers, batch.cells, strict=True):
            if number in self.reading.skip:
                self._leave_out([number], "as asked")
            elif not "".join(row).strip(" \t\xa0\0\x1a"):
                self._leave_out([number], "empty")
            elif _is_remark(row):
                self._leave_out([number], "a comment")
            elif self._is_loggers_remark(row):
                if not self._counts[_REMARK]:
                    self.reading.doubts.append(
                        f"row {number} ({shown(row)}) was left out as a remark, as is any like it; "
                        f"if it marks no gap in the record, pass {self.reading.skipping(number)}"
                    )
                self._leave_out([number], _REMARK)
            elif "".join(row[width:]).strip():
                raise self._misfit(number, row)
            else:
                if len(row) < width and self.reading.separator in BLANKS:
                    row = self._short_row(number, row, lines.get(number, ""))
                kept[number] = row[:width] + [""] * (width - len(row))
        return Rows(list(kept), list(kept.values()))

    def _is_loggers_remark(self, row: Row) -> bool:
        """Words alone among a logger's samples, where the user has named the channel."""
        if not (self.reading.signal and self.reading.named and len(self.layout.numeric) > 1):
            return False
        if any(map(is_number, row)) or row[0][:1].isdigit() or _SUMMARY.search(row[0]):
            return False
        is_prose = self.reading.separator in BLANKS or len(trimmed(row)) == 1
        return is_prose and re.search(r"[^\W\d]{4}", " ".join(row)) is not None

    def _short_row(self, number: int, row: Row, line: str) -> Row:
        """Between blanks an empty cell leaves no trace, so the later cells might shift."""
        if placed := place_cells(line, row, self._spans):
            return placed
        if len(row) <= self.layout.numeric[-1] or is_shifted(line, row, self._spans):
            raise self._misfit(number, row)
        if self._doubts_short_rows:
            self._doubts_short_rows = False  # one warning is enough
            self.reading.warn(
                f"row {number} ({shown(row)}) has fewer cells than the table, and its last "
                "ones were taken to be the empty ones; put - in each empty cell to be sure"
            )
        return row

    def _misfit(self, number: int, row: Row) -> ValueError:
        return self.reading.error(
            f"row {number} ({shown(row)}) has {len(row)} cell(s) where the table has "
            f"{len(self.layout.headers)}; {self.reading.row_advice(number, row)}"
        )

    def _refuse_summaries(self, numbers: Iterable[int], firsts: list[str]) -> None:
        # A word in a column of numbers is refused only if that column is read.
        if "".join(firsts).encode().translate(None, b"0123456789+-.,:eE "):
            for number, cell in zip(numbers, firsts, strict=True):
                if _SUMMARY.search(cell):
                    raise self.reading.error(
                        f"row {number} looks like a summary of the data; if it is one, pass "
                        + self.reading.skipping(number)
                    )

    def _refuse_swallowed_rows(self, batch: Rows) -> None:
        """Two stray quotation marks, such as ditto marks, make one cell of the rows between."""
        separator = (self.reading.separator or "").strip(" ")
        if not separator or "\n" not in "".join(chain.from_iterable(batch.cells)):
            return
        for number, row in zip(batch.numbers, batch.cells, strict=True):
            for line in chain.from_iterable(cell.split("\n")[1:] for cell in row):
                if separator in line and any(map(is_number, line.split(separator))):
                    raise self.reading.error(
                        f"row {number} opens a quotation mark that takes in the next row; remove it"
                    )
