"""A newcomer's part in notebook 06: both lives, a setup that lasts, and a notebook of their own."""

from lab import box, browser_page, run_all, serve, upload
from playwright.sync_api import expect

import fatiguekit as fk

NAME = "06_your_own_data"
BOXES = {"Ultimate strength": 800, "outer diameter": 40, "root diameter": 36, "Groove: radius": 2}


def test_a_strength_a_groove_and_a_file_give_both_lives_today_and_tomorrow(tmp_path):
    (tmp_path / "shaft.csv").write_text("stress [MPa]\n250\n-250\n100\n-50\n")
    script = fk.studies.service_life(
        [250, -250, 100, -50], ultimate_strength=800, groove=(40, 36, 2), correction="goodman"
    )
    lives = [f": {fk.plot.number(life.passes)} passes." for life in (script.nominal, script.local)]
    command = ["lab", str(tmp_path / "course")]
    with browser_page() as page:
        forms = page.locator(".fatiguekit-form")
        form = forms.nth(1)
        with serve(command, tmp_path) as url:
            run_all(page, url, NAME)
            upload(page, form, tmp_path / "shaft.csv")
            expect(form).to_contain_text("shaft.csv: 4 samples")
            box(form, "S-N curve").select_option(label="a steel's, from its strength")
            for label, value in BOXES.items():
                box(form, label).fill(str(value))
                page.keyboard.press("Enter")
            for life in lives:
                expect(form).to_contain_text(life)
            forms.first.get_by_role("button", name="Copy notebook 4").click()
            expect(forms.first).to_contain_text("Wrote my_04_")
            page.goto("about:blank")
        with serve(command, tmp_path) as url:
            run_all(page, url, NAME)
            for life in lives:
                expect(form).to_contain_text(life)
            expect(form).to_contain_text(f"kept in the folder {NAME}.setup")

            box(forms.first, "Known limit").fill("243")
            page.keyboard.press("Enter")
            box(form, "S-N curve").select_option(label="part 1's median curve")
            expect(form).to_contain_text("mixes your data with the example for: S-N tests")
            page.get_by_text("# The form for S-N tests").click()  # Unfolds the cell.
            page.keyboard.press("Control+Enter")
            expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
            expect(box(forms.first, "Known limit")).to_have_value("243")
            box(forms.first, "Known limit").fill("x")
            page.keyboard.press("Enter")
            expect(form).to_contain_text("needs the results of the form for sn_curve")


def test_after_a_reload_a_copy_that_is_behind_says_so(tmp_path):
    with serve(["lab", str(tmp_path / "course")], tmp_path) as url, browser_page() as page:
        run_all(page, url, "00_start_here")
        still = page.locator(".fatiguekit-still")
        page.get_by_role("button", name="12 % more stress").click()
        page.locator(".fatiguekit-renewal-1").wait_for(state="attached")
        expect(still).to_be_hidden()
        with page.expect_response(lambda r: r.request.method == "PUT" and "api/contents" in r.url):
            page.keyboard.press("Control+s")
        page.reload()
        page.get_by_role("button", name="Under 250 MPa").click()
        expect(still).to_be_visible()
        note = still.evaluate("copy => getComputedStyle(copy, '::before').content")
        assert "Run this cell again before you save" in note
