"""The investor's gain, and the results by kind of period."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.inference import worth
from tests.support.published import RETURNS, close, expected, reported, settings_of, timing_of

RESULT = nestdash.compare(RETURNS, "excess", [], ["x1"])


@cache
def fitted(extra, **options):
    return nestdash.compare(RETURNS, "excess", [], extra, variance="hom", **options)


@pytest.mark.slow
def test_the_reference_values():
    rows = expected("returns_expected").query("forecast not in ('mean', 'dmsfe')")
    assert len(rows) == 294
    for row in rows.itertuples():
        extra = ("x1", "x2", "x3") if row.forecast == "kitchen_sink" else row.forecast
        limits = {"sign": settings_of(row.settings).get("sign"), "floor": 0 if "floor" in row.restriction else None}
        assert reported(fitted(extra, **limits, **timing_of(row)), row) == close(row.value), row


def test_a_series_or_text_marks_periods_as_a_name_does():
    frame = RETURNS.assign(phase=RETURNS["recession"].map({0: "boom", 1: "bust"}))
    by_text, right = nestdash.compare(frame, "excess", [], ["x1"]).by("phase"), RESULT.by("recession")
    assert list(by_text.index) == ["boom", "bust"] and list(right.columns) == ["n", "r2_oos", "cw_p_value"]
    elsewhere = nestdash.compare_errors(RESULT.errors["small_error"], RESULT.errors["large_error"])
    for other in (by_text, elsewhere.by(RETURNS["recession"][::-1] == 1)):
        np.testing.assert_allclose(other, right)
    assert RESULT.utility_gain(RETURNS["rf"]) == RESULT.utility_gain("rf")
    assert RESULT.utility_gain("lag(rf, 1)") == RESULT.utility_gain(RETURNS["rf"].shift())


def test_a_gap_is_skipped_by_the_variance_and_by_the_groups():
    frame = RETURNS.copy()
    frame.loc["1999-01":"1999-06", "excess"] = frame.loc["2005-01":"2005-03", "recession"] = np.nan
    result = nestdash.compare(frame, "excess", [], ["x1"])
    errors, known = result.errors, frame["excess"].dropna()
    variance = known.rolling(60).var(ddof=0).shift()[errors.index]
    shares = errors[["small_forecast", "large_forecast"]].div(5 * variance, axis=0).clip(0, 1.5)
    returns = shares.mul(errors["actual"], axis=0).add(frame["rf"][errors.index], axis=0)
    assert result.utility_gain("rf") == close(1200 * (returns.mean() - 2.5 * returns.var()).diff().iloc[-1])
    assert (table := result.by("recession"))["n"].sum() == result.n - 3 and "3 forecasts" in table.attrs["note"]


def test_overlapping_forecasts_get_lags_and_a_warning():
    table = nestdash.compare(RETURNS.assign(every=1), "excess", [], ["x1"], horizon=6, cumulative=True)
    assert table.by("every").loc[1, "cw_p_value_nw"] == close(table.p_values["cw"])
    assert "far too often" in table.by("every").attrs["note"]


@pytest.mark.parametrize(
    ("target", "simple"),
    [("log(1 + excess) - log(lag(rf, 1) + 1)", "excess - lag(rf, 1)"), ("dlog(x2) - rf", "pct(x2) / 100 - rf")],
)
def test_a_log_return_is_told_its_simple_one(target, simple):
    result = nestdash.compare(RETURNS, target, [], ["x1"])
    assert worth.simple_return(result.source) == simple
    with pytest.raises(nestdash.InputError, match="in logs"):
        result.utility_gain("rf")


@pytest.mark.parametrize(
    ("options", "investor", "message"),
    [
        ({"target": "100 * excess"}, {}, "looks like per cent.*Divide it by 100"),
        ({"target": "log_excess"}, {}, "looks like a log return"),
        ({}, {"rf": "100 * rf"}, "risk-free rate looks like per cent"),
        ({}, {"rf": "lag(rf, 200)"}, "missing for"),
        ({}, {"rf": "absent"}, "absent"),
        ({"horizon": 3}, {}, "Set it to 1"),
        ({}, {"span": 200}, "only 180 returns"),
        ({}, {"bounds": (1, 0)}, "lowest and then the highest"),
        ({}, {"rf": "season()"}, "one series"),
        ({}, {"gamma": 0}, "gamma"),
    ],
)
def test_utility_that_cannot_be_had(options, investor, message):
    frame = RETURNS.assign(log_excess=np.log1p(RETURNS["excess"]))
    with pytest.raises(nestdash.InputError, match=message):
        nestdash.compare(frame, **{"target": "excess", "extra": "x1"} | options).utility_gain(**{"rf": "rf"} | investor)


def test_undated_rows_need_their_periods_a_year():
    result = nestdash.compare(RETURNS.reset_index(drop=True), "excess", [], ["x1"])
    assert result.utility_gain("rf", periods_a_year=12) == RESULT.utility_gain("rf")
    with pytest.raises(nestdash.InputError, match="periods_a_year"):
        result.utility_gain("rf")


@pytest.mark.parametrize("column", ["x1", pd.Series([0, 1], pd.to_datetime(["1900", "1901"])), [0, 1]])
def test_a_column_that_marks_no_periods(column):
    with pytest.raises(nestdash.InputError, match="value"):
        RESULT.by(column)


@pytest.mark.parametrize("frame", [RETURNS, RETURNS.reset_index(drop=True)], ids=["dated", "undated"])
def test_the_exhibits_of_forecasts_made_elsewhere_take_their_periods_from_the_table(frame):
    made = nestdash.compare_forecasts(frame["excess"], frame["rf"], frame["rf"] + frame["x1"] / 1000)
    checks, periods, gains = made.exhibits(frame=frame, by="recession", rf="rf")
    bust = frame[frame["recession"] == 1]
    right = nestdash.compare_forecasts(
        *(each.to_numpy() for each in (bust["excess"], bust["rf"], bust["rf"] + bust["x1"] / 1000))
    )
    assert periods.numbers.loc["Recession", "r2_oos"] == close(right.r2_oos)
    assert checks.numbers["slope"].iloc[1] == made.mincer_zarnowitz().slope
    assert gains.refused and "Load the series themselves" in gains.lead
