"""The conversion that a header asks for: its unit, and range, reversals or logarithm."""

import math
import re
from dataclasses import dataclass, replace

from fatiguekit.checks import require_number
from fatiguekit.io.tables.cells import words
from fatiguekit.io.tables.encodings import NOT_ASCII, is_garbled
from fatiguekit.io.tables.source import Reading
from fatiguekit.io.tables.units import ANY_UNIT, BASE_UNITS, POWER, USUAL_UNITS, find_unit
from fatiguekit.io.tables.vocabulary import (
    AMPLITUDE,
    DESCRIPTIVE,
    HALF,
    RANGE,
    REVERSALS,
    ROOT_THREE,
    Quantity,
)

# Beyond these no metal is tested, so a column without a unit must be in some other unit.
PLAUSIBLE = {"stress": (1e4, "Pa"), "strain": (0.1, "%")}
_PASCALS = {"pa": "Pa", "kpa": "kPa", "mpa": "MPa", "gpa": "GPa"}


@dataclass(frozen=True)
class Scale:
    """How the numbers of a column become the package's units."""

    unit: str = ""  # as it was written
    size: float = 1.0
    factor: float = 1.0  # range to amplitude, reversals to cycles, γ/√3 to γ
    log_base: float = 0.0
    steps: tuple[str, ...] = ()

    def times(self, factor: float, step: str) -> "Scale":
        """This scale, with one more conversion."""
        return replace(self, factor=self.factor * factor, steps=(*self.steps, step))


def ask_for_unit(key: str, kind: str) -> str:
    """Advice that guesses no unit, because a wrong one would be taken without a word."""
    some = ", ".join(f'"{unit}"' for unit in USUAL_UNITS[kind])
    return f'give its unit as units={{"{key}": ...}}: {some}, or a multiplier'


def scale_of(reading: Reading, name: str, quantity: Quantity, header: str, label: str) -> Scale:
    """The conversion that units= or else the header asks for."""
    given = (reading.options.get("units") or {}).get(name)
    if given is not None and not isinstance(given, str):
        factor = require_number(f"units[{name!r}]", given, above=0)
        return Scale(f"units of {factor:g}", factor)
    if not quantity.kind:
        return Scale()
    guess = reading.guessed_encoding
    has_signs = guess and not all(map(str.isalpha, re.findall(NOT_ASCII, header)))
    is_spoilt = re.search("[?\ufffd]|/ ?v3", header) or (has_signs and is_garbled(header, guess))
    if given is None and is_spoilt:
        raise reading.error(
            f"{label} has lost a sign in saving, perhaps Δ, µ or √; save the file as UTF-8, pass "
            f"encoding=, or {ask_for_unit(name, quantity.kind)}"
            + '; add "range" to the unit if the sign was Δ'
            * quantity.amplitude
        )
    try:
        if given is None:
            return _read_scale(header, quantity)
        return _override(header, given, quantity)
    except LookupError as error:
        raise reading.error(
            f"{error.args[0]!r} in {label if given is None else 'units='} is not a known unit of "
            f"{quantity.kind}; {ask_for_unit(name, quantity.kind)}"
        ) from None


def describe_scale(scale: Scale, kind: str) -> str:
    """A conversion in words."""
    base = BASE_UNITS.get(kind, "")
    if not scale.unit:
        unit = [] if kind == "cycles" else [f"no unit given: {base} assumed"]
    elif scale.size == 1:
        unit = [f"in {base}" if base else "as written"]
    else:
        written = re.sub(r"\b[kmg]?pa\b", lambda name: _PASCALS[name[0]], scale.unit)
        unit = [
            f"in {written}, multiplied by {scale.size:.6g}"
            + f" to give {base}" * (kind == "stress")
        ]
    return ", ".join([*unit, *scale.steps])


