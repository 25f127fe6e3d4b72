"""Slides, and the links of a lecture."""

import re

import nbformat
from lab import browser_page, move, serve
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from offline import watch
from playwright.sync_api import expect

FITS = """() => {
    const slide = document.querySelector(".slide.current"), box = slide.getBoundingClientRect();
    return slide.scrollHeight <= slide.clientHeight && slide.scrollWidth <= slide.clientWidth + 1
        && box.top >= 0 && box.left >= 0 && box.bottom <= innerHeight && box.right <= innerWidth;
}"""
# A legend's letters are 14 px in the picture.
IS_LEGIBLE = """() => [...document.querySelectorAll(".slide.current img")].every((picture) =>
    !picture.clientWidth || 14 * picture.clientHeight / picture.naturalHeight >= 15)"""
GONE = """kernel => {
    const request = new XMLHttpRequest();
    request.open("GET", `/api/kernels/${kernel}`, false);
    request.send();
    return request.status == 404;
}"""
FORM = """
import fatiguekit as fk
def count(tests):
    return {"tests": tests}
fk.Form(count, tests=fk.Upload("Tests", fk.read_sn_tests, "examples/sn_tests.csv"))
"""


def test_paging_through_slides_and_moving_a_slider_on_one(tmp_path):
    with serve(["lecture", "tsybanov", "--slides"], tmp_path) as url, browser_page() as page:
        faults = watch(page, url("").partition("?")[0])
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto(url(""))
        slide, place = page.locator(".slide.current"), page.locator("#place")
        expect(slide.locator("h1")).to_be_visible()
        expect(page.locator(".slide.live:not(:has(.fatiguekit-explorer img))")).to_have_count(0)
        expect(page.locator(".slide mjx-container").first).to_be_attached()
        count = page.locator(".slide").count()
        assert count > 10
        for number in range(1, count + 1):
            expect(place).to_have_text(f"{number} / {count}")
            page.wait_for_function(FITS)
            page.wait_for_function(IS_LEGIBLE)
            page.keyboard.press("s")
            page.wait_for_function(FITS)
            page.keyboard.press("ArrowRight")
        while not page.locator(".slide.current.live").count():
            page.keyboard.press("ArrowLeft")

        here, remark = place.inner_text(), slide.locator(".to-see")
        answers, remark = remark.last, remark.first
        expect(remark).to_be_hidden()
        page.get_by_role("button", name="What to see").click()
        expect(remark).to_be_visible()

        explorer = slide.locator(".fatiguekit-explorer")
        readout, handle = (
            explorer.locator(".fatiguekit-readout"),
            slide.locator(".noUi-handle").first,
        )
        before = readout.inner_text()
        assert move(explorer, patience=120) is not None
        expect(readout).not_to_have_text(before, use_inner_text=True)

        explorer.get_by_role("button", name="A late change").click()
        expect(readout).to_contain_text("falling limit 0.95")
        expect(answers.locator("li:visible")).to_have_text([re.compile("^A late change")])
        page.keyboard.press("s")
        explorer.locator(".widget-readout").first.click()
        page.keyboard.press("ArrowLeft")
        assert place.inner_text() == here, "the key belongs to the number box"

        # The arrow keys are the slider's until Esc; Page Up is never.
        handle.focus()
        value = handle.get_attribute("aria-valuenow")
        page.keyboard.press("ArrowLeft")
        expect(handle).not_to_have_attribute("aria-valuenow", value)
        assert place.inner_text() == here
        page.keyboard.press("Escape")
        page.keyboard.press("ArrowRight")
        assert place.inner_text() != here
        page.keyboard.press("ArrowLeft")
        handle.focus()
        page.keyboard.press("PageUp")
        assert place.inner_text() != here
        assert faults == []


def test_a_link_leads_to_the_next_notebook_and_nothing_else_is_opened_up(tmp_path):
    course = tmp_path / "course"
    course.mkdir()
    notebooks = {
        "first": [
            new_markdown_cell("[Onward](друга%20тема.ipynb), or [the manual](../a.md)."),
            new_code_cell("print('<b>printed</b>')"),
            new_code_cell("import ipywidgets; ipywidgets.Button(description='Awake')"),
            new_code_cell("1 / 0"),
        ],
        "друга тема": [new_markdown_cell("# Second"), new_code_cell(FORM)],
        "private": [new_markdown_cell("# Exam")],
    }
    for name, cells in notebooks.items():
        nbformat.write(new_notebook(cells=cells), course / f"{name}.ipynb")
    before = {path: path.read_bytes() for path in course.iterdir()}
    (tmp_path / "marks.csv").write_text("amplitude,cycles\n400,1000\n")

    with serve(["lecture", str(course / "first.ipynb")], tmp_path) as url, browser_page() as page:
        home = url("").partition("?")[0]
        faults = watch(page, home)
        for name in ("", "друга тема.ipynb"):
            assert page.request.get(home + name, max_redirects=0).status == 302, "needs the token"
        page.goto(url(""))
        expect(page.locator("#page a")).to_have_text(["Onward"])
        expect(page.locator("#page")).to_contain_text("<b>printed</b>")
        expect(page.locator("#page")).to_contain_text("The notebook stops here")
        kernel = page.locator("#jupyter-config-data").evaluate("x => JSON.parse(x.text).kernelId")
        expect(page.get_by_role("button", name="Awake")).to_be_visible()
        page.get_by_role("link", name="Onward").click()
        expect(page.get_by_role("heading", name="Second")).to_be_visible()
        page.locator(".fatiguekit-path input").fill("../marks.csv")
        page.keyboard.press("Enter")
        expect(page.locator(".fatiguekit-form")).to_contain_text("inside the course folder")
        # The page that was left has ended its kernel.
        page.wait_for_function(GONE, arg=kernel, polling=500)
        assert page.request.get(url("private.ipynb")).status == 403
        assert faults == []
    assert {path: path.read_bytes() for path in course.iterdir()} == before
