"""Argument checks whose errors name the argument, its value and what is allowed.

`units` holds the warnings for numbers that look to be in the wrong unit.
"""

import inspect
import warnings
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]


def require(
    name: str,
    value: ArrayLike | None,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    infinite: bool = False,
) -> FloatArray:
    """Return `value` as a float array, or raise ValueError for its first element out of bounds."""
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a number or an array of numbers: {error}") from None
    if np.ma.is_masked(value):
        warn(
            f"{name} has masked values, and they are used like the others; take them out first, "
            "as .compressed() does"
        )
    valid = ~np.isnan(array) if infinite else np.isfinite(array)
    bounds = []
    for words, bound, holds in (
        ("above", above, np.greater),
        ("at least", at_least, np.greater_equal),
        ("below", below, np.less),
        ("at most", at_most, np.less_equal),
    ):
        if bound is not None:
            valid = valid & holds(array, bound)
            bounds.append(f"{words} {bound:g}")
    if valid.all():
        return array
    position = np.unravel_index(np.argmin(valid), array.shape)
    where = f"{name}[{', '.join(map(str, position))}]" if position else name
    allowed = f"a {'' if infinite else 'finite '}number {' and '.join(bounds)}".rstrip()
    shown = "None" if value is None else f"{array[position]:g}"
    raise ValueError(f"{where} is {shown}; it must be {allowed}")


def require_number(name: str, value: ArrayLike | None, **bounds: Any) -> float:
    """`require` for one number."""
    array = require(name, value, **bounds)
    if array.size != 1:
        raise ValueError(f"{name} has {array.size} values; it must be a single number")
    return float(array.item())


def unmasked(values: Any, filler: float) -> tuple[Any, NDArray[np.bool_] | bool]:
    """A masked array with `filler` in its gaps, and its mask; anything else as it is, and False."""
    if not np.ma.is_masked(values):
        return values, False
    return np.ma.filled(values.astype(np.float64), filler), np.ma.getmaskarray(values)


def require_choice(name: str, value: object, options: Collection[object]) -> None:
    """Raise ValueError unless `value` is one of `options`."""
    if value not in list(options):
        raise ValueError(f"{name} is {value!r}; it must be one of {', '.join(map(repr, options))}")


def drop_indexes(instance: object) -> None:
    """Turn a frozen dataclass's pandas Series into arrays, so that they pair by position."""
    fields = vars(instance)
    for name, value in fields.items():
        if hasattr(value, "to_numpy"):
            fields[name] = np.array(value, dtype=np.float64)


def warn(message: str) -> None:
    """Warn of doubtful input, at the line of the user's own code that led here."""
    frame, level = inspect.currentframe(), 1
    # A dataclass's generated __init__ has its module's globals, so it is passed over too.
    while frame and frame.f_globals.get("__name__", "").startswith("fatiguekit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def scalar_or_array(array: ArrayLike) -> Any:
    """A float for a single number, so that a scalar in gives a scalar out."""
    values = np.asarray(array, dtype=np.float64)
    return float(values) if values.ndim == 0 else values
