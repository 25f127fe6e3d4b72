"""`fatiguekit figures`: run notebooks and write what they show."""

import itertools
import sys
from collections.abc import Sequence
from pathlib import Path

from fatiguekit.commands.catalogue import find_notebook, paper_notebooks, short_name
from fatiguekit.commands.running import run_notebook
from fatiguekit.display.figures.page import Page
from fatiguekit.io.staging import replace_files, staging_folder
from fatiguekit.io.versions import VERSIONS_FILE, versions_text

_DRAWN_BY = "# Drawn by "
_OPEN_FOLDER = """
from fatiguekit.display.figures import drawing as _drawing, folder as _folder
_drawing.folder = _folder.FigureFolder({path!r}, {formats!r}, _folder.{page!r})
"""
_REPORT = "from fatiguekit.display.figures.drawing import folder as _folder; _folder.report()"


def write_figures(papers: Sequence[str], out: Path, formats: Sequence[str], page: Page) -> None:
    """Write out/<paper>/. A paper's files are replaced only once its whole notebook has run."""
    notebooks = list(dict.fromkeys(map(find_notebook, papers))) or paper_notebooks()
    if out.exists() and not out.is_dir():
        raise ValueError(f"--out is {out}, which is a file; it must be a folder")
    used: list[Path] = []
    for number, notebook in enumerate(notebooks, start=1):
        print(f"[{number}/{len(notebooks)}] {notebook.name}", flush=True)
        used.append(target := _own_folder(notebook, out, used))
        with staging_folder(out) as staging:
            first = _OPEN_FOLDER.format(path=str(staging), formats=list(formats), page=page)
            report = run_notebook(notebook, _REPORT, _show_progress, first=first).cells[-1]
            files = {target / file.name: file.read_bytes() for file in sorted(staging.iterdir())}
        if count := len({file.stem for file in files}):
            record = f"{versions_text()}{_DRAWN_BY}{notebook.name}\n"
            replace_files(files | {target / VERSIONS_FILE: record.encode()})
        print(f"      {count} figures in {target}", flush=True)
        for line in "".join(output.get("text", "") for output in report.outputs).splitlines():
            print(f"      Warning, {line}", file=sys.stderr)


def _own_folder(notebook: Path, out: Path, used: Sequence[Path]) -> Path:
    """Named for the author, or else for the whole file: the first that is no other notebook's."""

    def is_free(folder: Path) -> bool:
        if str(folder).casefold() in (str(each).casefold() for each in used):
            return False
        record = folder / VERSIONS_FILE
        text = record.read_text("utf-8", "replace") if record.is_file() else ""
        return text.partition(_DRAWN_BY)[2].rstrip("\n") in ("", notebook.name)

    numbered = (f"{notebook.stem}-{number}" for number in itertools.count(2))
    names = itertools.chain([short_name(notebook), notebook.stem], numbered)
    return next(out / name for name in names if is_free(out / name))


def _show_progress(done: int, total: int) -> None:
    if sys.stdout.isatty():
        print(f"      cell {done} of {total}", end="\r", flush=True)
