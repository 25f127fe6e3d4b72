"""`fatiguekit handout` and `fatiguekit mark`: exercises without solutions, and their marks."""

import json
import os
import re
from collections.abc import Sequence
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd

from fatiguekit.commands.audience import tags
from fatiguekit.commands.catalogue import course_notebooks, find_notebook
from fatiguekit.commands.running import read_notebook, run_notebook
from fatiguekit.commands.serving import course_files
from fatiguekit.display.exercises import last_checked
from fatiguekit.io.export import csv_bytes
from fatiguekit.io.staging import replace_files

_CHECK = re.compile(r"\n*^(\w+)\.check\(.*", re.MULTILINE)
_MARK = """
from fatiguekit.commands.homework import print_marks as _print_marks
_print_marks({work!r}, globals())
"""


def write_handout(names: Sequence[str], out: Path) -> None:
    """Copy notebooks without their cells tagged `solution`, and with the course's data."""
    files = {}
    for path in dict.fromkeys(map(find_notebook, names)) or course_notebooks():
        target = out / path.name
        if os.path.lexists(target) or target in files:
            raise ValueError(f"{target} exists; choose another --out, or move it away")
        notebook = read_notebook(path)
        if _answer_cells(notebook) and not any("solution" in tags(c) for c in notebook.cells):
            raise ValueError(f"{path.name} has no cell tagged solution; tag those to leave out")
        notebook.cells = [cell for cell in notebook.cells if "solution" not in tags(cell)]
        for cell in _answer_cells(notebook):
            cell.source, cell.outputs = _CHECK.sub("", cell.source), []
        files[target] = f"{nbformat.writes(notebook)}\n".encode()
    others = {name: file for name, file in course_files(out).items() if name.suffix != ".ipynb"}
    replace_files(files | others)
    print(f"Wrote {len(files)} notebooks without solutions to {out}")


def mark_homework(name: str, handed_in: Sequence[Path]) -> None:
    """Print a CSV table of marks. Only the answers are taken from the students' copies."""
    original = find_notebook(name)
    checks = {
        cell.get("id"): found
        for cell in _answer_cells(read_notebook(original))
        if (found := _CHECK.search(cell.source))
    }
    if not checks:
        raise ValueError(f"{original.name} has no exercise to mark; give the one with solutions")
    work = []
    for path in handed_in:
        answers = {cell.get("id"): cell.source for cell in read_notebook(path).cells}
        if not answers.keys() & checks.keys():
            raise ValueError(f"{path} has no exercise of {original.name}")
        work += [
            (str(path), check[1], answers[key] + "\n" + check[0] if key in answers else "")
            for key, check in checks.items()
        ]
    report = run_notebook(original, _MARK.format(work=work)).cells[-1]
    printed = "".join(output.text for output in report.outputs if output.get("name") == "stdout")
    table = pd.DataFrame(json.loads(printed), columns=["file", "exercise", "correct", "message"])
    print(csv_bytes(table).decode("utf-8-sig"), end="")


def print_marks(work: Sequence[tuple[str, str, str]], names: dict[str, Any]) -> None:
    """The kernel's side: run each answer among the notebook's names."""
    rows, own_names = [], {file: dict(names) for file, _, _ in work}
    for file, exercise, code in work:
        last_checked.clear()
        correct, message = False, "The exercise's cell is missing."
        try:
            with redirect_stdout(StringIO()):
                exec(code, own_names[file])
            for _, mark in last_checked:
                correct, message = mark.correct, mark.message
        except (Exception, SystemExit) as error:
            message = f"The cell stops with {type(error).__name__}: {error}"
        rows.append((file, exercise, correct, message))
    print(json.dumps(rows))


def _answer_cells(notebook: Any) -> list[Any]:
    return [c for c in notebook.cells if c.cell_type == "code" and "exercise" in tags(c)]
