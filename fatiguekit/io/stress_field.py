"""Finite-element stresses from a program's export or a table, and results for ParaView."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguekit.checks import FloatArray, require, require_choice
from fatiguekit.checks.brief import brief
from fatiguekit.io.export import write_file
from fatiguekit.io.fields.nodal import Nodal, one_per_node
from fatiguekit.io.fields.table import read_table
from fatiguekit.io.formats import abaqus, ansys, comsol, paraview, vtk
from fatiguekit.io.tables.source import Options, Reading, Source

_TEXT_FORMATS = (ansys, abaqus, comsol, paraview)
_SIGNATURE_BYTES = 2**17  # a solver's banner may stand before a listing
_NOT_LAYOUT = ("report", "units", "encoding")  # every other option describes a table


@brief
@dataclass(frozen=True, eq=False)
class StressField:
    """Stress tensors at the nodes of a model."""

    tensors: FloatArray  # (n, 6) as xx yy zz xy yz xz, MPa
    points: FloatArray | None  # (n, 3) in the file's own unit; None if it gives no coordinates
    nodes: NDArray[np.int64]  # the file's node numbers, or else 0 to n - 1
    _mesh: vtk.Mesh = field(default_factory=vtk.Mesh, repr=False)

    def write_vtu(
        self,
        path: str | PathLike[str],
        results: Mapping[str, ArrayLike],
        *,
        overwrite: bool = False,
    ) -> Path:
        """Write the stresses and `results`, a value per node each, as a file for ParaView.

        A field from a table has no elements and is written as points alone.
        """
        target, count = Path(path).expanduser(), len(self.nodes)
        require_choice("the suffix of path", target.suffix.lower(), [".vtu"])
        if self.points is None:
            raise ValueError("the field has no coordinates; add columns x, y and z to its file")
        arrays: dict[str, np.ndarray] = {"node": self.nodes, "stress_MPa": self.tensors}
        for name, given in results.items():
            if name in ("node", "stress_MPa"):
                raise ValueError(f"results has the key {name!r}, which the field itself takes")
            values = require(f"results[{name!r}]", given, infinite=True)
            if values.shape[:1] != (count,):
                raise ValueError(
                    f"results[{name!r}] has shape {values.shape}; it must have {count} values, "
                    "one per node"
                )
            arrays[str(name)] = values
        return write_file(vtk.vtu_bytes(self._mesh, self.points, arrays), target, overwrite)


def read_stress_field(
    path: Source, *, array: str | None = None, order: str | None = None, **options: Unpack[Options]
) -> StressField:
    """Stress tensors at nodes, from VTK, ANSYS, Abaqus, COMSOL, ParaView or a plain table.

    `array` names the tensor or the load step if there are several, and `order` gives a tensor's
    components if they are not "xx yy zz xy yz xz". `units={"stress": "Pa"}` gives a missing unit.
    `report=print` shows what was understood; docs/stress-fields.md has the rest.
    """
    reading = Reading(path, options)
    with reading.binary() as file:
        start = file.read(_SIGNATURE_BYTES)
    if vtk.matches(start):
        nodal, mesh = vtk.read_mesh(reading, array, order)
        reading.finish(nodal.summary())
    else:
        nodal, mesh = _read_text(reading, _as_utf8(reading, start), array, order), vtk.Mesh()
    nodes = np.arange(len(nodal.tensors)) if nodal.nodes is None else nodal.nodes
    return StressField(nodal.tensors, nodal.points, nodes, mesh)


def _read_text(reading: Reading, start: bytes, array: str | None, order: str | None) -> Nodal:
    program = next((program for program in _TEXT_FORMATS if program.matches(start)), None)
    if order and program is not paraview:
        raise reading.error("order= is for VTK files and ParaView's; here components go by name")
    if program is None:
        if array:
            raise reading.error("array= is not for a plain table, whose components go by name")
        return read_table(reading)
    layout = [
        k for k, value in reading.options.items() if value is not None and k not in _NOT_LAYOUT
    ]
    if layout and not array and not order:
        # Whoever describes the layout has the file read as the table described.
        notes = list(reading.notes)
        try:
            return read_table(reading)
        except ValueError:
            reading.notes = notes
    if needless := [name for name in layout if name != "columns" or program is paraview]:
        raise reading.error(
            f"it is {program.NAME}, and no table as {needless[0]}= describes it; "
            f"read it without {', '.join(f'{name}=' for name in needless)}"
        )
    return _read_export(reading, program, array, order)


def _read_export(
    reading: Reading, program: ModuleType, array: str | None, order: str | None
) -> Nodal:
    with reading.binary() as file:
        text = _as_utf8(reading, file.read())
    reading.notes.append(f"Read as {program.NAME}.")
    nodal = program.read(reading, text, array, **({"order": order} if order else {}))
    if text[-1:].isdigit() or text.endswith(b"."):
        reading.warn("its last line has no end, so the file may be cut short")
    nodal = one_per_node(reading, nodal)
    reading.finish(nodal.summary())
    return nodal


def _as_utf8(reading: Reading, content: bytes) -> bytes:
    """Text with plain line ends. A signature is ASCII, so no code page needs to be guessed."""
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if encoding := reading.options.get("encoding") or ("utf-16" if is_wide else None):
        try:
            content = content.decode(encoding, errors="replace").encode()
        except LookupError as error:
            raise reading.error(f"encoding={encoding!r} does not fit it: {error}") from None
    content = content.removeprefix(codecs.BOM_UTF8)
    if b"\r" in content:
        content = content.replace(b"\r", b"" if b"\n" in content else b"\n")
    return content
