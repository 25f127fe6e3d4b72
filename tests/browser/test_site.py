"""The site, opened from disk."""

import nbformat
import pytest
from lab import LAPTOP, browser_page
from offline import watch
from playwright.sync_api import expect

from fatiguekit.cli import main

PHONE = {"width": 360, "height": 740}
TWO_CONTROLS = """
import fatiguekit as fk
@fk.drawing(size=(4, 2))
def line(ax, top=1, sign=1):
    ax.plot([0, 1], [0, sign * top])
    return f"It ends at {sign * top}."
line.explore(top=fk.Slider("Top", 1, 2, 1), sign=fk.Choice("Sign", {"up": 1, "down": -1})).offer(
    {"Far down": {"top": 2, "sign": -1}}
)
"""
INPUTS = "LENGTH = 12_000  # how long it is, mm"
EXERCISES = [
    'answer = None  # [range, life]\nfk.Exercise([60, 12_500], hint="Think.").check(answer)',
    "def twice(x):\n    return None\nfk.Exercise(lambda x: 2 * x, cases=[(0.2,)]).check(twice)",
]
WIDE = (
    "print('wide ' * 60 + 'end')  # " + "long " * 60 + "\nfk.load_table('shukaev/table3').head(2)"
)
STICKS_OUT = """() => [...document.querySelectorAll("main *")].filter((each) =>
    each.checkVisibility() && each.getBoundingClientRect().right > innerWidth + 1).length"""
SHOWN = "picture => picture.decode().then(() => picture.currentSrc, () => '')"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    top = tmp_path_factory.mktemp("site")
    cells = [nbformat.v4.new_markdown_cell("# Mine")]
    cells += [nbformat.v4.new_code_cell(INPUTS, metadata={"tags": ["parameters"]})]
    cells += map(nbformat.v4.new_code_cell, [TWO_CONTROLS, *EXERCISES, WIDE])
    nbformat.write(nbformat.v4.new_notebook(cells=cells), top / "mine.ipynb")
    assert main(["site", "00", str(top / "mine.ipynb"), "--out", str(top / "мій курс")]) == 0
    return (top / "мій курс").as_uri()


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_sliders_move_with_no_python_and_no_network(site, screen):
    with browser_page() as page:
        faults = watch(page, site)
        page.set_viewport_size(screen)
        page.goto(f"{site}/index.html")
        assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
        assert page.locator("img.formula").first.evaluate(SHOWN)
        expect(page.locator("details.code pre").first).to_be_hidden()

        explorer = page.locator(".explorer").first
        picture, readout = explorer.locator("img"), explorer.locator(".readout")
        slider, before = explorer.get_by_role("slider"), picture.evaluate(SHOWN)
        # A phone has its own picture, 90 mm wide at 180 dpi.
        assert (picture.evaluate("picture => picture.naturalWidth") < 640) == (screen is PHONE)
        size = slider.bounding_box()
        slider.click(position={"x": 0.8 * size["width"], "y": size["height"] / 2})
        amplitude = int(explorer.locator("output").inner_text())
        assert amplitude > 400
        # Basquin's law with the constants of the start notebook.
        expect(readout).to_contain_text(f"{2e6 * (250 / amplitude) ** 6:,.0f} cycles")
        page.wait_for_function(
            "([img, old]) => img.complete && img.naturalWidth && img.currentSrc != old",
            arg=[picture.element_handle(), before],
        )

        if screen is PHONE:
            page.get_by_text("Contents", exact=True).click()
        page.locator("nav").get_by_role("link", name="Mine").click()
        page.wait_for_url("**/mine.html")
        slider.press("ArrowRight")
        expect(readout).to_have_text("It ends at 2.")
        if screen is PHONE:
            explorer.get_by_label("Which control to move").select_option("Sign")
        explorer.locator(".control select").select_option("down")
        expect(readout).to_have_text("It ends at -1.")
        expect(explorer.locator("input")).to_have_value("0")
        explorer.get_by_role("button", name="Far down").click()
        expect(readout).to_have_text("It ends at -2.")
        expect(explorer.locator(".setting")).to_have_text("Top: 2; Sign: down.")
        expect(explorer.locator("input")).to_have_value("1")
        assert page.locator(".inputs").bounding_box()["y"] > explorer.bounding_box()["y"]
        expect(page.locator(".inputs")).to_contain_text("how long it is, mm")
        assert faults == []


def test_an_exercise_is_marked_in_the_page(site):
    with browser_page() as page:
        page.goto(f"{site}/mine.html")
        numbers, function = page.locator("form.exercise").all()
        for form, typed, reply in [
            (numbers, ["60", ""], "Not answered yet"),
            (numbers, ["60.5", "12,500"], "Correct."),
            (numbers, ["12500", "60"], "not in the order"),
            (numbers, ["30", "1.25e4"], "box 1. That is half"),
            (numbers, ["60", "9000"], "box 2. Think."),
            (numbers, ["60 MPa", "12500"], "no unit"),
            (function, ["0,4"], "Correct."),
        ]:
            for box, text in zip(form.locator("input").all(), typed, strict=True):
                box.fill(text)
            form.get_by_role("button", name="Check").click()
            expect(form.locator("output")).to_contain_text(reply)
        expect(function).to_contain_text("x = 0.2")


def test_a_page_prints_to_a_pdf_with_nothing_cut_off(site):
    with browser_page() as page:
        page.set_viewport_size({"width": 718, "height": 1000})  # A4, less its margins.
        page.emulate_media(media="print")
        page.goto(f"{site}/mine.html")
        assert page.evaluate(STICKS_OUT) == 0
        assert page.pdf(format="A4").startswith(b"%PDF")
