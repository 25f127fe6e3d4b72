"""A form's file: a bundled example, a typed path or an upload, with options for its reader."""

import ast
import os
import warnings
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from fatiguekit.checks import warn
from fatiguekit.display.widgets.file_picker import FilePicker
from fatiguekit.display.widgets.panel import labelled, recorded_warnings
from fatiguekit.io.bundled import data_path

# Set by `fatiguekit lecture`, whose audience must not read the lecturer's other files.
COURSE_FOLDER = "FATIGUEKIT_COURSE_FOLDER"
# The button would count its files, and it is emptied after each upload.
_NO_COUNT = (
    "<style>.fatiguekit-upload button {font-size: 0} .fatiguekit-upload button::after "
    "{content: 'Upload'; font-size: var(--jp-widgets-font-size)}</style>"
)


@dataclass(frozen=True)
class Upload:
    """A file for a `Form`, by upload button or by path; the form's function gets what was read.

    reader: such as `read_sn_tests`; it is called as `reader(file, report=..., **options)`.
    example: the bundled file, such as "examples/sn_tests.csv", used until another is given.
    path, options: what the two boxes hold at the start, as in options='sheet="Series 2"'.
    """

    label: str
    reader: Callable[..., Any]
    example: str
    _: KW_ONLY
    path: str | PathLike[str] = ""
    options: str = ""


