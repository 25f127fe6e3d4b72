"""Keeping what a user has put into a form, in a folder beside the notebook.

A kernel cannot write into its notebook, and Run All clears whatever the outputs hold.
"""

import json
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython

from fatiguekit.io.staging import replace_files

_FORMAT = 1


def running_cell() -> tuple[str, int] | None:
    """The id of the cell that a person is running, and the count of runs. None for a program."""
    shell: Any = get_ipython()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    cell = request.get("metadata", {}).get("cellId")
    return (cell, shell.execution_count) if cell else None


@dataclass(frozen=True)
class SetupStore:
    """One form's boxes as JSON, and a copy of each of its uploads."""

    path: Path

    @classmethod
    def of(cls, form: str) -> "SetupStore | None":
        """None but in a notebook that a person has opened, so that other runs stay the same."""
        notebook = os.environ.get("JPY_SESSION_NAME", "")
        if not (notebook.endswith(".ipynb") and running_cell()):
            return None
        return cls(Path(f"{Path(notebook).stem}.setup", f"{form}.json").absolute())

    def load(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """The boxes and the uploads, each by its input's name."""
        if not self.path.exists():
            return {}, {}
        kept = json.loads(self.path.read_text("utf-8"))
        if not isinstance(kept, dict) or kept.get("format") != _FORMAT:
            raise ValueError("it is not of a format that this release knows")
        return dict(kept["boxes"]), {p.suffixes[-2][1:]: p.read_bytes() for p in self._uploads()}

    def save(self, boxes: dict[str, Any], uploads: dict[str, bytes]) -> None:
        """Replace what is kept. With nothing to keep, no file stays."""
        files = {self.path.with_suffix(f".{name}.upload"): data for name, data in uploads.items()}
        if boxes:
            text = json.dumps({"format": _FORMAT, "boxes": boxes}, ensure_ascii=False, indent=1)
            files[self.path] = text.encode()
        old = [path for path in (self.path, *self._uploads()) if path.exists()]
        changed = {p: data for p, data in files.items() if p not in old or p.read_bytes() != data}
        replace_files(changed, remove=[path for path in old if path not in files])
        with suppress(OSError):  # Other forms may still use it.
            self.path.parent.rmdir()

    def _uploads(self) -> list[Path]:
        return sorted(self.path.parent.glob(f"{self.path.stem}.*.upload"))
