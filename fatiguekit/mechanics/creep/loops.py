"""Measured hysteresis loops: their tips, rates, areas and branches."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fatiguekit.checks import FloatArray, warn
from fatiguekit.checks.units import check_strain, check_stress
from fatiguekit.mechanics.creep.records import require_series, require_times, turning_points

LEAVE_OUT = "To leave it out, give read_loops its rows as skip_rows=, or the others as where="
_FEWEST_SAMPLES = 8
# As parts of the strain range: how near a turn must be to count as a tip, and the widest gap.
_AT_THE_TIP, _WIDEST_GAP = 0.02, 0.25
# The parts of the stress range after a tip between which unloading is taken as elastic.
_UNLOADING = (0.03, 0.35)
_NO_AREA = 0.1  # times the two amplitudes: what a lag between the channels may give
_LINGERING = 0.25  # More of a cycle's time at its tips is a hold; a sine spends 0.18 there.
_SMOOTHED = 0.02  # of a cycle's samples: few enough for a parabola to follow the bend of a branch


@dataclass(frozen=True, eq=False)
class Loop:
    """One cycle, from its tip in tension round to the same tip."""

    name: Any
    strain: FloatArray
    stress: FloatArray
    time: FloatArray | None

    @property
    def strain_amplitude(self) -> float:
        return float(np.ptp(self.strain) / 2)

    @property
    def stress_amplitude(self) -> float:
        return float(np.ptp(self.stress) / 2)

    @property
    def area(self) -> float:
        """The work of a cycle, in MPa, which is MJ/m³."""
        return float(np.diff(self.strain) @ (self.stress[1:] + self.stress[:-1]) / 2)

    @property
    def rate(self) -> float:
        """Strain per hour away from the tips, so that holds do not count; inf without times."""
        if self.time is None:
            return np.inf
        inside = np.abs(self.strain - self.strain[0] + self.strain_amplitude) < (
            0.9 * self.strain_amplitude
        )
        hours = np.diff(self.time)
        # Signed, so that noise cancels. Time jumps back where the record's two ends were joined.
        travel = np.diff(self.strain) * np.where(np.arange(len(hours)) < self._bottom, -1, 1)
        own = inside[1:] & inside[:-1] & (hours >= 0)
        if not hours[own].sum():
            raise ValueError(f"loop {self.name!r} has too few times between its tips for a rate")
        return float(travel[own].sum() / hours[own].sum())

    @property
    def has_hold(self) -> bool:
        if self.time is None:
            return False
        hours, at_tip = np.maximum(np.diff(self.time), 0.0), _at_tips(self.strain)
        return bool(hours[at_tip[1:] & at_tip[:-1]].sum() > _LINGERING * hours.sum())

    @property
    def _bottom(self) -> int:
        return int(self.strain.argmin())

    def branches(self) -> list[tuple[FloatArray, FloatArray]]:
        """Strain and stress of the falling and the rising branch, each counted from its start."""
        down, up = slice(self._bottom + 1), slice(self._bottom, None)
        return [
            (self.strain[0] - self.strain[down], self.stress.max() - self.stress[down]),
            (self.strain[up] - self.strain.min(), self.stress[up] - self.stress.min()),
        ]

    def unloading_slopes(self) -> list[float]:
        """Young's modulus from each branch that has three samples in its elastic part."""
        slopes = []
        for strain, stress in self.branches():
            share = stress / (2 * self.stress_amplitude)
            own = (share > _UNLOADING[0]) & (np.maximum.accumulate(share) < _UNLOADING[1])
            if own.sum() >= 3 and np.ptp(strain[own]) > 0:
                slopes.append(float(np.polyfit(strain[own], stress[own], 1)[0]))
        return slopes


def split_loops(table: Any) -> list[Loop]:
    """The loops in a table of `strain` and `stress`, and perhaps `time` and `loop`."""
    if not hasattr(table, "keys") or not {"strain", "stress"} <= set(table.keys()):
        raise ValueError(
            "loops must be a table with the columns 'strain' and 'stress', as read_loops gives"
        )
    strain = require_series("strain", table["strain"])
    stress = require_series("stress", table["stress"], strain)
    check_strain("strain", strain)
    check_stress("stress", stress)
    time = require_series("time", table["time"], strain) if "time" in table else None
    names = np.broadcast_to(np.asarray(table.get("loop", 1), dtype=object), strain.shape)
    rows: dict[Any, list[int]] = {}
    for row, name in enumerate(names):
        rows.setdefault(name, []).append(row)
    loops = []
    for name, own in rows.items():
        try:
            loops.append(
                _cycle(name, strain[own], stress[own], time if time is None else time[own])
            )
        except ValueError as error:
            raise ValueError(f"loop {name!r}: {error}. {LEAVE_OUT}") from None
    return loops


