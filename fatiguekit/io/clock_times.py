"""Times written as on a clock, such as 0:10:00, perhaps after a date."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from fatiguekit.checks import FloatArray

_CLOCK = re.compile(
    r"(?:(?P<days>\d+) days?,? |(?P<date>\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4})[ T])?"
    r"(?:(?P<h>\d+):)?(?P<m>\d+):(?P<s>[0-5]\d(?:[.,]\d+)?)(?:Z| ?(?P<half>[AaPp])[Mm])?"
)


def is_clock(cell: str) -> bool:
    """Whether a cell holds such a time."""
    return _CLOCK.fullmatch(cell.strip()) is not None


def clock_hours(cells: Sequence[str], said: str) -> FloatArray:
    """Hours, and NaN for what is no such time. Two parts need "mm:ss" or "hh:mm" in `said`."""
    parts = pd.Series(cells, dtype=str).str.strip().str.extract(rf"^(?:{_CLOCK.pattern})$")
    hours, minutes, days = (parts[name].astype(float) for name in ("h", "m", "days"))
    half = parts["half"].str.lower()
    hours = hours.where(half.isna(), hours % 12 + 12 * half.isin(["p"]))
    minutes += parts["s"].str.replace(",", ".").astype(float) / 60
    two_parts = 1 if re.search(r"h:m", said) else 1 / 60 if re.search(r"m(in)?:s", said) else np.nan
    clock = (hours + minutes / 60).fillna(minutes.where(half.isna()) * two_parts)
    iso = parts["date"].str.replace(r"(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", regex=True)
    dates = pd.to_datetime(iso, format="%Y-%m-%d", errors="coerce") - pd.Timestamp("2000-01-01")
    days = days.fillna(0).where(iso.isna(), dates.dt.days)
    return np.asarray(clock + 24 * days, dtype=np.float64)
