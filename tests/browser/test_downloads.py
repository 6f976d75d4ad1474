import subprocess
import sys

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.dashboard import ROOT, numbers


def test_each_download_holds_the_numbers_on_screen(visit, environment, tmp_path):
    page = visit("/?start=2015-01-01&tau0=0.7&pi0=0.4")
    shown = numbers(page)
    headline = float(shown[0].replace("−", "-"))
    page.get_by_role("button", name="Export").click()

    def save(label):
        with page.expect_download() as waiting:
            page.get_by_role("button", name=label).click()
        path = tmp_path / waiting.value.suggested_filename
        waiting.value.save_as(path)
        return path

    results = pd.read_csv(save("Results (CSV)"), index_col="test")
    book = pd.read_excel(save("(Excel)"), index_col="test", engine="calamine")
    for table in (results, book):
        assert table.loc["sbar_adj", "statistic"] == pytest.approx(headline, abs=5e-4)
        assert table.loc["sbar_adj", "bootstrap_p_value"] == float(shown[2])
    assert len(pd.read_csv(save("Forecast errors (CSV)"))) == results["n"].iloc[0]
    assert f"${headline:.3f}$" in save("(LaTeX)").read_text()

    variables = environment | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    printed = subprocess.check_output([sys.executable, save("(Python)")], env=variables, encoding="utf-8")
    rows = {
        line.split()[0]: line.replace("< ", "<").replace("> ", ">").split()[1:4]
        for line in printed.splitlines()
        if line
    }
    assert rows["sbar_adj"] + rows["s0_adj"] == [each.replace(" ", "") for each in shown]

    report = visit(save("Report (HTML)").as_uri())
    expect(report.locator(".js-plotly-plot")).to_have_count(7)
    expect(report.get_by_role("cell", name=shown[0], exact=True).first).to_be_visible()


def test_a_figure_saves_as_svg(visit):
    page = visit("/local_power")
    page.locator(".js-plotly-plot").hover()
    with page.expect_download() as waiting:
        page.locator(".modebar-btn[data-title^='Download']").click()
    assert waiting.value.suggested_filename == "nestdash-power.svg"
    assert "S̄ adjusted" in waiting.value.path().read_text("utf-8")
