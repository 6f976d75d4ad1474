"""Terms, gaps and bad input."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash import InputError
from nestdash.data.terms import Term, parse_term
from tests.support import literal


def assert_same(first, second):
    np.testing.assert_allclose(first.summary(), second.summary(), rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("term", "by_hand"),
    [
        ("log(p)", np.log),
        ("diff(p)", lambda p: p.diff()),
        ("dlog(p)", lambda p: np.log(p).diff()),
        ("diff(log(p))", lambda p: np.log(p).diff()),
        ("pct(p)", lambda p: 100 * p.pct_change()),
        ("lag(lag(dlog(p), 2), 1)", lambda p: np.log(p).diff().shift(3)),
        ("trend", lambda p: np.arange(1, len(p) + 1) / len(p)),
    ],
)
def test_a_term_equals_the_column_made_by_hand(sample, term, by_hand):
    frame = sample.assign(p=np.exp(sample["x1"] / 5))
    made = frame.assign(made=by_hand(frame["p"])).dropna()
    assert_same(*(nestdash.compare(data, "y", extra=x, intercept=False) for data, x in ((frame, term), (made, "made"))))


def test_a_columns_exact_name_comes_first():
    columns = ["log(x)", "x", "trend", "a, (b)"]
    assert parse_term("log(x)", columns) == Term("log(x)")
    assert parse_term("trend", columns) == Term("trend")
    assert parse_term("lag(diff(a, (b)), 2)", columns) == Term("a, (b)", "diff", 2)


def test_daily_holidays_go_before_differences(sample):
    daily = sample.set_axis(pd.bdate_range("2000-01-03", periods=len(sample)))
    daily.iloc[[50, 51, 300], 0] = np.nan
    result = nestdash.compare(daily, "diff(y)", extra="y")
    assert_same(result, nestdash.compare(daily.dropna().reset_index(drop=True), "diff(y)", extra="y"))
    assert "3 dates without a quote" in result.notes[0]


@pytest.mark.parametrize("horizon", [1, 3])
@pytest.mark.parametrize("frequency", ["MS", "ME", "QS", "W-FRI"])
@pytest.mark.parametrize("row_is_there", [True, False])
def test_a_missing_period_never_becomes_a_two_period_change(sample, frequency, horizon, row_is_there):
    frame = sample.set_axis(pd.date_range("1900-01-01", periods=len(sample), freq=frequency))
    frame.iloc[400] = np.nan
    result = nestdash.compare(frame if row_is_there else frame.dropna(), "diff(y)", extra="x1", horizon=horizon)
    y, x = frame["y"].diff().to_numpy()[1:], frame["x1"].to_numpy()[1:]
    lost = 3 if horizon > 1 else 2
    expected = literal.refit_errors(y, [x], literal.nearest((len(y) - lost) / 2), horizon, True)
    np.testing.assert_allclose(result.errors["large_error"], expected, rtol=0, atol=1e-9)
    assert any(f"{lost} observations were dropped because values are missing" in note for note in result.notes)


@pytest.mark.parametrize(
    "dated", [lambda f: f, lambda f: f.reset_index(), lambda f: f.to_period("M"), lambda f: f.tz_localize("Asia/Tokyo")]
)
def test_a_newest_first_frame_is_sorted(sample, dated):
    result = nestdash.compare(dated(sample[::-1]), "y", extra="x1")
    assert_same(result, nestdash.compare(sample, "y", extra="x1"))
    assert result.errors.index[-1] == sample.index[-1]


def test_the_callers_frame_is_untouched(sample):
    before = sample.copy()
    nestdash.compare(sample, "diff(y)", ["lag(x1, 3)"], ["x2"])
    pd.testing.assert_frame_equal(sample, before)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"extra": ["x2", "twice"], "small": ["x1"]}, "“twice” is collinear"),
        ({"extra": ["high"], "small": ["x1"]}, "“high” is collinear"),
        ({"extra": ["x1"], "small": ["x1"]}, "“x1” is collinear"),
        ({"extra": ["late"]}, "“late” is constant in the first estimation window.*pi0"),
        ({"extra": ["flat"]}, "“flat” is constant"),
        ({"target": "flat"}, "target “flat” is constant"),
        ({"extra": []}, "no extra predictor"),
        ({"extra": ["future"]}, "without error"),
        ({"target": "log(y)"}, r"log\(y\) needs positive values.*19\d\d-"),
        ({"extra": ["dlog(x1)"]}, "“x1” is -"),
        ({"extra": ["pct(late)"]}, "divide by zero"),
        ({"extra": ["infinite"]}, "“infinite” is infinite at 1980-06-01"),
        ({"extra": ["words"]}, "“words” does not hold numbers"),
        ({"extra": ["empty"]}, "Too few rows.*“empty”"),
        ({"extra": ["x11"]}, "no column “x11”. Did you mean “x1”"),
        ({"extra": ["__import__('os')"]}, "no column"),
        ({"extra": ["lag(x1, -1)"]}, "whole number"),
        ({"extra": ["x1 * diff(2)"]}, "needs a column"),
        ({"extra": ["lag(x1, 9000)"]}, "Too few rows"),
        ({"extra": [f"lag(x1, {k})" for k in range(51)]}, "limit is 50"),
        ({"pi0": 0.005}, "Too few rows.*pi0"),
        ({"pi0": 0.999}, "Too few rows.*pi0"),
        ({"pi0": 1}, "pi0"),
        ({"lambda1": 0}, "lambda1"),
        ({"lambda2": "0.9"}, "lambda2"),
        ({"tau0": float("nan")}, "tau0"),
        ({"lambda2_bar": 1.1}, "lambda2_bar"),
        ({"horizon": 0}, "horizon"),
        ({"horizon": 400}, "horizon"),
        ({"lags": 500}, "fewer lags"),
        ({"variance": "white"}, "variance.*nw, hom"),
    ],
)
def test_bad_input_is_named(sample, options, message):
    rows = np.arange(len(sample))
    frame = sample.assign(
        twice=2 * sample["x1"] - sample["x2"],
        high=sample["x1"] + 1e7,
        late=(rows > 400) * 1.0,
        flat=0.1,
        future=sample["y"].shift(-1),
        infinite=np.where(rows == 5, np.inf, rows),
        words="a",
        empty=np.nan,
    )
    with pytest.raises(InputError, match=message):
        nestdash.compare(frame, **({"target": "y", "extra": ["x1"]} | options))


def test_bad_tables_are_named(sample):
    for frame, message in (
        (sample.head(10), "Too few rows"),
        (sample.head(0), "Too few rows"),
        (pd.concat([sample, sample.tail(1)]), "more than once"),
        (pd.concat([sample, sample["x1"]], axis=1), "More than one column"),
        (sample.to_numpy(), "Give a DataFrame"),
    ):
        with pytest.raises(InputError, match=message):
            nestdash.compare(frame, "y", extra="x1")


@pytest.mark.parametrize(
    ("e1", "e2", "message"),
    [
        (range(9), range(9), "identical forecasts"),
        ([0] * 9, [0] * 9, "identical forecasts"),
        (range(9), range(8), "differ in length"),
        ([1, 2], [2, 1], "Too few rows"),
        ([*range(8), np.inf], range(9), "“e1” is infinite at row 9"),
        (range(8), [1, -1] * 4, "never vary"),
    ],
)
def test_bad_errors_are_named(e1, e2, message):
    with pytest.raises(InputError, match=message):
        nestdash.compare_errors(e1, e2)
