"""Own lags, dates, cumulative horizons and estimation windows, through `compare`."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nestdash
from nestdash import InputError
from tests.conftest import FIXTURES

PEERS = pd.read_csv(FIXTURES / "peers_expected.csv", keep_default_na=False).query("test == 'errors'")
PREMIUM = "log(1 + `CRSP S&P 500 value-weighted return with dividends`) - log(1 + lag(`Risk-free rate`, 1))"


def monthly(rows=200, seed=0):
    y, x = np.random.default_rng(seed).standard_normal((2, rows))
    return pd.DataFrame({"y": y, "x": x.cumsum()}, pd.date_range("2000-01-01", periods=rows, freq="MS"))


@pytest.mark.parametrize("case", PEERS["case"].unique())
def test_errors_match_rs_lm(sample, case):
    rows = PEERS[PEERS["case"] == case]
    row = rows.iloc[0]
    options = {"pi0": row.pi0, "horizon": row.horizon, "scheme": row.scheme, "window": int(row.window or 0) or None}
    errors = nestdash.compare(sample, "y", row.small.split(), row.extra.split(), **options).errors
    found = {"n": len(errors)}
    for number, values in enumerate((errors["small_error"], errors["large_error"]), 1):
        found |= {f"mse{number}": (values**2).mean(), f"mae{number}": values.abs().mean()}
        found |= {f"e{number}_first": values.iloc[0], f"e{number}_last": values.iloc[-1]}
    np.testing.assert_allclose([found[name] for name in rows["statistic"]], rows["value"], rtol=0, atol=1e-8)


def by_hand(outcome, regressors, usable, first, horizon, scheme, window):
    """One regression for each date forecast. `outcome` is dated at the origin, as the regressors are."""
    pairs, errors = np.flatnonzero(usable), []
    for origin in pairs[pairs + horizon >= first]:
        known = pairs[pairs + horizon <= origin][-(window or 0) :]
        if scheme == "fixed":
            known = known[: np.count_nonzero(pairs + horizon < first) + 1 - horizon]
        slopes = np.linalg.lstsq(regressors[known], outcome[known], rcond=None)[0]
        errors.append(outcome[origin] - regressors[origin] @ slopes)
    return errors


@pytest.mark.slow
@settings(max_examples=120)
@given(
    seed=st.integers(0, 10**6),
    scheme=st.sampled_from(["recursive", "rolling", "fixed"]),
    horizon=st.integers(1, 5),
    cumulative=st.booleans(),
    intercept=st.sampled_from([True, False, "large"]),
    own_lags=st.integers(0, 3),
    gaps=st.lists(st.tuples(st.integers(12, 185), st.integers(0, 1)), max_size=2),
    excluded=st.none() | st.tuples(st.integers(12, 170), st.integers(0, 12)),
    first=st.integers(100, 130),
)
def test_every_option_agrees_with_refitting(
    seed, scheme, horizon, cumulative, intercept, own_lags, gaps, excluded, first
):
    frame = monthly(seed=seed)
    for row, column in gaps:
        frame.iloc[row, column] = np.nan
    exclude = [(frame.index[excluded[0]], frame.index[sum(excluded)])] if excluded else []
    window = 30 if scheme == "rolling" else None
    options = {"scheme": scheme, "window": window, "horizon": horizon, "cumulative": cumulative, "exclude": exclude}
    result = nestdash.compare(
        frame,
        "2 * y",
        [],
        ["diff(x) + x"],
        own_lags=own_lags,
        intercept=intercept,
        first_forecast=frame.index[first],
        **options,
    )

    for since, until in exclude:
        frame.loc[since:until] = np.nan
    y, ones = 2 * frame["y"], np.ones(len(frame))
    outcome = (y.rolling(horizon).sum() if cumulative else y).shift(-horizon).to_numpy()
    own = [y.shift(lag) for lag in range(own_lags)]
    small = np.column_stack([np.empty((len(y), 0)), *[ones] * (intercept is True), *own])
    large = np.column_stack([*[ones] * bool(intercept), *own, frame["x"].diff() + frame["x"]])
    usable = np.isfinite(outcome + large.sum(axis=1))
    for name, regressors in (("small_error", small), ("large_error", large)):
        expected = by_hand(outcome, regressors, usable, first, horizon, scheme, window)
        np.testing.assert_allclose(result.errors[name], expected, rtol=0, atol=1e-8)
    assert list(result.errors.index) == [
        frame.index[t + horizon] for t in np.flatnonzero(usable) if t + horizon >= first
    ]


def test_rapach_and_zhous_table(shared):
    table = nestdash.read_table(shared / "real-files" / "rapach_zhou_2013.xls")
    rows = pd.read_csv(shared / "reference" / "rapach_zhou_2013.csv", index_col="name").drop("mean")
    options = {"start": "1926-11-01", "end": "2010-12-31", "first_forecast": "1957-01-01", "variance": "hom"}
    for name, row in rows.iterrows():
        extra = [rows["term"][each] for each in row["term"].split()] if name == "Kitchen sink" else [row["term"]]
        result = nestdash.compare(table, PREMIUM, [], extra, **options)
        found = [result.n, 100 * result.r2_oos, result.p_values["cw"]]
        assert found == pytest.approx([648, row["our_r2_percent"], row["our_cw_p"]], abs=1e-5), name


def test_own_lags_are_the_latest_values_and_are_not_doubled():
    typed = nestdash.compare(monthly(), "diff(x)", ["diff(x)", "lag(diff(x), 1)", "lag(diff(x), 2)"], ["y"])
    for small in ([], ["lag(diff(x), 1)"]):
        assert nestdash.compare(monthly(), "diff(x)", small, ["y"], own_lags=3).statistics == typed.statistics


@pytest.mark.parametrize("slopes", [(), (0.6,), (0.3, 0.1, 0.45)])
def test_bic_finds_the_order_on_the_first_window_alone(slopes):
    frame = monthly(1200)
    y = frame["y"].to_numpy(copy=True)
    for date in range(3, len(y)):
        y[date] += sum(slope * y[date - lag] for lag, slope in enumerate(slopes, 1))
    changed = np.r_[y[:600], 50 * np.resize([1.0, 2, -3, 1, 5, 0, -6], 600) + y[600:]]
    for values in (y, changed):
        result = nestdash.compare(frame.assign(y=values), "y", [], ["x"], own_lags="bic")
        assert result.forecasts.sample.own_lags == len(slopes)
        assert (
            result.statistics
            == nestdash.compare(frame.assign(y=values), "y", [], ["x"], own_lags=len(slopes)).statistics
        )
    assert "by BIC" in result.summary_line()


def test_bic_leaves_a_tested_lag_alone():
    frame = monthly(600).assign(y=lambda each: each["y"].rolling(3).sum())
    assert nestdash.compare(frame, "y", [], ["lag(y, 1)"], own_lags="bic").forecasts.sample.own_lags == 1


def test_the_table_is_cut_before_anything_else():
    result = nestdash.compare(monthly(), "diff(x)", [], ["y"], start=2002, end="2014-06")
    assert result.statistics == nestdash.compare(monthly().loc["2002":"2014-06"], "diff(x)", [], ["y"]).statistics


def test_an_excluded_value_has_no_effect_even_inside_a_long_change():
    frame, options = monthly().assign(p=lambda each: np.exp(each["x"] / 9)), {"exclude": [("2012-03", "2012-05")]}
    result = nestdash.compare(frame, "dlog(p, 6)", [], ["y"], **options)
    assert result.errors.loc["2012-03":"2012-11"].empty and len(result.errors.loc["2012-12":"2012-12"]) == 1
    frame.loc["2012-04", "p"] = -37.0
    assert nestdash.compare(frame, "dlog(p, 6)", [], ["y"], **options).statistics == result.statistics


def test_no_daily_change_closes_up_an_excluded_period():
    frame = monthly(400).set_axis(pd.bdate_range("2020-01-01", periods=400))
    errors = nestdash.compare(frame, "diff(x)", [], ["y"], exclude=["2021-02"]).errors
    assert errors.loc["2021-01-29":].index[1] == pd.Timestamp("2021-03-02")


def test_forecasts_made_elsewhere_take_dates_too():
    frame = monthly()
    result = nestdash.compare_errors(frame["x"], frame["y"], start=2001, exclude=[("2010", "2011")])
    kept = frame.loc["2001":].drop(frame.loc["2010":"2011"].index)
    assert result.statistics == nestdash.compare_errors(kept["x"], kept["y"]).statistics


def test_every_result_says_which_horizon_is_meant():
    one, whole = (nestdash.compare(monthly(), "diff(x)", [], ["y"], horizon=12, cumulative=c) for c in (False, True))
    np.testing.assert_allclose(whole.errors["actual"], monthly()["x"].diff(12).loc[whole.errors.index])
    assert "single period t+12" in one.to_text() and "single period t+12" in one.summary_line()
    assert "sum over t+1 to t+12" in whole.to_text() and "sum over t+1 to t+12" in whole.summary_line()


def test_a_zero_forecast_against_the_mean():
    frame = monthly()
    errors = nestdash.compare(frame, "y", intercept="large").errors
    assert (errors["small_forecast"] == 0).all()
    np.testing.assert_allclose(errors["large_forecast"], frame["y"][1:].expanding().mean().shift().loc[errors.index])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"extra": "pegged", "scheme": "rolling", "window": 24}, "“pegged” is constant from 2010-01-01 to 2011-12-01"),
        ({"scheme": "rolling", "window": 150}, "longer than the 99 observations"),
        ({"scheme": "rolling", "window": 2}, "too short"),
        ({"window": 50}, "Choose the rolling scheme"),
        ({"scheme": "fixed", "window": 50}, "Choose the rolling scheme"),
        ({"first_forecast": 1990}, "runs from 2000-01-01 to 2016-08-01.*later"),
        ({"first_forecast": 2030}, "earlier"),
        ({"start": 2030}, "No rows"),
        ({"exclude": [(1990, 2030)]}, "Too few rows"),
        ({"own_lags": 1, "extra": "y"}, "collinear"),
    ],
)
def test_bad_input_is_named(options, message):
    frame = monthly()
    frame["pegged"] = frame["x"].mask(frame.index.year.isin([2010, 2011, 2012]), 7.0)
    with pytest.raises(InputError, match=message):
        nestdash.compare(frame, "y", **{"extra": "x"} | options)


@pytest.mark.parametrize("options", [{"start": 2001}, {"first_forecast": 2008}, {"exclude": [2008]}])
def test_a_date_for_undated_rows_is_refused(options):
    with pytest.raises(InputError, match="these rows have none"):
        nestdash.compare(monthly().reset_index(drop=True), "y", [], "x", **options)
