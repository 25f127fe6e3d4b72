import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import nbformat
import pandas as pd
import pytest

from fatiguekit.cli import main
from fatiguekit.commands.catalogue import NOTEBOOKS, find_notebook
from fatiguekit.commands.serving import lay_out

DRAW = """
import fatiguekit as fk
line = fk.drawing()(lambda ax, top=2: ax.plot([0, 1], [0, top], label="line") and None)
line.show("fig01", "computed", "A line.", values={"top": %d})
line.show("fig02", "schematic", "A sketch.")
"""


def write_notebook(path, *sources):
    nbformat.write(nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)]), path)
    return str(path)


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*.*")}


def test_figures_repeat_exactly_and_survive_a_failing_cell(tmp_path, capsys):
    out = tmp_path / "мої рисунки"
    notebook = write_notebook(tmp_path / "09_mine.ipynb", DRAW % 2)
    command = ["figures", notebook, "--out", str(out), "--format", "png", "svg", "pdf"]
    stored = contents(tmp_path)
    assert main(command) == 0
    assert "[1/1] 09_mine.ipynb" in capsys.readouterr().out
    assert contents(tmp_path).items() >= stored.items()
    first = contents(out)
    pictures = {f"mine/fig0{n}.{kind}" for n in (1, 2) for kind in ("png", "svg", "pdf")}
    assert set(first) == pictures | {"mine/fig01.csv", "mine/versions.txt"}
    assert main(command) == 0
    assert contents(out) == first

    write_notebook(notebook, DRAW % 3, "life = 1 / 0")
    assert main(command) == 1
    assert "09_mine.ipynb, cell 2 (life = 1 / 0): ZeroDivisionError" in capsys.readouterr().err
    assert contents(out) == first


def test_no_figure_is_written_over_another(tmp_path, capsys):
    out, again = tmp_path / "out", 'line.show("Fig01", "computed", "Again.", values={"top": 9})'
    first = write_notebook(tmp_path / "1_steel_A.ipynb", DRAW % 2)
    second = write_notebook(tmp_path / "2_steel_B.ipynb", DRAW % 3, again)
    expected = {"steel/fig01.csv": 2, "2_steel_B/fig01.csv": 3, "2_steel_B/Fig01-2.csv": 9}
    for notebooks in ([first, second], [second]):
        assert main(["figures", *notebooks, "--out", str(out)]) == 0
        assert {name: pd.read_csv(out / name)["y"].max() for name in expected} == expected
    assert "an earlier figure is named Fig01 too" in capsys.readouterr().err


def test_bad_arguments_get_one_clear_line(tmp_path, capsys):
    file = tmp_path / "broken.ipynb"
    file.write_text("not a notebook")
    for arguments, message in [
        (["figures", "miner"], "there is no notebook 'miner'; give one of shukaev"),
        (["figures", "--out", str(file)], "it must be a folder"),
        (["figures", str(file), "--out", str(tmp_path)], "broken.ipynb cannot be read"),
        (["lab", str(file)], "it must be a folder"),
        (["lecture", "99"], "there is no notebook '99'"),
    ]:
        assert main(arguments) == 1
        assert message in capsys.readouterr().err


@pytest.mark.parametrize("name", ["1", "01", "Shukaev", "01_shukaev_multiaxial_blocks"])
def test_a_notebook_is_found_by_number_or_author(name):
    assert find_notebook(name).name == "01_shukaev_multiaxial_blocks.ipynb"


def test_laying_out_keeps_a_students_edits_and_restores_what_is_missing(tmp_path):
    folder = tmp_path / "курс з втоми"
    lay_out(folder)
    assert {p.name for p in folder.glob("*.ipynb")} == {p.name for p in NOTEBOOKS.glob("0*.ipynb")}
    edited, deleted = folder / find_notebook("01").name, folder / "data/shukaev/table1.csv"
    edited.write_text("my answers")
    deleted.unlink()
    assert lay_out(folder) == [deleted]
    assert edited.read_text() == "my answers"


def start(*arguments, **options):
    command = [sys.executable, "-m", "fatiguekit", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_ends_figures_quietly_and_leaves_nothing(tmp_path):
    wait = "import pathlib, time; pathlib.Path('running').touch(); time.sleep(600)"
    notebook = write_notebook(tmp_path / "slow.ipynb", wait)
    # A test run in the background may have inherited a deaf ear for Ctrl-C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = start("figures", notebook, "--out", tmp_path / "out", preexec_fn=listen)
    while not (tmp_path / "running").exists() and process.poll() is None:
        time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=120)[1] == b""
    assert process.returncode == 130 and list((tmp_path / "out").iterdir()) == []


def test_a_cyrillic_folder_prints_on_a_western_console_and_has_usual_permissions(tmp_path):
    notebook, out = write_notebook(tmp_path / "mine.ipynb", DRAW % 2), tmp_path / "рисунки"
    console = os.environ | {"PYTHONIOENCODING": "cp1252"}
    process = start("figures", notebook, "--out", out, env=console)
    assert b"2 figures in" in process.communicate()[0] and process.returncode == 0
    assert (out / "mine" / "fig01.png").stat().st_mode == Path(notebook).stat().st_mode


def test_copy_only_lays_the_course_out_and_returns(tmp_path):
    assert main(["lab", "--copy-only", str(tmp_path)]) == 0
    assert (tmp_path / "00_start_here.ipynb").is_file() and (tmp_path / "data/shukaev").is_dir()
