"""Columns made with later values, and period averages."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import nestdash
from nestdash import exercises
from nestdash.export import many_latex
from tests.verdicts.test_doubts import fitted, monthly, warned


def walk(seed, rows=320):
    return monthly(0, rows, seed)["y"].cumsum()


def centred(series, width):
    return series.rolling(width, center=True).mean()


def hp_gap(series, smoothing=1600):
    bends = np.diff(np.eye(len(series)), 2, axis=0)
    return series - np.linalg.solve(np.eye(len(series)) + smoothing * bends.T @ bends, series)


MADE = {
    "a centred gap": lambda p: p - centred(p, 13),
    "a short one": lambda p: p - centred(p, 3),
    "a centred average of changes": lambda p: centred(p.diff(), 5),
    "the Hodrick–Prescott gap": hp_gap,
}


@pytest.mark.parametrize("made", MADE)
@pytest.mark.parametrize("options", [{}, {"horizon": 3, "cumulative": True}])
def test_a_predictor_smoothed_from_the_target(made, options):
    for p in map(walk, range(3)):
        frame = pd.DataFrame({"p": p, "made": MADE[made](p).round(3)})[10:-10]
        result = nestdash.compare(frame, "diff(p)", [], ["made"], **options)
        assert "later values" in warned(result)["smoothed"] and result.verdict().outcome != "better"


@pytest.mark.parametrize("kept", [["y", "gap"], ["y", "gap", "output"]])
def test_the_gap_of_another_series(kept):
    """Alone it is known by its zero mean and trend; once cut, by the column that it was made from."""
    output = walk(0)
    frame = pd.DataFrame({"y": output.diff() + monthly(seed=1)["x"], "output": output, "gap": hp_gap(output)})
    frame = frame[kept][: 300 if "output" in kept else 320]
    assert "smoothed" in warned(nestdash.compare(frame, "y", [], ["gap"]))


@pytest.mark.parametrize(("phi", "slope", "rho"), [(0, 5, 0), (0.95, 0.3, 0), (0.98, 0.1, -0.95), (0.8, 1, -0.9)])
def test_a_true_predictor_is_not_taken_for_one(phi, slope, rho):
    for u, v in np.random.default_rng(0).normal(size=(10, 2, 300)):
        x = pd.Series(lfilter([1], [1, -phi], v))
        y = slope * x.shift() + rho * v + np.sqrt(1 - rho**2) * u
        frame = pd.DataFrame({"y": y, "x": x, "smooth": centred(x, 5), "old": x.shift(2)})
        assert "smoothed" not in warned(fitted(frame))


def test_a_gap_from_past_values_is_not_doubted():
    frame = monthly().assign(gap=lambda each: each["x"] - each["x"].rolling(12).mean())
    assert not warned(nestdash.compare(frame, "y", [], ["gap"]))


@pytest.mark.parametrize("frequency", ["W", "MS"])
@pytest.mark.parametrize(("target", "small", "extra"), [("diff(p)", [], "diff(p)"), ("p", ["p"], "lag(p, 1)")])
def test_averages_of_a_random_walk(frequency, target, small, extra):
    days = pd.Series(np.random.default_rng(3).normal(size=13000).cumsum(), pd.bdate_range("1975", periods=13000))
    periods = days.resample(frequency)
    result = nestdash.compare(periods.mean().to_frame("p"), target, small, [extra], pi0=0.25)
    assert "averages" in warned(result)["averaged"] and result.verdict().outcome == "fragile"
    assert "averaged" not in warned(nestdash.compare(periods.last().to_frame("p"), target, small, [extra], pi0=0.25))


def test_interpolation_is_a_note_once_the_column_is_lagged_as_advised():
    frame = monthly()
    frame["x"] = frame["x"].where(frame.index.month % 3 == 1).interpolate()
    assert "lag(x, 4)" in warned(fitted(frame))["interpolated"]
    assert "interpolated" in warned(nestdash.compare(frame, "y", [], ["lag(x, 3)"]))
    lagged = nestdash.compare(frame, "y", [], ["lag(x, 4)"])
    assert "interpolated" not in warned(lagged) and "lag it enough" in lagged.to_text()


@pytest.mark.slow
@pytest.mark.parametrize("file", ["goyal_welch_2018.xlsx", "rapach_zhou_2013.xls"])
def test_interpolated_dividends_do_not_trouble_the_equity_premium(shared, file):
    table = nestdash.read_table(shared / "real-files" / file)
    options = exercises.equity_premium(table.frame)
    assert set(warned(nestdash.compare(table, **options))) <= {"near_unit_root"}
    assert "interpolated" in warned(
        nestdash.compare(table, **options | {"extra": exercises.equity_predictors(table.frame)[3]})
    )
    del options["extra"]
    screen = nestdash.screen(table, candidates=exercises.equity_predictors(table.frame), replications=0, **options)
    summary = screen.summary().droplevel("horizon")
    assert set(summary.index[summary["remarks"].str.contains("interpolated")]) <= {"EP"}
    if file.startswith("goyal"):
        assert "Warning" not in screen.to_text() and "interpolated" not in many_latex.table(screen)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rows", [22, 70, 200])
@pytest.mark.parametrize("unit", [1e-140, 1, 1e140])
def test_the_checks_take_any_table(rows, unit):
    frame = (unit * monthly(3, rows)).set_axis([0, 1], axis=1)
    frame = frame.assign(text="a", flag=True, empty=np.nan, flat=1.0, huge=np.inf, count=pd.array(range(rows), "Int64"))
    frame = pd.concat([frame, frame[["flat"]]], axis=1)
    for extra in (["`1`"], ["`1`", "trend"]):
        assert not {"smoothed", "known_target"} & set(warned(nestdash.compare(frame, "`0`", [], extra)))
