"""How forms pass results on, and keep what a user has entered."""

import json

import pytest
from peak_form import EXAMPLE, make_form, type_in, upload

import fatiguekit as fk
from fatiguekit.display.widgets import form as form_module
from fatiguekit.display.widgets import setup_store

MINE = "stress [MPa]\n1\n7\n2\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run_cell(monkeypatch):
    """As when a person runs a cell of mine.ipynb in Jupyter."""
    monkeypatch.setenv("JPY_SESSION_NAME", "course/mine.ipynb")
    monkeypatch.setattr(form_module, "_made_by_cell", {})
    counts = iter(range(99))

    def run(cell):
        running = cell, next(counts)
        for module in (form_module, setup_store):
            monkeypatch.setattr(module, "running_cell", lambda: running)

    return run


def double(first):
    return {"double": 2 * first["peak"]}


def test_a_linked_result_counts_only_while_it_is_chosen():
    def show(value=5):
        return {"value": value}

    source = make_form()
    options = {"five": 5, "peak": source.link("peak"), "lost": source.link("valley")}
    form = fk.Form(show, value=fk.Choice("Value", options))
    upload(source, "")
    assert (form.results["value"], form.message) == (5, "")
    upload(source, MINE)
    form.set(value="peak")
    type_in(source, "scale", "3")
    assert form.results["value"] == 21 and "mine.csv (uploaded)" in form.report
    with pytest.raises(ValueError, match="gives no valley"):
        form.set(value="lost")


def test_after_a_cell_is_run_again_the_forms_below_follow_its_new_form(run_cell):
    run_cell("above")
    old = make_form()
    run_cell("below")
    follower = fk.Form(double, first=old)
    run_cell("another")
    upload(make_form(), MINE)
    assert follower.results["double"] == 2 * old.results["peak"]
    run_cell("above")
    upload(make_form(), MINE)
    type_in(old, "scale", "3")
    assert follower.results["double"] == 14


def test_a_setup_comes_back_with_its_upload_and_reset_removes_it(run_cell, tmp_path):
    run_cell("form")
    form = make_form().remember()
    form.set(scale=1)
    assert not list(tmp_path.iterdir())
    upload(form, "front,rear\n5,1\n2,6\n4,3\n", name="../мой.csv")
    form._files["history"].options.value = 'column="rear"'
    type_in(form, "scale", "2,5")
    type_in(form, "sign", -1)
    run_cell("form")
    again = make_form().remember()
    assert again.results["peak"] == -15 and again.report == form.report
    assert [path.name for path in tmp_path.iterdir()] == ["mine.setup"]
    again._reset(None)
    assert again._is_untouched() and again.results and not list(tmp_path.iterdir())


def test_a_setup_of_format_1_opens(run_cell, tmp_path):
    (folder := tmp_path / "mine.setup").mkdir()
    boxes = {"scale": "2", "sign": "minus", "history": ["a.csv", ""]}
    (folder / "peak.json").write_text(json.dumps({"format": 1, "boxes": boxes}))
    (folder / "peak.history.upload").write_text(MINE)
    run_cell("form")
    assert make_form().remember().results["peak"] == -14


@pytest.mark.parametrize(
    "text", ["{", "[]", '{"format": 2, "boxes": {}}', '{"format": 1, "boxes": {"size": "1"}}']
)
def test_a_setup_that_cannot_be_used_is_left_whole(run_cell, tmp_path, text):
    (tmp_path / "mine.setup").mkdir()
    (kept := tmp_path / "mine.setup" / "peak.json").write_text(text)
    run_cell("form")
    form = make_form().remember()
    type_in(form, "scale", "2")
    assert "cannot be used" in form._keeping.value and kept.read_text() == text


def test_a_program_keeps_nothing(tmp_path):
    type_in(make_form().remember(), "scale", "2")
    assert not list(tmp_path.iterdir())


