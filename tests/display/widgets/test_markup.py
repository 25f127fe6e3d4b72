"""A title or caption keeps its formulas and emphasis, and nothing in it can run."""

import pytest
from bs4 import BeautifulSoup
from nbconvert.filters import markdown2html

import fatiguekit as fk
from fatiguekit.display.figures import drawing


def shown(monkeypatch, **words):
    outputs = []
    monkeypatch.setattr(drawing, "display", lambda output, **_: outputs.append(output))
    fk.drawing(size=(1, 1))(lambda ax: None).show("mine", "computed", **words)
    return BeautifulSoup(markdown2html(outputs[-1].data), "html.parser")


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "$5 <script>alert(1)</script> \\$",
        "[here](javascript:alert(1))",
        "[here][1]\n\n[1]: javascript:alert(1)",
    ],
)
def test_a_users_title_and_caption_stay_text(monkeypatch, text):
    page = shown(monkeypatch, caption=text, title=text)
    assert {tag.name for tag in page.find_all()} <= {"p", "strong"}
    assert page.get_text().count("alert(1)") == 2


def test_formulas_emphasis_and_links_still_work(monkeypatch):
    page = shown(monkeypatch, caption="*See* $a<b$, σ<sub>a</sub> and [more](../docs/figures.md).")
    assert [tag.name for tag in page.p.find_all()] == ["strong", "em", "sub", "a"]
    assert "$a< b$" in page.get_text()
