"""Stress tensors at the nodes of a VTK file, legacy or XML, and results written onto its mesh."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.io.fields.components import Array, find_stress, no_stress
from fatiguekit.io.fields.nodal import IntArray, Nodal, worst_rows
from fatiguekit.io.formats import vtk_library
from fatiguekit.io.formats.vtk_size import Claim, legacy_claim, xml_claim
from fatiguekit.io.tables.cells import words
from fatiguekit.io.tables.source import MAX_BYTES, Reading

_NODE_NUMBERS = r"(global ?)?(node|point) ?(ids?|numbers?|num|labels?)|nodes?|nid|global ?ids?"
# Legacy files from meshio name these types in a way that VTK does not know.
_TYPES = {b"8": b"char", b"16": b"short", b"32": b"int"}
_FOREIGN_TYPE = re.compile(rb" vtktype(u?)int(8|16|32)(?=\s)")
_HARMLESS = re.compile("Reading file version|Another .* array named")
# Each idle thread would reserve memory that counts against the limit.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "VTK_SMP_MAX_THREADS": "1"}


@dataclass(frozen=True)
class Mesh:
    """The elements of a file, kept to write results onto them."""

    vtu: bytes = b""  # empty for bare points
    node_of_point: IntArray | None = None  # needed where several points are one node


@dataclass(frozen=True)
class _Contents:
    points: FloatArray
    offsets: np.ndarray
    connectivity: np.ndarray
    at_nodes: list[Array]
    in_elements: list[Array]
    numbers: IntArray | None  # the file's own, for its nodes
    mesh: bytes


def matches(start: bytes) -> bool:
    """Known by its first line or its first tag."""
    return re.search(rb"# vtk datafile|<vtkfile", start[:1000].lower()) is not None


def read_mesh(reading: Reading, array: str | None, order: str | None) -> tuple[Nodal, Mesh]:
    """The nodes of a file, and its elements."""
    if unused := [
        k for k, v in reading.options.items() if v is not None and k not in ("report", "units")
    ]:
        raise reading.error(f"{unused[0]}= is for tables; a VTK file takes array=, order=, units=")
    reading.mapping("units", ["stress"])
    contents = _load(reading)
    tensors = find_stress(reading, contents.at_nodes, array, order)
    if tensors is None:
        tensors = find_stress(reading, contents.in_elements, array, order)
        if tensors is None:
            raise no_stress(reading, [*contents.at_nodes, *contents.in_elements], array)
        tensors = _average_at_nodes(reading, contents, tensors)
    names = {a.name for a in contents.at_nodes}
    if "Stress xx component" in names and not reading.options.get("units"):
        reading.warn(
            "FreeCAD writes stresses in Pa, or in MPa in its older versions; these are small, and "
            'were taken as MPa. Say which with units={"stress": ...}'
        )
    nodal = Nodal(tensors, contents.points, contents.numbers)
    kept, node_of_point = worst_rows(reading, nodal)
    if not {"node", "stress_MPa"} <= names:
        # Numbered as ParaView shows them. Only our own export keeps the numbers that it was given.
        nodal = replace(nodal, nodes=np.arange(len(tensors)))
    elements = contents.mesh if contents.connectivity.size else b""
    if len(kept) == len(tensors):
        return nodal, Mesh(elements)
    return nodal.rows(kept), Mesh(elements, node_of_point)


def vtu_bytes(mesh: Mesh, points: FloatArray, arrays: Mapping[str, np.ndarray]) -> bytes:
    """A VTU file of the mesh, with arrays that have a row for each node."""
    rows = slice(None) if mesh.node_of_point is None else mesh.node_of_point
    at_points = {name: values[rows] for name, values in arrays.items()}
    with TemporaryDirectory() as folder:
        return vtk_library.vtu_bytes(Path(folder), mesh.vtu, points[rows], at_points)


def _load(reading: Reading) -> _Contents:
    with TemporaryDirectory() as name:
        folder = Path(name)
        claim = _checked_copy(reading, folder / "source")
        _run_vtk(reading, folder / "source", claim)
        arrays: dict[str, list[Array]] = {"node": [], "element": []}
        numbers = None
        listed = json.loads((folder / "arrays.json").read_text("utf-8"))
        for key, place, title, parts, is_id in listed:
            values = np.load(folder / f"{key}.npy")
            arrays[place].append(Array(title, values, parts))
            names_nodes = place == "node" and (is_id or re.fullmatch(_NODE_NUMBERS, words(title)))
            if names_nodes and values.shape[1] == 1 and _are_whole(values):
                numbers = values[:, 0].astype(np.int64)
        contents = _Contents(
            np.load(folder / "points.npy").astype(np.float64),
            np.load(folder / "offsets.npy"),
            np.load(folder / "connectivity.npy"),
            arrays["node"],
            arrays["element"],
            numbers,
            (folder / "mesh.vtu").read_bytes(),
        )
    if not np.isfinite(contents.points).all():
        raise _unreadable(reading, "a coordinate is not a finite number")
    pieces = f" in {claim.pieces} pieces" * (claim.pieces > 1)
    reading.notes.append(f"VTK file with {len(contents.offsets) - 1} elements{pieces}.")
    return contents


def _are_whole(values: np.ndarray) -> bool:
    return bool(np.isfinite(values).all() and (values % 1 == 0).all())


def _checked_copy(reading: Reading, target: Path) -> Claim:
    """Copy a file or an upload to where VTK can read it, unless it asks for too much memory."""
    with reading.binary() as file:
        content = file.read()
    is_xml = b"<vtkfile" in content[:1000].lower()
    try:
        claim = xml_claim(content) if is_xml else legacy_claim(content)
    except ValueError as error:
        raise _unreadable(reading, str(error), "VTU" if is_xml else "VTK") from None
    if claim.size > MAX_BYTES:
        raise reading.error(
            f"unpacked, it holds {claim.size // 10**6:,} MB and the limit is "
            f"{MAX_BYTES // 10**6:,} MB; export only the surface, or fewer arrays"
        )
    if claim.shortfall:
        raise _unreadable(reading, claim.shortfall)
    if not is_xml:
        content = _FOREIGN_TYPE.sub(
            lambda name: b" " + b"unsigned_" * len(name[1]) + _TYPES[name[2]],
            content.removeprefix(b"\xef\xbb\xbf"),
        )
        if content[-1:].isdigit() and re.search(rb"(?i)\n\s*ascii\s", content[:1000]):
            reading.warn("its last line has no end, so its last number may be cut short")
    target.write_bytes(content)
    return claim


def _run_vtk(reading: Reading, source: Path, claim: Claim) -> None:
    """Unpack a file in another process, where neither a crash nor VTK's printing does harm."""
    size = max(claim.size, source.stat().st_size)
    memory, seconds = 5 * 10**8 + 8 * size, 120 + size / 10**6
    paths = os.pathsep.join(filter(None, sys.path))
    try:
        done = subprocess.run(
            [sys.executable, "-P", vtk_library.__file__, source, claim.kind, str(memory)],
            env=os.environ | {"PYTHONPATH": paths, "PYTHONWARNINGS": "ignore"} | _ONE_THREAD,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise _unreadable(reading, f"no result after {seconds:.0f} s") from None
    printed = re.sub(r"\x1b\[\d+m", "", done.stderr.decode(errors="replace"))
    if missing := re.search(r"^(ModuleNotFound|Import)Error: (.*)", printed, re.MULTILINE):
        raise ImportError(f"VTK files need the package cvista-io, or else vtk: {missing[2]}")
    # VTK only warns of data that end too soon, and goes on with whatever was in memory.
    complaints = re.findall(r"(?:ERR|WARN)\| *(?:\w+ \(\w+\): )?(.*)", printed)
    for remark in filter(_HARMLESS.match, complaints):
        reading.warn(f"VTK says: {remark.strip('. ')}")
    complaints = [text for text in complaints if not _HARMLESS.match(text)]
    if complaints or done.returncode:
        own = printed.strip().splitlines()[-1:] if done.returncode == 1 else []
        reason = [*complaints, *own, "it is damaged"][0]
        reason = re.sub(rf"( for file:)? ?{re.escape(str(source))}", "", reason)
        raise _unreadable(reading, reason[:200].strip(), "VTK" if claim.kind == "legacy" else "VTU")


def _unreadable(reading: Reading, reason: str, kind: str = "VTK") -> ValueError:
    return reading.error(
        f"cannot read it as a {kind} file ({reason}); save it again as one unstructured grid"
    )


def _average_at_nodes(reading: Reading, contents: _Contents, tensors: FloatArray) -> FloatArray:
    nodes, count = contents.connectivity, len(contents.points)
    elements = np.repeat(np.arange(len(tensors)), np.diff(contents.offsets))
    shares = np.bincount(nodes, minlength=count)
    if not shares.all():
        raise reading.error(
            f"it has stresses per element, and node {np.argmin(shares)} is in no element; "
            "export the stresses at the nodes"
        )
    reading.warn("stresses per element were averaged at the nodes, which lowers the peaks")
    sums = [np.bincount(nodes, component[elements], count) for component in tensors.T]
    return np.column_stack(sums) / shares[:, None]
