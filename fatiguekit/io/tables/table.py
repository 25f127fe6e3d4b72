"""A user's table: which column holds what, and the report of what was understood."""

import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import chain, product
from numbers import Integral
from typing import Protocol, cast

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.cells import words
from fatiguekit.io.tables.columns import Column
from fatiguekit.io.tables.evidence import Sample, doubt_unread_units, doubt_weak_columns
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.plain import Parsed
from fatiguekit.io.tables.rows import Block, RowReader, file_blocks
from fatiguekit.io.tables.scales import scale_of
from fatiguekit.io.tables.sections import Format
from fatiguekit.io.tables.selection import Selection
from fatiguekit.io.tables.source import Reading
from fatiguekit.io.tables.units import bare, find_unit, is_unit
from fatiguekit.io.tables.vocabulary import AMPLITUDE, OF_RANGES, RANGE, Quantity

_PREVIEW_ROWS = 5
Numbers = Sequence[int] | np.ndarray


class Readable(Protocol):
    """A column that can be read both the careful way and the quick way; see `Column`."""

    @property
    def index(self) -> int: ...
    def numbers(self, rows: Rows) -> FloatArray: ...
    def parsed_numbers(self, parsed: Parsed) -> FloatArray | None: ...


@contextmanager
def open_table(
    reading: Reading,
    quantities: Mapping[str, Quantity],
    limit: int,
    shared_unit: str = "",
    formats: Sequence[Format] = (),
) -> Iterator["Table"]:
    """The table in a file of at most `limit` bytes, to be searched for `quantities`.

    With `shared_unit`, all the columns of that kind have it as their one key in units=.
    A file in one of the `formats` is laid out as that says; any other is looked over.

    Take columns with `need` and `find`. Then `read` gives their numbers, or for a small table
    `all_rows` gives cells for `Column.numbers`. End with `finish`.
    """
    with closing(file_blocks(reading, limit, formats)) as blocks:
        yield Table(RowReader(reading, blocks, list(quantities.values())), quantities, shared_unit)