def test_reader_options_stay_with_their_file(tmp_path):
    form = make_form()
    options = form._files["history"].options
    upload(form, "stress\n1\n7\n2\n", name="first.csv")
    options.value = 'units={"history": "ksi"}'
    upload(form, "stress\n1\n10\n2\n", name="first.csv")
    assert form.results["peak"] == pytest.approx(68.9476)
    upload(form, MINE, name="second.csv")
    assert (form.results["peak"], options.value) == (7, "")
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text(MINE)
    form.set(history=("a.csv", 'units={"history": "ksi"}'))
    form.set(history="b.csv")
    assert "were given for a.csv, and still apply" in form.message


def test_any_mix_of_a_users_data_and_an_example_is_named():
    def share(source, history, unused=""):
        return {"share": history.max() / source["peak"], "unused inputs": [unused]}

    source = make_form()
    history, unused = fk.Upload("Other", fk.read_history, EXAMPLE), fk.Choice("", ["", "history"])
    form = fk.Form(share, source=source, history=history, unused=unused)
    assert not form.message
    upload(source, MINE)
    assert form.message.endswith("mixes your data with the example for: Other")
    form.set(unused="history")
    assert not form.message
    form.set(unused="")
    upload(form, MINE)
    assert not form.message
    source._files["history"].back.click()
    assert form.message.endswith("mixes your data with the example for: History")


def test_a_number_with_a_comma_is_told_how_to_be_typed():
    form = make_form()
    type_in(form, "scale", "950,208")
    assert form.message.endswith("type 950208, or 950.208 if it has decimals")


def test_a_button_says_what_it_wrote_or_why_not(tmp_path):
    form = make_form().add_button("Write", lambda results: tmp_path / f"{results['peak']:g}.txt")
    upload(form, MINE)
    form._actions.children[-1].click()
    assert "7.txt" in form._status.value
    upload(form, "")
    form._actions.children[-1].click()
    assert "Not written: the form has no result" in form._status.value


def pick(form, option, key, text):
    menu = form._files["history"].picker.menus[option, key]
    menu.label = text


def test_a_refused_file_is_mended_from_lists_beside_its_preview():
    form = make_form()
    picker = form._files["history"].picker
    assert picker.widget.selected_index is None
    upload(form, "<b>front,rear\n5,1\n2,6\n4,3\n")
    assert not form.results and picker.widget.selected_index == 0
    assert "0: &lt;b&gt;front" in picker._preview.value and ">6</td>" in picker._preview.value
    pick(form, "columns", "history", "1: rear")
    assert form.results["peak"] == 6
    pick(form, "units", "history", "ksi")
    assert form.results["peak"] == pytest.approx(6 * 6.894757)
    pick(form, "columns", "time", "the file has none")
    pick(form, "units", "history", "automatic")
    assert form._files["history"].options.value == "columns={'history': 1, 'time': None}"


@pytest.mark.parametrize(
    ("reader", "name"),
    [
        (fk.read_sn_tests, "sn_tests"),
        (fk.read_strain_tests, "strain_tests"),
        (fk.read_block_tests, "block_tests"),
        (fk.read_strain_path, "strain_path"),
        (fk.read_hold_tests, "hold_tests"),
        (fk.read_loops, "hot_loops"),
        (fk.read_relaxation, "hot_relaxation"),
        (fk.read_stress_field, "plate_with_hole"),
    ],
)
def test_each_reader_takes_every_unit_that_its_lists_offer(reader, name):
    form = fk.Form(lambda file: {"file": 1}, file=fk.Upload("", reader, f"examples/{name}.csv"))
    row = form._files["file"]
    units = [(key, m.options) for (option, key), m in row.picker.menus.items() if option == "units"]
    assert units
    for key, choices in units:
        for unit, _ in choices[1:]:
            row.options.value = f"units={{{key!r}: {unit!r}}}"
            assert form.results or "its steps add up to" in form.message  # The unit was taken.
