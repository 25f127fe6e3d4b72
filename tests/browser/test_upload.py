"""Notebook 06 in real JupyterLab: a file goes in by the upload button, and the result changes."""

import pandas as pd
import pytest
from lab import box, browser_page, run_all, serve, upload
from playwright.sync_api import expect

# N = 1e6 (σ/100)^-5, as a Russian Excel saves it.
TESTS = "Амплитуда напряжения, МПа;Число циклов\n400;976,5625\n200;31250\n125;327680\n"


def test_an_uploaded_file_changes_the_result_and_is_exported_only_on_request(tmp_path):
    course = tmp_path / "course"
    (tmp_path / "mine.csv").write_bytes(TESTS.encode("cp1251"))
    (tmp_path / "faulty.csv").write_text("amplitude,cycles\n400,1000\n300,lost\n200,9e4\n100,2e6\n")
    with serve(["lab", str(course)], tmp_path) as url, browser_page() as page:
        run_all(page, url, "06_your_own_data")
        form = page.locator(".fatiguekit-form").first
        picture = form.locator("img")
        expect(form).to_contain_text("This is the bundled example.")
        example_picture = picture.get_attribute("src")

        upload(page, form, tmp_path / "faulty.csv")
        expect(form).to_contain_text("No result: faulty.csv: row 3")
        expect(picture).to_be_hidden()
        form.locator(".fatiguekit-options input").fill("skip_rows=[3]")
        page.keyboard.press("Enter")
        expect(form).to_contain_text("faulty.csv: 3 tests")
        form.get_by_role("button", name="Example").click()
        expect(form).to_contain_text("This is the bundled example.")

        upload(page, form, tmp_path / "mine.csv")
        expect(form).to_contain_text("mine.csv: 3 tests")
        expect(form).to_contain_text("slope 5.")
        expect(picture).to_be_visible()
        assert picture.get_attribute("src") != example_picture

        assert not (course / "results").exists()
        form.get_by_role("button", name="Export").click()
        expect(form).to_contain_text("Exported to results/sn_curve")
    constants = pd.read_csv(course / "results" / "sn_curve" / "constants.csv", index_col=0)
    assert constants.loc["slope k", "value"] == pytest.approx(5)


def test_an_upload_above_jupyters_own_limit_of_10_mb_arrives(tmp_path):
    (tmp_path / "long.csv").write_text(
        "stress [MPa]\n" + 1_000_000 * "-300.000000000\n300.0000000000\n"
    )
    with serve(["lab", str(tmp_path / "course")], tmp_path) as url, browser_page() as page:
        run_all(page, url, "06_your_own_data")
        form = page.locator(".fatiguekit-form").nth(1)
        upload(page, form, tmp_path / "long.csv")
        expect(form).to_contain_text("A pass has 1,000,000 cycles", timeout=90_000)


def test_a_column_and_a_unit_are_picked_from_lists(tmp_path):
    rows = ["S,Level,Cycles", "0.02,40,976.5625", "0.03,20,31250", "0.01,12.5,327680"]
    (tmp_path / "heats.csv").write_text("\n".join(rows))
    with serve(["lab", str(tmp_path / "course")], tmp_path) as url, browser_page() as page:
        run_all(page, url, "06_your_own_data")
        form = page.locator(".fatiguekit-form").first
        upload(page, form, tmp_path / "heats.csv")
        expect(form).to_contain_text("slight evidence")
        picker = form.locator(".fatiguekit-picker").first
        expect(picker.get_by_role("cell", name="31250")).to_be_visible()
        box(picker, "Column: amplitude").select_option(label="1: Level")
        expect(form).to_contain_text("slope 5.")
        expect(form).not_to_contain_text("slight evidence")
        box(picker, "Unit: amplitude").select_option(label="ksi")
        expect(form).to_contain_text("multiplied by 6.89476")
