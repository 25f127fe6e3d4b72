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
        asked = "Give: " + re.sub(r"[][]", "", asked) + "." if asked else ""
    else:
        function = re.search(r'def (\w+)\((.*)\):\n(?: +"""(.*)""")?', code)
        names = function[2].split(",") if function else []
        boxes = []
        for case in exercise.cases:
            given = zip(
                [f"{name.strip()} = " for name in names] + [""] * len(case), case, strict=False
            )
            label = ", ".join(f"{name}{value!r}" for name, value in given)
            boxes += _boxes(label, exercise.expected(*case))
        meaning = function[3] or "" if function else ""
        asked = f"A page cannot run your function, so give its result for each case. {meaning}"
    return {"asked": asked, "boxes": boxes, "tolerance": exercise.tolerance, "hint": exercise.hint}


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
