"""How much memory a VTK file asks for, found from its headers before VTK reads it."""

import base64
import math
import re
from dataclasses import dataclass
from xml.parsers import expat

_KINDS = ("UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData")
_NODE_BYTES = 9 * 8  # its coordinates and its tensor, whatever the file holds

_TYPE = rb"(?:bit|(?:un)?signed_\w+|char|short|int|long|float|double|vtk\w+|string)\b"
_LEGACY_HEADER = re.compile(
    rb"\n[ \t]*(?=[^\s\d.-]|\d+[a-z_])(?:"
    rb"(?P<count>POINT_DATA|CELL_DATA)\s+(\d+)"
    rb"|(?P<grid>DIMENSIONS)\s+(\d+)\s+(\d+)\s+(\d+)"
    rb"|(?P<cells>CELLS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS)\s+(\d+)\s+(\d+)"
    rb"|(?P<list>POINTS|CELL_TYPES|[XYZ]_COORDINATES)\s+(\d+)(?:\s+%(type)b)?"
    rb"|(?P<attribute>SCALARS|VECTORS|NORMALS|TENSORS6?)\s+\S+\s+%(type)b(?:[ \t]+(\d+))?"
    rb"|(?P<field>\S{1,256})[ \t]+(\d+)[ \t]+(\d+)[ \t]+%(type)b)" % {b"type": _TYPE},
    re.IGNORECASE,
)
_COMPONENTS = {b"POINTS": 3, b"VECTORS": 3, b"NORMALS": 3, b"TENSORS": 9, b"TENSORS6": 6}


@dataclass
class Claim:
    """What a file says of itself."""

    kind: str = "legacy"  # or the type of an XML file
    points: int = 0
    pieces: int = 0
    arrays: int = 0  # bytes
    shortfall: str = ""

    @property
    def size(self) -> int:
        """Bytes, once unpacked."""
        return max(self.arrays, self.points * _NODE_BYTES)


def legacy_claim(content: bytes) -> Claim:
    """The sum of the sizes that the headers of a legacy file announce."""
    claim, count, last = Claim(pieces=1), 0, None
    after_title = content.find(b"\n", content.find(b"\n") + 1)
    for header in _LEGACY_HEADER.finditer(content, max(after_title, 0)):
        word, *rest = filter(None, header.groups())
        numbers, word = [int(number[:30]) for number in rest], word.upper()
        values = math.prod(numbers) * _COMPONENTS.get(word, 1)
        if header["count"]:
            count, values = numbers[0], 0
        elif header["grid"]:
            claim.points, values = values, 0
        elif header["cells"]:
            values = sum(numbers)
        elif header["attribute"]:
            values *= count
        elif word == b"POINTS":
            claim.points = max(claim.points, numbers[0])
        claim.arrays += values * (8 if re.search(rb"(double|64|long)\b", header[0].lower()) else 4)
        last = header, values
    if last and re.search(rb"(?i)\n\s*ascii\s", content[:1000]):
        claim.shortfall = _shortfall(content, *last)
    return claim


def _shortfall(content: bytes, header: re.Match[bytes], values: int) -> str:
    """VTK would fill up the last array of a text file from stray memory."""
    if not (header["cells"] or re.search(rb"(?i)string$", header[0])):
        rest = re.sub(rb"(?i)^\s*LOOKUP_TABLE\s+\S+", b"", content[header.end() :], count=1)
        if (found := len(rest.split(None, min(values, len(rest))))) < values:
            return f"it is cut short: its last array has {found} of {values} numbers"
    return ""


