"""What a reader understood of a file, for a person as text and for a form as parts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass
class Overview:
    """Filled in as far as the reading got.

    taken: the position of the column for each key of columns=, or None.
    kinds: the kind of unit for each key of units=.
    """

    sheets: Sequence[str] = ()
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    taken: Mapping[str, int | None] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)


class Account(str):
    """The text that `report` is given. A reader's ValueError has the same `overview`."""

    overview: Overview
