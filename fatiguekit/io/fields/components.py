"""The six components in MPa, from a file's arrays or columns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.fields.names import (
    ORDER,
    component_of,
    component_within,
    is_from_code_aster,
    is_plane,
    is_the_stress,
    may_be_the_stress,
)
from fatiguekit.io.tables import vocabulary
from fatiguekit.io.tables.scales import PLAUSIBLE, describe_scale, scale_of
from fatiguekit.io.tables.source import Reading

_ROW_BY_ROW = ["xx", "xy", "xz", "xy", "yy", "yz", "xz", "yz", "zz"]
_SURELY_PASCALS = 3e6  # in kPa or psi, this is beyond any metal


@dataclass(frozen=True)
class Array:
    """Numbers under one name."""

    name: str
    values: np.ndarray  # a row per node, a column per component
    components: list[str]  # their names; empty where the file gives none


def find_stress(
    reading: Reading, arrays: Sequence[Array], array: str | None, order: str | None
) -> FloatArray | None:
    """The stress in MPa, from one array of components or else from an array per component."""
    given = _parsed(order) if order else None
    tensors = [a for a in arrays if _is_tensor(a, given)]
    if array:
        found = [a for a in tensors if a.name == array]
    else:
        found = [a for a in tensors if is_the_stress(a.name)]
        found = found or [a for a in tensors if may_be_the_stress(a.name, a.components)]
    if len(found) > 1:
        raise reading.error(
            f"arrays {[a.name for a in found]} may all be the stress; "
            "name the one to assess with array="
        )
    if not found:
        return None if array else _from_scalars(reading, arrays)
    (tensor,) = found
    if not array and not is_the_stress(tensor.name):
        reading.warn(
            f"no array is named simply as the stress, so {tensor.name!r} was taken for it; "
            "name the right one with array="
        )
    values = _six(reading, tensor, given or _own_order(reading, tensor))
    return in_mpa(reading, values, dict.fromkeys(ORDER, tensor.name), "array")


def no_stress(reading: Reading, arrays: Iterable[Array], array: str | None) -> ValueError:
    """The error for a file in which `find_stress` found nothing."""
    return reading.error(
        f"found no stress tensor{f' named {array!r}' * bool(array)} among its arrays "
        f"{[a.name for a in arrays]}; export the stress components, or, if one of these is the "
        "stress tensor, name it with array= (and its components with order=, unless it has 6 or 9)"
    )


def in_mpa(
    reading: Reading, tensors: FloatArray, names: Mapping[str, str], noun: str
) -> FloatArray:
    """Tensors in MPa, by units= or else by the unit in the name of each component's source."""
    reading.mapping("units", ["stress"])
    scales = {
        name: scale_of(reading, "stress", vocabulary.STRESS, name, f"{noun} {name!r}")
        for name in names.values()
    }
    with_unit = {bool(scale.unit) for scale in scales.values()}
    if len(with_unit) > 1:
        raise reading.error('only some stresses have a unit; pass units={"stress": ...}')
    peak = max(tensors.max(), -tensors.min())
    if with_unit == {False} and peak > PLAUSIBLE["stress"][0]:
        hint = (
            'give the unit, as in units={"stress": "Pa"}'
            if peak > _SURELY_PASCALS
            else 'give the model\'s unit, which may be Pa, kPa or psi, with units={"stress": ...}'
        )
        raise reading.error(
            f"{next(iter(scales))!r} has no unit, and the stress reaches {peak:.4g}, "
            f"too large for MPa; {hint}"
        )
    for name, scale in scales.items():
        held = "stress" if len(scales) == 1 else next(k for k in names if names[k] == name)
        reading.notes.append(f"{held}: {noun} {name!r}, {describe_scale(scale, 'stress')}.")
    return tensors * [scales[names[key]].size if key in names else 1 for key in ORDER]


def _parsed(order: str) -> list[str]:
    given = ["".join(sorted(part)) for part in re.findall(r"[^\s,]+", order.lower())]
    if len(set(given)) < len(given) or not set(given) <= set(ORDER):
        raise ValueError(f"order is {order!r}; it must list some of {' '.join(ORDER)}, each once")
    return given


def _is_tensor(array: Array, given: list[str] | None) -> bool:
    size = array.values.shape[1]
    if given:
        return size == len(given)
    return size in (6, 9) or _names_a_tensor(list(map(component_within, array.components)))


