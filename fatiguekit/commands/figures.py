"""`fatiguekit figures`: run notebooks and write what they show."""

import sys
from collections.abc import Sequence
from pathlib import Path

from fatiguekit.commands.catalogue import find_notebook, paper_notebooks, short_name
from fatiguekit.commands.running import run_notebook
from fatiguekit.display.figures.page import Page
from fatiguekit.io.staging import replace_files, staging_folder
from fatiguekit.io.versions import VERSIONS_FILE, versions_text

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
    for number, notebook in enumerate(notebooks, start=1):
        print(f"[{number}/{len(notebooks)}] {notebook.name}", flush=True)
        target = out / short_name(notebook)
        with staging_folder(out) as staging:
            first = _OPEN_FOLDER.format(path=str(staging), formats=list(formats), page=page)
            report = run_notebook(notebook, _REPORT, _show_progress, first=first).cells[-1]
            files = {target / file.name: file.read_bytes() for file in sorted(staging.iterdir())}
        if count := len({file.stem for file in files}):
            replace_files(files | {target / VERSIONS_FILE: versions_text().encode()})
        print(f"      {count} figures in {target}", flush=True)
        for line in "".join(output.get("text", "") for output in report.outputs).splitlines():
            print(f"      Warning, {line}", file=sys.stderr)


def _show_progress(done: int, total: int) -> None:
    if sys.stdout.isatty():
        print(f"      cell {done} of {total}", end="\r", flush=True)
