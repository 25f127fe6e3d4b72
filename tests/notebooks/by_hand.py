"""Running a notebook on random inputs, and comparing each result by hand with the package's."""

import re
from unittest import mock

import numpy as np
from experiments import as_printed, numbers_in
from harness import parameters_of, run_cells

from fatiguekit.display.figures.drawing import Drawing
from fatiguekit.display.figures.redraw import Redrawer

OF_THE_PACKAGE = re.compile(r"fatiguekit(?: gives)?:?(.*?)(?:;|\. |$)|(\S+) by fatiguekit", re.M)


def random_inputs(notebook, seed):
    """A third of the numbers, each up to three times larger or smaller."""
    random = np.random.default_rng(seed)

    def moved(value):
        if isinstance(value, list):
            return [moved(each) for each in value]
        if isinstance(value, str) or random.random() > 1 / 3:
            return value
        new = value * 3 ** random.uniform(-1, 1) if value else random.random()
        return round(new) if isinstance(value, int) and value > 20 else float(f"{new:.3g}")

    return {name: moved(value) for name, value in parameters_of(notebook).items()}


def run_without_drawing(notebook, inputs):
    """None if the notebook refuses the inputs."""
    with (
        mock.patch.object(Drawing, "show"),
        mock.patch.object(Redrawer, "render", return_value=(b"", "")),
    ):
        try:
            return run_cells(notebook, **inputs)
        except ValueError as error:
            if not hasattr(error, "_render_traceback_"):
                raise
    return None


def disagreements(printed):
    """The lines in which a number of the package's is not among those by hand, just before it."""
    lines = [line for line in printed.splitlines() if not line.startswith("{")]  # No pictures.
    faults = []
    for place, line in enumerate(lines):
        for found in OF_THE_PACKAGE.finditer(line):
            nearby = " ".join([*lines[max(place - 2, 0) : place], line[: found.start()]])
            by_hand = [as_printed(number)[0] for number in numbers_in(nearby.replace("°", ""))]
            for value, margin in map(as_printed, numbers_in(found[1] or found[2] or "")):
                margin = max(margin, 0.5 * ("blocks by hand" in line))  # As its text explains.
                if not np.isclose(by_hand, value, rtol=0.01, atol=2.1 * margin).any():
                    faults.append(f"{lines[place - 1]}\n{line}")
    return faults
