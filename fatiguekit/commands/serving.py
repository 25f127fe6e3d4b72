"""`fatiguekit lab` and `fatiguekit lecture`: lay the notebooks out and start a server."""

import os
from pathlib import Path

from fatiguekit.commands.catalogue import NOTEBOOKS, START, find_notebook
from fatiguekit.commands.extras import require_extra
from fatiguekit.io.bundled import IN_CHECKOUT, ROOT
from fatiguekit.io.staging import replace_files

# A user's own "python3" kernel must not hide this environment's.
_OWN_KERNEL = {"JUPYTER_PREFER_ENV_PATH": "1"}
# By default the server drops an upload above 10 MB, and says nothing.
_LARGE_UPLOADS = {"websocket_max_message_size": 2**30}


def lay_out(folder: Path) -> list[Path]:
    """Copy the notebooks and the data that `folder` lacks; return the files that were copied."""
    copies = course_files(folder)
    replace_files(copies)  # Half a copy would later be kept as the reader's own.
    return list(copies)


def course_files(folder: Path) -> dict[Path, bytes]:
    """What `folder` lacks of the course."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"DIR is {folder}, which is a file; it must be a folder")
    # Named by pattern, since a checkout's notebooks/ may also hold its owner's results.
    notebooks = [*NOTEBOOKS.glob("[0-9]*.ipynb"), *NOTEBOOKS.glob("pictures/*.png")]
    data = [*ROOT.glob("data/*.md"), *ROOT.glob("data/*/*.*")]
    copies = {}
    for sources, top in ((notebooks, NOTEBOOKS), (data, ROOT)):
        for source in sorted(filter(Path.is_file, sources)):
            target = folder / source.relative_to(top)
            if not os.path.lexists(target):
                copies[target] = source.read_bytes()
    return copies


def open_lab(folder: Path | None, browser: bool, port: int | None) -> None:
    """Open JupyterLab on the start notebook."""
    folder = working_folder(folder).resolve()
    top = ROOT if folder == NOTEBOOKS else folder  # So that a checkout's data/ is in view too.
    start = (folder / START).relative_to(top).as_posix()
    os.chdir(top)
    os.environ.update(_OWN_KERNEL)
    arguments = [f"--LabApp.default_url=/lab/tree/{start}", *_server_options(browser, port)]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        arguments.append("--allow-root")  # Usual in containers, where Jupyter would refuse.
    from jupyterlab.labapp import LabApp

    # Not launch_instance, which drops its keywords.
    LabApp.initialize_server(arguments, tornado_settings=_LARGE_UPLOADS).start()


def open_lecture(name: str, browser: bool, port: int | None, slides: bool = False) -> None:
    """Show a notebook, and those that it links to, through Voila."""
    notebook = find_notebook(name)
    require_extra("lecture", "voila", "lectures need Voila")
    if notebook.parent == NOTEBOOKS:
        # Saved views land beside the notebook, which must not be inside an installed package.
        notebook = working_folder(None) / notebook.name
    from fatiguekit.commands.lecture.course import Course
    from fatiguekit.commands.lecture.server import serve
    from fatiguekit.display.figures.style import ON_SLIDES
    from fatiguekit.display.widgets.upload import COURSE_FOLDER

    course = Course(notebook, slides)
    os.environ.update(_OWN_KERNEL | {COURSE_FOLDER: str(course.folder)})
    if slides:
        os.environ[ON_SLIDES] = "1"
    serve(course, _server_options(browser, port), _LARGE_UPLOADS)


def working_folder(folder: Path | None) -> Path:
    """The folder of the reader's own notebooks, with any that it lacked."""
    folder = folder or (NOTEBOOKS if IN_CHECKOUT else Path("fatiguekit-notebooks"))
    if folder.resolve() != NOTEBOOKS:
        copied = lay_out(folder)
        print(f"Copied {len(copied)} files to {folder}; those already there were kept.", flush=True)
    return folder


def _server_options(browser: bool, port: int | None) -> list[str]:
    return ([] if browser else ["--no-browser"]) + ([f"--port={port}"] if port else [])
