"""A sampled strain record, cut into its legs, ramps and holds."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from fatiguekit.checks import FloatArray, require

# Rates within this ratio are one nominal rate.
SAME_RATE = 1.25
# As parts of a record's strain range: the finest change that counts, and the coarsest noise.
_FINEST, _NOISIEST = 0.002, 0.1
_NOISE_SPAN = 8  # standard deviations, from the lowest of many samples to the highest
_MEDIAN_MISS = 0.6745  # of normal noise, in standard deviations
_FEWEST_FOR_NOISE = 50
_WIGGLE = 1e-4  # of strain: the largest swing that may be a logger's filtered noise
_BRIEF = 0.2  # of a record's strain path


def require_series(name: str, values: ArrayLike, like: FloatArray | None = None) -> FloatArray:
    """One list of two samples or more, as long as `like`."""
    samples = require(name, values)
    if samples.ndim != 1 or len(samples) < 2:
        raise ValueError(f"{name} has shape {samples.shape}; it must be a list of 2 or more")
    if like is not None and len(samples) != len(like):
        raise ValueError(
            f"{name} has {len(samples)} numbers; it must have {len(like)}, as the rest"
        )
    return samples


def require_times(time: ArrayLike, like: FloatArray) -> FloatArray:
    """The times of the samples `like`, which must run forwards."""
    hours = require_series("time", time, like)
    if (back := np.flatnonzero(np.diff(hours) < 0)).size:
        raise ValueError(f"time goes back at sample {back[0] + 1}; it must be that of one record")
    if hours[-1] == hours[0]:
        raise ValueError(f"time stays at {hours[0]:g}; it must rise")
    return hours


def noise_gate(strain: FloatArray, time: FloatArray | None) -> float:
    """The span of the noise in a sampled strain. Without times, noise and signal look alike.

    Each sample is set against the cubic through its four neighbours. If the misses are large beside
    the range, the samples are peaks and valleys, and none is noise.
    """
    span, gate = float(np.ptp(strain)), 0.0
    hours, kept = np.unique([] if time is None else time, return_index=True)
    if len(hours) >= _FEWEST_FOR_NOISE:
        gaps = sliding_window_view(hours, 5)[:, :, None] - sliding_window_view(hours, 5)[:, None]
        weights = 1 / (gaps + np.eye(5)).prod(axis=2)  # of a fourth divided difference
        misses = (weights * sliding_window_view(strain[kept], 5)).sum(axis=1)
        deviation = np.median(np.abs(misses) / np.linalg.norm(weights, axis=1)) / _MEDIAN_MISS
        gate = _NOISE_SPAN * float(deviation)
    gate = max(gate if gate < _NOISIEST * span else 0.0, _FINEST * span)
    return _above_wiggles(strain, gate) if len(hours) >= _FEWEST_FOR_NOISE else gate


def _above_wiggles(strain: FloatArray, gate: float) -> float:
    """A wider gate if many swings are tiny: filtered noise is smooth, so a cubic follows it."""
    swings = np.abs(np.diff(strain[turning_points(strain, gate)]))
    wiggles = swings[swings < min(_WIGGLE, _NOISIEST / 2 * np.ptp(strain))]
    # Twice, because the highest peak and the lowest valley are seldom neighbours.
    return 2 * float(wiggles.max()) if len(wiggles) > len(swings) / 4 else gate


def turning_points(strain: FloatArray, gate: float) -> list[int]:
    """The peaks and valleys that are more than `gate` apart, the outermost two included."""
    values = strain.tolist()
    turns: list[int] = []
    low = high = direction = 0
    for index, value in enumerate(values):
        if value > values[high]:
            high = index
        if value < values[low]:
            low = index
        if direction <= 0 and value - values[low] > gate:
            turns.append(low)
            direction, high = 1, index
        elif direction >= 0 and values[high] - value > gate:
            turns.append(high)
            direction, low = -1, index
    return [*turns, high if direction > 0 else low] if turns else []


@dataclass
class Segment:
    """Samples `first` to `last`, in which the strain moves by `travel`: zero in a hold."""

    first: int
    last: int
    travel: float
    hours: float

    @property
    def rows(self) -> slice:
        return slice(self.first, self.last + 1)

    @property
    def rate(self) -> float:
        return abs(self.travel) / self.hours if self.hours else np.inf

    def goes_on_as(self, other: "Segment") -> bool:
        """Whether the two are one hold, or one ramp."""
        if np.sign(self.travel) != np.sign(other.travel):
            return False
        slower, faster = sorted([self.rate, other.rate])
        return faster <= SAME_RATE * slower


def segments(strain: FloatArray, time: FloatArray | None, gate: float) -> list[Segment]:
    """Ramps of constant rate and holds. Without times there is one ramp from turn to turn."""
    corners = sorted({0, *turning_points(strain, gate), len(strain) - 1})
    if time is not None:
        corners = _with_bends(corners, strain, time, gate)
    found: list[Segment] = []
    reached = strain[0]
    for first, last in pairwise(corners):
        travel = strain[last] - reached if abs(strain[last] - reached) > gate else 0.0
        reached += travel
        new = Segment(first, last, travel, 0.0 if time is None else time[last] - time[first])
        if found and (found[-1].goes_on_as(new) or not (new.travel or new.hours)):
            old = found.pop()
            new = Segment(old.first, last, old.travel + travel, old.hours + new.hours)
        found.append(new)
    return found


def top_rate(parts: list[Segment]) -> float:
    """The highest rate that is more than a brief jerk; 0 if no ramp has a known rate."""
    ramps = sorted((part.rate, abs(part.travel)) for part in parts if part.travel and part.hours)
    if not ramps:
        return 0.0
    rates, travels = np.transpose(ramps)
    return float(rates[np.searchsorted(np.cumsum(travels), (1 - _BRIEF) * travels.sum())])


def _with_bends(corners: list[int], strain: FloatArray, time: FloatArray, gate: float) -> list[int]:
    """More corners, until straight lines in time come within `gate` (Douglas and Peucker)."""
    kept, spans = set(corners), list(pairwise(corners))
    while spans:
        first, last = spans.pop()
        own, ends = slice(first, last + 1), [first, last]
        gaps = np.abs(strain[own] - np.interp(time[own], time[ends], strain[ends]))[1:-1]
        if gaps.size and gaps.max() > gate:
            bend = first + 1 + int(gaps.argmax())
            kept.add(bend)
            spans += [(first, bend), (bend, last)]
    return sorted(kept)
