"""`fatiguekit site`: what its pages hold, and what it may do to a folder."""

import json
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import fatiguekit as fk
from fatiguekit.cli import main
from fatiguekit.commands.site.assets import Files
from fatiguekit.commands.site.formulas import draw_formulas
from fatiguekit.commands.site.phone import PhonePictures
from fatiguekit.commands.site.publishing import LIST, publish
from fatiguekit.display.widgets.stops import positions

EXPLORER = """# Drawing: a line
import fatiguekit as fk
gain = 10

@fk.drawing(size=(3, 2))
def line(ax, top=2, sign=1):
    if top == 4:
        raise ValueError("too </script> high")
    ax.plot([0, 1], [0, sign * top])
    ax.set(xlim=(0, 1), ylim=(-4, 4))
    return f"<b>{sign * top * gain}"

line.show("line", "computed", "A line.")
line.explore(top=fk.Slider("Top", 1, 4, 1), sign=fk.Choice("Sign", {"up": 1, "down": -1})).offer(
    {"<i>Both": {"top": 3, "sign": -1}}
)
"""
FORM = """
gain = 1000
import warnings; warnings.warn("Mind the gain.")
def double(number=21):
    print("Twice that is", 2 * number)
    return {"kept": 1}

fk.Form(double, number=fk.Number("Number"))
"""


def write(path, *cells):
    nbformat.write(new_notebook(cells=list(cells)), path)
    return str(path)


def contents(folder):
    files = filter(Path.is_file, folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    top = tmp_path_factory.mktemp("site")
    first = write(
        top / "first.ipynb",
        new_markdown_cell("# First\n\n## Part\n\n$x_a$ [on](друга%231.ipynb#End) [off](gone.md)"),
        new_markdown_cell("Type here.", metadata={"tags": ["hands-on"]}),
        new_code_cell(EXPLORER, metadata={"jupyter": {"source_hidden": True}}),
        new_code_cell(FORM),
    )
    second = write(top / "друга#1.ipynb", new_markdown_cell("# End"))
    before = contents(top)
    assert main(["site", first, second, "--out", str(top / "out")]) == 0
    assert contents(top).items() >= before.items()
    return top / "out", BeautifulSoup((top / "out/index.html").read_bytes(), "html.parser")


def test_each_control_is_recorded_with_the_other_at_its_start(site):
    out, page = site
    top, sign = json.loads(page.select_one(".explorer script").string)["controls"]
    assert (top["labels"], sign["labels"]) == (["1", "2", "3", "4"], ["up", "down"])
    assert [view["readout"] for view in top["views"]] == ["<b>10", "<b>20", "<b>30", ""]
    assert [view["readout"] for view in sign["views"]] == ["<b>20", "<b>-20"]
    assert "too </script> high" in top["views"][3]["message"]
    for size in ("wide", "narrow"):
        pictures = [(out / view[size]["src"]).read_bytes() for view in top["views"]]
        assert len(set(pictures)) == 3 and pictures[3] == pictures[2]
    assert page.select_one(".readout").text == "<b>20"
    (both,) = json.loads(page.select_one(".explorer script").string)["experiments"]
    assert (both["positions"], both["view"]["readout"]) == ([2, 1], "<b>-30")
    assert page.select_one(".experiments button").text == "<i>Both"
    assert "with the other controls at their start" in page.select_one(".explorer .note").text


def test_a_page_has_its_links_folds_formulas_and_a_forms_result(site):
    out, page = site
    links = {link.text: link["href"] for link in page.select("main a")}
    assert links == {"on": "%D0%B4%D1%80%D1%83%D0%B3%D0%B0%231.html#End"}
    assert (out / "друга#1.html").is_file() and page.select_one("#sections a")["href"] == "#Part"
    assert [fold.text for fold in page.select("details.code summary")] == ["Drawing: a line"]
    assert page.select_one("img.formula")["alt"] == "x_a"
    assert page.select_one("picture:has(source) img[alt='A line.']")
    form = page.select_one(".still").text
    assert "need Python" in form and "Twice that is 42" in form
    assert page.select_one(".output_stderr").text.strip().startswith("UserWarning: Mind the gain.")
    assert "Run All" not in page.text and "Type here" not in page.text
    assert all((out / tag["src"]).is_file() for tag in page.select("[src]"))


def test_a_failing_notebook_leaves_the_old_site_whole(site, tmp_path, capsys):
    out, before = site[0], contents(site[0])
    slow = write(tmp_path / "slow.ipynb", new_code_cell("import time; time.sleep(3600)"))
    bad = write(tmp_path / "first.ipynb", new_code_cell("1 / 0"))
    assert main(["site", bad, slow, "--out", str(out)]) == 1
    assert "first.ipynb, cell 1 (1 / 0): ZeroDivisionError" in capsys.readouterr().err
    assert contents(out) == before


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_ends_the_build_and_its_kernel_quietly(tmp_path):
    wait = "import os, time; open('pid', 'w').write(str(os.getpid())); time.sleep(3600)"
    notebook, pid = write(tmp_path / "slow.ipynb", new_code_cell(wait)), tmp_path / "pid"
    process = subprocess.Popen(
        [sys.executable, "-m", "fatiguekit", "site", notebook, "--out", tmp_path / "out"],
        stderr=subprocess.PIPE,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )
    while not (pid.exists() and pid.read_text()) and process.poll() is None:
        time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=120)[1] == b""
    assert process.returncode == 130 and not (tmp_path / "out").exists()
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