class FileRow:
    """The live controls of an `Upload`. Of an upload and a path, the later one counts."""

    def __init__(self, upload: Upload, changed: Callable[[], object]) -> None:
        self._upload, self._changed = upload, changed
        self._example = data_path(upload.example)
        self.uploaded: BytesIO | None = None
        self._last: tuple[object, Any, list[str]] | None = None
        self._warnings: list[Any] = []
        self._paused = False
        self.label, self.start = upload.label, (str(upload.path), upload.options)
        self._file, self._options_are_of, self._found = "", "", False

        fill = {"width": "auto", "margin": "0"}
        self.button = widgets.FileUpload(description="Upload", layout=fill)
        self.path = widgets.Text(str(upload.path), continuous_update=False, layout=fill)
        self.options = widgets.Text(upload.options, continuous_update=False, layout=fill)
        self.options.placeholder = 'such as sheet="Series 2"'
        self.back = widgets.Button(description="Example", layout=fill)
        self.back.tooltip = "Go back to the bundled example"
        self.button.observe(self._on_upload, names="value")
        self.path.observe(lambda _: self._picked(None, self.path.value), names="value")
        self.options.observe(self._on_options, names="value")
        self.back.on_click(lambda _: self.choose(None, "", options=""))
        self._name_the_file()
        self.picker = FilePicker(self._on_pick)
        boxes = widgets.GridBox(
            [
                widgets.HTML(_NO_COUNT, layout={"display": "none"}),
                labelled(upload.label, self.button).add_class("fatiguekit-upload"),
                labelled("or its path", self.path).add_class("fatiguekit-path"),
                labelled("Reader options", self.options).add_class("fatiguekit-options"),
                labelled("", self.back),
            ],
            layout={"grid_template_columns": "150px 1fr 1fr 90px", "grid_gap": "4px 12px"},
        )
        self.widget = widgets.VBox([boxes, self.picker.widget])

    @property
    def is_example(self) -> bool:
        return self.uploaded is None and not self._typed_path

    def describe(self) -> str:
        """Which file is in use, and with which options."""
        if self.uploaded is not None:
            source = f"{self.uploaded.name} (uploaded)"
        else:
            source = self._typed_path or f"{self._example.name} (the bundled example)"
        options = self.options.value.strip()
        return f"{self._upload.label}: {source}" + f", read with {options}" * bool(options)

    def read(self) -> tuple[Any, list[str]]:
        """The content, and the reader's report and warnings. An unchanged file is read once."""
        self._found = False
        try:
            return self._read()
        except Exception as error:
            self._last = None
            known = getattr(error, "overview", None)
            self.picker.show(known, parse_options(self.options.value) if known else {}, True)
            raise

    def _read(self) -> tuple[Any, list[str]]:
        source = self.uploaded or self._existing_path()
        self._found, options = True, parse_options(self.options.value)
        saved = source.stat() if isinstance(source, Path) else None
        key = (source, saved and (saved.st_mtime_ns, saved.st_size), self.options.value)
        if self._last is None or self._last[0] != key:
            self._last = None
            report: list[str] = []
            with recorded_warnings() as caught:
                content = self._upload.reader(source, report=report.append, **options)
            self._last = key, content, report
            self._warnings = [warning.message for warning in caught]
            known = getattr(report[-1], "overview", None) if report else None
            self.picker.show(known, options, bool(caught))
        if options and self._options_are_of not in ("", self._file):
            warn(
                f"the reader options {self.options.value} were given for {self._options_are_of}, "
                'and still apply; give the file as (path, "") to drop them'
            )
        for message in self._warnings:
            warnings.warn(message, stacklevel=2)
        return self._last[1:]

    @property
    def _typed_path(self) -> str:
        return str(self.path.value).strip().strip('"')  # Windows copies a path with quotes.

    def _existing_path(self) -> Path:
        path = Path(self._typed_path).expanduser() if self._typed_path else self._example
        course = os.environ.get(COURSE_FOLDER)
        if course and self._typed_path and not _is_inside(path, course):
            raise ValueError(
                f"{self._upload.label}: in a lecture, a path must stay inside the course folder; "
                "put the file there, or upload it"
            )
        if not path.is_file():
            problem = "is a folder" if path.is_dir() else "does not exist"
            start = "" if path.is_absolute() else f"; a relative path starts from {Path.cwd()}"
            raise ValueError(f"{self._upload.label}: {path} {problem}{start}")
        return path

    def _on_upload(self, change: Any) -> None:
        if change["new"]:
            file = BytesIO(change["new"][0]["content"])
            file.name = change["new"][0]["name"]
            self.button.value = ()  # So that the same file, corrected, can be sent again.
            self._picked(file, "")

    def _on_options(self, _: object) -> None:
        if not self._paused:
            # Options that are typed while a file is not found are meant for the right one.
            self._options_are_of = self._file * self._found
            self._changed()

    def _on_pick(self, options: dict[str, Any]) -> None:
        self.options.value = ", ".join(f"{name}={value!r}" for name, value in options.items())

    def _picked(self, uploaded: BytesIO | None, path: str) -> None:
        """A user's next file starts without the options of the last."""
        is_next = self._options_are_of not in ("", _name_of(uploaded, path))
        self.choose(uploaded, path, self._upload.options if is_next else None)

    def choose(self, uploaded: BytesIO | None, path: str, options: str | None = None) -> None:
        """Use this upload, or else this path, or else the example."""
        if self._paused:
            return
        self._paused = True
        self.uploaded, self.path.value = uploaded, path
        self._name_the_file()
        if options is not None:
            self.options.value = options
        if options is not None or not self._options_are_of:
            # Those of the cell itself are meant for every file.
            self._options_are_of = self._file * (self.options.value != self._upload.options)
        self._paused = False
        self._changed()

    def _name_the_file(self) -> None:
        uploaded = self.uploaded
        self._file = _name_of(uploaded, self.path.value)
        self.path.placeholder = (
            f"example: {self._example.name}" if uploaded is None else f"uploaded: {uploaded.name}"
        )


def _name_of(uploaded: BytesIO | None, path: str) -> str:
    return uploaded.name if uploaded else Path(path.strip().strip('"')).name


def _is_inside(path: Path, folder: str) -> bool:
    # By its spelling first, so that the path of another computer is never even looked up.
    spelled = Path(os.path.normpath(path.absolute()))
    return spelled.is_relative_to(folder) and path.resolve().is_relative_to(folder)


def parse_options(text: str) -> dict[str, Any]:
    """Keyword arguments from text such as `sheet=2, units={"stress": "Pa"}`. Nothing is run."""
    try:
        call = ast.parse(f"reader({text.strip()}\n)", mode="eval").body
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and not call.args:
            options = {word.arg: ast.literal_eval(word.value) for word in call.keywords if word.arg}
            if len(options) == len(call.keywords) and "report" not in options:
                return options
    except (SyntaxError, TypeError, ValueError):
        pass
    raise ValueError(
        f"the reader options are {text!r}; they must be name=value with commas between, each name "
        'once and words in quotes, as in sheet="Series 2", runout_at=1e7'
    )
