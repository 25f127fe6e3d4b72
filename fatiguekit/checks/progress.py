"""Saying how far long work has come. Short work says nothing."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")
_QUIET, _PAUSE = 3.0, 0.5  # seconds before the first report, and between reports


def _on_one_line(text: str) -> None:
    print(f"\r{text:60}", end="" if text else "\r", file=sys.stderr, flush=True)


# Gets each report, and "" at the end. A form puts its own status line here.
reporter: ContextVar[Callable[[str], object]] = ContextVar("reporter", default=_on_one_line)


def with_progress(items: Sequence[Item], work: str) -> Iterator[Item]:
    """The items, with a count of those done once the work has taken some seconds."""
    report, first = reporter.get(), monotonic() + _QUIET
    due = first
    for done, item in enumerate(items):
        if monotonic() >= due:
            report(f"{work}: {done:,} of {len(items):,}")
            due = monotonic() + _PAUSE
        yield item
    if due != first:
        report("")