def xml_claim(content: bytes) -> Claim:
    """The sum of the arrays of an XML file. ValueError says why it cannot be read."""
    if b"</VTKFile>" not in content[-4096:]:
        raise ValueError("it is cut short")
    scan = _XmlScan()
    appended = content.find(b"<AppendedData")
    data = content.find(b"_", appended) + 1 if appended >= 0 else len(content)
    try:
        # What is appended need not be XML.
        scan.parser.Parse(memoryview(content)[:data], appended < 0)
        for array in scan.arrays:
            start, encoded = array.start.encode(), True
            if array.offset is not None:
                start = content[data + array.offset : data + array.offset + 64]
                encoded = scan.encoding != "raw"
            stored = scan.stored_size(start, encoded) if array.binary else 0
            # VTK widens small whole numbers, and so do we.
            scan.claim.arrays += max(array.values, stored // array.width) * max(array.width, 4)
    except (expat.ExpatError, LookupError) as error:
        raise ValueError(f"its XML is damaged: {error}") from None
    # VTK joins the arrays of pieces by their position, whatever their names.
    if any(names and names != scan.listed[0] for names in scan.listed):
        raise ValueError("its pieces do not list the same arrays in the same order")
    return scan.claim


@dataclass
class _XmlArray:
    values: int  # as many as its piece implies
    width: int
    binary: bool
    offset: int | None
    start: str = ""  # of its text


class _XmlScan:
    """One pass over the tags, which keeps only the start of each array."""

    def __init__(self) -> None:
        self.claim, self.encoding = Claim(), ""
        self.arrays: list[_XmlArray] = []
        self.file: dict[str, str] = {}
        self.counts: dict[str, int] = {}
        self.open: list[str] = []
        self.listed: list[list[dict[str, str]]] = []  # the names of the arrays of each piece
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda tag: self.open.pop()
        self.parser.CharacterDataHandler = self._text
        self.parser.EntityDeclHandler = self._entity

    def stored_size(self, start: bytes, encoded: bool) -> int:
        """The bytes of a binary array once unpacked, from the numbers before its data."""
        width = 8 if self.file.get("header_type") == "UInt64" else 4
        if encoded:
            digits = start.split(b"=")[0][: 4 * width]
            start = base64.b64decode(digits[: len(digits) - (len(digits) % 4 == 1)] + b"==")
        big = self.file.get("byte_order") == "BigEndian"
        first, block, last = (
            int.from_bytes(start[n * width : (n + 1) * width], "big" if big else "little")
            for n in range(3)
        )
        if not self.file.get("compressor"):
            return first
        return (first - 1) * block + (last or block) if first else 0

    def _start(self, tag: str, given: dict[str, str]) -> None:
        if tag == "VTKFile":
            self.file, self.claim.kind = given, given.get("type", "")
            if self.claim.kind not in _KINDS:
                raise ValueError(f"it is a {self.claim.kind}, not one mesh with its data")
        elif tag == "Piece":
            self._piece(given)
        elif tag == "AppendedData":
            self.encoding = given.get("encoding", "")
        elif tag in ("DataArray", "Array"):
            tuples = max(_count(given, "NumberOfTuples"), self.counts.get(self.open[-1], 0))
            if self.open[-1] in ("PointData", "CellData"):
                names = {key: text for key, text in given.items() if "Name" in key}
                self.listed[-1].append(names | {"in": self.open[-1]})
            bits = re.search(r"(8|16|32|64)$", given.get("type", ""))
            self.arrays.append(
                _XmlArray(
                    tuples * (_count(given, "NumberOfComponents") or 1),
                    int(bits[0]) // 8 if bits else 1,
                    given.get("format") != "ascii",
                    _count(given, "offset") if "offset" in given else None,
                )
            )
        if "WholeExtent" in given:
            self.claim.points = _extent(given["WholeExtent"])
        self.open.append(tag)

    def _piece(self, given: dict[str, str]) -> None:
        points = _count(given, "NumberOfPoints")
        self.claim.points += points
        self.claim.pieces += 1
        self.listed.append([])
        cells = sum(
            _count(given, f"NumberOf{s}") for s in ("Cells", "Verts", "Lines", "Strips", "Polys")
        )
        if "Extent" in given:
            points = cells = _extent(given["Extent"])
        self.counts = {"Points": points, "PointData": points, "Cells": cells, "CellData": cells}

    def _text(self, text: str) -> None:
        if self.open[-1] in ("DataArray", "Array") and len(self.arrays[-1].start) < 64:
            self.arrays[-1].start += "".join(text.split())[:64]

    @staticmethod
    def _entity(*_: object) -> None:
        raise ValueError("it declares XML entities, which no VTK file has")


def _count(given: dict[str, str], name: str) -> int:
    text = given.get(name, "").strip() or "0"
    if not text.isdecimal():
        raise ValueError(f"{name} is {text[:20]!r}")
    return int(text)


def _extent(text: str) -> int:
    ends = list(map(int, text.split()))
    return math.prod(abs(high - low) + 1 for low, high in zip(ends[::2], ends[1::2], strict=False))
