"""The notebooks as they are stored, which is what a static viewer shows."""

import re
import subprocess

import nbformat
import pytest

import fatiguekit as fk
from fatiguekit.commands.audience import for_audience
from fatiguekit.commands.catalogue import NOTEBOOKS, paper_notebooks, short_name
from fatiguekit.commands.lecture.slides import make_slides

ROOT = NOTEBOOKS.parent
EVERY = sorted(NOTEBOOKS.glob("[0-9]*.ipynb"))
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FIGURES_IN_PAPER = {"shukaev": 5, "zhernakov": 5, "poroshin": 10, "tsybanov": 1, "bagmutov": 3}


def stored(path):
    """The file as git has it, so that a reader's own run in JupyterLab fails no test."""
    try:
        return subprocess.check_output(["git", "show", f":./{path.name}"], cwd=path.parent).decode()
    except (OSError, subprocess.CalledProcessError):
        return path.read_text("utf-8")


def code_cells(path):
    return [cell for cell in nbformat.reads(stored(path), 4).cells if cell.cell_type == "code"]


def text_of(path):
    if path.suffix == ".md":
        return path.read_text("utf-8")
    return "\n".join(cell.source for cell in nbformat.read(path, as_version=4).cells)


@pytest.mark.parametrize("path", EVERY, ids=short_name)
def test_outputs_come_from_one_clean_run(path):
    """`make notebooks` stores them so."""
    code = code_cells(path)
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    assert "vnd.jupyter.widget" not in stored(path)
    for cell in code:
        if ".explore(" in cell.source:
            assert any("image/png" in output.get("data", {}) for output in cell.outputs)


@pytest.mark.parametrize("path", paper_notebooks(), ids=short_name)
def test_each_figure_of_the_paper_is_shown_once_and_is_in_the_gallery(path):
    outputs = [output for cell in code_cells(path) for output in cell.outputs]
    shown = [o.metadata.figure for o in outputs if "figure" in o.get("metadata", {})]
    papers = [figure for figure in shown if re.fullmatch(r"fig\d+", figure.name)]
    count = FIGURES_IN_PAPER[short_name(path)]
    assert sorted(f.name for f in papers) == [f"fig{n + 1:02}" for n in range(count)]
    gallery = text_of(ROOT / "docs" / "gallery.md").splitlines()
    for figure in papers:
        (row,) = [line for line in gallery if f"{short_name(path)}/{figure.name}.png" in line]
        assert f"| {figure.basis} |" in row


@pytest.mark.parametrize("path", EVERY + PAGES, ids=lambda path: path.stem)
def test_links_and_names_exist(path):
    text = text_of(path)
    links = re.findall(r"""(?:\]\(|src="|href=")([\w./-]+\.\w+)[)"#]""", text)
    assert [link for link in links if not (path.parent / link).exists()] == []
    assert set(re.findall(r"\bfk\.([A-Za-z]\w*)", text)) <= set(fk.__all__)
    assert set(re.findall(r"\bfk\.plot\.(\w+)", text)) <= set(fk.plot.__all__)


# A symbol or term, and the words that first explain it.
DEFINED = {
    "shukaev": {r"\\omega": "orientation", r"\\xi": "polar diagram", r"\\nu": "Poisson"},
    "zhernakov": {"nominal": "nominal stress", r"\\sigma_3": "principal stresses"},
    "poroshin": {"θc": "counts as creep", r"C_\*": "secant modulus", r"\\omega": "two accounts"},
    "tsybanov": {"French line[^:]": "border", r"\\sigma_\{r0\}": "notional, higher limit"},
    "bagmutov": {"Kogaev": "lets some", "n_p": "load level", r"\\tilde n": "safety factor"},
}


@pytest.mark.parametrize("path", paper_notebooks(), ids=short_name)
def test_a_deck_asks_explains_each_symbol_before_its_use_and_concludes(path):
    cells = nbformat.read(path, 4).cells
    slides = [s.cell.source for s in make_slides(for_audience(cells)) if s.kind == "text"]
    assert "?" in slides[0] and slides[-1].startswith("## What to take away")
    assert any(slide.startswith("## Where not to trust it") for slide in slides)
    for symbol, meaning in DEFINED[short_name(path)].items():
        first = next(slide for slide in slides if re.search(f"{symbol}|{meaning}", slide))
        assert meaning in " ".join(first.split()), symbol
