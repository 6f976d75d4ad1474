"""A table shows its doubts where they stand, says what a horizon means, and owns up to the dates that it lost."""

import io

import numpy as np
import pandas as pd
import pytest

import nestdash
from benchmarks.many import useless
from nestdash import exercises
from nestdash.export import many_files, many_latex
from nestdash.many import heat, marks
from tests.support.apptest import press, text, upload, visit
from tests.support.pdflatex import assert_fits_an_article, needs_pdflatex
from tests.ui.test_many_page import finished, lines


def leaky(seed=0):
    """`real` helps. `a` and `b` are sums of the target, repeated on each of their months."""
    y, real = np.random.default_rng(seed).normal(size=(2, 300))
    y[1:] += 0.6 * real[:-1]
    a, b = (np.repeat(y.reshape(-1, k).sum(axis=1), k) for k in (3, 12))
    return pd.DataFrame({"y": y, "real": real, "a": a, "b": b}, pd.date_range("1985", periods=300, freq="MS"))


def staggered():
    frame = useless(300, 3, 0).rename_axis("date")
    frame["y"] += frame["x1"].shift(1, fill_value=0)
    frame.iloc[225:, 2] = frame.iloc[:150, 3] = np.nan
    return frame


def test_a_fragile_cell_is_marked_in_every_form_and_a_firm_one_in_none():
    table = nestdash.screen(leaky(), "y", [], ["real", "a"], replications=99)
    rows = {line.split()[0]: line for line in table.to_text().split("\n\n")[1].splitlines()}
    assert "†" in rows["a"] and "†" not in rows["real"] and "† marks a fragile" in table.to_html()
    cells = {row["label"]: row["cells"][0] for row in heat.heat_map(table, "adjusted_p_value", 0.05)["rows"]}
    assert (cells["a"]["mark"], cells["real"]["mark"]) == ("†", "") and cells["a"]["remarks"].startswith("Fragile")
    latex = {line.split()[0]: line for line in many_latex.table(table).splitlines()}
    assert r"{\dagger}" in latex["{a}"] and "dagger" not in latex["{real}"]
    sheet = pd.read_excel(io.BytesIO(many_files.workbook(table)), engine="calamine", index_col=0).iloc[:, -1]
    assert sheet["a"].startswith("† h = 1") and pd.isna(sheet["real"])


def test_the_mean_forecast_keeps_its_members_doubts():
    table = nestdash.screen(leaky(), "y", [], ["a", "b"], replications=0)
    assert table.combination().verdict().outcome == "fragile"
    assert len(marks.doubts(table, table.overall(), "p_value", 0.05)) == 2
    clean = nestdash.screen(leaky(), "y", [], ["real", "lag(real, 1)"], replications=0)
    assert clean.combination().verdict().outcome == "better"


@pytest.mark.slow
@needs_pdflatex
def test_stars_on_a_negative_r2_have_a_dagger(shared, tmp_path):
    frame = nestdash.read_table(shared / "real-files" / "goyal_welch_2018.xlsx").frame
    options = exercises.equity_premium(frame) | {"cumulative": True}
    del options["extra"]
    table = nestdash.screen(
        frame, candidates=exercises.equity_predictors(frame), horizons=[1, 3, 12], replications=0, **options
    )
    summary = table.summary()
    hollow = summary[(summary["r2_oos"] < 0) & (summary["p_value"] <= 0.1)]
    doubts = marks.doubts(table, summary, "p_value", 0.05, 0.1)
    assert len(hollow) and all(marks.NO_GAIN in doubts[place] for place in hollow.index)
    assert_fits_an_article(many_latex.table(table, "p_value"), tmp_path)


@pytest.mark.parametrize(("cumulative", "word"), [(False, "single"), (True, "sum")])
def test_the_heading_says_what_is_forecast(cumulative, word):
    table = nestdash.screen(leaky(), "y", [], ["real"], [1, 20], 0, cumulative=cumulative)
    assert word in heat.heat_map(table, "p_value", 0.05)["meanings"][1]
    assert word in table.to_text().split("\n\n")[1].splitlines()[0]
    assert word in many_latex.table(table).partition("midrule")[0].lower()
    assert word in pd.read_excel(io.BytesIO(many_files.workbook(table)), engine="calamine").columns[-1]


def test_the_verdict_says_when_most_of_the_sample_has_gone():
    table = nestdash.screen(staggered(), "y", [], ["x1", "x2", "x3"], replications=99)
    verdict = table.verdict()
    assert verdict.outcome == "fragile" and verdict.detail.startswith("That is fragile")
    assert "37 of 150 forecasts" in verdict.detail and set(table.short) == {"x2", "x3"}
    for options in ({"candidates": ["x1", "x2"]}, {"candidates": ["x1", "x2", "x3"], "common_dates": False}):
        verdict = nestdash.screen(staggered(), "y", replications=99, **options).verdict()
        assert verdict.outcome == "better" and "has gone" not in verdict.detail


@pytest.mark.slow
def test_a_button_drops_the_short_candidates():
    app = visit("many", source="upload", target="y", candidates=["Long = x1", "Early = x2", "x3", "lag(x1, 1)"])
    app = finished(upload(app, "mine.csv", staggered().to_csv().encode()))
    assert "Most of the sample has gone" in text(app)
    app = finished(press(app, "Drop the 2 short predictors"))
    assert list(lines(app)["candidate"][:2]) == ["Long", "lag(x1, 1)"] and "has gone" not in text(app)
