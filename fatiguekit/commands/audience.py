"""What of a notebook suits an audience, who can look and move a slider but cannot type code."""

import re
from collections.abc import Callable, Container, Iterable
from copy import deepcopy
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from bs4 import Tag

WIDGET = "application/vnd.jupyter.widget-view+json"
# By these words a notebook without tags is understood too.
_UNANSWERED = "Not answered yet:"
_HOW_TO_RUN = re.compile(
    r"Choose \*\*Run ▸ Run All Cells\*\*[^.]*\. ?|press\s\*\*Shift\+Enter\*\*\stwice,\s"
)


def tags(cell: Any) -> list[str]:
    return cell.metadata.get("tags", [])


def is_folded(cell: Any) -> bool:
    return cell.metadata.get("jupyter", {}).get("source_hidden", False)


def is_answer(cell: Any) -> bool:
    """Whether a cell that has run is one in which the reader answers an exercise."""
    printed = "".join(output.get("text", "") for output in cell.get("outputs", []))
    return "exercise" in tags(cell) or _UNANSWERED in printed


def has_failed(cell: Any) -> bool:
    return any(output["output_type"] == "error" for output in cell.get("outputs", []))


def still_copy_of(output: Any) -> str | None:
    """The id of the widget whose still copy an output is, if it is one."""
    html = output.get("data", {}).get("text/html", "")
    found = re.match(r'<div class="fatiguekit-still fatiguekit-still-(\w+)', html)
    return found[1] if found else None


def for_audience(cells: Iterable[Any], answerable: Container[int] = ()) -> list[Any]:
    """Copies of cells that have run, without what asks the reader to type or to run.

    answerable: the execution counts of the exercises that stay.
    """
    kept = []
    for cell in map(deepcopy, cells):
        if cell.cell_type == "markdown":
            cell.source = _HOW_TO_RUN.sub("", cell.source)
        for_typing = "hands-on" in tags(cell) or is_answer(cell)
        if has_failed(cell) or not for_typing or cell.get("execution_count") in answerable:
            kept.append(cell)
    return kept


def title_of(notebook: Any, path: Path) -> str:
    """The first top heading, or else the file's name."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and (found := re.search(r"^# +(.+)", cell.source, re.M)):
            return found[1].strip()
    return path.stem


def local_target(address: str, folder: Path) -> Path | None:
    """The file that an address means on a page in `folder`; None for the web or the same page."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return None
    if parts.scheme or parts.netloc or not parts.path:
        return None
    return (folder / unquote(parts.path)).resolve()


def mend_links(page: Tag, folder: Path, address_of: Callable[[Path], str | None]) -> Tag:
    """Point each link to a file at that file's page. Where it has none, keep just the words."""
    for link in page.select("a[href]"):
        old = str(link["href"])
        if target := local_target(old, folder):
            if address := address_of(target):
                link["href"] = address + "".join(old.partition("#")[1:])
            else:
                link.unwrap()
    return page
