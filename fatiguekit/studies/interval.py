"""How well tests fix any result that is worked out from them: the jackknife, in the logarithm."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fatiguekit.checks import FloatArray, require, require_number, scalar_or_array, warn
from fatiguekit.checks.brief import brief
from fatiguekit.checks.progress import with_progress

_STILL = 1e-9  # of the logarithm: a refit that moves the result no further has not moved it


@brief
@dataclass(frozen=True, eq=False)
class Interval:
    """A result, and the range in which its tests fix it. An open end is 0 or inf.

    shares: each table's share of the variance. More tests help most where it is largest.
    most_influential: the table, from 0, and the label of the test that moves the result most.
    reason: why an end is open; empty if neither is.
    """

    value: Any
    low: Any
    high: Any
    confidence: float
    shares: tuple[float, ...]
    most_influential: tuple[int, Any]
    reason: str


def confidence_interval(
    analysis: Callable[..., Any], *tests: Any, confidence: float = 0.9
) -> Interval:
    """The interval of `analysis(*tests)`, which gives a positive number or an array of them.

    The analysis runs again without each test in turn. A test is a row, but a whole programme in the
    table of `read_block_tests`, and a whole loop in that of `read_loops`. One record, such as a
    history or a relaxation curve, is passed on as exact.

    The interval is Student's, with Satterthwaite's degrees of freedom. It holds neither the scatter
    of specimens nor the error of the method.
    """
    from scipy.special import stdtrit

    level = require_number("confidence", confidence, above=0, below=1)
    if not callable(analysis):
        raise ValueError(f"analysis is a {type(analysis).__name__}; it must be a function")
    trials = [(number, *test) for number, table in enumerate(tests) for test in _tests_in(table)]
    if not trials:
        raise ValueError("tests must hold a DataFrame of two tests or more, a row for each")
    value = _result(analysis(*map(_copy, tests)))
    reasons, refits = [], []
    for number, label, kept in with_progress(trials, "Leaving out each test"):
        tables = [t[kept].copy() if n == number else _copy(t) for n, t in enumerate(tests)]
        try:
            with warnings.catch_warnings(action="ignore"):  # The whole set has spoken for these.
                refits.append(np.broadcast_to(_result(analysis(*tables)), value.shape))
            fault = _extreme(refits[-1][np.isfinite(value) & (value > 0)])
        except Exception as error:
            refits.append(np.full(value.shape, np.nan))
            fault = f"the analysis fails: {error}"
        if fault:
            table = f" of table {number}" * (len(tests) > 1)
            reasons.append(f"without test {label}{table} {fault}")

    with np.errstate(divide="ignore", invalid="ignore"):
        moves = np.log(refits) - np.log(value)
    owners = np.array([number for number, _, _ in trials])
    parts, freedom = _variances(np.where(np.isfinite(moves), moves, np.nan), owners, len(tests))
    variance = parts.sum(axis=0)
    with np.errstate(over="ignore"):
        factor = np.exp(stdtrit(freedom, (1 + level) / 2) * np.sqrt(variance))
    unknown = np.isnan(moves).any(axis=0) | ~np.isfinite(moves).any(axis=0)
    with np.errstate(invalid="ignore"):
        low = np.where(unknown | (moves == -np.inf).any(axis=0), 0, value / factor)
        high = np.where(unknown | (moves == np.inf).any(axis=0), np.inf, value * factor)

    reason = _reason(value, reasons)
    if reason:
        warn(f"the interval is open: {reason}")
    elif not np.any(np.abs(moves) > _STILL):
        warn("no single test moves the result, so the interval has no width and means nothing")
    totals = parts.reshape(len(tests), -1).sum(axis=1)
    pull = np.nan_to_num(np.abs(moves), nan=np.inf)[:, np.isfinite(value) & (value > 0)]
    return Interval(
        value=scalar_or_array(value),
        low=scalar_or_array(low),
        high=scalar_or_array(high),
        confidence=level,
        shares=tuple((totals / (totals.sum() or 1)).tolist()),
        most_influential=trials[pull.reshape(len(trials), -1).max(axis=1, initial=0).argmax()][:2],
        reason=reason,
    )


def _tests_in(table: Any) -> list[tuple[Any, Any]]:
    """Each test's label, and the rows that remain without it."""
    if not isinstance(table, pd.DataFrame):
        return []
    columns = set(table.columns)
    if {"loop", "strain", "stress"} <= columns:
        labels = table["loop"]
    elif {"test", "repeat", "life"} <= columns:
        labels = table["test"].where(table["life"].notna())  # The others are only planned.
    elif {"time", "stress"} <= columns <= {"time", "stress", "strain"}:
        return []
    else:
        rows = np.arange(len(table))
        return [(label, rows != row) for row, label in enumerate(table.index) if len(rows) > 1]
    names = labels.dropna().unique().tolist()
    return [(name, (labels != name).to_numpy()) for name in names if len(names) > 1]


def _copy(table: Any) -> Any:
    return table.copy() if isinstance(table, pd.DataFrame | np.ndarray) else table


def _result(returned: Any) -> FloatArray:
    return require("the result of analysis", returned, at_least=0, infinite=True)


def _extreme(values: FloatArray) -> str:
    if np.isinf(values).any():
        return "the result is unlimited"
    return "" if values.all() else "the result is zero"


def _reason(value: FloatArray, reasons: list[str]) -> str:
    if own := _extreme(value):
        reasons = [f"{own}, and refits cannot tell how surely", *reasons]
    more = f"; and likewise for {len(reasons) - 1} more" * (len(reasons) > 1)
    return reasons[0] + more if reasons else ""


def _variances(moves: FloatArray, owners: Any, tables: int) -> tuple[FloatArray, FloatArray]:
    """Each table's variance of the logarithm, from its finite moves, and the degrees of freedom."""
    parts, spread = np.zeros((tables, *moves.shape[1:])), np.zeros(moves.shape[1:])
    for table in np.unique(owners):
        own = np.ma.masked_invalid(moves[owners == table])
        spare = np.maximum(own.count(axis=0) - 1, 1)
        parts[table] = np.ma.filled(spare * own.var(axis=0), 0)
        spread += parts[table] ** 2 / spare
    with np.errstate(invalid="ignore"):
        return parts, np.where(spread > 0, parts.sum(axis=0) ** 2 / spread, 1)