def test_what_is_in_the_way_is_named_before_any_notebook_runs(tmp_path, capsys):
    (tmp_path / "index.html").write_text("my home page")
    same_name = write(tmp_path / "00_start_here.ipynb")
    for arguments, message in [
        (["00", "--out", tmp_path], "holds index.html, which the site did not write"),
        (["00", "--out", tmp_path / "index.html"], "it must be a folder"),
        (["00", same_name, "--out", tmp_path / "new"], "two pages would be named"),
    ]:
        assert main(["site", *map(str, arguments)]) == 1
        said = capsys.readouterr()
        assert message in said.err and not said.out


OLD = {"index.html": b"old", "gone.html": b"old", "edited.html": b"old", "assets/a.svg": b"old"}
NEW = {"index.html": b"new", "assets/b.svg": b"new"}


def test_only_the_sites_own_files_are_replaced_or_removed(tmp_path):
    publish(OLD, tmp_path)
    mine = {"notes.html": b"mine", "assets/logo.png": b"mine", "edited.html": b"mine"}
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=r"holds edited\.html"):
        publish(OLD, tmp_path)
    publish(NEW, tmp_path)
    after = contents(tmp_path)
    del after[LIST]
    assert after == NEW | mine


def test_a_damaged_list_removes_nothing_outside_the_site(tmp_path):
    out = tmp_path / "out"
    publish(OLD, out)
    (tmp_path / "mine.html").write_bytes(b"old")
    (out / LIST).write_text((out / LIST).read_text().replace("gone.html", "../mine.html"))
    publish(NEW, out)
    assert (tmp_path / "mine.html").exists()
    (out / LIST).write_text("[]")
    with pytest.raises(ValueError, match="is not the list of a site's files"):
        publish(NEW, out)


@pytest.mark.parametrize("step", range(8))
def test_an_interruption_at_any_move_restores_the_old_site(tmp_path, monkeypatch, step):
    publish(OLD, tmp_path)
    before, steps, replace = contents(tmp_path), iter(range(99)), Path.replace

    def interrupted(source, target):
        replace(source, target)
        if next(steps) == step:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        publish(NEW, tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("slider", "start", "expected"),
    [
        (fk.Slider("", 1, 100, 1), 33, [1, 20, 33, 40, 60, 80, 100]),
        (fk.Slider("", 0.1, 0.4, 0.1), 0.3, [0.1, 0.2, 0.3, 0.4]),
        (fk.Slider("", 1, 1e4, 1, log=True), 50.0, [1, 10, 50, 100, 1000, 1e4]),
    ],
)
def test_a_slider_keeps_its_ends_its_start_and_round_steps(slider, start, expected):
    assert positions(slider, slider._widget("x", start), start, steps=5) == expected


def test_a_phones_picture_on_a_kept_frame_is_the_one_drawn_anew():
    @fk.drawing(panels=2, size=(9, 3))
    def lines(axes, top=1):
        for sign, ax in zip((1, -1), axes, strict=True):
            ax.fill_between([0, 1], [0, sign * top], label="area")
            ax.set(xlim=(0, 1), ylim=(-4, 4), xlabel="x")

    kept = PhonePictures(lines._sheet)
    first, moved = (np.asarray(kept.draw({"top": top}, frame="same")) for top in (1, 3))
    anew = np.asarray(PhonePictures(lines._sheet).draw({"top": 3}))
    assert anew.shape[0] > anew.shape[1], "the panels are stacked"
    assert np.mean(moved != anew) < 0.005 and np.mean(first != anew) > 0.05


def test_formulas_are_drawn_but_not_code_prices_or_a_users_text(capsys):
    page = BeautifulSoup(
        r"<p>$$a &lt; b, \qquad c \tag{4}$$</p><p>$5 or $6 &lt;b&gt;</p><code>$x$</code>"
        r'<div class="mathjax_ignore">$y$</div><p>$\left( z$</p>',
        "html.parser",
    )
    draw_formulas(page, files := Files())
    assert [picture["alt"] for picture in page.select("img")] == ["a < b,", "c"]
    assert page.text == r" (4)$5 or $6 <b>$x$$y$\left( z"
    assert len(files) == 2 and "cannot be drawn" in capsys.readouterr().err
