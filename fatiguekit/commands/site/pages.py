"""A notebook that has run, as a page: nbconvert with our template, and then its links and files."""

import json
import re
import sys
from base64 import b64decode
from collections.abc import Mapping
from mimetypes import guess_extension, guess_type
from pathlib import Path
from typing import Any, NamedTuple

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from fatiguekit import __version__
from fatiguekit.commands.audience import (
    WIDGET,
    for_audience,
    is_answer,
    is_folded,
    local_target,
    mend_links,
    still_copy_of,
)
from fatiguekit.commands.site.assets import FOLDER, Files
from fatiguekit.commands.site.formulas import draw_formulas
from fatiguekit.commands.site.inputs import with_inputs_as_table
from fatiguekit.commands.site.recorder import RECORD

_TEMPLATE = Path(__file__).parent / "template"
_OURS = "site"  # The key under which an output's metadata tell the template what to show.
# It names a folder of the computer that built the site.
_PLACE_OF_WARNING = re.compile(r"^.*:\d+: (?=\w*Warning: )", re.MULTILINE)


class Entry(NamedTuple):
    """A page in the table of contents."""

    address: str
    title: str


def make_page(
    notebook: Any, path: Path, recorded: Path, contents: Mapping[Path, Entry], files: Files
) -> bytes:
    """The page of the notebook at `path`. What else it needs is added to `files`."""
    record = json.loads((recorded / RECORD).read_text("utf-8"))
    files.update({f"{FOLDER}/{file.name}": file.read_bytes() for file in recorded.glob("*.webp")})
    exercises = {int(count): boxes for count, boxes in record["exercises"].items()}
    notebook.cells = with_inputs_as_table(for_audience(notebook.cells, exercises))
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    # An author who folds nothing has not said which code is for reading.
    fold_all = not any(map(is_folded, code))
    for cell in code:
        cell.outputs = _static_outputs(cell, record)
        if is_answer(cell) and cell.execution_count in exercises:
            cell.outputs, cell.metadata[_OURS] = [], {"exercise": exercises[cell.execution_count]}
        elif fold_all or is_folded(cell):
            title = re.match(r"# *(.+)", cell.source)
            cell.metadata[_OURS] = {"folded": title[1] if title else "Code"}

    style = (_TEMPLATE / "site.css").read_text("utf-8")
    style += HtmlFormatter().get_style_defs(".highlight")
    resources = {
        "contents": list(contents.values()),
        "here": contents[path],
        "style": files.add(style.encode(), ".css"),
        "script": files.add((_TEMPLATE / "site.js").read_bytes(), ".js"),
        "version": __version__,
    }
    exporter = HTMLExporter(
        template_name="classic",
        template_file="page.html.j2",
        extra_template_paths=[str(_TEMPLATE)],
        exclude_input_prompt=True,
        exclude_output_prompt=True,
    )
    page = BeautifulSoup(exporter.from_notebook_node(notebook, resources)[0], "html.parser")
    main = page.select("main")[0]
    for anchor in main.select(".anchor-link"):
        anchor.decompose()
    mend_links(main, path.parent, lambda to: contents[to].address if to in contents else None)
    _collect_pictures(main, path, files)
    _list_sections(page)
    draw_formulas(main, files)
    for wide in main.select("table, .still img"):
        wide.wrap(page.new_tag("div", attrs={"class": "scrolls"}))
    return page.encode("utf-8")


def _static_outputs(cell: Any, record: dict[str, Any]) -> list[Any]:
    """A recorded explorer in place of a live one; any other widget leaves its still copy."""
    outputs = []
    still_copies = {still_copy_of(output): output for output in cell.outputs}
    for output in cell.outputs:
        if still_copy_of(output):
            continue
        if widget := output.get("data", {}).get(WIDGET):
            model = widget["model_id"]
            if model in record["explorers"]:
                output.metadata[_OURS] = {"explorer": record["explorers"][model]}
            else:
                copy = still_copies.get(model)
                output.metadata[_OURS] = {"still": _without_advice(copy) if copy else ""}
        elif figure := output.get("metadata", {}).get("figure"):
            narrow = record["figures"].get(f"{cell.execution_count} {figure.get('name')}")
            output.metadata[_OURS] = {"narrow": narrow}
        elif output.get("name") == "stderr":
            output.text = _PLACE_OF_WARNING.sub("", output.text)
        outputs.append(output)
    return outputs


def _without_advice(still_copy: Any) -> str:
    """A still copy opens with a style, and with how to wake it in JupyterLab."""
    box = BeautifulSoup(still_copy.data["text/html"], "html.parser").select("div")[0]
    return "".join(map(str, box.contents[2:]))


def _collect_pictures(main: Any, notebook: Path, files: Files) -> None:
    """Make a file of the site of each picture that is in the page or beside the notebook."""
    for picture in main.select("img[src]:not(.view)"):
        source = picture["src"]
        if inline := re.fullmatch(r"data:(image/[\w+]+);base64,(.*)", source, re.DOTALL):
            picture["src"] = files.add(b64decode(inline[2]), guess_extension(inline[1]) or "")
        elif file := local_target(source, notebook.parent):
            if file.is_file() and str(guess_type(file)[0]).startswith("image/"):
                picture["src"] = files.add(file.read_bytes(), file.suffix.lower())
            else:
                print(f"Warning: {notebook.name} has no picture {source}", file=sys.stderr)
                picture.replace_with(picture.get("alt", ""))


def _list_sections(page: BeautifulSoup) -> None:
    sections = page.select("#sections")[0]
    for heading in page.select("main h2[id]"):
        item = page.new_tag("li")
        item.append(page.new_tag("a", href=f"#{heading['id']}", string=heading.get_text()))
        sections.append(item)
