"""Any result over two parameters at once."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.checks import require, warn
from fatiguekit.checks.progress import with_progress


def parameter_map(
    function: Callable[..., Any], values: Mapping[str, ArrayLike], *, at_once: bool = False
) -> pd.DataFrame:
    """`function` for each pair of `values`, which names two of its arguments.

    The table has a row for each pair: the two parameters, and `value`. A pair that the function
    refuses with ValueError is left out, with a warning.
    at_once: the function takes two arrays, and is called only once.
    """
    if not isinstance(values, Mapping) or len(values) != 2 or "value" in values:
        raise ValueError(
            f"values is {values!r}; it must name two arguments other than 'value', as in "
            '{"m": [0, 0.5, 1], "a": [0, 0.2]}'
        )
    axes = {name: np.unique(require(name, own)) for name, own in values.items()}
    if short := [name for name, own in axes.items() if own.size < 2]:
        raise ValueError(f"{short[0]} must have two different values or more")
    table = pd.DataFrame(product(*axes.values()), columns=list(axes))
    if at_once:
        results = function(**{name: own.to_numpy() for name, own in table.items()})
        return table.assign(value=require("the result of function", results, infinite=True))
    results, refusals = [], []
    for pair in with_progress(table.to_dict("records"), "Mapping"):
        try:
            results.append(float(require("the result", function(**pair), infinite=True)))
        except ValueError as error:
            results.append(np.nan)
            refusals.append(f"at {', '.join(f'{k} = {v:g}' for k, v in pair.items())}, {error}")
    if len(refusals) == len(table):
        raise ValueError(f"the function refuses every pair: {refusals[0]}")
    if refusals:
        warn(f"{len(refusals)} of {len(table)} pairs are left out of the map: {refusals[0]}")
    return table.assign(value=results).dropna().reset_index(drop=True)
