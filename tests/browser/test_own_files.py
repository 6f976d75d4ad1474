"""From a file of one's own to an answer, in Chromium."""

import re

from playwright.sync_api import expect

from tests.conftest import FIXTURES
from tests.support.dashboard import go_to, settle, upload


def test_fred_md_reaches_a_coded_table_against_an_ar4_in_six_clicks(visit, shared):
    """Data, Upload a file, two to choose it, Many, and That is right."""
    page = visit("/")
    go_to(page, "Data")
    page.get_by_text("Upload a file").click()
    upload(page, "current.csv", (shared / "real-files" / "fred_md_current.csv").read_bytes(), confirm=False)
    page.locator("[data-testid^=stTopNav][href]").filter(has_text="Many").last.click()
    expect(page.get_by_text("log change of INDPRO, 1 month ahead, beyond its last 4 values")).to_be_visible()
    page.get_by_role("button", name="That is right").click()
    expect(page.get_by_role("button", name=re.compile(", horizon 1,"))).not_to_have_count(0, timeout=120_000)
    expect(page.get_by_text("transformed by the file's code")).to_be_visible()
    page.get_by_role("button", name="Rows and horizons").click()
    expect(box := page.get_by_role("textbox", name="Candidates")).not_to_have_value("")
    rows = box.input_value().splitlines()
    assert len(rows) == 125 and {"diff(dlog(CPIAUCSL))", "diff(UNRATE)", "log(HOUST)"} <= set(rows)


def test_a_panels_countries_are_chosen_and_outlast_a_reload(visit):
    page, file = visit("/data?source=upload"), FIXTURES / "layouts" / "panel_over_2000_columns.csv"
    page.set_input_files("input[type=file]", file)
    box = page.get_by_role("combobox", name="Keep these of")
    for country in ("Land042", "Land007"):
        box.click()
        box.fill(country)
        page.get_by_role("option", name=country).click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Keep these", exact=True).click()
    expect(page.get_by_text("6 rows of 40 series")).to_be_visible()
    settle(page)
    page.reload()
    expect(page.get_by_text(f"your file “{file.name}”")).to_be_visible()
    page.set_input_files("input[type=file]", file)
    expect(page.get_by_text("6 rows of 40 series")).to_be_visible()
