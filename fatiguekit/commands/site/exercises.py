"""An exercise as a page can mark it: a box for each number, with the usual slips."""

import re
from typing import Any

import numpy as np

from fatiguekit.display.exercises import Exercise, usual_slips


def boxes_for(exercise: Exercise, code: str) -> dict[str, Any]:
    """`code` is the reader's cell. In place of a function, a page asks for its results."""
    if not callable(exercise.expected):
        remark = re.search(r"= None +# *(.+)", code)
        asked, boxes = remark[1] if remark else "", _boxes("Your answer", exercise.expected)
        listed = re.match(r"\[(.*)\],? ?(.*)", asked)
        if listed and len(names := listed[1].split(", ")) == len(boxes):
            boxes = [box | {"label": name} for box, name in zip(boxes, names, strict=True)]
            asked = listed[2]
        asked = f"Give: {asked}." if asked else ""
    else:
        function = re.search(r"def \w+\((.*)\):", code)
        names = [f"{name.strip()} = " for name in function[1].split(",")] if function else []
        boxes = []
        for case in exercise.cases:
            given = zip(names + [""] * len(case), map(_plain, case), strict=False)
            boxes += _boxes("; ".join(map("".join, given)), exercise.expected(*case))
        asked = "A page cannot run your function, so give its result for each case."
    return {"asked": asked, "boxes": boxes, "tolerance": exercise.tolerance, "hint": exercise.hint}


def _plain(value: Any) -> str:
    """10 000 000 rather than 10000000.0; commas would run into those of a list."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_plain, value))}]"
    if isinstance(value, int | float) and abs(value) >= 1e4:
        return f"{value:,.12g}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    return repr(value)


def _boxes(label: str, expected: Any) -> list[dict[str, Any]]:
    if isinstance(expected, str):
        return [{"label": label, "expected": expected, "slips": []}]
    numbers = np.ravel(np.asarray(expected, dtype=float))
    return [
        {
            "label": f"{label}, number {place}" if np.ndim(expected) else label,
            # As text, because JSON has no infinity.
            "expected": str(number).replace("inf", "Infinity"),
            "slips": [(str(slipped), advice) for slipped, advice in usual_slips(number)],
        }
        for place, number in enumerate(numbers, start=1)
    ]
