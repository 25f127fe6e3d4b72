"""Text exports of HBM catman.

Some lines about the file are followed by a row of names, a row of units, and rows about each
channel. Channels with another sample rate leave empty cells.
"""

import re

from fatiguekit.io.tables.sections import Export, Heading

_SIGNATURE = "HBM_CATMAN_DATAFILE"
_NUMBER = r" *(?:[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?|NaN)? *"


def catman(start: str) -> Export | None:
    """The layout of a file that starts with this text, if it is catman's."""
    top = re.match(rf"(?s){_SIGNATURE}.*?\nSEPARATOR: *(\d+).*?\n\s*\n(.*?)\n(.*?)\n", start)
    if top is None or (separator := chr(int(top[1][:3]))) not in "\t;,":
        return None
    names, units = (line.split(separator) for line in (top[2].rstrip(separator), top[3]))
    known = dict(enumerate(unit.strip() for unit in units))
    headers = tuple(
        name.strip() + f" [{known[column]}]" if known.get(column) else name.strip()
        for column, name in enumerate(names)
    )
    number = _NUMBER.replace("[.,]", r"\.") if separator == "," else _NUMBER
    return Export(
        "a catman text export",
        separator,
        lambda lines: Heading(headers) if lines[0].startswith(_SIGNATURE) else None,
        heading_line=rf"(?!(?=[^\n]*\d){number}(?:{separator}{number})*\n)",
        gaps=True,
    )
