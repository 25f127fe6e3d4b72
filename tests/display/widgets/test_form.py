"""Forms and their uploads, driven through the widgets as a browser drives them."""

import warnings
from contextlib import suppress

import pandas as pd
import pytest
from peak_form import EXAMPLE, make_form, peak, type_in, upload

import fatiguekit as fk
from fatiguekit.display.widgets.upload import parse_options


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_starts_on_the_example_says_so_and_writes_nothing(tmp_path):
    form = make_form()
    assert form.results["peak"] == pd.read_csv(fk.data_path(EXAMPLE), skiprows=1).iloc[:, 1].max()
    assert form.report.startswith("This is the bundled example.\nload_history.csv: 3000 samples")
    assert not list(tmp_path.iterdir())


def test_the_latest_of_upload_path_and_example_is_used(tmp_path):
    form = make_form()
    row, first = form._files["history"], form.results["peak"]
    (tmp_path / "on disk.csv").write_text("stress [MPa]\n1\n9\n2\n")
    upload(form, "stress [MPa]\n1\n7\n2\n")
    assert (form.results["peak"], form.report[:19]) == (7, "mine.csv: 3 samples")
    row.path.value = '"on disk.csv"'
    assert form.results["peak"] == 9
    upload(form, "stress [MPa]\n1\n8\n2\n")
    assert (form.results["peak"], row.path.value) == (8, "")
    row.back.click()
    assert form.results["peak"] == first


def test_a_file_is_read_once_and_again_when_it_changes_on_disk(tmp_path):
    calls = []

    def reader(file, **options):
        calls.append(file)
        warnings.warn("a doubt", stacklevel=1)
        return fk.read_history(file, **options)

    (tmp_path / "a.csv").write_text("stress [MPa]\n1\n9\n2\n")
    form = make_form(reader, path="a.csv")
    type_in(form, "scale", "2")
    assert (form.results["peak"], len(calls), form.message) == (18, 1, "Warning: a doubt")
    (tmp_path / "a.csv").write_text("stress [MPa]\n1\n50\n2\n")
    form.set()
    assert form.results["peak"] == 100


def test_a_faulty_file_leaves_no_old_result_and_its_option_mends_it():
    form = make_form()
    upload(form, "front,rear\n5,1\n2,6\n4,3\n")
    assert form.message.startswith("No result: mine.csv: ") and "column=" in form.message
    assert not (form.results or form._image.value or form._tables.value or form.report)
    assert form._export.disabled
    form._files["history"].options.value = 'column="rear"'
    assert (form.results["peak"], form.message, form._export.disabled) == (6, "", False)


@pytest.mark.parametrize(("path", "words"), [("no.csv", "does not exist"), (".", "is a folder")])
def test_a_wrong_path_in_the_cell_shows_in_place_and_does_not_stop_the_notebook(path, words):
    assert words in make_form(path=path).message


def test_a_fault_on_the_example_stops_the_cell():
    with pytest.raises(TypeError, match="no option 'colour'"):
        make_form(options="colour=1")


@pytest.mark.parametrize(
    ("text", "number"),
    [("2e3", 2000), (" 1 000 ", 1000), ("−0.5", -0.5), ("220,5", 220.5), ("0,125", 0.125)],
)
def test_typed_numbers(text, number):
    form = make_form()
    upload(form, "stress [MPa]\n0\n1\n0\n")
    type_in(form, "scale", text)
    assert form.results["peak"] == number


@pytest.mark.parametrize(
    "text", ["", "1,000", "2,000,000", "1,2,3", "1.000,5", "nan", "inf", "two"]
)
def test_what_is_not_clearly_a_number_is_refused(text):
    form = make_form()
    type_in(form, "scale", text)
    assert form.message.startswith(f"No result: Scale is {text!r}")


def test_a_users_file_brings_a_reminder_of_the_boxes_left_as_for_the_example():
    form = make_form()
    assert "Still as" not in form.report
    upload(form, "stress [MPa]\n0\n1\n0\n")
    assert "Still as for the example: Scale 1." in form.report
    type_in(form, "scale", "2")
    assert "Still as" not in form.report


def test_set_runs_with_all_its_values_and_raises_a_failure(tmp_path):
    (tmp_path / "a.csv").write_text("stress [MPa]\n1\n9\n2\n")
    form = make_form()
    form.set(history=tmp_path / "a.csv", scale=-2.0, sign=-1, cap=10)
    assert (form.results["peak"], form.message) == (18, "Warning: above the cap")
    for values, words in [
        ({"history": "no.csv"}, "does not exist"),
        ({"size": 1}, "input is 'size'"),
        ({"sign": 0}, "sign is 0"),
    ]:
        with pytest.raises(ValueError, match=words):
            form.set(**values)


