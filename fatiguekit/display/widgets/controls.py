"""The controls of an explorer. Each starts at the drawing function's default."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from math import gcd, isclose, log10
from typing import Any

import ipywidgets as widgets
import numpy as np

from fatiguekit.checks import require, require_choice

_FINE = 1000  # Parts of a step, for a value that no round part reaches.


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`.

    With `log`, the slider moves by equal ratios and `step` is in decades. With `on_release`,
    the picture waits until the handle is let go, which suits a slow calculation. A browser moves
    the handle to the nearest step, so the step is adjusted if need be to pass through the start.
    """

    label: str
    low: float
    high: float
    step: float | None = None
    _: KW_ONLY
    unit: str = ""
    log: bool = False
    on_release: bool = False

    def __post_init__(self) -> None:
        require("low", self.low, above=0 if self.log else None)
        require("high", self.high, above=self.low)
        if self.step is not None:
            require("step", self.step, above=0)

    @property
    def _title(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label

    def _extremes(self) -> list[Any]:
        return [self.low, self.high]

    def _shown(self, value: Any) -> str:
        return f"{value:g}"

    def _is_same(self, one: Any, other: Any) -> bool:
        return isclose(one, other, rel_tol=2e-4, abs_tol=1e-12)  # A browser rounds to a step.

    def _reach(self, widget: Any, name: str, value: float) -> float:
        """The value as the widget holds it. The step gets finer, if need be, to pass through it."""
        if isinstance(widget, widgets.IntSlider):
            if not self._is_same(value, round(value)):
                raise ValueError(f"{name} is {value}; its slider takes whole numbers only")
            widget.step = gcd(widget.step, round(value) - widget.min)
            return round(value)
        parts = _parts(widget.step, (log10(value) if self.log else value) - widget.min)
        widget.step /= parts or _FINE
        if not self.log:
            decimals = max(int(widget.readout_format[1:-1]), min(_decimals(value), 4))
            widget.readout_format = f".{decimals}f"
        return float(value)

    def _widget(self, name: str, start: Any) -> Any:
        require(f"the default of {name}", start, at_least=self.low, at_most=self.high)
        common = {"value": start, "continuous_update": not self.on_release}
        if self.log:
            low, high = log10(self.low), log10(self.high)
            step = _stretched(self.step or (high - low) / 100, log10(start) - low)
            digits = ".3r" if low >= -4 and high < 6 else ".3g"  # 1200 rather than 1.20e+3.
            common |= {"min": low, "max": high, "step": step}
            return widgets.FloatLogSlider(readout_format=digits, **common)
        step = self.step or float(f"{(self.high - self.low) / 100:.0e}")
        common |= {"min": self.low, "max": self.high}
        if all(isinstance(number, int) for number in (start, self.low, self.high, step)):
            return widgets.IntSlider(step=gcd(int(step), int(start - self.low)), **common)
        decimals = max(_decimals(step), min(_decimals(start), _decimals(step) + 1))
        step = _divided(step, start - self.low)
        return widgets.FloatSlider(step=step, readout_format=f".{decimals}f", **common)


@dataclass(frozen=True)
class Choice:
    """One of a list of values, or of a mapping from the text shown to the value."""

    label: str
    options: Sequence[Any] | Mapping[str, Any]

    @property
    def _title(self) -> str:
        return self.label

    def _pairs(self) -> list[tuple[str, Any]]:
        if isinstance(self.options, Mapping):
            return list(self.options.items())
        return [(str(option), option) for option in self.options]

    def _extremes(self) -> list[Any]:
        return [value for _, value in self._pairs()]

    def _shown(self, value: Any) -> str:
        return self._pairs()[self._extremes().index(value)][0]

    def _is_same(self, one: Any, other: Any) -> bool:
        return self._shown(one) == self._shown(other)

    def _reach(self, widget: Any, name: str, value: Any) -> Any:
        return value

    def _widget(self, name: str, start: Any) -> Any:
        require_choice(f"the default of {name}", start, self._extremes())
        return widgets.Dropdown(options=self._pairs(), value=start)


def _divided(step: float, distance: float) -> float:
    """The step, or a round part of it, of which a whole number covers the distance."""
    parts = _parts(step, distance)
    return step / parts if parts else _stretched(step, distance)


def _parts(step: float, distance: float) -> int | None:
    counts = {parts: distance * parts / step for parts in (1, 2, 5, 10)}
    return next((p for p, n in counts.items() if isclose(n, round(n), abs_tol=1e-6)), None)


def _stretched(step: float, distance: float) -> float:
    """About the same step, of which a whole number covers the distance."""
    count = max(round(distance / step), 1)
    return distance / count if distance > 1e-6 * step else step


def _decimals(number: float) -> int:
    return len(np.format_float_positional(number, precision=8).partition(".")[2])
