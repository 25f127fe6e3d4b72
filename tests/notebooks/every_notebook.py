"""The tests that each notebook's own test file inherits.

That file names its notebook as NOTEBOOK, and gets one run of it as the fixture `run`. A paper's
file also gives CHANGED, a list of other inputs to run on, and IMPOSSIBLE, a list of refused ones.
"""

import contextlib
import io
import re
import symtable
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from by_hand import disagreements, random_inputs, run_without_drawing
from experiments import experiment_faults, prompts_of
from harness import AS_IN_CODE, cells_of, exercises_of, parameters_of, pixels, run_cells, sweep
from quoted import unchecked_numbers

from fatiguekit.commands.audience import is_folded, tags
from fatiguekit.commands.catalogue import NOTEBOOKS, find_notebook, short_name
from fatiguekit.display.figures import style
from fatiguekit.display.figures.folder import CSV_DIGITS
from fatiguekit.display.figures.lettering import collisions
from fatiguekit.display.figures.page import Page
from fatiguekit.display.figures.sheet import SCREEN, picture_bytes
from fatiguekit.io.export import csv_bytes

FIGURES = NOTEBOOKS.parent / "figures"
TOLERANCE = 1e-3  # Of a series' largest value, or of each value on a scale of many decades.
JOURNAL_PAGE = 9.5  # inches high
WINDOW = 9.5, 5.4  # Inches of a figure that a laptop's JupyterLab shows at once.


def said_by(code, names):
    with contextlib.redirect_stdout(io.StringIO()) as said:
        exec(code, names)
    return said.getvalue().rstrip().rpartition("\n")[2]


class EveryNotebook:
    def test_it_runs_without_a_warning(self, run):
        assert run.warnings == []

    def test_every_control_works_at_both_ends_and_changes_something(self, run):
        assert [fault for explorer in run.explorers for fault in sweep(explorer)] == []

    def test_each_experiment_is_named_in_its_prompt_and_reads_as_the_text_says(self, run, notebook):
        faults = []
        for explorer, (prompt, remark) in zip(run.explorers, prompts_of(notebook), strict=True):
            faults += experiment_faults(explorer, prompt, remark)
        assert not faults, faults

    def test_each_number_of_the_text_is_checked_somewhere(self, notebook, request):
        assert unchecked_numbers(notebook, request.path.read_text("utf-8")) == []

    def test_the_stored_read_outs_are_those_of_a_run(self, run, notebook):
        """nbval cannot compare a widget with its stored copy."""
        cells = [cell for cell in cells_of(notebook) if ".explore(" in cell.source]
        stored = [cell.outputs[0].data["text/plain"] for cell in cells]
        assert stored == [explorer.readout for explorer in run.explorers]

    def test_nothing_is_printed_in_a_programmers_notation(self, run):
        printed = [line for line in run.printed.splitlines() if not line.startswith(("{", "<"))]
        assert [line for line in printed if AS_IN_CODE.search(line)] == []

    @pytest.mark.parametrize("width", ["screen", "slide", 90, 190])
    def test_no_picture_has_ink_at_its_edge_or_text_without_room(self, run, width, monkeypatch):
        """90 mm is also the layout for a phone."""
        if width == "slide":
            monkeypatch.setattr(
                style, "_CHECKED_STYLE", style._CHECKED_STYLE | style._LARGE_LETTERS
            )
        page, faults = {"screen": Page(), "slide": SCREEN}.get(width) or Page(width), []
        views = {each._name: (each.sheet, each.values) for each in run.explorers}
        for name, (sheet, values) in (run.sheets | views).items():
            figure, _ = sheet.build(values, page)
            ink = pixels(picture_bytes(figure, "png", page)).min(axis=2) < 200
            if ink[[0, -1]].any() or ink[:, [0, -1]].any():
                faults.append(f"{name} has ink at its edge")
            with page.styled():
                faults += [f"{name}: {fault}" for fault in collisions(figure)]
            if re.fullmatch(r"fig\d+", name) and figure.get_figheight() > JOURNAL_PAGE:
                faults.append(f"{name} is {figure.get_figheight():.1f} inches high")
        assert not faults, faults

    def test_running_and_moving_sliders_writes_no_file(self, run, folder):
        assert list(folder.iterdir()) == []

    def test_every_figure_fits_a_laptops_window(self, run):
        sizes = {name: figure.get_size_inches() for name, (figure, _) in run.figures.items()}
        assert [name for name, size in sizes.items() if (size > WINDOW).any()] == []

    def test_no_cell_asserts_and_each_folded_one_has_a_title(self, notebook):
        code = [cell for cell in cells_of(notebook) if cell.cell_type == "code"]
        assert [c.source for c in code if re.search(r"^\s*assert\b", c.source, re.M)] == []
        assert [c.source for c in code if is_folded(c) and not c.source.startswith("# ")] == []

    def test_nbval_compares_every_cell_that_shows_more_than_a_widget(self, notebook):
        shown = [cell for cell in cells_of(notebook) if cell.get("outputs")]
        plain = [cell for cell in shown if not re.search(r"\.explore\(|fk\.Form\(", cell.source)]
        assert [cell.source for cell in plain if "nbval-check-output" not in tags(cell)] == []


