"""A calculation on a user's files, with its settings, its results and an export button."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from io import StringIO
from os import PathLike
from pathlib import Path
from typing import Any, Self

import ipywidgets as widgets
import pandas as pd
from matplotlib.figure import Figure

from fatiguekit.checks import warn
from fatiguekit.checks.progress import reporter
from fatiguekit.display.figures.sheet import SCREEN, picture_bytes, require_formats
from fatiguekit.display.widgets.controls import Choice
from fatiguekit.display.widgets.form_export import export_results
from fatiguekit.display.widgets.form_inputs import FormInputs
from fatiguekit.display.widgets.markup import findings, folding_table, message_bar, paragraph
from fatiguekit.display.widgets.number_box import Number
from fatiguekit.display.widgets.panel import (
    WIDEST,
    button,
    control_grid,
    format_menu,
    picture_box,
    recorded_warnings,
    stacked,
    warning_lines,
)
from fatiguekit.display.widgets.setup_store import SetupStore, running_cell
from fatiguekit.display.widgets.still import StillCopy, View
from fatiguekit.display.widgets.upload import Upload
from fatiguekit.studies.study import Study

_UNUSED = "unused inputs"
_made_by_cell: dict[tuple[str, str], list[tuple[int, "Form"]]] = {}


@dataclass(frozen=True, eq=False)
class Link:
    """One result of a form, as an option of a `Choice` in another form."""

    form: "Form"
    key: str


class Form(FormInputs):
    """Run a function on a user's files and typed settings, and again whenever one changes.

    Each input is named after an argument of `function`: an `Upload`; a `Number` or `Choice`, which
    starts at the argument's default; or another `Form`, whose `results` are passed on.

    The function prints its findings and returns a dict, which becomes `results`. Its keys are file
    names for the export: figures (.png), tables (.csv), and functions that write to a path.
    A study's decisions are shown. "unused inputs" may list the inputs that played no part. Other
    values are only kept. `report` says what was read and found; `message` holds the warnings, or
    the reason why there is no result.
    """

    def __init__(
        self,
        function: Callable[..., Mapping[str, Any]],
        /,
        **inputs: "Upload | Number | Choice | Form",
    ) -> None:
        super().__init__()
        self._function, self._name = function, function.__name__.strip("<>")
        self._sources: dict[str, Form] = {}
        self._followers: dict[str, Form] = {}
        self._successor: Form | None = None
        self._store: SetupStore | None = None
        parameters = inspect.signature(function).parameters
        for name, given in inputs.items():
            if name not in parameters:
                names = ", ".join(parameters)
                raise ValueError(
                    f"input is {name!r}; it must be an argument of {self._name}: {names}"
                )
            if isinstance(given, Form):
                self._sources[name] = given
            else:
                self._add_input(name, given, parameters[name].default, self._changed)
        self.results: Mapping[str, Any] = {}
        self.report = self.message = ""
        self._assemble()
        error = self._refresh()
        # A user's file or setting may be faulty. With examples alone the fault is in the cell.
        if error and self._is_untouched():
            raise error
        choices = [c for c, _ in self._settings.values() if isinstance(c, Choice)]
        linked = [x.form for choice in choices for x in choice._extremes() if isinstance(x, Link)]
        for source in (*self._sources.values(), *linked):
            source._latest._followers[self._name] = self  # A re-run cell replaces its entry.
        self._succeed_the_last_run()

    def set(self, **values: Any) -> None:
        """Fill in boxes from code, and run once. A failure is raised.

        An `Upload` takes a path, or a path and its reader options as in ("a.csv", "sheet=2"). A
        `Choice` takes a value, or the text that stands for it.
        """
        self._fill(values)
        if error := self._refresh():
            raise error

    def export(
        self, folder: str | PathLike[str] = "results", *, formats: Sequence[str] = ("png",)
    ) -> Path:
        """Write the results and a report into a new folder inside `folder`; return the new one.

        formats: of the figure; any of "png", "pdf" and "svg".
        """
        kinds = require_formats(formats)
        if not self.results:
            raise ValueError("there is no result to export")
        report = [self._describe_inputs(), self.report, self.message]
        return export_results(self.results, report, Path(folder).expanduser() / self._name, kinds)

    def link(self, key: str) -> Link:
        """An option for another form's `Choice`. While chosen, it stands for `results[key]`."""
        return Link(self, key)

    def add_button(self, text: str, write: Callable[[Mapping[str, Any]], Path]) -> Self:
        """A button that calls `write(results)`, and says which file that has written."""

        def written() -> str:
            if not self.results:
                raise ValueError("the form has no result")
            return f"Wrote {write(self.results).as_posix()} in {Path.cwd()}."

        self._actions.children += (button(text, lambda _: self._act(written, "Not written")),)
        return self

    def remember(self) -> Self:
        """Keep what a user enters in a folder beside the notebook, and start from that.

        It acts only in a notebook that a person has opened in Jupyter.
        """
        if store := SetupStore.of(self._name):
            try:
                boxes, uploads = store.load()
                self._restore(boxes, uploads)
            except (KeyError, OSError, TypeError, ValueError) as error:
                self._keeping.value = message_bar(
                    f"{store.path} cannot be used: {error}. It is left as it is, and nothing is "
                    "kept until you remove it and run this cell again."
                )
                return self
            self._store = store
            if boxes:
                self._changed()
        return self

    @property
    def _latest(self) -> "Form":
        return self._successor._latest if self._successor else self

    def _succeed_the_last_run(self) -> None:
        """If the cell has run before, the forms that followed its old form now follow this one."""
        if run := running_cell():
            made = _made_by_cell.setdefault((run[0], self._name), [])
            if made and made[0][0] != run[1]:
                old = made.pop(0)[1]
                old._successor, self._followers, old._followers = self, old._followers, {}
                self._refresh_followers()
            made.append((run[1], self))

    def _used_sources(self) -> list["Form"]:
        chosen = [box.value for _, box in self._settings.values()]
        forms = [*self._sources.values(), *(x.form for x in chosen if isinstance(x, Link))]
        return [form._latest for form in forms]

    def _is_untouched(self) -> bool:
        untouched = all(row.is_example for row in self._files.values()) and not self._setup()[0]
        return untouched and all(source._is_untouched() for source in self._used_sources())

    def _origins(self) -> list[tuple[str, bool]]:
        """What the result rests on, and whether each part of that is an example."""
        unused = self.results.get(_UNUSED, ())
        files = [row for name, row in self._files.items() if name not in unused]
        own = [(row.label, row.is_example) for row in files]
        further = [origin for source in self._used_sources() for origin in source._origins()]
        return own + further or [("typed values", self._is_untouched())]

    def _describe_inputs(self) -> str:
        lines = [source._describe_inputs() for source in self._used_sources()]
        return "\n".join([*lines, *self._describe_own_inputs()])

    def _assemble(self) -> None:
        again = button("Run again", self._refresh, "Read a file that has changed on disk")
        reset = button("Reset", self._reset, "Put every file and box back to its start")
        self._export = button("Export", lambda _: self._act(self._exported, "Not exported"))
        self._formats = format_menu()
        self._actions = widgets.HBox([again, reset, self._export, self._formats])
        self._actions.layout.flex_flow = "row wrap"
        boxes = [(control._title, box) for control, box in self._settings.values()]
        grid = control_grid(boxes, self._changed, [])
        self._keeping, self._status = widgets.HTML(), widgets.HTML()
        self._text, self._image, self._tables = widgets.HTML(), picture_box(), widgets.HTML()
        rows = [*(row.widget for row in self._files.values()), grid, self._actions]
        rows += [self._keeping, self._status, self._text, self._image, self._tables]
        box = widgets.VBox(rows, layout={"max_width": WIDEST})
        self._still = StillCopy(box.add_class("fatiguekit-form"), "form", self._view)

    def _reset(self, _: object) -> None:
        self._fill(self._start_values())
        self._changed()

    def _changed(self, _: object = None) -> None:
        if self._paused:
            return
        if self._store:
            boxes, uploads = self._setup()
            try:
                self._store.save(boxes, uploads)
                kept = f"Your setup is kept in the folder {self._store.path.parent.name}."
                self._keeping.value = message_bar(kept * bool(boxes), problem=False)
            except OSError as error:
                self._keeping.value = message_bar(f"Your setup could not be kept: {error}")
        self._refresh()

    def _result_of(self, source: "Form") -> Mapping[str, Any]:
        if not source._latest.results:
            raise ValueError(f"this form needs the results of the form for {source._name}")
        return source._latest.results

    def _calculate(self, understood: list[str]) -> None:
        arguments: dict[str, Any] = {}
        for name, row in self._files.items():
            arguments[name], notes = row.read()
            understood += ["This is the bundled example."] * row.is_example + notes
        arguments |= {name: self._result_of(source) for name, source in self._sources.items()}
        for name, value in self._box_values().items():
            arguments[name] = value
            if isinstance(value, Link):
                arguments[name] = self._result_of(value.form).get(value.key)
                if arguments[name] is None:
                    raise ValueError(f"the form for {value.form._name} gives no {value.key}")
        for source in self._used_sources():
            understood += [f"Follows the form for {r.describe()}" for r in source._files.values()]
        self.results = self._function(**arguments)
        studies = dict.fromkeys(x for x in self.results.values() if isinstance(x, Study))
        understood += [decision for study in studies for decision in study.decisions]
        origins = self._origins()
        if not all(is_example for _, is_example in origins):
            if examples := [label for label, is_example in origins if is_example]:
                warn(f"this result mixes your data with the example for: {', '.join(examples)}")
            if kept := self._untouched_numbers(self.results.get(_UNUSED, ())):
                understood.append(f"Still as for the example: {'; '.join(kept)}.")

    def _refresh(self, _: object = None) -> Exception | None:
        self._say_working()
        understood: list[str] = []
        failure = None
        before = reporter.set(self._say_working)
        with recorded_warnings() as caught, redirect_stdout(StringIO()) as printed:
            try:
                self._calculate(understood)
                self._draw()
            except Exception as error:  # A callback's exception would vanish into the log.
                # Old results must not stand beside the name of a new file.
                self.results, failure = {}, error
                self._draw()
        reporter.reset(before)
        # What was doubtful in a source's results is doubtful in ours.
        notes = [source.message for source in self._used_sources() if source.results]
        notes += warning_lines(caught)
        if failure:
            kind = (
                "" if isinstance(failure, ValueError | OSError) else f"{type(failure).__name__}: "
            )
            notes.append(f"No result: {kind}{failure}")
        found = printed.getvalue().strip()
        self.report = "\n".join([*understood, found]).strip()
        self.message = "\n".join(filter(None, notes))
        self._text.value = (
            message_bar("\n".join(understood), problem=False)
            + message_bar(self.message)
            + findings(found)
        )
        self._export.disabled = not self.results
        self._status.value = ""
        self._still.renew()
        self._refresh_followers()
        return failure

    def _say_working(self, progress: str = "") -> None:
        self._status.value = paragraph(f"Working… {progress}")

    def _refresh_followers(self) -> None:
        for follower in self._followers.values():
            if self in follower._used_sources():
                follower._refresh()

    def _draw(self) -> None:
        figures = [result for result in self.results.values() if isinstance(result, Figure)]
        self._image.value = stacked([picture_bytes(figure, page=SCREEN) for figure in figures])
        self._image.layout.display = None if figures else "none"
        for name, (_, box) in self._settings.items():
            if isinstance(box, widgets.Text):
                box.style.text_color = "#999" if name in self.results.get(_UNUSED, ()) else None
        self._tables.value = "".join(
            folding_table(name, result)
            for name, result in self.results.items()
            if isinstance(result, pd.DataFrame)
        )

    def _exported(self) -> str:
        folder = self.export(formats=self._formats.value)
        files = ", ".join(sorted(file.name for file in folder.iterdir()))
        return f"Exported to {folder.as_posix()} in {Path.cwd()}: {files}"

    def _act(self, action: Callable[[], str], failed: str) -> None:
        try:
            self._status.value = paragraph(action())
        except Exception as error:
            self._status.value = message_bar(f"{failed}: {error}")

    def _view(self) -> View:
        inputs = self._describe_inputs()
        words = "\n\n".join(filter(None, [inputs, self.report, self.message]))
        above = paragraph(inputs) + self._text.value
        return View(bytes(self._image.value), above, self._tables.value, words)

    def _ipython_display_(self) -> None:
        self._still.show()
