"""A notebook's cell of inputs as a table, behind the first explorer."""

import re
from html import escape
from typing import Any

import nbformat

from fatiguekit.commands.audience import WIDGET, tags

_INPUT = re.compile(r"(\w+) *= *([^#]+?) *(?:# *(.*))?")
_DIGIT_GAP, _THIN = re.compile(r"(?<=\d)_(?=\d)"), "\N{NARROW NO-BREAK SPACE}"


def with_inputs_as_table(cells: list[Any]) -> list[Any]:
    """A page opens on its question. The inputs, and the code that shows nothing, come later."""
    inputs = next((cell for cell in cells if "parameters" in tags(cell)), None)
    lines = (
        [_INPUT.fullmatch(line) for line in inputs.source.splitlines() if line] if inputs else []
    )
    if not lines or not all(lines):
        return cells
    rows = "".join(
        f"<tr><td><code>{line[1]}</code></td><td>{escape(_DIGIT_GAP.sub(_THIN, line[2]))}</td>"
        f"<td>{escape(line[3] or '')}</td></tr>"
        for line in lines
        if line
    )
    table = nbformat.v4.new_markdown_cell(
        "## The inputs\n\nThe page is drawn for these. To change them, run the notebook.\n\n"
        '<table class="inputs mathjax_ignore">'
        f"<tr><th>Name</th><th>Value</th><th>Meaning</th></tr>{rows}</table>"
    )
    live = next((n for n, cell in enumerate(cells) if _is_live(cell)), cells.index(inputs))
    end = next(
        (n for n in range(live, len(cells)) if cells[n].source.startswith("## ")), len(cells)
    )
    silent = [cell for cell in cells[:live] if cell.cell_type == "code" and not cell.outputs]
    opening = [cell for cell in cells[:end] if cell not in silent and cell is not inputs]
    rest = [cell for cell in (*silent, *cells[end:]) if cell is not inputs]
    return [*opening, table, *rest]


def _is_live(cell: Any) -> bool:
    return any(WIDGET in output.get("data", {}) for output in cell.get("outputs", []))
