"""What a student meets round Run All: a refused input, the way back, buttons, a stopped kernel."""

import nbformat
from lab import browser_page, run_all, serve
from playwright.sync_api import expect

from fatiguekit.commands.serving import lay_out

NAME = "04_tsybanov_french_line"
BEFORE = "box => getComputedStyle(box, '::before').content"


def test_a_refused_input_leaves_one_sentence(tmp_path):
    lay_out(tmp_path / "course")
    notebook = nbformat.read(path := tmp_path / "course" / f"{NAME}.ipynb", 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace("USED = 0.2 ", "USED = 20 ")
    nbformat.write(notebook, path)
    with serve(["lab", str(path.parent)], tmp_path) as url, browser_page() as page:
        run_all(page, url, NAME, shows="text=Change it, and run all again")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")
        (output,) = page.locator(".jp-OutputArea-output").all_inner_texts()
        assert output.startswith("USED is 20; it must be")


def test_the_way_back_leads_to_buttons_which_fade_when_the_kernel_stops(tmp_path):
    with serve(["lab", str(tmp_path / "course")], tmp_path) as url, browser_page() as page:
        run_all(page, url, NAME)
        page.get_by_role("link", name="Go back up").click()
        expect(page.locator(".jp-Notebook h2", has_text="Try it first")).to_be_in_viewport()
        explorer = page.locator(".fatiguekit-explorer").first
        explorer.get_by_role("button", name="A short overload").click()
        expect(explorer.locator(".fatiguekit-readout")).to_contain_text("No crack starts")
        expect(explorer.locator(".widget-readout").first).to_have_text("0.03")

        page.locator(".lm-MenuBar-itemLabel", has_text="Kernel").click()
        page.locator(".lm-Menu-itemLabel").get_by_text("Shut Down Kernel", exact=True).click()
        page.wait_for_function(
            f"box => ({BEFORE})(box).includes('Python has stopped')",
            arg=explorer.element_handle(),
            timeout=30_000,
        )
