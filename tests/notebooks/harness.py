"""Running a notebook in the tests' own process, so that a test can look at its names."""

import ast
import contextlib
import io
import re
import warnings
from dataclasses import dataclass
from itertools import pairwise
from types import SimpleNamespace

import nbformat
import numpy as np
from PIL import Image

from fatiguekit.commands.audience import tags
from fatiguekit.commands.catalogue import find_notebook
from fatiguekit.display.figures.drawing import shown_explorers, shown_figures

AS_IN_CODE = re.compile(r"\de[+-]\d|\b[^\W\d]{1,2}_\w{1,3}\b")  # Such as 2.7e+02 and a_p.


@dataclass
class Run:
    """By name, `figures` holds a figure and its numbers; `sheets` its function and arguments."""

    names: SimpleNamespace
    figures: dict
    sheets: dict
    explorers: list
    printed: str
    warnings: list


def cells_of(name):
    return nbformat.read(find_notebook(name), as_version=4).cells


def run_cells(name, **changed):
    """Run every cell in the current folder, with `changed` put into the cell of parameters."""
    shown_figures.clear()
    shown_explorers.clear()
    names = {"__name__": "notebook"}
    with (
        contextlib.redirect_stdout(io.StringIO()) as printed,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", DeprecationWarning)
        for number, cell in enumerate(cells_of(name), start=1):
            if cell.cell_type == "code":
                exec(compile(cell.source, f"<cell {number}>", "exec"), names)
            if "parameters" in tags(cell):
                assert changed.keys() <= names.keys()
                names |= changed
    return Run(
        SimpleNamespace(**names),
        {name: (shown.figure, shown.numbers) for name, shown in shown_figures.items()},
        {name: (shown.sheet, shown.values) for name, shown in shown_figures.items()},
        list(shown_explorers.values()),
        printed.getvalue(),
        [str(warning.message) for warning in caught],
    )


def parameters_of(name):
    """The names and values in the cell of parameters, which must be plain."""
    (cell,) = [cell for cell in cells_of(name) if "parameters" in tags(cell)]
    lines = ast.parse(cell.source).body
    return {line.targets[0].id: ast.literal_eval(line.value) for line in lines}


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def sweep(explorer):
    """Move every control to its ends through the widget, as a browser does; list the faults."""
    faults = []
    start = explorer.picture, explorer.readout
    for name, control in explorer._controls.items():
        place = f"{explorer._name}.{name}"
        views = {start}
        for value in control._extremes():
            explorer._inputs[name].value = value
            if explorer._error:
                faults.append(f"{place} = {value!r}: {explorer._error!r}")
            if AS_IN_CODE.search(explorer.readout + control._title):
                faults.append(f"{place} = {value!r} reads: {explorer.readout}")
            views.add((explorer.picture, explorer.readout))
        if len(views) == 1:
            faults.append(f"{place} changes nothing")
        explorer.reset()
        if explorer.readout != start[1] or not alike(explorer.picture, start[0]):
            faults.append(f"{place}: reset does not bring the first view back")
    return faults


def alike(first, second):
    return np.mean(np.abs(pixels(first) - pixels(second)).max(axis=2) > 60) < 1e-3


def exercises_of(name):
    """Each exercise's cell, its last line (the check), and the code of the solution after it."""
    cells = cells_of(name)
    for cell, following in pairwise(cells):
        if cell.cell_type == "code" and "exercise" in tags(cell):
            (solution,) = re.findall(r"```python\n(.*?)```", following.source, re.DOTALL)
            yield cell.source, cell.source.splitlines()[-1], solution
