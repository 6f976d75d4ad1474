"""The Many page in Chromium."""

import re
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import expect

from benchmarks.many import useless
from tests.support.dashboard import go_to, numbers, settle
from tests.support.equity import OPTIONS, PREMIUM, WORKBOOK, predictors
from tests.support.pdflatex import assert_fits_an_article, needs_pdflatex


def give(page, name, data):
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": data})


def answered(page, rows):
    expect(page.get_by_text(re.compile(f"of the {rows} predictors")).first).to_be_visible(timeout=180_000)
    settle(page)


def cell(page, label, horizon):
    return page.get_by_role("button", name=f"{label}, horizon {horizon},")


@needs_pdflatex
def test_from_rapach_and_zhous_workbook_to_latex_that_compiles(visit, shared, tmp_path):
    page, rows = visit(f"/many?{urlencode({'source': 'upload', 'target': PREMIUM, **OPTIONS})}"), predictors(shared)
    give(page, "rapach_zhou.xls", (shared / WORKBOOK).read_bytes())
    page.get_by_role("button", name="Rows and horizons").click()
    box = page.get_by_role("textbox", name="Candidates")
    box.fill("\n".join(f"{name} = {term}" for name, term in rows["term"].items()))
    box.press("Control+Enter")
    page.keyboard.press("Escape")
    answered(page, 14)
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(page.get_by_role("rowheader", name="Any of them")).to_be_in_viewport(ratio=1)
    page.get_by_text("Clark–West p").first.click()
    expect(cell(page, "DP", 1)).to_contain_text("0.098")
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Table (LaTeX)").click()
    table = download.value.path().read_text("ascii")
    for name, row in rows.iterrows():
        assert re.search(
            rf"{name}\}} & \\cell\{{{row['our_r2_percent']:.2f}\}}\{{\**\}}\{{\({row['our_cw_p']:.3f}", table
        )
    assert r"\cell{0.44}" in table
    assert_fits_an_article(table, tmp_path)


def test_a_cell_opens_with_its_numbers_by_mouse_and_keyboard(visit):
    frame = useless(200, 2, 0).rename(columns={"x1": "<b>x</b>"}).rename_axis("date")
    frame.iloc[:50, 2] = np.nan
    page = visit("/many?source=upload&horizons=1,3&many_p=bootstrap")
    give(page, "mine.csv", frame.to_csv().encode())
    page.get_by_role("button", name="That is right").click()
    answered(page, 3)
    expect(page.get_by_text("“x2” shortens")).to_be_visible()
    grid = page.locator(".st-key-heat_map table")
    before = grid.inner_text()
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Heat map (SVG)").click()
    assert "&lt;b&gt;x&lt;/b&gt;" in download.value.path().read_text("utf-8")
    page.keyboard.press("Escape")
    settle(page)

    def by_keyboard():
        cell(page, "y", 1).focus()
        for key in ("ArrowDown", "Enter"):
            page.keyboard.press(key)

    def by_the_table():
        page.get_by_text("All the numbers").click()
        canvas = page.get_by_test_id("stDataFrame")
        canvas.wait_for()
        settle(page)
        canvas.hover(position={"x": 16, "y": 52})
        canvas.click(position={"x": 16, "y": 52}, delay=100)

    for place, choose in ((("<b>x</b>", 3), None), (("<b>x</b>", 1), by_keyboard), (("y", 1), by_the_table)):
        p_value = cell(page, *place).inner_text().split()[-1]
        (choose or cell(page, *place).click)()
        expect(page).to_have_title("Test · nestdash")
        assert numbers(page)[2] == p_value, place
        go_to(page, "Many")
        answered(page, 3)
        assert grid.inner_text() == before and "first_forecast" not in page.url