class Table:
    """Columns are counted from 0, as in Python, and rows from 1, as in an editor."""

    def __init__(
        self, rows: RowReader, quantities: Mapping[str, Quantity], shared_unit: str
    ) -> None:
        self.rows, self.quantities, self._shared_unit = rows, quantities, shared_unit
        self.reading, self.layout, self.headers = rows.reading, rows.layout, rows.layout.headers
        self.chosen = self.reading.mapping("columns", list(quantities))
        self.units = self.reading.mapping("units", [shared_unit] if shared_unit else [*quantities])
        self.meanings = list(self.layout.meanings) or self.headers  # what the vocabulary is shown
        self.taken: dict[int, Column] = {}
        self._weak: list[Column] = []
        self._describe()
        self.selection = Selection()
        for choice, wanted in self.reading.where.items():
            self.selection.keep(self.index_of(choice), wanted)

    def sample(self, index: int) -> list[str]:
        """The first cells of a column, in the rows that where= keeps."""
        rows = filter(self.selection.holds, self.rows.first_rows())
        return [row[index] for row in rows if len(row) > index]

    def look_at(self, index: int) -> Sample:
        """Those cells, with the column's names."""
        return Sample(self.label(index), self.headers[index], self.sample(index))

    def unused(self) -> list[int]:
        """The positions of the columns that are not taken."""
        return [index for index in range(len(self.headers)) if index not in self.taken]

    def label(self, index: int) -> str:
        """A column as messages name it."""
        return f"column {self.headers[index]!r}" if self.headers[index] else f"column {index}"

    def listing(self, indices: Iterable[int] | None = None) -> str:
        """Columns with their positions, for a message."""
        indices = list(range(len(self.headers)) if indices is None else indices)
        names = [f"{i}: {self.headers[i]!r}" if self.headers[i] else str(i) for i in indices[:20]]
        return ", ".join(names) + ", ..." * (len(indices) > 20)

    def find(
        self, name: str, position: int | None = None, among: Container[int] | None = None
    ) -> Column | None:
        """The column chosen by the user, named by its header, or at `position` if no header.

        One that is known only by its position or by one letter must be borne out by its values.
        """
        if name in self.chosen:
            choice = self.chosen[name]
            return None if choice is None else self.take(name, self.index_of(choice))
        reserved = {self.index_of(c) for c in self.chosen.values() if c is not None}
        free = [i for i in self.unused() if i not in reserved and (among is None or i in among)]
        if not self.layout.header_rows:
            return (
                self._guess(name, position) if position is not None and position in free else None
            )
        ranks = {i: self.quantities[name].rank(self.meanings[i]) for i in free}
        surest = min((rank for rank in ranks.values() if rank is not None), default=-1)
        found = [i for i, rank in ranks.items() if rank == surest]
        if len(found) > 1:
            raise self.reading.error(
                f"more than one column may hold {name!r} ({self.listing(found)}); "
                f'choose the one that does with columns={{"{name}": ...}}'
            )
        return self._guess(name, found[0]) if found else None

    def _guess(self, name: str, index: int) -> Column:
        column = self.take(name, index)
        if len(bare(self.meanings[index])) < 2:
            self._weak.append(column)
        return column

    def need(self, name: str, position: int | None = None) -> Column:
        """As `find`, for a column that must be there."""
        if column := self.find(name, position):
            return column
        raise self.missing(name)

    def missing(self, name: str) -> ValueError:
        """The error for a column that was not found."""
        guess, unknown = self.reading.guessed_encoding, self._unknown()
        return self.reading.error(
            f"found no column for {name!r} among columns {self.listing()}; "
            f'if one of them holds it, give its header or position as columns={{"{name}": ...}}'
            + (f", which is {unknown[0]} for {self.label(unknown[0])}" if len(unknown) == 1 else "")
            + (f", or pass encoding= if the text is not in {guess}" if guess else "")
        )

    def check_absent(self, names: Sequence[str]) -> None:
        """Take these quantities as zero, unless an unknown column of numbers might hold one."""
        unknown = [index for index in self._unknown() if index > 0]
        for name in names:
            if unknown and name not in self.chosen:
                self.reading.warn(
                    f"found no column for {name!r} and took it as 0, while {self.listing(unknown)} "
                    f'went unused; name its column with columns={{"{name}": ...}}, or give None '
                    "there if the file has none"
                )
                unknown = []
            else:
                self.reading.notes.append(f"No column for {name!r}: taken as 0.")

    def _unknown(self) -> list[int]:
        """The unused columns of numbers whose headers say nothing that we know."""
        known = [*self.quantities.values(), *vocabulary.BYSTANDERS]
        unused = [index for index in self.unused() if index in self.layout.numeric]
        return [i for i in unused if all(each.rank(self.meanings[i]) is None for each in known)]

    def index_of(self, choice: str | int) -> int:
        """The position of a column given by position, by header, or by header without unit."""
        if isinstance(choice, Integral) and -len(self.headers) <= int(choice) < len(self.headers):
            return int(choice) % len(self.headers)
        spellings: tuple[Callable[[str], str], ...] = (str, words, _less_last_unit, bare)
        for names, spell in product((self.headers, self.meanings), spellings):
            found = [i for i, h in enumerate(names) if h and spell(h) == spell(str(choice))]
            if len(found) == 1 and isinstance(choice, str):
                return found[0]
        raise self.reading.error(f"{choice!r} is not just one of its columns: {self.listing()}")

    def take(self, name: str, index: int, quantity: Quantity | None = None) -> Column:
        """Use a column, in the unit that the user or else its header gives."""
        quantity = quantity or self.quantities[name]
        label = self.label(index)
        if kind := _unit_kind(name, self.quantities[name]):
            self.reading.overview.kinds[self._shared_unit or name] = kind
        if index in self.taken:
            raise self.reading.error(f"{label} cannot be {self.taken[index].name!r} and {name!r}")
        key = quantity.kind if quantity.kind and quantity.kind == self._shared_unit else name
        scale = scale_of(self.reading, key, quantity, self.headers[index], label)
        # A specimen called 1.2 says nothing about the file's decimal mark.
        peers = [
            i
            for i, header in enumerate(self.headers)
            if i in self.layout.numeric and vocabulary.TEST.rank(header) is None
        ]
        column = Column(self.reading, name, key, index, label, quantity, scale, peers, self.taken)
        self.taken[index] = column
        self._describe()
        return column

    def _describe(self) -> None:
        """Bring the overview up to date, since the next step may be a refusal."""
        overview = self.reading.overview
        overview.headers, overview.rows = self.headers, self.rows.first_rows(_PREVIEW_ROWS)
        places = {column.name: index for index, column in self.taken.items()}
        overview.taken = {name: places.get(name) for name in self.quantities}

    def all_rows(self) -> Rows:
        """The data of a small table."""
        batches = [rows for block in self.rows.blocks() for rows in self._batches(block)]
        if not batches:
            raise self._no_rows()
        return Rows(
            list(chain.from_iterable(batch.numbers for batch in batches)),
            list(chain.from_iterable(batch.cells for batch in batches)),
        )

    def read(self, columns: Sequence[Readable]) -> list[FloatArray]:
        """The numbers of whole columns of a table of any length."""
        parts = [values for _, values in self.parts(columns)]
        return [np.concatenate(column) for column in zip(*parts, strict=True)]

    def parts(self, columns: Sequence[Readable]) -> Iterator[tuple[Numbers, list[FloatArray]]]:
        """The rows' numbers and the columns' values, a part of the table at a time."""
        found = False
        for block in self.rows.blocks():
            parsed = None if self.selection else self.rows.parse(block)
            quick = [column.parsed_numbers(parsed) for column in columns] if parsed else [None]
            if parsed and all(values is not None for values in quick):
                self.rows.accept(parsed)
                found = True
                yield parsed.numbers, cast(list[FloatArray], quick)
                continue
            for rows in self._batches(block, sampled=columns[0].index):
                found = True
                yield rows.numbers, [column.numbers(rows) for column in columns]
        if not found:
            raise self._no_rows()

    def _batches(self, block: Block, sampled: int | None = None) -> Iterator[Rows]:
        """The rows that where= keeps, and in which the channel has a sample."""
        for rows in self.rows.split(block):
            if self.selection:
                if blank := self.selection.first_blank(rows.cells):
                    raise self.reading.error(
                        f"row {rows.numbers[blank[0]]} has nothing in {self.label(blank[1])}, so "
                        "where= cannot tell its group; fill it in"
                    )
                rows = rows.only(self.selection.sift(rows.cells))
            if sampled is not None and self.rows.export and self.rows.export.gaps:
                rows = rows.only(map(str.strip, rows.of(sampled)))
            if rows.cells:
                yield rows

    def _no_rows(self) -> ValueError:
        if not self.selection.left_out:
            return self.reading.error("it has no rows of numbers below the header")
        held = (f"{self.label(i)} holds {self.selection.seen(i)}" for i in self.selection.columns)
        return self.reading.error(f"no row fits where=; {'; '.join(held)}")

    def finish(self, summary: str) -> None:
        """Note the columns and the rows left out, and report."""
        notes = self.reading.notes
        for _, column in sorted(self.taken.items()):
            notes.append(column.description())
            if column.unit_key not in self.units:
                self._warn_of_hints(column)
                doubt_unread_units(column, self.look_at(column.index))
        if weak := [column for column in self._weak if column.index in self.taken]:
            read = {column.name: column.first_numbers for column in self.taken.values()}
            unknown = [i for i in self._unknown() if not re.search(r"[\[(]", self.headers[i])]
            rivals = [
                replace(self.look_at(i), is_unknown=i in unknown)
                for i in self.unused()
                if i in self.layout.numeric
            ]
            doubt_weak_columns(weak, read, rivals)
        self._describe()
        if unused := self.unused():
            notes.append(f"Columns not used: {self.listing(unused)}.")
        notes.extend(self.rows.skipped())
        if self.selection.left_out:
            notes.append(f"Left out {self.selection.left_out} rows that do not fit where=.")
        self.reading.finish(summary)

    def _warn_of_hints(self, column: Column) -> None:
        """A title or an unused column may hold what a header leaves out."""
        cells = [c for index in self.unused() for c in self.rows.sample(index)[:1] if is_unit(c)]
        hints = words(" ".join(chain(*self.rows.titles.values(), cells)))
        header = words(self.headers[column.index])
        kind = "stress" if column.name == "history" else column.quantity.kind
        unit = ""
        if kind in ("stress", "cycles") and not column.scale.unit:
            # A modulus in GPa and a temperature in K are no units of the table.
            unit, size, _ = find_unit(re.sub(r"gpa|гпа|\bk\b", "", hints), kind)
            unit *= size != 1
        unsaid = column.quantity.amplitude and not re.search(f"{AMPLITUDE}|{RANGE}", header)
        if unsaid and re.search(OF_RANGES, hints):
            unit = f"{unit} range".strip()
        if unit:
            self.reading.warn(
                f"the file mentions {unit!r}, but not in the header of {column.label}, so it was "
                f'not applied; pass units={{"{column.unit_key}": "{unit}"}} if it should be'
            )


def _less_last_unit(header: str) -> str:
    return words(re.sub(r" \[[^\]]*\]$", "", header))


def _unit_kind(name: str, quantity: Quantity) -> str:
    """The key of USUAL_UNITS for a column."""
    if quantity.amplitude or name == "strain_range":
        return f"{quantity.kind} swing"
    if name == "time" and quantity is vocabulary.TIME:  # It only shows the order.
        return ""
    others = {"history": "signal", "rate": "strain rate", "time": "time", "hold": "time"}
    return quantity.kind or others.get(name.partition("_")[0], "")
