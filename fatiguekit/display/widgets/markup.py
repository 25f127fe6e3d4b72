"""The HTML of forms and explorers. Whatever comes from a user's file is shown as plain text."""

import re
from html import escape
from typing import Any

import pandas as pd

from fatiguekit.display.figures.axes import number
from fatiguekit.io.export import with_index_column

_OPEN_ROWS = 12
_MOST_ROWS = 40
_CELL = "padding: 2px 10px; border-bottom: 1px solid #8884"
_TAG = re.compile(r"<(?!/?(?:sub|sup|b|i|em|strong|br)>)(?=[A-Za-z/!?])")
_ACTIVE_LINK = re.compile(r"\](?=[(:])(?![(:]\s*(?:https?://|[\w./#-]+(?:[\s)]|$)))")


def inert_markdown(text: str) -> str:
    """Markdown that keeps its formulas and emphasis, but in which nothing can run."""
    parts = re.split(r"(\$[^$]*\$)", text)
    # In a formula, a space is harmless and an entity is not.
    parts[1::2] = [_ACTIVE_LINK.sub("] ", _TAG.sub("< ", part)) for part in parts[1::2]]
    parts[::2] = [_ACTIVE_LINK.sub("&#93;", _TAG.sub("&lt;", part)) for part in parts[::2]]
    return "".join(parts)


def paragraph(text: str, style: str = "") -> str:
    """Text with its line breaks."""
    return _without_formulas(escape(text), f"white-space: pre-wrap; {style}") if text else ""


def findings(text: str) -> str:
    """What a calculation found."""
    return paragraph(text, "font-weight: 600")


def message_bar(text: str, problem: bool = True) -> str:
    """Text beside a bar: orange for a problem, and grey for a remark."""
    colour = "#D55E00" if problem else "#999"
    return paragraph(text, f"border-left: 4px solid {colour}; padding-left: 8px; margin: 4px 0")


def folding_table(name: str, table: pd.DataFrame) -> str:
    """A table under its file name. A long one starts folded, and only its top is shown."""
    top = with_index_column(table.head(_MOST_ROWS))
    sides = ["right" if pd.api.types.is_numeric_dtype(kind) else "left" for kind in top.dtypes]
    rows = [_row("th", top.columns, sides)]
    rows += [_row("td", cells, sides) for cells in top.itertuples(index=False)]
    size = f", {len(table):,} rows" * (len(table) > _OPEN_ROWS)
    size += f" (the first {_MOST_ROWS} here; the export has all)" * (len(table) > _MOST_ROWS)
    return _without_formulas(
        f"<details{' open' * (len(table) <= _OPEN_ROWS)}>"
        f'<summary style="cursor: pointer"><b>{escape(name)}</b>{size}</summary>'
        f'<table style="border-collapse: collapse; margin: 2px 0 8px">{"".join(rows)}</table>'
        "</details>",
        "overflow-x: auto",
    )


def _row(tag: str, cells: Any, sides: list[str]) -> str:
    parts = (
        f'<{tag} style="text-align: {side}; {_CELL}">{escape(_cell_text(cell))}</{tag}>'
        for cell, side in zip(cells, sides, strict=True)
    )
    return f"<tr>{''.join(parts)}</tr>"


def _cell_text(cell: Any) -> str:
    if pd.isna(cell):
        return ""
    if isinstance(cell, float):
        return f"{cell:,.0f}" if 1e3 <= abs(cell) < 1e9 else number(cell, 4)
    return str(cell)


def _without_formulas(html: str, style: str) -> str:
    # The class keeps MathJax from reading dollar signs as formulas.
    classes = "tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}" style="line-height: 1.45; {style}">{html}</div>'
