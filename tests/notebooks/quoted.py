"""Holding each number of a notebook's text against a place where something checks it.

That is an output, which nbval compares; an input or a bundled table; the validation page; or the
notebook's own test file. So a number cannot change in the text alone, nor in the results alone.
Two digits often match by chance; the text round an explorer is held more tightly in `experiments`.
"""

import re

from experiments import unknown_numbers
from harness import cells_of

from fatiguekit.commands.audience import tags
from fatiguekit.commands.catalogue import NOTEBOOKS, find_notebook, short_name

NO_RESULT = re.compile(
    r"^>.*|\]\([^)]*\)|\$\$.*?\$\$|\b(?:19|20)\d\d\b|"
    r"GOST [\d.-]+|ISO \d+|^Source:.*|CR-\d+|ČSN \d+|1\.7704\.6|\d+ people",
    re.M,
)
ANY_NUMBER = re.compile(r"\d+(?:[,_]\d{3})*(?:\.\d+)?(?:e-?\d+)?")


def checked_numbers(notebook, test_source):
    texts = [test_source, (NOTEBOOKS.parent / "docs" / "validation.md").read_text("utf-8")]
    tables = NOTEBOOKS.parent.glob(f"data/{short_name(find_notebook(notebook))}/*.csv")
    texts += [table.read_text("utf-8").replace(",", " ") for table in tables]
    for cell in cells_of(notebook):
        if cell.cell_type == "code":
            texts += [cell.source]
            texts += [each.get("text") or each.data.get("text/plain", "") for each in cell.outputs]
    found = {float(x.replace(",", "")) for text in texts for x in ANY_NUMBER.findall(text)}
    return [sign * scale * x for x in found for sign in (1, -1) for scale in (1, 100)]


def unchecked_numbers(notebook, test_source):
    """Each number of the text that stands nowhere else, with the start of its cell."""
    known, cells, faults = checked_numbers(notebook, test_source), cells_of(notebook), []
    for before, cell in zip([cells[0], *cells], cells, strict=False):
        if cell.cell_type == "markdown" and ".explore(" not in before.source:
            text = NO_RESULT.sub(" ", re.sub(r"\$\$.*?\$\$", " ", cell.source, flags=re.S))
            if "solution" in tags(cell):  # Its code is run and marked.
                text = re.sub(r"```.*?```", " ", text, flags=re.S)
            wrong = unknown_numbers(text.replace("{,}", ","), known)
            faults += [f"{number} in {cell.source[:40]!r}" for number in wrong]
    return faults