class EveryLesson(EveryNotebook):
    def test_each_exercise_waits_for_an_answer_and_accepts_its_solution(self, run, notebook):
        for cell, check, solution in exercises_of(notebook):
            assert re.fullmatch(r"exercise_\d+\.check\(\w+\)  # NameError\? .*", check)
            assert said_by(cell, dict(vars(run.names))).startswith("Not answered yet")
            assert said_by(f"{solution}\n{check}", dict(vars(run.names))) == "Correct."

    def test_no_other_cell_needs_one_that_a_handout_leaves_out(self, notebook):
        made, used = {True: set(), False: set()}, set()
        for cell in cells_of(notebook):
            is_solution = "solution" in tags(cell)
            assert is_solution == bool(re.search("Worked solution|fk.Exercise", cell.source))
            if cell.cell_type == "code" and "exercise" not in tags(cell):
                names = symtable.symtable(cell.source, "cell", "exec").get_symbols()
                made[is_solution] |= {s.get_name() for s in names if s.is_local()}
                if not is_solution:
                    used |= {s.get_name() for s in names if s.is_referenced()}
        assert (made[True] - made[False]) & used == set()

    def test_hand_and_package_agree_on_random_inputs(self, run, notebook):
        if not any("parameters" in tags(cell) for cell in cells_of(notebook)):
            pytest.skip("its inputs are in forms")
        runs = (run_without_drawing(notebook, random_inputs(notebook, seed)) for seed in range(99))
        accepted = [run, *islice(filter(None, runs), 3)]
        assert len(accepted) == 4
        assert [line for each in accepted for line in disagreements(each.printed)] == []

    def test_one_exercise_at_least_asks_for_a_function(self, notebook):
        assert any("def " in cell for cell, _, _ in exercises_of(notebook))


class EveryPaper(EveryLesson):
    def test_stored_figures_match_the_code(self, run, notebook):
        """If a change is meant, `make figures` brings figures/ up to date."""
        stored = FIGURES / short_name(find_notebook(notebook))
        tables = {name: table for name, (_, table) in run.figures.items() if table is not None}
        assert {path.stem for path in stored.glob("*.png")} == set(run.figures)
        assert {path.stem for path in stored.glob("*.csv")} == set(tables)
        stale = [
            name
            for name, table in tables.items()
            if not same_numbers(
                pd.read_csv(stored / f"{name}.csv"),
                pd.read_csv(io.BytesIO(csv_bytes(table, CSV_DIGITS))),
            )
        ]
        assert stale == []

    def test_it_follows_changed_inputs_but_for_the_papers_own_table(self, run, notebook, changed):
        other = run_cells(notebook, **changed)
        assert other.figures.keys() == run.figures.keys()
        assert len(other.explorers) == len(run.explorers)
        assert other.explorers[0].readout != run.explorers[0].readout
        assert any(
            table is not None and not table.equals(other.figures[name][1])
            for name, (_, table) in run.figures.items()
        )
        (table,) = re.findall(r"'text/plain': .Quantity \| Printed.*", run.printed)
        assert table in other.printed

    def test_an_impossible_input_gets_a_sentence(self, folder, notebook, impossible):
        assert impossible.keys() <= parameters_of(notebook).keys()
        with pytest.raises(ValueError, match="|".join(impossible)) as caught:
            run_cells(notebook, **impossible)
        assert caught.value._render_traceback_()[0] == str(caught.value)


def same_numbers(stored, fresh):
    numeric = stored.select_dtypes("number").columns
    if stored.shape != fresh.shape or not stored.drop(columns=numeric).equals(
        fresh.drop(columns=numeric, errors="ignore")
    ):
        return False
    keys = [name for name in ("panel", "series") if name in stored]
    for _, rows in stored.groupby(keys or (lambda row: 0)):
        for name in numeric:
            old, new = rows[name].to_numpy(float), fresh.loc[rows.index, name].to_numpy(float)
            finite = old[np.isfinite(old)]
            # Lives span decades and never fall under 1; other numbers may pass through zero.
            floor = 0 if (finite >= 1).all() else TOLERANCE * np.abs(finite).max()
            if not np.allclose(new, old, rtol=TOLERANCE, atol=floor, equal_nan=True):
                return False
    return True