def _names_a_tensor(keys: list[str]) -> bool:
    """Whether these components are a whole tensor. Others, such as Mises, may follow them."""
    absent = [key for key in ORDER if key not in keys]
    if all(keys) and len(set(keys)) == len(keys) == 4:
        return True
    # Beside a plane tensor, an unknown name may well be one of the shears that it seems to lack.
    whole = not absent or (is_plane(absent) and all(keys))
    return whole and (len(keys) == 9 or len(set(keys) - {""}) == sum(map(bool, keys)))


def _own_order(reading: Reading, array: Array) -> list[str]:
    """The components by their names, or else in VTK's order."""
    keys = list(map(component_within, array.components))
    if _names_a_tensor(keys):
        return keys
    usual = ORDER if array.values.shape[1] == 6 else _ROW_BY_ROW
    if not any(array.components):
        return _unnamed_order(reading, array) if usual is ORDER else usual
    unknown = f"the components of {array.name!r} are named {array.components}, which is not known"
    remedy = "list the file's order with order=" if usual is ORDER else "export six components"
    if any(key not in ("", expected) for key, expected in zip(keys, usual, strict=True)):
        raise reading.error(f"{unknown} and not VTK's order either; {remedy}")
    reading.warn(f"{unknown}; they were taken as {' '.join(usual)}; if that is wrong, {remedy}")
    return usual


def _unnamed_order(reading: Reading, array: Array) -> list[str]:
    """VTK's order, unless the array's name or its values speak against that."""
    xy, yz, xz = (array.values[:, column].any() for column in (3, 4, 5))
    doubt = ""
    if is_from_code_aster(array.name) and (yz or xz):
        doubt = 'Code_Aster itself has order="xx yy zz xy xz yz"'
    elif xz and not (xy or yz):
        doubt = 'only the last shear acts, as in a plane model with order="xx yy zz yz xz xy"'
    if doubt:
        reading.warn(
            f"the components of {array.name!r} have no names, and were taken as {' '.join(ORDER)}, "
            f"but {doubt}; pass the one that is right"
        )
    else:
        reading.notes.append("Components have no names: VTK's order (order= changes it).")
    return ORDER


def _six(reading: Reading, array: Array, keys: list[str]) -> FloatArray:
    tensors = np.zeros((len(array.values), 6))
    first = {key: keys.index(key) for key in keys if key}
    for key, column in first.items():
        tensors[:, ORDER.index(key)] = array.values[:, column]
    _require_finite(reading, array.name, tensors)
    for column, key in enumerate(keys):
        if key and column != first[key]:
            gap = np.abs(array.values[:, column] - tensors[:, ORDER.index(key)]).max()
            if not gap <= 1e-4 * np.abs(tensors).max():
                raise reading.error(
                    f"{array.name!r} is not symmetric, as a stress is; export the Cauchy stress"
                )
    listed = " ".join(key or "(unused)" for key in keys)
    reading.notes.append(f"Components {listed}{'; the others are 0' * (len(first) < 6)}.")
    return tensors


def _from_scalars(reading: Reading, arrays: Sequence[Array]) -> FloatArray | None:
    named = [(key, a) for a in arrays if a.values.shape[1] == 1 and (key := component_of(a.name))]
    found = dict(named)
    if not is_plane([key for key in ORDER if key not in found]):
        return None
    for key, array in named:
        if array is not found[key]:
            raise reading.error(
                f"both {array.name!r} and {found[key].name!r} may be the stress {key}; "
                "export only one of them"
            )
    tensors = np.zeros((len(found["xx"].values), 6))
    for key, array in found.items():
        _require_finite(reading, array.name, array.values)
        tensors[:, ORDER.index(key)] = array.values[:, 0]
    reading.notes += [f"No array for {key!r}: taken as 0." for key in ORDER if key not in found]
    return in_mpa(reading, tensors, {key: a.name for key, a in found.items()}, "array")


def _require_finite(reading: Reading, name: str, values: np.ndarray) -> None:
    if not np.isfinite(values).all():
        at = np.argmin(np.isfinite(values).all(axis=1))
        raise reading.error(
            f"{name!r} is not a finite number at node or element {at}, counted from 0"
        )
