"""What a reader sees of an explorer or a form while no kernel stands behind it."""

import pytest
from lab import browser_page, move, open_notebook, run_all, serve
from playwright.sync_api import expect

WAKE = "choose Run ▸ Run All Cells in JupyterLab"


def save(page):
    page.wait_for_timeout(1500)  # The still copy follows after a pause.
    with page.expect_response(lambda r: r.request.method == "PUT" and "api/contents" in r.url):
        page.locator(".lm-MenuBar-itemLabel", has_text="File").click()  # A box swallows Ctrl+S.
        page.locator(".lm-Menu-itemLabel").get_by_text("Save Notebook", exact=True).click()


@pytest.mark.parametrize("name", ["00_start_here", "06_your_own_data"])
def test_the_last_result_shows_before_running_and_after_reopening(tmp_path, name):
    command = ["lab", str(tmp_path / "course")]
    with browser_page() as page:
        notebook = page.locator(".jp-Notebook")
        notes = notebook.get_by_text(WAKE).locator("visible=true")
        with serve(command, tmp_path) as url:
            open_notebook(page, url, name)
            expect(notes.first).to_be_visible()
            count = notes.count()
            run_all(page, url, name)
            live = page.locator(".fatiguekit-live")
            expect(live).to_have_count(count)
            expect(notes).to_have_count(0)
            if name == "00_start_here":
                assert move(live.first) is not None
                last = live.first.locator(".fatiguekit-readout").inner_text().strip()
            else:
                live.first.get_by_placeholder("fit it").first.fill("243")
                page.keyboard.press("Enter")
                expect(live.first).to_contain_text(last := "Median curve: limit 243 MPa")
            save(page)
            page.goto("about:blank")

        with serve(command, tmp_path) as url:
            open_notebook(page, url, name)
            expect(notes).to_have_count(count)
            still = page.locator(".fatiguekit-still").first
            expect(still).to_contain_text(last)
            assert still.locator("img").evaluate("picture => picture.naturalWidth") > 300
            page.wait_for_timeout(1500)  # JupyterLab takes a moment to give up on a widget.
            assert "model not found" not in notebook.inner_text()
            assert "Loading widget" not in notebook.inner_text()
