import re

import numpy as np
import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

import nestdash
from nestdash.labels import format_number
from tests.conftest import FIXTURES
from tests.support.dashboard import choose, go_to, numbers, serve, settle, slider, upload

SLIDERS = {"π₀": ("0.49", 0), "λ₁": ("0.99", 3), "λ₂ · large": ("0.89", 3), "τ₀": ("0.79", 0)}


def test_open_upload_slide_and_change_page(visit):
    page = visit()
    expect(page.get_by_text("5% level").first).to_be_visible()
    go_to(page, "Data")
    page.get_by_text("Upload a file", exact=True).click()
    upload(page, "sample.csv", (FIXTURES / "sample.csv").read_bytes())
    go_to(page, "Test")
    for label, (_, position) in SLIDERS.items():
        before = numbers(page)[position]
        slider(page, label).press("ArrowLeft")
        expect(page.locator(".numbers dd").nth(position)).not_to_have_text(before)
    final = numbers(page)
    for name in ("Efficiency", "Data", "Test"):
        go_to(page, name)
        for label, (value, _) in SLIDERS.items():
            expect(slider(page, label)).to_have_value(value)
    assert numbers(page) == final
    assert "sample.csv" not in visit("/?source=upload").inner_text("body")


def test_a_link_to_an_inner_page_of_a_fresh_server(visit, environment):
    with serve(environment) as (address, _):
        page = visit(f"{address}/efficiency?pi0=0.4&tau0=0.5&source=example&example=predictable")
        expect(page.locator("[data-text=even]")).to_have_text("0.929")
        slider(page, "λ₁").press("ArrowLeft")
        expect(page).to_have_url(re.compile("lambda1=0.99"))
        settle(page)
        expect(slider(page, "π₀")).to_have_value("0.4")
        go_to(page, "Test")
        result = nestdash.compare(nestdash.load_example("predictable"), "y", extra="x", pi0=0.4, tau0=0.5)
        assert numbers(page)[0] == format_number(result.statistics["sbar_adj"])


def test_a_links_round_trip(visit):
    page = visit("/data?start=2005-01-01&horizon=2")
    choose(page, "Series", "Japanese yen (DEXJPUS)")
    choose(page, "Sampling", "Weekly")
    choose(page, "Target", "DEXJPUS")
    slider(page, "τ₀").press("ArrowRight")
    expect(page).to_have_url(re.compile("tau0=0.81"))
    go_to(page, "Test")
    shown = numbers(page)
    page.get_by_role("button", name="Share").click()
    pinned = page.get_by_test_id("stCode").first.inner_text()
    assert "end=2024-12-31" in pinned and "dlog%28DEXJPUS%29" in pinned
    for link in (page.url, pinned):
        assert numbers(visit(link)) == shown


def test_the_goyal_welch_workbook_needs_no_cleaning(visit, shared):
    file = shared / "real-files" / "goyal_welch_2018.xlsx"
    page = visit("/data?source=upload")
    upload(page, file.name, file.read_bytes())
    choose(page, "Target", "CRSP_SPvw")
    choose(page, "Extra predictors", "b/m")
    page.get_by_role("button", name="Remove DP").click()
    settle(page)
    go_to(page, "Test")
    expect(page.get_by_text("does b/m help to forecast CRSP_SPvw?")).to_be_visible()
    frame = pd.read_excel(file, engine="calamine")[["yyyymm", "CRSP_SPvw", "b/m"]].dropna()
    expected = nestdash.compare(frame, "CRSP_SPvw", extra="b/m", first_forecast=1965)
    assert numbers(page)[0] == format_number(expected.statistics["sbar_adj"])


@pytest.mark.parametrize("target", ["<b>x</b>", "a_b$%}\\"])
def test_names_stay_text(visit, target):
    names = [target, "[x](y) =1+1", "www.example.com :smile: *a* $b$ :red[c] -> a@b.co"]
    data = pd.DataFrame(np.random.default_rng(0).standard_normal((300, 3)), columns=names).to_csv(index=False)
    page = visit("/data?source=upload")
    upload(page, "a_b_c.csv", data.encode())
    choose(page, "Extra predictors", names[2])
    page.get_by_text("Look at the data").click()
    expect(page.locator(".ytitle")).to_have_text(target)
    expect(page.locator(".katex").first).to_be_visible()
    assert page.locator(".katex-error").count() == 0
    go_to(page, "Test")
    main = page.get_by_test_id("stMain")
    assert f"do {names[1]}, {names[2]} help to forecast {target}?" in main.inner_text().replace("\u2060", "")
    assert main.get_by_test_id("stMarkdownContainer").locator("a").count() == 0


def test_a_large_upload_touches_no_disk(visit, environment):
    data = pd.DataFrame(np.random.default_rng(0).standard_normal((60_000, 2)), columns=["a", "b"]).to_csv(index=False)
    with serve(environment) as (address, server):
        page = visit(f"{address}/data?source=upload")
        before = psutil.Process(server.pid).io_counters().write_bytes
        upload(page, "large.csv", data.encode())
        assert psutil.Process(server.pid).io_counters().write_bytes - before < len(data) / 2
