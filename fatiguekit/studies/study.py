"""What the results of all studies share."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.mechanics.damage.rule_fit import prediction_errors


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """A study's result. `decisions` says what was chosen, assumed and left out."""

    decisions: tuple[str, ...]

    def _once(self, tests: pd.DataFrame, refit: Callable[[], Any]) -> Any:
        """The refit on some of the study's own tests, which several intervals share."""
        known = vars(self).setdefault("_refits", {})
        if (key := tuple(tests.index)) not in known:
            known[key] = refit()
        return known[key]

    def __repr__(self) -> str:
        members = [name for name in {**vars(self), **vars(type(self))} if name[0] != "_"]
        return "\n".join([f"{type(self).__name__}: {', '.join(members)}", *self.decisions])


def require_table(name: str, table: object, columns: Collection[str], reader: str) -> pd.DataFrame:
    """The table with its rows numbered from 0, if it has these columns."""
    if not isinstance(table, pd.DataFrame) or not set(columns) <= set(table):
        found = f"has the columns {list(table)}" if isinstance(table, pd.DataFrame) else "is none"
        raise ValueError(
            f"{name} must be a table with the columns {list(columns)}, as {reader} gives; "
            f"it {found}"
        )
    return table.reset_index(drop=True)


def with_runouts(tests: pd.DataFrame) -> pd.DataFrame:
    """A table that marks no run-outs has none."""
    return tests.assign(runout=tests["runout"].astype(bool) if "runout" in tests else False)


def score(predicted: ArrayLike, tested: ArrayLike, given: ArrayLike = 0) -> dict[str, object]:
    """A method's row in a table of scores."""
    errors = prediction_errors(predicted, tested, given=given)
    return {
        "within ×2": f"{errors.within(2)} of {errors.log_ratios.size}",
        "RMS log error": round(errors.rms, 3),
        "mean log error": round(errors.bias, 3),
    }
