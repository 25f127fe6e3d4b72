"""The `fatiguekit` command."""

import argparse
import sys
from collections.abc import Sequence
from io import TextIOWrapper
from pathlib import Path

from fatiguekit import __version__


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fatiguekit", description="Five papers on metal fatigue as Jupyter notebooks."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="open the notebooks in JupyterLab",
        description="Copy the notebooks that DIR lacks into it, and open JupyterLab there. "
        "No file is overwritten.",
    )
    lecture = commands.add_parser(
        "lecture",
        help="show one notebook with live sliders and no code",
        description="Show a notebook with live sliders and no code. Needs the lecture extra.",
    )
    lecture.add_argument(
        "notebook", help="a number such as 03, an author such as poroshin, or a notebook file"
    )
    lecture.add_argument(
        "--slides",
        action="store_true",
        help="one question, equation or explorer to a screen, moved by the arrow keys",
    )
    lab.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        help="default: a checkout's own notebooks/, otherwise ./fatiguekit-notebooks",
    )
    lab.add_argument("--copy-only", action="store_true", help="start no server, as on a JupyterHub")
    for server in (lab, lecture):
        server.add_argument("--no-browser", action="store_true", help="only print the address")
        server.add_argument("--port", type=int, help="port on this computer (default: a free one)")

    figures = commands.add_parser(
        "figures",
        help="run the notebooks and write their figures",
        description="Run the notebooks, and write DIR/<paper>/figNN.png with the plotted numbers "
        "in figNN.csv. Files of the same names are replaced.",
    )
    figures.add_argument(
        "papers",
        metavar="PAPER",
        nargs="*",
        help="shukaev, zhernakov, poroshin, tsybanov, bagmutov, or the file of a notebook that "
        "you have changed (default: the five papers)",
    )
    figures.add_argument(
        "--out", metavar="DIR", type=Path, default=Path("figures"), help="default: ./figures"
    )
    figures.add_argument(
        "--format", nargs="+", choices=["png", "svg", "pdf"], default=["png"], help="default: png"
    )
    figures.add_argument(
        "--width",
        metavar="MM",
        type=float,
        help="printed width, such as 90 or 190, with text of at least 7 pt (default: as on screen)",
    )
    figures.add_argument("--dpi", metavar="N", type=float, default=200, help="default: 200")
    figures.add_argument("--font", metavar="NAME", help="an installed font (default: DejaVu Sans)")

    site = commands.add_parser(
        "site",
        help="write the course as web pages that need no Python",
        description="Run the notebooks, and write them as pages for any web server or to open "
        "from disk. Only the site's own files are replaced. Needs the site extra.",
    )
    handout = commands.add_parser(
        "handout",
        help="copy the notebooks without their solutions",
        description="Copy notebooks and data into DIR, without the worked solutions, the expected "
        "answers and their checks. No file is overwritten.",
    )
    for writer, out in ((site, "fatiguekit-site"), (handout, "fatiguekit-handout")):
        writer.add_argument(
            "notebooks",
            metavar="NOTEBOOK",
            nargs="*",
            help="a number, an author or a notebook file (default: the whole course)",
        )
        writer.add_argument(
            "--out", metavar="DIR", type=Path, default=Path(out), help=f"default: ./{out}"
        )

    mark = commands.add_parser(
        "mark",
        help="mark the exercises of notebooks that were handed in",
        description="Print the marks as CSV. It runs the students' code on this computer.",
    )
    mark.add_argument("notebook", help="the notebook with the solutions: a number, author or file")
    mark.add_argument("handed_in", metavar="FILE", nargs="+", type=Path, help="a student's copy")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # A console may lack the letters of a folder's name.
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        return _run(options)
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace) -> int:
    # Imported late, so that --help is instant.
    from fatiguekit.commands import serving
    from fatiguekit.commands.extras import require_extra
    from fatiguekit.commands.running import NotebookError

    try:
        if options.command == "figures":
            from fatiguekit.commands.figures import Page, write_figures

            page = Page(options.width, options.dpi, options.font)
            write_figures(options.papers, options.out, options.format, page)
        elif options.command == "site":
            require_extra("site", "ziamath", "the site's formulas need ziamath")
            from fatiguekit.commands.site.build import write_site

            write_site(options.notebooks, options.out)
        elif options.command == "handout":
            from fatiguekit.commands.homework import write_handout

            write_handout(options.notebooks, options.out)
        elif options.command == "mark":
            from fatiguekit.commands.homework import mark_homework

            mark_homework(options.notebook, options.handed_in)
        elif options.command == "lab" and options.copy_only:
            print(f"Open {serving.working_folder(options.folder) / serving.START}")
        elif options.command == "lab":
            serving.open_lab(options.folder, not options.no_browser, options.port)
        else:
            serving.open_lecture(
                options.notebook, not options.no_browser, options.port, options.slides
            )
    except (NotebookError, ValueError, OSError) as error:
        print(f"fatiguekit: {error}", file=sys.stderr)
        return 1
    return 0
