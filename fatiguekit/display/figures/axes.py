"""Axes, limits and labels that several plots share."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike

from fatiguekit.display.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY

_COLOURS = BLUE, RED, GREEN, PURPLE, ORANGE, SKY, BLACK
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def sn_axes(
    ax: Axes,
    lives: tuple[float, float] = (1e3, 1e8),
    amplitudes: tuple[float, float] | None = None,
    ylabel: str = r"Stress amplitude $\sigma_a$, MPa",
) -> None:
    """Life on a logarithmic axis against amplitude."""
    ax.set(xscale="log", xlim=lives, xlabel="Life $N$, cycles", ylabel=ylabel)
    if amplitudes is not None:
        ax.set_ylim(amplitudes)


def life_scatter_axes(
    ax: Axes, limits: tuple[float, float] = (1e2, 1e4), factors: Sequence[float] = (1.5, 2)
) -> None:
    """Predicted against tested life, with the line of equality and a band for each factor."""
    ends = np.array(limits, dtype=float)
    ax.plot(ends, ends, color=BLACK, linewidth=0.8, label="_predicted = tested")
    for index, factor in enumerate(factors):
        ax.plot(
            [*ends, np.nan, *ends],
            [*ends * factor, np.nan, *ends / factor],
            color=GREY,
            linewidth=0.8,
            linestyle=("--", ":", "-.")[index % 3],
            label=f"factor of {factor:g}",
        )
    ax.set(xscale="log", yscale="log", xlim=limits, ylim=limits, aspect="equal")
    ax.set(xlabel="Tested life, cycles", ylabel="Predicted life, cycles")
    if ends[1] / ends[0] < 50:  # Too few powers of ten to read the axis by.
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(FuncFormatter(lambda life, _: f"{life:g}"))
            axis.set_minor_formatter(NullFormatter())


def decades(*lives: ArrayLike) -> tuple[float, float]:
    """Whole powers of ten that enclose every finite life: limits for a logarithmic axis."""
    values = _finite(lives)
    logs = np.log10(values[values > 0])
    if not logs.size:
        return 1.0, 10.0
    return float(10 ** np.floor(logs.min() - 0.05)), float(10 ** np.ceil(logs.max() + 0.05))


def span(*values: ArrayLike) -> tuple[float, float]:
    """Round numbers that enclose every finite value: limits for a linear axis."""
    finite = _finite(values)
    low, high = (finite.min(), finite.max()) if finite.size else (0, 1)
    margin = 0.02 * (high - low)
    # An axis that starts at zero stays there.
    ends = low - margin * bool(low), high + margin * bool(high)
    ticks = MaxNLocator(12, steps=[1, 2, 5, 10]).tick_values(*ends)
    return float(ticks[0]), float(ticks[-1])


def level(ax: Axes, value: float, text: str) -> None:
    """A dotted line across the panel, named in the right margin."""
    ax.axhline(value, color=GREY, linewidth=0.8, linestyle=":")
    beside = {"xycoords": ax.get_yaxis_transform(), "textcoords": "offset points", "va": "center"}
    ax.annotate(text, (1, value), (3, 0), **beside)  # type: ignore[arg-type]


def paired(**columns: ArrayLike) -> list[Any]:
    """The columns as arrays of one length, or ValueError."""
    arrays = [np.atleast_1d(column) for column in columns.values()]
    if any(array.shape != (len(arrays[0]),) for array in arrays) or not len(arrays[0]):
        shapes = [f"{name} has shape {np.shape(column)}" for name, column in columns.items()]
        raise ValueError(f"{' and '.join(shapes)}; each must be one list, of one length above 0")
    return arrays


def _finite(groups: Sequence[ArrayLike]) -> Any:
    values = np.concatenate([np.asarray(group, dtype=float).ravel() for group in groups])
    return values[np.isfinite(values)]


def literal(text: object) -> str:
    """Text from a user's file, made safe for a label: dollar signs do not start a formula."""
    escaped = str(text).replace("$", r"\$")
    # A leading underscore would drop the entry from a legend.
    return f"\N{ZERO WIDTH SPACE}{escaped}" if escaped.startswith("_") else escaped


def number(value: float, digits: int = 3) -> str:
    """So many significant digits, as a book prints them: 270, 0.0475, 553,000 or 3.1 × 10⁻⁷."""
    if not np.isfinite(value):
        return str(value).replace("inf", "∞")
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -4 <= int(power) < 7:
        return f"{float(f'{mantissa}e{power}'):,.12g}"
    return f"{float(mantissa):.12g} × 10{str(int(power)).translate(_RAISED)}"


def looks(
    names: Iterable[str], fixed: Mapping[str, Any] | None = None
) -> dict[str, dict[str, Any]]:
    """A label, colour and line style for any number of names. `fixed` has some by name."""
    fixed = fixed or {}
    taken = [look.get("color") for look in fixed.values()]
    colours = cycle([colour for colour in _COLOURS if colour not in taken] or _COLOURS)
    dashes = cycle([(0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (1, 2)), (0, (3, 3, 1, 3)), "-"])
    styles = {}
    for name in names:
        own = fixed.get(name) or {"color": next(colours), "linestyle": next(dashes)}
        styles[name] = {"label": literal(name), **own}
    return styles