def _cycle(name: Any, strain: FloatArray, stress: FloatArray, time: FloatArray | None) -> Loop:
    """The last whole cycle of a record, or its only one, wherever that starts."""
    span = np.ptp(strain)
    if len(strain) < _FEWEST_SAMPLES or not span or not np.ptp(stress):
        raise ValueError(f"it must have {_FEWEST_SAMPLES} samples, and change in strain and stress")
    if time is not None:
        require_times(time, strain)
    turns = np.array(turning_points(strain, span / 2))
    at_tip = _at_tips(strain)[turns]
    whole = np.flatnonzero(at_tip[:-2] & at_tip[1:-1] & at_tip[2:])
    if whole.size:
        own = np.arange(turns[whole[-1]], turns[whole[-1] + 2] + 1)
    elif abs(strain[-1] - strain[0]) < _WIDEST_GAP * span:
        own = np.arange(len(strain))
    else:
        raise ValueError("it holds no whole cycle: the strain does not come back to its start")
    strain, stress = _without_noise(strain[own], stress[own])
    order = np.roll(np.arange(len(own)), -strain.argmax())
    order = np.append(order, order[0])
    loop = Loop(name, strain[order], stress[order], time if time is None else time[own][order])
    if loop.strain[loop.stress.argmax()] < loop.strain[loop.stress.argmin()]:
        raise ValueError("its stress falls as its strain rises; one of the two has the wrong sign")
    if loop.area < -_NO_AREA * loop.strain_amplitude * loop.stress_amplitude:
        raise ValueError("it runs anticlockwise, as no metal does; are its rows in reverse order?")
    return loop


def _without_noise(strain: FloatArray, stress: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A densely sampled cycle, smoothed from tip to tip so that its corners stay sharp.

    The highest of many noisy samples lies above the true tip, from which a branch is measured.
    """
    from scipy.ndimage import uniform_filter1d
    from scipy.signal import savgol_filter

    cycle, width = np.array([strain, stress]), int(_SMOOTHED * len(strain)) // 2 * 2 + 1
    travel = np.abs(cycle - np.roll(cycle, 1, axis=1)).sum(axis=1)
    is_clean = np.allclose(travel, 2 * np.ptp(cycle, axis=1))  # Once down, and once up.
    # A hold starts with a corner of its own, which smoothing would cut.
    if width < 5 or is_clean or _at_tips(strain).mean() > _LINGERING:
        return strain, stress
    mean_strain = uniform_filter1d(strain, width, mode="wrap")
    top, bottom = mean_strain.argmax(), mean_strain.argmin()
    for rows in np.split(np.roll(np.arange(len(strain)), -top), [(bottom - top) % len(strain)]):
        if len(rows) >= width:
            cycle[:, rows] = savgol_filter(cycle[:, rows], width, polyorder=2)
    return cycle[0], cycle[1]


def _at_tips(strain: FloatArray) -> np.ndarray:
    return np.minimum(strain - strain.min(), strain.max() - strain) < _AT_THE_TIP * np.ptp(strain)


def warn_of_holds(loops: list[Loop]) -> None:
    """A hold widens a loop, and the fits would take that for the work of its ramps."""
    if held := [loop.name for loop in loops if loop.has_hold]:
        warn(f"loop {held[0]!r} has a hold, but this fit is for loops without one. {LEAVE_OUT}")


def loop_tips(loops: Any) -> Any:
    """A DataFrame of each loop's `strain_amplitude`, `stress_amplitude`, `area` (MPa) and `rate`.

    `loops` is the table of `read_loops`. Of several cycles under one name, the last whole one at
    the full strain range counts. The rate is in strain per hour, and inf without times.
    """
    import pandas as pd

    columns = ["strain_amplitude", "stress_amplitude", "area", "rate"]
    found = split_loops(loops)
    rows = [[getattr(loop, column) for column in columns] for loop in found]
    return pd.DataFrame(rows, pd.Index([loop.name for loop in found], name="loop"), columns)
