"""Direction and bias: the textbook's digits, and the bootstrap's size."""

import numpy as np
import pytest

import nestdash
from nestdash.core.arrays import autoregress, moving_total
from tests.support.published import FORECASTS, RETURNS, close, expected


def judged(actual, forecast, **options):
    return nestdash.compare_forecasts(actual, 0 * actual + 1e-3 * np.std(actual), forecast, nested=False, **options)


@pytest.mark.parametrize("unit", [1, 1e-90, 1e90])
def test_the_reference_values(unit):
    for (test, model, settings), rows in expected("direction_calibration").groupby(["test", "model", "settings"]):
        result, setting = judged(unit * FORECASTS["actual"], unit * FORECASTS[model]), settings.partition("=")[2]
        if test == "mincer_zarnowitz":
            found = result.mincer_zarnowitz(lags=int(setting))
        else:
            found = result.pesaran_timmermann(about="zero" if setting == "zero" else "last")
        for name, value in zip(rows["statistic"], rows["value"], strict=True):
            scale = unit if name in ("intercept", "se_intercept", "bias") else 1
            assert getattr(found, name) / scale == close(value), (test, model, settings, name)


def test_a_floored_forecast_is_down():
    floored, free = (nestdash.compare(RETURNS, "excess", [], ["x1"], floor=each) for each in (0, None))
    assert floored.pesaran_timmermann().statistic == free.pesaran_timmermann().statistic


def test_the_last_known_value_follows_the_calendar():
    result = nestdash.compare(RETURNS, "x2", ["x2"], ["x1"], horizon=2, exclude=[("2000-01", "2000-06")])
    errors = result.errors.asfreq("MS")
    changes = errors[["actual", "large_forecast"]].sub(errors["actual"].shift(2), axis=0).dropna() > 0
    test = result.pesaran_timmermann(about="last")
    assert (test.n, test.hit_rate) == (len(changes), (changes["actual"] == changes["large_forecast"]).mean())
    assert "about the last known value" in result.pesaran_timmermann().finding


def test_a_constant_forecast_has_neither_test():
    result = nestdash.compare(RETURNS, "excess", [], ["x1"], scheme="fixed")
    for test in (result.pesaran_timmermann("small"), result.mincer_zarnowitz("small")):
        assert np.isnan([test.statistic, test.p_value, test.bootstrap()]).all() and "Undefined" in test._repr_html_()


def test_errors_alone_are_not_enough():
    with pytest.raises(nestdash.InputError, match="need the outcomes"):
        nestdash.compare_errors(FORECASTS["m1"], FORECASTS["m2"]).mincer_zarnowitz()


@pytest.mark.slow
def test_the_bootstrap_holds_its_size_where_the_textbook_does_not():
    rng, found = np.random.default_rng(0), []
    for seed in range(1000):
        noise, slow = moving_total(rng.normal(size=220), 4)[-120:], autoregress(rng.normal(size=220), 0.9)[-120:]
        tests = (
            judged(noise, slow, horizon=4).pesaran_timmermann(),
            judged(noise + slow, slow, horizon=4).mincer_zarnowitz(),
        )
        found.append([(each.p_value, each.bootstrap(99, seed)) for each in tests])
    textbook, bootstrap = np.mean(np.array(found) <= 0.1, axis=0).T
    assert (textbook > 0.17).all() and (np.abs(bootstrap - 0.1) <= 0.03).all()


def test_the_bootstrap_finds_skill_and_bias():
    assert judged(FORECASTS["actual"], FORECASTS["m1"]).pesaran_timmermann().bootstrap_p_value < 0.01
    assert judged(FORECASTS["actual"], FORECASTS["m1"]).mincer_zarnowitz().bootstrap_p_value > 0.1
    assert judged(FORECASTS["actual"], 2 * FORECASTS["m1"]).mincer_zarnowitz().bootstrap_p_value < 0.01


def test_it_says_where_no_p_value_holds():
    walk = np.random.default_rng(0).normal(size=301).cumsum()
    assert "moves with its own errors" in judged(walk[1:], walk[:-1]).mincer_zarnowitz().caveat
    short = judged(FORECASTS["actual"][:60], FORECASTS["m1"][:60], horizon=12)
    assert "(does not hold)" in repr(short.mincer_zarnowitz()) and not short.pesaran_timmermann().applies
