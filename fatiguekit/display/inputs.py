"""Checking the numbers that a reader has typed into a notebook's cell of inputs."""

from collections.abc import Collection
from typing import Any

import numpy as np

from fatiguekit.checks import require, require_choice
from fatiguekit.display.halting import halt_run_all


def check_input(
    name: str,
    value: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    among: Collection[object] | None = None,
    whole: bool = False,
    because: str = "",
) -> None:
    """Stop a notebook with one sentence, and no traceback, if an input is impossible.

    `value` is a number or a list of numbers within the bounds, or else one of `among`.
    """
    try:
        if among is not None:
            require_choice(name, value, among)
            return
        if isinstance(value, str):
            raise ValueError(f"{name} is the text {value!r}; it must be a number, without quotes")
        if isinstance(value, tuple):
            raise ValueError(
                f"{name} is {value}; write a number with a decimal point and no commas, and a "
                "list in square brackets"
            )
        numbers = require(name, value, above=above, at_least=at_least, below=below, at_most=at_most)
        if whole and np.any(numbers % 1):
            raise ValueError(f"{name} is {value}; it must be a whole number")
    except ValueError as error:
        explains = because and not isinstance(value, tuple)
        sentence = f"{error}, because {because}." if explains else f"{error}."
        refusal = ValueError(sentence)

        def shown() -> list[str]:
            """IPython shows these lines in place of the traceback, if nothing catches the error."""
            halt_run_all()
            return [sentence, "Change it, and run all again."]

        vars(refusal)["_render_traceback_"] = shown
        raise refusal from None
