"""Each kind of warning, what it does to the verdict, and silence on well-behaved samples."""

import gc
import weakref
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nestdash
from nestdash.core.arrays import autoregress
from nestdash.core.beyond.symptoms import Symptoms
from nestdash.core.dgps import Dgp1, Dgp2, Errors
from nestdash.data.dataframes import Alert
from nestdash.pair.result import Result
from nestdash.verdicts.findings import examine


def monthly(slope=0.5, rows=400, seed=0):
    x, y = np.random.default_rng(seed).normal(size=(2, rows))
    y[1:] += slope * x[:-1]
    return pd.DataFrame({"y": y, "x": x}, pd.date_range("1990-01-01", periods=rows, freq="MS"))


def fitted(frame, **options):
    return nestdash.compare(frame, "y", [], ["x"], **options)


def warned(result):
    return {each.code: each.message for each in result.warnings()}


def rivals(seed, weight=0.5, rows=250):
    """An outcome, and two equally good forecasts from different predictors."""
    a, b, noise = np.random.default_rng(seed).normal(size=(3, rows))
    return weight * (a + b) + noise, weight * a, weight * b


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dgp", "rows", "horizon"),
    [
        (Dgp1(), 250, 4),
        (Dgp1(errors=Errors("t")), 250, 1),
        (Dgp1(beta=-2.0), 500, 4),
        (Dgp1(beta=-8.0), 250, 4),
        (Dgp2(), 500, 1),
        (Dgp2((0.15, 0.15, -0.15), errors=Errors("t")), 250, 4),
    ],
)
def test_well_behaved_samples_are_mostly_free_of_warnings(dgp, rows, horizon):
    targets, small, extra = dgp.draw(np.random.default_rng(0), 200, rows)
    names, quiet = [f"x{i}" for i in range(len(extra))], []
    for y, *columns in zip(targets, *extra, strict=True):
        frame = pd.DataFrame({"y": y, **dict(zip(names, columns, strict=True))})
        result = nestdash.compare(frame, "y", ["y"] * len(small), names, horizon=horizon)
        elsewhere = Result.of(replace(result.forecasts, sample=None, actual=None), result.tuning)
        quiet.append([not result.warnings(), not elsewhere.warnings()])
    assert np.mean(quiet, axis=0).min() >= 0.85


@pytest.mark.parametrize("slope", [0, 0.5, 2])
@pytest.mark.parametrize("signs", [(1, -1), (-1, 1)])
def test_opposite_sign_conventions(slope, signs):
    errors = fitted(monthly(slope)).errors[["small_error", "large_error"]]
    result = nestdash.compare_errors(*(errors.to_numpy() * signs).T)
    assert "opposite_signs" in warned(result) and "not_nested" not in warned(result)
    assert result.verdict().outcome == "fragile"
    assert "opposite_signs" not in warned(nestdash.compare_errors(*-errors.to_numpy().T))


def test_forecasts_of_the_wrong_sign_or_from_the_wrong_columns():
    made = fitted(monthly().eval("y = y + 5")).errors
    actual, small, large = made["actual"], made["small_forecast"], made["large_forecast"]
    assert not warned(nestdash.compare_forecasts(actual, small, large))
    for code, result in [
        ("opposite_signs", nestdash.compare_forecasts(actual, -small, large)),
        ("wrong_columns", nestdash.compare_forecasts(actual, small / 100, large)),
        ("wrong_columns", nestdash.compare_forecasts(actual, made["small_error"], made["large_error"])),
        ("wrong_columns", nestdash.compare_forecasts(small, actual, large)),
        ("wrong_columns", nestdash.compare_errors(small, large)),
        ("wrong_columns", nestdash.compare_errors(made["small_error"] ** 2, made["large_error"] ** 2)),
    ]:
        assert code in warned(result)
        assert result.verdict().outcome != "better"


def test_equally_good_rivals_are_seldom_called_better():
    results = [nestdash.compare_forecasts(*rivals(seed)) for seed in range(100)]
    assert all(each.p_values["sbar_adj"] < 0.05 for each in results)
    assert sum("not_nested" in warned(each) for each in results) >= 97
    assert sum(each.verdict().outcome == "better" for each in results) <= 6


def test_a_long_horizon_undoes_a_rejection():
    path = np.random.default_rng(0).normal(size=150).cumsum()
    result = nestdash.compare_errors(path, 0.3 * path, horizon=150)
    assert result.p_values["sbar_adj"] < 0.05
    assert "1 separate period," in warned(result)["long_horizon"]
    assert result.verdict().outcome == "fragile"
    assert ["long_horizon" in warned(fitted(monthly(), horizon=h)) for h in (12, 24)] == [False, True]


