"""The terms ewm and season, against pandas and against a bootstrap written out date by date."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash import InputError
from nestdash.core.null.null_model import NullModel
from nestdash.data.term_preview import values_of
from nestdash.data.terms import parse_term
from nestdash.export.equations import equations


def table(rows=260, freq="MS", seed=0):
    y, x = np.random.default_rng(seed).normal(size=(2, rows))
    y += np.sin(np.arange(rows) / 30)
    return pd.DataFrame({"y": y, "x": x, "p": 50 + y.cumsum()}, pd.date_range("1990-01-01", periods=rows, freq=freq))


def same_errors(first, second):
    pd.testing.assert_frame_equal(first.errors, second.errors, rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("half_life", [1, 6, 24, 9999])
def test_ewm_is_that_of_pandas_across_gaps_and_at_a_high_level(half_life):
    frame = table() + 1e8
    frame.iloc[[0, 40, 41, 200], 0] = np.nan
    found, _ = values_of(frame, parse_term(f"ewm(y, {half_life})", frame.columns))
    expected = (frame["y"] - 1e8).ewm(halflife=half_life).mean().where(frame["y"].notna()).dropna()
    np.testing.assert_allclose(found.dropna() - 1e8, expected, atol=1e-7)


def test_ewm_reads_the_rows_before_the_sample():
    frame = table()
    frame.iloc[:50, 1] = np.nan
    made = frame.assign(level=frame["y"].ewm(halflife=24).mean())
    same_errors(nestdash.compare(frame, "y", ["ewm(y, 24)"], ["x"]), nestdash.compare(made, "y", ["level"], ["x"]))


@pytest.mark.parametrize(
    ("freq", "field"), [("MS", "month"), ("QS", "quarter"), ("B", "day_of_week"), ("W", "month"), ("h", "hour")]
)
@pytest.mark.parametrize("intercept", [True, False])
def test_season_is_a_dummy_for_each_of_the_calendars_seasons(freq, field, intercept):
    frame = table(freq=freq)
    marks = pd.get_dummies(getattr(frame.index, field), "s", drop_first=intercept, dtype=float).set_index(frame.index)
    by_hand = nestdash.compare(frame.join(marks), "y", list(marks), ["x"], intercept=intercept)
    result = nestdash.compare(frame, "y", ["season()"], ["x"], intercept=intercept)
    same_errors(result, by_hand)
    assert result.facts()["Small model"].count("season") == result.summary_line().count("season") == 1


def test_undated_rows_take_a_cycle():
    frame = table()
    undated = nestdash.compare(frame.reset_index(drop=True), "y", [], ["season(12)"])
    assert undated.statistics == pytest.approx(nestdash.compare(frame, "y", [], ["season()"]).statistics)


@pytest.mark.parametrize(
    ("frame", "term", "said"),
    [
        (table().reset_index(drop=True), "season()", r"season\(12\)"),
        (table(60, "YS"), "season()", "only one season"),
        (table(), "2 * season()", "whole term"),
        (table(), "lag(season(), 1)", "whole term"),
        (table(), "season(1)", "whole term"),
        (table(), "ewm(y)", "whole number"),
        (table(), "ewm(y, 0)", "whole number"),
    ],
)
def test_a_mistake_names_its_remedy(frame, term, said):
    with pytest.raises(InputError, match=said):
        nestdash.compare(frame, "y", [term], ["x"])


def test_both_are_spelt_and_typeset():
    terms = [parse_term(text, ["y", "season"]) for text in ("y", "lag(ewm(dlog(y), 24), 2)", "season()", "season(4)")]
    assert [str(term) for term in terms[1:]] == ["lag(ewm(dlog(y), 24), 2)", "season()", "season(4)"]
    assert r"\mathrm{ewm}" in equations(terms[0], terms[1:2], terms[2:3] * 11, 1, True)


def smooth(series, half_life):
    return series.ewm(halflife=half_life).mean()


@pytest.mark.slow
@pytest.mark.parametrize("gap", [False, True])
@pytest.mark.parametrize(
    ("target", "horizon", "terms"),
    [
        ("y", 1, {"y": lambda y: y, "ewm(y, 6)": lambda y: smooth(y, 6), "ewm(y, 24)": lambda y: smooth(y, 24)}),
        ("diff(p)", 1, {"lag(ewm(diff(p), 6), 2)": lambda y: smooth(y, 6).shift(2)}),
        ("y", 3, {"ewm(2 * y, 12)": lambda y: smooth(2 * y, 12)}),
        ("y", 1, {"ewm(abs(y), 6)": lambda y: smooth(y.abs(), 6)}),
        ("y", 1, {"y - ewm(ewm(y, 3), 6)": lambda y: y - smooth(smooth(y, 3).where(y.notna()), 6)}),
    ],
)
def test_the_bootstrap_rebuilds_ewm_from_the_redrawn_target(target, horizon, terms, gap):
    frame = table(210)
    if gap:
        frame.iloc[100:103, [0, 2]] = np.nan
    design = nestdash.compare(frame, target, list(terms), ["x"], horizon=horizon).forecasts.sample.design
    model = NullModel.fit(design)
    signs = np.random.default_rng(1).choice(np.array([-1, 1], np.int8), (2, len(frame)))
    drawn, predictors = model.sample(signs)

    observed, dates = pd.Series(design.target.values), design.origins + horizon
    shocks = np.convolve(((signs[1] - 1) * model.innovations)[dates], model.weights)
    readers = [*terms.values(), *(lambda y, lag=lag: y.shift(lag) for lag in model.lags)]
    before, y = [read(observed) for read in readers], observed.copy()
    for date, shock in zip(dates, shocks, strict=False):
        moves = [(read(y) - old)[date - horizon] for read, old in zip(readers, before, strict=True)]
        y[date] += shock + model.slopes @ np.nan_to_num(moves)
    np.testing.assert_allclose(drawn[1], y[dates], atol=1e-7)
    for values, read in zip(predictors, terms.values(), strict=False):
        np.testing.assert_allclose(values[1], read(y)[design.origins], atol=1e-7)
