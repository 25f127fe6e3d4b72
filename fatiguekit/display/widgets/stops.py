"""The values at which a page without Python shows a control."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from fatiguekit.display.widgets.controls import Choice, Slider


class Stops(NamedTuple):
    title: str
    is_choice: bool
    values: list[Any]
    labels: list[str]


def stops_of(control: Slider | Choice, widget: Any, needed: list[Any], steps: int) -> Stops:
    """A slider stops about `steps` times, and at each `needed` value, the first being its start."""
    if isinstance(control, Choice):
        values = control._extremes()
        return Stops(control._title, True, values, [*map(control._shown, values)])
    usual = positions(control, widget, needed[0], steps)
    values = sorted({*needed, *(x for x in usual if not np.isclose(x, needed, 2e-3, 0).any())})
    labels = [f"{x:,.0f}" if 1e4 <= abs(x) < 1e7 else f"{x:.5g}" for x in values]
    return Stops(control._title, False, values, labels)


def positions(slider: Slider, widget: Any, start: float, steps: int) -> list[Any]:
    """About `steps` of a slider's values, round where it can be, with its ends and its start."""
    low, step = widget.min, slider.step or widget.step  # In decades, on a logarithmic slider.
    count = int((widget.max - low) / step + 1e-9)
    if count <= steps:
        notches: Any = np.arange(count + 1)
    elif slider.log:
        notches = np.linspace(0, count, steps + 1).round()
    else:
        round_numbers = MaxNLocator(steps, steps=[1, 2, 2.5, 4, 5, 10]).tick_values(low, widget.max)
        notches = ((round_numbers - low) / step).round()
    places = (low + step * notches).round(10 - int(np.log10(step)))
    digits = 3 if slider.log else 10
    values = [float(f"{x:.{digits}g}") + 0.0 for x in (10**places if slider.log else places)]
    kind = int if isinstance(start, int) else float
    others = {kind(x) for x in (slider.low, *values, slider.high) if slider.low <= x <= slider.high}
    return sorted({start} | {x for x in others if not np.isclose(x, start, rtol=1e-9, atol=0)})
