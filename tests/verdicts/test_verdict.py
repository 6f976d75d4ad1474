"""The verdict's words: its reasons, and forecasts made elsewhere."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nestdash
from nestdash.verdicts.verdict import Traits, disagreement, judge
from tests.support.literal import bartlett


def rivals(excess, seed=0, rows=600):
    """An outcome and two unrelated forecasts, the second with a mean squared error higher by about `excess`."""
    shared, first, second = np.random.default_rng(seed).normal(size=(3, rows))
    return shared, 0.4 * first, math.sqrt(1.16 * (1 + excess) - 1) * second


@pytest.mark.parametrize(
    ("window", "traits", "named"),
    [
        (2, Traits(volatility=True), "calm and rough"),
        (4, Traits(), "calm and rough"),
        (2, Traits(persistence=True), "chance"),
        (2, Traits(overlap=True), "overlapping"),
        (2, Traits(outliers=True, volatility=True), "huge errors"),
        (0, Traits(volatility=True, persistence=True), "persistent"),
        (-2, Traits(volatility=True, overlap=True), "overlapping"),
        (0, Traits(serial_correlation=True), "serial correlation"),
        (0, Traits(short=True), "as short as yours"),
        (0, Traits(), "estimated slopes"),
    ],
)
def test_a_disagreement_names_what_the_data_show(window, traits, named):
    assert named in disagreement(0.01, 0.3, window, 0.05, traits)
    assert disagreement(0.01, 0.02, window, 0.05, traits) == ""


@pytest.mark.slow
@pytest.mark.parametrize(("late_scale", "low", "high"), [(1, 0, 0.15), (2, 0.95, 1)])
def test_volatility_is_blamed_only_where_it_changes(late_scale, low, high):
    blamed = []
    for seed in range(200):
        x, y = np.random.default_rng(seed).normal(size=(2, 500))
        y[-40:] *= late_scale
        result = nestdash.compare(pd.DataFrame({"y": y, "x": x}), "y", [], ["x"])
        if reason := result.disagreement("s0_adj", pd.Series({"s0_adj": 0.5})):
            blamed.append("calm and rough" in reason)
        blamed += ["volatility" in each.message for each in result.warnings() if each.code == "window_drives"]
    assert len(blamed) > 10
    assert low <= np.mean(blamed) <= high


def test_a_doubt_undoes_a_rejection_and_nothing_else():
    outcomes = [judge(p, math.nan, 0, 0.1, 0.05, False, "", doubt="it rains").outcome for p in (0.01, 0.5)]
    assert outcomes == ["fragile", "unproven"]


@pytest.mark.parametrize(("horizon", "lags"), [(1, None), (4, 3)])
def test_without_nesting_the_test_is_the_corrected_two_sided_diebold_mariano(horizon, lags):
    actual, first, second = rivals(0.1, rows=120)
    result = nestdash.compare_forecasts(actual, first, second, nested=False, horizon=horizon, lags=lags)
    d, n = (actual - first) ** 2 - (actual - second) ** 2, len(actual)
    correction = (n + 1 - 2 * horizon + horizon * (horizon - 1) / n) / n
    expected = d.mean() * math.sqrt(correction * n / bartlett(d, result.lags))
    row = result.summary().loc["dm", ["statistic", "p_value"]]
    assert row.tolist() == pytest.approx([expected, 2 * stats.t.sf(abs(expected), n - 1)], rel=1e-10)


def test_without_nesting_either_forecast_can_win():
    actual, good, bad = rivals(0.3)
    pairs = (bad, good), (good, bad), (good, -good)
    outcomes = [nestdash.compare_forecasts(actual, *pair, nested=False).verdict().outcome for pair in pairs]
    assert outcomes == ["better", "worse", "unproven"]


@pytest.mark.slow
def test_without_nesting_equally_good_forecasts_differ_as_often_as_the_level_says():
    results = (nestdash.compare_forecasts(*rivals(0, seed, 250), nested=False) for seed in range(400))
    assert 0.025 <= np.mean([each.verdict().outcome != "unproven" for each in results]) <= 0.085


def test_without_nesting_the_s_statistics_are_set_aside_with_the_reason():
    result = nestdash.compare_forecasts(*rivals(0.15), nested=False).retune(lambda2=0.995)
    assert result.summary().dropna(how="all").index.tolist() == list(result.cells()) == ["dm"]
    assert np.isnan(result.p_value_map("sbar_adj", [0.8], [0.9])).all()
    assert not result.warnings()
    assert "extra predictors" not in result.null
    for text in (result.to_text(), result.to_html(), " ".join(result.notes), result.summary().attrs["note"]):
        assert "set aside because the models are not nested" in text


def test_a_worse_forecast_taken_as_nested_is_not_favoured():
    result = nestdash.compare_forecasts(*rivals(0.15))
    verdict = result.verdict()
    assert result.p_values["sbar_adj"] < 0.0001
    assert verdict.outcome == "fragile"
    assert f"mean squared error is {result.mse2 / result.mse1 - 1:.1%} higher" in verdict.sentence
    assert "do not look nested" in verdict.detail


@pytest.mark.parametrize("name", ["predictable", "unpredictable"])
def test_nesting_is_called_an_assumption_only_for_forecasts_made_elsewhere(name):
    result = nestdash.compare(nestdash.load_example(name), "y", extra="x")
    elsewhere = nestdash.compare_errors(result.errors["small_error"], result.errors["large_error"])
    assert elsewhere.verdict().outcome == result.verdict().outcome
    assert ["assumes that the models are nested" in str(each.verdict()) for each in (result, elsewhere)] == [
        False,
        True,
    ]