def _read_scale(header: str, quantity: Quantity, *, strict: bool = False) -> Scale:
    """The conversion that a header or a unit asks for. LookupError names a part not understood.

    Unknown words are let pass in the name, but not where a unit stands, or anywhere if `strict`.
    """
    text, kind = words(header), quantity.kind
    unit, size, rest = find_unit(text, kind, mark=" \0 ")
    has_unit = bool(unit)
    if unit and find_unit(rest, kind)[1] == size:  # once in the name and again in a row of units
        rest = find_unit(rest, kind)[2]
    if power := re.search(POWER, rest):
        exponent = int(power[1]) if power[1] else power[2].count("0")
        rest = rest.replace(power[0], " ")
        # N·10^-3 and N, 10^3 both mean thousands: lives are large and strains are small.
        if kind == "cycles" or (kind == "strain" and not unit):
            exponent = abs(exponent) if kind == "cycles" else -abs(exponent)
        elif not (
            unit and re.search(rf"(^|[\[(,] ?){re.escape(power[0])} ?{re.escape(unit)}", text)
        ):
            raise LookupError(power[0])
        unit, size = f"10^{exponent} {unit}".strip(), size * 10.0**exponent
    if other := re.search(ANY_UNIT + r"|\be\+?\d" * (kind == "cycles"), rest):
        raise LookupError(other[0])
    # Beside a known unit, other brackets hold remarks: Stress (rotating bending) [MPa].
    places = [rest] if strict else map("".join, re.findall(r"[\[(]([^\])]*)|,([^\[(]*)$", rest))
    for place in (place for place in places if strict or not has_unit or "\0" in place):
        known = re.sub(ROOT_THREE + r"|log ?10|\br ?(ratio)? ?=.*", " ", place)
        # A number that is no known power may be a multiplier: N [1000], or 10⁶ saved as 106.
        if number := re.search(r"(?<![^\W\d])(?<!\d)(?![123]{1,2}\b|2n)\d+", known):
            raise LookupError(number[0])
        for word in re.findall(r"[^\W\d]+", known):
            is_life = kind == "cycles" and word in ("n", "nf", "count", "шт")
            if not is_life and not re.search(DESCRIPTIVE, word):
                raise LookupError(word)
    return replace(_meaning(text, quantity), unit=unit, size=size)


def _override(header: str, given: str, quantity: Quantity) -> Scale:
    """The conversion for a unit from the user. A unit alone leaves a header's "range" in force."""
    scale = _read_scale(given, quantity, strict=True)
    if scale.steps or re.search(f"{AMPLITUDE}|^cycles$|γ|gamma", words(given)):
        names_unit = scale.unit or quantity.kind == "cycles"
        own = scale if names_unit else _read_scale(header, quantity)
        return replace(scale, unit=own.unit, size=own.size)
    return replace(_meaning(words(header), quantity), unit=scale.unit, size=scale.size)


def _meaning(text: str, quantity: Quantity) -> Scale:
    """What a header says of its numbers apart from their unit."""
    scale, kind = Scale(), quantity.kind
    # Only lives and amplitudes are given as logarithms; a "stress log" is a record.
    logarithm = re.search(r"\b(log ?10|log|lg|ln)(?=\b|n)", text)
    if logarithm and (kind == "cycles" or quantity.amplitude):
        base = math.e if logarithm[1] == "ln" else 10.0
        scale = replace(scale, log_base=base, steps=(f"logarithms to base {base:.4g} undone",))
    if quantity.amplitude and re.search(RANGE, text) and not re.search(HALF, text):
        scale = scale.times(0.5, "range halved")
    if kind == "cycles" and re.search(REVERSALS, text):
        scale = scale.times(0.5, "reversals halved")
    if kind == "strain" and re.search(ROOT_THREE, text):
        scale = scale.times(math.sqrt(3), "γ/√3 multiplied by √3")
    if kind == "strain" and re.search(r"tensor|тензор|(γ|gamma) ?a? ?/ ?2", re.sub(HALF, "", text)):
        scale = scale.times(2.0, "γ/2 doubled")
    return scale