def test_a_follower_takes_its_sources_results_warnings_and_failures():
    def double(first):
        return {"double": 2 * first["peak"]}

    source = make_form()
    follower = fk.Form(double, first=source)
    upload(source, "stress [MPa]\n1\n7\n2\n")
    type_in(source, "cap", "5")
    assert (follower.results["double"], follower.message) == (14, "Warning: above the cap")
    assert "mine.csv (uploaded)" in follower.report
    upload(source, "")
    assert not follower.results and "needs the results of the form for peak" in follower.message


def test_each_export_makes_a_new_folder_with_the_inputs_on_record(tmp_path):
    form = make_form()
    upload(form, "stress [MPa]\n1\n7\n2\n")
    form._export.click()
    type_in(form, "scale", "3")
    form._export.click()
    folders = sorted((tmp_path / "results").iterdir())
    assert [(f / "peak.csv").read_text() for f in folders] == ["peak\n7\n", "peak\n21\n"]
    assert sorted(f.name for f in folders[1].iterdir()) == ["peak.csv", "peak.png", "report.txt"]
    report = (folders[1] / "report.txt").read_text("utf-8")
    assert report.startswith("History: mine.csv (uploaded)\nScale: 3\nCap, MPa: none\nSign: plus\n")
    assert "results/peak_2" in form._status.value


def test_a_failed_export_says_why_and_leaves_nothing(tmp_path):
    def fail(path):
        raise OSError("the disk is full")

    form = fk.Form(lambda: {"a.csv": pd.DataFrame({"a": [1]}), "b.vtu": fail})
    form._export.click()
    assert "Not exported: the disk is full" in form._status.value
    assert not list((tmp_path / "results").iterdir())


def test_a_users_words_stay_text():
    def names(history):
        return {"names.csv": pd.DataFrame({"<i>": ["<b>$x$"]})}

    form = fk.Form(names, history=fk.Upload("History", fk.read_history, EXAMPLE))
    upload(form, "<u>stress [MPa]\n1\n7\n2\n", name="<s>.csv")
    page = form._text.value + form._tables.value
    assert all(f"&lt;{tag}&gt;" in page for tag in "ibus")
    assert page.count("<div") == page.count("mathjax_ignore")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"size": fk.Number("Size")}, "input is 'size'"), ({"history": "a.csv"}, "must be an Upload")],
)
def test_wrong_inputs_are_refused(inputs, words):
    with pytest.raises(ValueError, match=words):
        fk.Form(peak, **inputs)


def test_options_are_read_as_the_messages_print_them():
    text = 'units={"stress": "Pa"}, skip_rows=[3], header=None, runout_at=1e7,'
    expected = {"units": {"stress": "Pa"}, "skip_rows": [3], "header": None, "runout_at": 1e7}
    assert parse_options(text) == expected
    assert parse_options(" ") == {}


@pytest.mark.parametrize(
    "text", ["Pa", "sheet=Two", "a=1, a=2", "a=len('x')", "a=1)(b=2", "**{}", "report=None", "a={"]
)
def test_options_that_are_not_plain_values_are_refused(text):
    with pytest.raises(ValueError, match="must be name=value"):
        parse_options(text)


def test_in_a_lecture_a_path_stays_inside_the_course_folder(tmp_path, monkeypatch):
    course = tmp_path.resolve() / "course"
    course.mkdir()
    for folder in (tmp_path, course):
        (folder / "a.csv").write_text("stress [MPa]\n1\n9\n2\n")
    outsiders = ["../a.csv", "../missing.csv", tmp_path / "a.csv"]
    with suppress(OSError):  # Windows allows links only in developer mode.
        (course / "link.csv").symlink_to(tmp_path / "a.csv")
        outsiders.append("link.csv")
    monkeypatch.chdir(course)
    monkeypatch.setenv("FATIGUEKIT_COURSE_FOLDER", str(course))
    form = make_form()
    for outside in outsiders:
        with pytest.raises(ValueError, match="must stay inside the course folder"):
            form.set(history=outside)
    for inside in ("a.csv", course / "a.csv"):
        form.set(history=inside)
        assert "Peak 9" in form.report


def test_code_can_give_reader_options_and_a_choice_by_its_text(tmp_path):
    (tmp_path / "two.csv").write_text("left,right\n1,7\n3,2\n2,5\n")
    form = make_form()
    form.set(history=("two.csv", 'column="right"'), sign="minus")
    assert form.results["peak"] == -7
    with pytest.raises(ValueError, match="history is a DataFrame; it must be a path"):
        form.set(history=pd.DataFrame())
