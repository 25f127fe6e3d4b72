"""Handing exercises out without their solutions, and marking what comes back."""

import io

import nbformat
import pandas as pd
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fatiguekit.cli import main


def test_the_courses_handout_has_no_solution_and_overwrites_nothing(tmp_path, capsys):
    assert main(["handout", "--out", str(tmp_path)]) == 0
    texts = {path: path.read_text("utf-8") for path in tmp_path.glob("*.ipynb")}
    assert len(texts) == 9 and (tmp_path / "data" / "tsybanov" / "table1.csv").is_file()
    for words in ("Worked solution", "fk.Exercise(", ".check("):
        assert [path.name for path, text in texts.items() if words in text] == []
    assert sum("answer = None" in text for text in texts.values()) == 8
    assert main(["handout", "04", "--out", str(tmp_path)]) == 1
    assert "exists" in capsys.readouterr().err


def test_each_answer_of_each_student_gets_its_mark(tmp_path, capsys):
    expected = "import fatiguekit as fk\nfirst, second = fk.Exercise(6), fk.Exercise(1.5)"
    cells = [
        new_code_cell("side = 3"),
        new_code_cell(expected, metadata={"tags": ["solution"]}),
        new_code_cell("answer = None\nfirst.check(answer)", metadata={"tags": ["exercise"]}),
        new_markdown_cell("It is 6.", metadata={"tags": ["solution"]}),
        new_code_cell("answer = None\nsecond.check(answer)", metadata={"tags": ["exercise"]}),
    ]
    nbformat.write(new_notebook(cells=cells), original := tmp_path / "lesson.ipynb")
    assert main(["handout", str(original), "--out", str(tmp_path / "out")]) == 0
    work = {
        "a": ["side = 2; answer = 6", "answer = 1 / 0"],
        "b": ["answer = 2 * side", "answer = 3"],
    }
    for name, answers in work.items():
        copy = nbformat.read(tmp_path / "out" / "lesson.ipynb", 4)
        for cell, answer in zip(copy.cells[1:], answers, strict=True):
            cell.source = answer
        nbformat.write(copy, tmp_path / f"{name}.ipynb")
    capsys.readouterr()
    assert main(["mark", str(original), *(str(tmp_path / f"{name}.ipynb") for name in work)]) == 0
    marks = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert marks["correct"].tolist() == [True, False, True, False]
    assert "ZeroDivisionError" in marks["message"][1] and "twice" in marks["message"][3]
