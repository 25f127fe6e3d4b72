"""Sharing the cells of a notebook that has run out among screens.

A notebook's slides are its cells tagged `slide`, its explorers and forms, and the question before
each. With no such tag, everything that it shows becomes a slide.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import nbformat

from fatiguekit.commands.audience import WIDGET, has_failed, tags

_PREDICT, _SEE = "**Predict, then move.**", "**What to see.**"
_PNG = "image/png"
_LINES, _LETTERS = 14, 85  # What a screen holds of text, and a line.
_ITEM = r"[-*] |\d+\. "
_HEADING = re.compile(r"#{1,6} +(.*)")
# Each of these may hold an empty line, and must still stay in one piece.
_BLOCK = re.compile(r"(?:```.*?```|\$\$.*?\$\$|<details.*?</details>|(?!\n[ \t]*\n).)+", re.DOTALL)


@dataclass
class Slide:
    """One cell under its section's name. `to_see` stays hidden until it is asked for."""

    cell: Any
    section: str
    question: Any = None
    to_see: list[Any] = field(default_factory=list)
    answers: list[Any] = field(default_factory=list)  # Lists with an item for each experiment.

    @property
    def kind(self) -> str:
        if self.cell.cell_type == "markdown":
            return "text"
        return "live" if _shows(self.cell.outputs, WIDGET) else "output"


def make_slides(cells: list[Any]) -> list[Slide]:
    """The slides, in the notebook's order."""
    everything = not any("slide" in tags(cell) for cell in cells)
    slides: list[Slide] = []
    section, question, last_shown = "", None, None
    for cell in (piece for whole in cells for piece in _pieces(whole)):
        chosen = everything or "slide" in tags(cell)
        if cell.cell_type == "code" and cell.outputs:
            live = _shows(cell.outputs, WIDGET)
            slide = Slide(cell, section, question if live else None)
            if chosen or live or has_failed(cell):
                slides.append(slide)
            if live or _shows(cell.outputs, _PNG) or not last_shown or chosen:
                last_shown = slide
            question = None if live else question
        elif cell.cell_type == "markdown":
            if cell.source.startswith(_SEE) and last_shown:
                if chosen and all(slide is not last_shown for slide in slides):
                    slides.append(last_shown)  # Without its picture the remark means nothing.
                last_shown.to_see.append(cell)
                continue
            # A list after the remark goes on with it, but has no room beside the picture.
            if slides and slides[-1] is last_shown and slides[-1].to_see:
                if slides[-1].kind == "live" and cell.source.startswith("- **"):
                    slides[-1].answers.append(cell)
                    continue
                chosen = chosen or bool(re.match(_ITEM, cell.source))
            last_shown = None
            if heading := _HEADING.match(cell.source):
                section, question = heading[1], None
            if cell.source.startswith(_PREDICT):
                question = cell
            if chosen or question is cell:
                slides.append(Slide(cell, "" if heading else section))
    return slides


def _shows(outputs: list[Any], *kinds: str) -> bool:
    return any(kind in output.get("data", {}) for output in outputs for kind in kinds)


def _pieces(cell: Any) -> list[Any]:
    """A cell in as many parts as it needs screens."""
    if cell.cell_type == "code":
        return [nbformat.from_dict({**cell, "outputs": part}) for part in _by_picture(cell.outputs)]
    return [nbformat.from_dict({**cell, "source": part}) for part in _by_screen(cell.source)]


def _by_picture(outputs: list[Any]) -> list[list[Any]]:
    """Each picture or widget with what follows it, such as its caption."""
    parts: list[list[Any]] = [[]]
    for output in outputs:
        if _shows([output], WIDGET, _PNG) and _shows(parts[-1], WIDGET, _PNG):
            parts.append([])
        parts[-1].append(output)
    return parts


def _by_screen(text: str) -> list[str]:
    """Markdown cut at headings, round "Predict" and "What to see", and where a screen is full."""
    pages: list[list[str]] = []
    for block in _blocks(text):
        page = pages[-1] if pages else []
        only_headings = all(_HEADING.fullmatch(earlier) for earlier in page)
        if not page or block.startswith((_PREDICT, _SEE)) or page[0].startswith(_SEE):
            pages.append([block])
        elif only_headings:
            page.append(block)
        elif _HEADING.match(block) or _height(*page, block) > _LINES:
            # A formula or a list keeps the words that lead up to it.
            leads_on = block.startswith("$$") or page[-1].endswith(":")
            lead = [page.pop()] if leads_on and len(page) > 1 else []
            pages.append([*lead, block])
        else:
            page.append(block)
    return ["\n\n".join(page) for page in pages]


def _blocks(text: str) -> Iterator[str]:
    """Paragraphs; and of a long list or table, as many items or rows as fill a screen."""
    for block in filter(None, (found.strip("\n") for found in _BLOCK.findall(text))):
        if block.startswith("|"):
            rows = block.splitlines()
            head, items = rows[:2], rows[2:]
        else:
            is_list = re.match(_ITEM, block)
            head, items = [], re.split(rf"\n(?={_ITEM})", block) if is_list else [block]
        part: list[str] = []
        for item in items:
            if part and _height("\n".join([*head, *part, item])) > _LINES - 2:
                yield "\n".join(head + part)
                part = []
            part.append(item)
        if block.strip():
            yield "\n".join(head + part)


def _height(*blocks: str) -> float:
    """Roughly, in lines. The browser makes the fine fit."""
    lines = 0.0
    for block in blocks:
        words = re.sub(r"\]\([^)]*\)|\\[a-zA-Z]+", "x", block)  # Addresses and TeX take no room.
        if block.startswith("$$"):
            lines += 2.5
        elif block.startswith("|"):
            lines += sum(1.2 + len(row) // _LETTERS for row in words.splitlines())
        else:
            items = re.split(rf"\n(?={_ITEM})", words)
            lines += 0.5 + sum(1 + len(item) // _LETTERS for item in items)
    return lines
