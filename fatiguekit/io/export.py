"""Writing results without losing a file, and without handing a spreadsheet a formula."""

import os
from itertools import count
from os import PathLike
from pathlib import Path

import pandas as pd

from fatiguekit.io.staging import replace_files


def write_csv(table: pd.DataFrame, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
    """Write a table as CSV, making its folder. An existing file is kept unless `overwrite`."""
    return write_file(csv_bytes(table), path, overwrite)


def write_file(content: bytes, path: str | PathLike[str], overwrite: bool) -> Path:
    """Write bytes, making the folder. An existing file is kept unless `overwrite`."""
    target = Path(path).expanduser()
    if not overwrite and os.path.lexists(target):
        raise FileExistsError(f"{path} exists; choose another name or pass overwrite=True")
    if target.exists() and not target.is_file():  # Such as a pipe, which must stay one.
        target.write_bytes(content)
    else:
        replace_files({target: content})
    return target


def csv_bytes(table: pd.DataFrame, digits: int = 10) -> bytes:
    """A table as UTF-8 CSV."""
    table = with_index_column(table)
    safe = table.apply(
        lambda column: column if pd.api.types.is_numeric_dtype(column) else column.map(_as_text)
    ).rename(columns=_as_text)
    # A cell is quoted only for the characters of the line end, and a bare \r would start a new row.
    parts = safe.to_csv(index=False, lineterminator="\r\n", float_format=f"%.{digits}g").split('"')
    parts[::2] = [unquoted.replace("\r\n", "\n") for unquoted in parts[::2]]
    text = '"'.join(parts)
    # Without the mark, Excel shows Greek and Cyrillic letters as nonsense.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def with_index_column(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its index as a column, if that holds names rather than row numbers."""
    named = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
    return table.reset_index() if named else table


def free_path(path: str | PathLike[str], *also: str) -> Path:
    """`path`, numbered if a file has that name, or has it with a suffix in `also`."""
    first = Path(path).expanduser()
    names = (first if n == 1 else first.with_stem(f"{first.stem}_{n}") for n in count(1))
    return next(
        name
        for name in names
        if not any(name.with_suffix(suffix).exists() for suffix in (first.suffix, *also))
    )


def _as_text(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{cell}"
    return cell
