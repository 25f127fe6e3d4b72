"""For maintainers (`make notebooks`): run notebooks and store them with their outputs."""

import re
import sys
from pathlib import Path
from typing import Any

import nbformat

from fatiguekit.commands.audience import WIDGET, tags
from fatiguekit.commands.running import NotebookError, run_notebook
from fatiguekit.io.staging import replace_files

_STILL = re.compile(r'<div class="fatiguekit-still .*?</style>(.*)</div>', re.DOTALL)
_COMPARED = "nbval-check-output"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def store_outputs(path: Path) -> None:
    """Replace a notebook's outputs with new ones, in which each widget is just its still copy."""
    notebook = run_notebook(path)
    notebook.metadata = nbformat.from_dict(_METADATA)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            # nbval compares what a cell prints, but a live widget is not what is stored of it.
            live = any(WIDGET in output.get("data", {}) for output in cell.outputs)
            marks = [tag for tag in tags(cell) if tag != _COMPARED]
            cell.metadata.pop("tags", None)
            if marks := marks + [_COMPARED] * bool(cell.outputs and not live):
                cell.metadata["tags"] = marks
            cell.outputs = [part for output in cell.outputs for part in _stored(output)]
    replace_files({path: f"{nbformat.writes(notebook)}\n".encode()})


def _stored(output: Any) -> list[Any]:
    """No widget, and a still copy's picture as an output of its own, which any viewer shows."""
    data = output.get("data", {})
    if WIDGET in data:
        return []
    still = _STILL.fullmatch(data.get("text/html", ""))
    if not still:
        return [output]
    above, *below = re.split(r"<img [^>]*>", still[1])
    parts = [{"text/html": above, "text/plain": data["text/plain"]}]
    if "image/png" in data:
        parts.append({"image/png": data["image/png"], "text/plain": "The last picture"})
    parts += [{"text/html": html, "text/plain": ""} for html in below if html]
    return [nbformat.v4.new_output("display_data", part) for part in parts]


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(name, flush=True)
        try:
            store_outputs(Path(name))
        except NotebookError as error:
            sys.exit(str(error))
