"""Corrections for mean stress: the fully reversed cycle that does the same damage."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import (
    FloatArray,
    require,
    require_choice,
    require_number,
    scalar_or_array,
    warn,
)
from fatiguekit.checks.units import check_stress, pascal_hint
from fatiguekit.mechanics.curves.strain_life import StrainLife

CORRECTIONS = ("goodman", "gerber", "swt", "walker", "none")
_OTHER_UNIT = 50  # No overload is so many times the strength.


def equivalent_amplitude(
    amplitude: ArrayLike,
    mean: ArrayLike,
    correction: str,
    *,
    ultimate_strength: ArrayLike | None = None,
    exponent: float | None = None,
) -> Any:
    """Amplitude of the fully reversed cycle that does the same damage, in MPa.

    "goodman": σa / (1 − σm/σu). Needs `ultimate_strength`.
    "gerber": σa / (1 − (σm/σu)²). Needs `ultimate_strength`.
    "swt": √(σmax σa), after Smith, Watson and Topper.
    "walker": σmax^(1−γ) σa^γ, with γ as `exponent`. At 0.5 it is "swt", and at 1 it is σa.
    "none": σa.

    Under a compressive mean the first two leave the amplitude as it is: no credit, and no penalty
    from Gerber's square. The next two lower it, to zero for a cycle that never reaches tension.

    Whatever the correction, a peak beyond `ultimate_strength`, of either sign, gives a warning.
    """
    amplitudes, means = require("amplitude", amplitude, at_least=0), require("mean", mean)
    corrected = corrected_amplitude(amplitudes, means, correction, ultimate_strength, exponent)
    if ultimate_strength is not None:
        flag_peaks(np.abs(means) + amplitudes, ultimate_strength, "cycles")
    return scalar_or_array(corrected)


def corrected_amplitude(
    amplitudes: FloatArray,
    means: FloatArray,
    correction: str,
    ultimate_strength: ArrayLike | None,
    exponent: float | None,
) -> FloatArray:
    """`equivalent_amplitude` for a caller that knows the peaks better, and flags them itself."""
    require_choice("correction", correction, CORRECTIONS)
    try:
        amplitudes, _ = np.broadcast_arrays(amplitudes, means)
    except ValueError:
        raise ValueError(
            f"amplitude has shape {amplitudes.shape} and mean {means.shape}; they must match"
        ) from None
    if correction in ("goodman", "gerber"):
        _require_constant("ultimate_strength", ultimate_strength, correction, "in MPa")
        share = _share_of_strength(means, ultimate_strength)
        return amplitudes / (1 - (share if correction == "goodman" else share**2))
    if correction == "none":
        return amplitudes.copy()
    gamma = 0.5
    if correction == "walker":
        _require_constant("exponent", exponent, correction, "its γ, above 0 and at most 1")
        gamma = require_number("exponent", exponent, above=0, at_most=1)
    peaks = np.maximum(means + amplitudes, 0)
    return peaks ** (1 - gamma) * amplitudes**gamma


def flag_peaks(
    peaks: FloatArray, ultimate_strength: ArrayLike, items: str, broken: Any = False
) -> NDArray[np.bool_]:
    """Which peak magnitudes pass the ultimate strength, with one warning if any do.

    broken: those that the caller has marked as static failures, because their mean reaches it.
    """
    strength = require("ultimate_strength", ultimate_strength, above=0)
    check_stress("ultimate_strength", strength)
    peaks, strengths = np.broadcast_arrays(peaks, strength)
    # The margin is there because the mean plus half the range may round upwards.
    beyond = (peaks > strengths * (1 + 1e-9)) | broken
    if beyond.any():
        worst = np.argmax(peaks / strengths)
        peak, limit = peaks.flat[worst], strengths.flat[worst]
        count = f", in {beyond.sum()} of {beyond.size} {items}" if beyond.size > 1 else ""
        remark = ""
        if np.any(broken):
            remark = (
                f". The mean stress reaches the ultimate strength at {np.sum(broken)} of "
                f"{beyond.size} {items}: they are marked as static failures, with a life of 0"
            )
        warn(
            f"the peak stress reaches {peak:.4g} MPa in magnitude, beyond the ultimate strength of "
            f"{limit:g} MPa{count}: that is static failure or gross yielding, and no S-N life "
            f"holds there{_unit_hint(peak, limit)}{remark}"
        )
    return beyond


def _unit_hint(stress: float, strength: float) -> str:
    if stress < _OTHER_UNIT * strength:
        return ""
    return pascal_hint(stress) or "; the ultimate strength is in MPa, but this looks like GPa"


def goodman(amplitude: ArrayLike, mean: ArrayLike, ultimate_strength: ArrayLike) -> Any:
    """Amplitude of the fully reversed cycle that does the same damage: σa / (1 − σm/σu).

    A compressive mean earns no credit. A mean at or above the ultimate strength is refused.
    Zhernakov, Mardimasova and Akbashev, eq. 4.
    """
    return equivalent_amplitude(amplitude, mean, "goodman", ultimate_strength=ultimate_strength)


def chosen_correction(
    correction: str | None,
    ultimate_strength: float | None,
    exponent: float | None,
    curve: object = None,
) -> str:
    """The correction to use. If none is named, an ultimate strength asks for Goodman's."""
    if correction is None:
        if exponent is not None:
            warn('exponent has no effect without correction="walker"')
        correction = "none" if ultimate_strength is None else "goodman"
    require_choice("correction", correction, CORRECTIONS)
    if correction != "none" and isinstance(curve, StrainLife):
        warn(
            f"the correction {correction!r} is in stress, but the curve is a StrainLife, whose "
            "loads are strains: the life does not allow for the mean stress"
        )
    return correction


def _require_constant(name: str, value: object, correction: str, meaning: str) -> None:
    if value is None:
        raise ValueError(f"{name} is None; the correction {correction!r} needs it: {meaning}")


def _share_of_strength(mean: FloatArray, ultimate_strength: Any) -> FloatArray:
    """σm/σu, or 0 for a compressive mean."""
    strengths = require("ultimate_strength", ultimate_strength, above=0)
    means, strengths = np.broadcast_arrays(mean, strengths)
    breaks = means >= strengths
    if breaks.any():
        position = np.unravel_index(np.argmax(breaks), breaks.shape)
        where = f"mean[{', '.join(map(str, position))}]" if mean.ndim else "mean"
        raise ValueError(
            f"{where} is {means[position]:g}; it must be below ultimate_strength, "
            f"{strengths[position]:g}, or the part breaks on first loading"
            f"{_unit_hint(means[position], strengths[position])}"
        )
    return np.maximum(means, 0) / strengths