def test_the_homoskedastic_variance_is_doubted_beyond_one_step():
    frame = monthly().assign(x=lambda each: each["x"].shift(-1))
    result = fitted(frame, horizon=2, variance="hom")
    assert "hom_horizon" in warned(result)
    assert result.verdict().outcome == "fragile"
    assert result.verdict(bootstrap=result.bootstrap(99)).outcome == "better"
    assert "hom_horizon" not in warned(fitted(frame, horizon=2)) | warned(fitted(frame, variance="hom"))


@pytest.mark.slow
@pytest.mark.parametrize(("horizon", "rows"), [(1, 312), (4, 312), (12, 312), (12, 3000)])
def test_a_random_walks_changes_are_seldom_called_forecastable(horizon, rows):
    outcomes = []
    for seed in range(100):
        price = pd.Series(np.random.default_rng(seed).normal(size=rows).cumsum())
        result = fitted(pd.DataFrame({"y": price.diff(horizon), "x": price}), horizon=horizon)
        outcomes.append(result.verdict().outcome)
        assert "level_target" not in warned(result)
    assert outcomes.count("better") <= 5 < outcomes.count("fragile")


@pytest.mark.slow
def test_unrelated_persistent_series_are_seldom_called_forecastable():
    pairs = autoregress(np.random.default_rng(0).normal(size=(100, 2, 400)), 0.9)
    results = [fitted(pd.DataFrame({"y": y, "x": x})) for y, x in pairs]
    assert sum("serial_correlation" in warned(each) for each in results) > 20
    assert sum(each.verdict().outcome == "better" for each in results) <= 5


@pytest.mark.parametrize("dates", [["2020-04-01"], ["2020-04-01", "2020-05-01", "2021-01-01"]])
def test_outliers_are_dated_and_excluding_them_is_the_remedy(dates):
    frame = monthly()
    frame.loc[dates, "y"] += 40
    result = fitted(frame)
    squares = result.errors[["small_error", "large_error"]] ** 2
    share = (squares.loc[dates].sum() / squares.sum()).max()
    assert all(part in warned(result)["outliers"] for part in (", ".join(dates), f"{share:.0%}", "exclude"))
    assert result.verdict(bootstrap=result.bootstrap(99)).outcome != "fragile"
    assert "outliers" not in warned(fitted(frame, exclude=[(each, each) for each in dates]))


@pytest.mark.parametrize("nested", [True, False])
def test_a_rejection_that_rests_on_one_error_is_not_better(nested):
    large, noise = np.random.default_rng(0).normal(size=(2, 200))
    small = large + 0.01 * noise
    small[50] = 30
    result = nestdash.compare_errors(small, large, nested=nested)
    assert "row 51" in warned(result)["outliers"]
    assert result.verdict().outcome == ("fragile" if nested else "unproven")


def test_an_alert_among_the_notes_is_a_warning_and_is_printed_once():
    plain = fitted(monthly())
    result = Result.of(replace(plain.forecasts, notes=("Plain.", Alert("Check the dates."))), plain.tuning)
    assert warned(result) == {"data": "Check the dates."}
    assert result.to_text().count("Check the dates.") == 1
    assert (plain.verdict().outcome, result.verdict().outcome) == ("better", "fragile")
    assert "Note: Plain." in result.to_text()


@pytest.mark.parametrize(
    ("scale", "horizon", "low", "high"),
    [(1, 1, 0, 0.05), (1, 6, 0, 0.05), (np.repeat([1, 2], [340, 60]), 1, 0.95, 1), ([1, 3] * 4, 1, 0.95, 1)],
)
def test_the_test_of_changing_volatility_has_size_and_power(scale, horizon, low, high):
    shocks = np.random.default_rng(0).normal(size=(300, 400)) * np.repeat(scale, 400 // np.size(scale))
    errors = [np.convolve(each, np.ones(horizon), "valid") for each in shocks]
    assert low <= np.mean([Symptoms(each, each, horizon).changing_volatility for each in errors]) <= high


def test_the_data_are_examined_once_and_not_kept_alive():
    result = fitted(monthly())
    assert examine(result.retune(tau0=0.5).forecasts) is examine(result.forecasts)
    alive = weakref.ref(result.forecasts)
    del result
    gc.collect()
    assert alive() is None


@settings(max_examples=150)
@given(
    rows=st.lists(st.tuples(*[st.sampled_from([0.0, 0.0, 1.0, -1.0, 2.5, 1e9])] * 3), min_size=5, max_size=70),
    unit=st.sampled_from([1e-100, 1e100]),
    horizon=st.sampled_from([1, 2, 30]),
    nested=st.booleans(),
    as_errors=st.booleans(),
)
def test_degenerate_series_get_words_in_any_units(rows, unit, horizon, nested, as_errors):
    function, columns = nestdash.compare_errors if as_errors else nestdash.compare_forecasts, np.transpose(rows)
    try:
        result = function(*unit * columns[as_errors:], horizon=horizon, nested=nested, variance="hom")
    except nestdash.InputError:
        return
    assert "nan" not in " ".join([str(result.verdict()), *warned(result).values()])
