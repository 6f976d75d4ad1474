"""The bootstrap's samples, against recursions written out date by date."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.core.arrays import autoregress
from nestdash.core.null.links import Derived, Link
from nestdash.core.null.null_model import NullModel
from nestdash.core.null.outside import Autoregression

ROWS = 400
SIGNS = np.random.default_rng(9).choice([-1, 1], (1, ROWS))


def model_of(frame, target, small, extra, **options):
    return NullModel.fit(nestdash.compare(frame, target, small, extra, **options).forecasts.sample.design)


def table(seed=0, root=0.0):
    u, v = np.random.default_rng(seed).standard_normal((2, ROWS))
    y = autoregress(u, root)
    columns = {"y": y, "p": 50 * np.exp(y.cumsum() / 1200), "x": v, "ratio": autoregress(-0.9 * u + 0.3 * v, 0.99)}
    return pd.DataFrame(columns, pd.date_range("1980-01-01", periods=ROWS, freq="MS"))


def redrawn_by_hand(y, regressors, dates):
    """Fit y(t) on the regressors at t − 1 and flip its residuals, recomputing the regressors at each date."""
    x = np.column_stack([np.ones(len(y)), *regressors(y)])
    slopes = np.linalg.lstsq(x[dates - 1], y.iloc[dates], rcond=None)[0]
    new = y.copy()
    for date in dates:
        known = [1, *(each.iloc[date - 1] for each in regressors(new))]
        new.iloc[date] = known @ slopes + SIGNS[0, date] * (y.iloc[date] - x[date - 1] @ slopes)
    return new


@pytest.mark.parametrize(
    ("small", "by_hand"),
    [
        (["1200 * dlog(p)", "mean(dlog(p), 5)"], lambda y: [y, y.rolling(5).mean()]),
        (["abs(dlog(p))", "lag(y, 2)", "dlog(p, 5)"], lambda y: [y.abs(), y.shift(2), y.rolling(5).sum()]),
    ],
)
@pytest.mark.parametrize("horizon", [1, 6])
def test_formulas_of_the_target_are_rebuilt_and_changes_are_summed(small, by_hand, horizon):
    frame = table().iloc[:ROWS]
    model = model_of(frame, "1200 * dlog(p)", small, ["log(p)"], horizon=horizon, cumulative=True)
    new = redrawn_by_hand(frame["y"], by_hand, np.arange(6, ROWS))
    target, predictors = model.sample(SIGNS)
    np.testing.assert_allclose(target[0], new.rolling(horizon).sum()[5 + horizon :], rtol=0, atol=1e-7)
    np.testing.assert_allclose(predictors[-1][0], (np.log(50) + new.cumsum() / 1200)[5:-horizon], rtol=0, atol=1e-9)


def test_nothing_feeds_back_across_an_excluded_period():
    frame = table(root=0.6)
    model = model_of(frame, "y", [], ["x"], own_lags=2, exclude=[("1990-02", "1990-11")])
    frame.loc["1990-02":"1990-11"] = np.nan
    dates = np.flatnonzero(frame["y"].rolling(3).sum().notna())
    new = redrawn_by_hand(frame["y"], lambda y: [y, y.shift()], dates)
    np.testing.assert_allclose(model.sample(SIGNS)[0][0], new.iloc[dates], rtol=0, atol=1e-9)


def test_lags_that_both_models_miss_are_added():
    frame = table(root=0.7)
    model = model_of(frame, "y", [], ["x"])
    assert model.lags == (0,)
    new = redrawn_by_hand(frame["y"], lambda y: [y], np.arange(1, ROWS))
    np.testing.assert_allclose(model.sample(SIGNS)[0][0], new[1:], rtol=0, atol=1e-9)
    assert model_of(frame, "y", [], ["log(p)"]).lags == (0,)
    assert model_of(frame, "y", ["y"], ["x"]).lags == model_of(table(), "y", [], ["x"]).lags == ()


@pytest.mark.parametrize("extra", ["y", "lag(y, 1)", "mean(dlog(p), 12)"])
def test_no_lag_is_added_when_own_lags_are_what_is_tested(extra):
    """With them the draws would be as forecastable as the data, and the plainest persistence would go unproven."""
    frame = table().assign(y=lambda each: each["y"].rolling(12).mean())
    frame["p"] = np.exp(frame["y"].cumsum() / 100)
    assert nestdash.compare(frame, "y", [], [extra]).bootstrap(99)["sbar_adj"] == 0.01


def test_what_derives_from_the_target_is_told_from_what_does_not():
    frame = table().assign(
        rate=lambda each: each["y"].cumsum(), q=lambda each: np.exp(each["y"].cumsum().cumsum() / 1e4)
    )
    terms = ["p", "sqrt(mean(y^2, 6))", "dlog(q)", "log(p) * trend", "y * x", "ratio"]
    kinds = [type(recipe) for recipe in model_of(frame, "diff(rate)", [], terms).recipes]
    assert kinds == [Link, Derived, Derived, Derived, Autoregression, Autoregression]


@pytest.mark.parametrize("target", ["dlog(p, 12)", "mean(y, 12)", "made"])
def test_a_sum_over_the_horizon_is_recognised_however_it_was_made(target):
    frame = table().assign(made=lambda each: each["y"].rolling(12).sum())
    summed = model_of(frame, target, [], ["log(p)"], horizon=12).sample(SIGNS)
    stated = model_of(frame.iloc[11:], "y", [], ["log(p)"], horizon=12, cumulative=True).sample(SIGNS[:, 11:])
    assert np.corrcoef(summed[0][0, 1 - 370 :], stated[0][0, 1 - 370 :])[0, 1] > 0.9999
    assert np.corrcoef(summed[1][0][0, 1 - 370 :], stated[1][0][0, 1 - 370 :])[0, 1] > 0.999


@pytest.mark.parametrize("horizon", [2, 12])
def test_a_sum_is_recognised_from_its_values_alone_and_nothing_else_is(horizon):
    frame = table().assign(made=lambda each: each["y"].rolling(horizon).sum())
    redrawn = model_of(frame, "made", [], ["x"], horizon=horizon).redrawn
    assert np.corrcoef(redrawn.values[20:], frame["y"][20:])[0, 1] > 0.95
    for target in ("y", "ratio", "log(p)"):
        assert model_of(frame, target, [], ["x"], horizon=horizon).redrawn.summed == 1


@pytest.mark.parametrize("lag", [0, 2])
def test_an_outside_predictor_follows_the_recipe(lag):
    frame = table(3).assign(ratio=lambda each: each["ratio"].shift(lag)).dropna()
    model = model_of(frame, "y", [], ["ratio"])
    x, u = frame["ratio"].to_numpy(), pd.Series(np.append(0, frame["y"][1:] - frame["y"][1:].mean()))
    shocks = np.column_stack([u.shift(j, fill_value=0) for j in range(lag + 1)])[1:]
    regressors = np.column_stack([x[:-1], np.ones(len(x) - 1), shocks])
    (slope, *_), (squares,) = np.linalg.lstsq(regressors, x[1:], rcond=None)[:2]
    plain = np.linalg.lstsq(regressors[:, :2], x[1:], rcond=None)[1][0]
    error = np.sqrt(squares / (len(x) - 1 - regressors.shape[1]) * np.linalg.inv(regressors.T @ regressors)[0, 0])
    root = min(slope + squares / plain * (1 + 3 * slope) / (len(x) - 1) + error / 2, 1)

    loadings = np.linalg.lstsq(regressors[:, 1:], x[1:] - root * x[:-1], rcond=None)[0]
    remainder, signs, new = x[1:] - root * x[:-1] - regressors[:, 1:] @ loadings, SIGNS[0, : len(x)], [0.0]
    for t in range(1, len(x)):
        shared = sum(loadings[1 + j] * shocks[t - 1, j] * signs[t - j] for j in range(lag + 1))
        new.append(root * new[-1] + shared + signs[t] * remainder[t - 1])
    np.testing.assert_allclose(model.sample(signs[None])[1][0][0], x.mean() + np.array(new[:-1]), rtol=0, atol=1e-9)


def test_a_predictor_keeps_only_a_plain_drift():
    frame = table().assign(walk=lambda each: each["x"].cumsum(), trend=lambda each: (each["x"] + 0.4).cumsum())
    walk, trend = (model_of(frame, "y", [], [name]).recipes[0] for name in ("walk", "trend"))
    assert walk.drift == 0
    assert trend.drift == pytest.approx(0.4, abs=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1e-100, 1e100])
def test_units_do_not_matter(scale):
    frame = table(root=0.5)[["y", "x", "ratio"]]
    options = {"own_lags": 1, "horizon": 3, "cumulative": True}
    before, after = (nestdash.compare(each, "y", ["x"], ["ratio"], **options) for each in (frame, frame * scale))
    pd.testing.assert_series_equal(before.bootstrap(99), after.bootstrap(99))


def test_all_of_rapach_and_zhous_predictors_get_a_p_value(shared):
    workbook = nestdash.read_table(shared / "real-files" / "rapach_zhou_2013.xls")
    target = "log(1 + `CRSP S&P 500 value-weighted return with dividends`) - log(1 + lag(`Risk-free rate`, 1))"
    for term in pd.read_csv(shared / "reference" / "rapach_zhou_2013.csv")["term"][:14]:
        result = nestdash.compare(workbook, target, [], [term], start="1926-11", end=2010, first_forecast=1957)
        assert result.bootstrap(99).between(0.01, 1).all()
