"""The field's other tests: other programs' values, where the textbook applies, the bootstrap, and printing."""

import math
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import nestdash
from nestdash.core.beyond.other_statistics import gonzalo_pitarakis
from nestdash.inference import other_tests
from tests.conftest import FIXTURES

EXPECTED = pd.read_csv(FIXTURES / "peers_expected.csv", dtype=str, keep_default_na=False).query("test != 'errors'")
GROUPS = EXPECTED.groupby(["case", "test", "settings"], sort=False)
LOSSES = {"1": "absolute", "2": "squared"}


@cache
def forecasts_of(case, scale=1.0):
    row = EXPECTED[EXPECTED["case"] == case].iloc[0]
    frame = scale * pd.read_csv(FIXTURES / "sample.csv", index_col="date", parse_dates=True)
    options = {"pi0": float(row["pi0"]), "horizon": int(row["horizon"]), "scheme": row["scheme"]}
    window = int(row["window"]) if row["scheme"] == "rolling" else None
    return nestdash.compare(frame, "y", row["small"].split(), row["extra"].split(), window=window, **options).forecasts


def ours(forecasts, name, chosen):
    """Our values, under the reference file's names."""
    if name == "dm_hln":
        test = other_tests.diebold_mariano(forecasts, LOSSES[chosen["power"]], int(chosen["lags"]))
        greater = test.p_value / 2 if test.statistic > 0 else 1 - test.p_value / 2
        return {"statistic": test.statistic, "p_two_sided": test.p_value, "p_greater": greater}
    if name == "gw_conditional":
        return vars(other_tests.giacomini_white(forecasts, LOSSES[chosen["power"]]))
    if name == "fluctuation":
        test = other_tests.fluctuation(forecasts, float(chosen["mu"]), int(chosen["lags"]))
        path = test.path
        found = {"m": test.window, "max": path.max(), "min": path.min(), "first": path.iloc[0], "last": path.iloc[-1]}
        found |= {"max_abs": test.statistic, "end_of_max": forecasts.dates.get_loc(path.idxmax()) + 1}
        return found | {"cv_two_sided_05": test.critical_values[0.05], "cv_two_sided_10": test.critical_values[0.1]}
    mu0 = float(chosen["mu0"])
    if name == "encompassing":
        return {
            key: other_tests.encompassing(forecasts, mu0, lags).statistic for key, lags in (("T1", 0), ("T1_nw", None))
        }
    return {"avgstat1adj": gonzalo_pitarakis(forecasts.small_errors, forecasts.large_errors, mu0)}


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1.0, 1e-7])
@pytest.mark.parametrize("key", GROUPS.groups, ids=" ".join)
def test_other_programs_values(key, scale):
    case, name, chosen = key
    found = ours(forecasts_of(case, scale), name, dict(each.split("=") for each in chosen.split(";")))
    for row in GROUPS.get_group(key).itertuples():
        assert found[row.statistic] == pytest.approx(float(row.value), rel=0, abs=1e-8), row.statistic


def elsewhere(nested, n=200, second_scale=1.0, horizon=1):
    first, second = np.random.default_rng(0).normal(size=(2, n))
    return nestdash.compare_errors(
        first, second_scale * second, nested=nested, horizon=horizon, variance="hom"
    ).forecasts


def applying(forecasts, **options):
    return [key for key, test in other_tests.all_tests(forecasts, replications=None, **options).items() if test.applies]


def test_where_the_textbook_applies():
    on_losses = ["dm", "dm_absolute", "gw", "fluctuation"]
    assert applying(forecasts_of("roll1")) == applying(elsewhere(nested=False)) == on_losses
    assert applying(forecasts_of("fix1")) == []
    assert applying(forecasts_of("rec1")) == ["encompassing"]
    assert set(applying(elsewhere(nested=True))).isdisjoint(on_losses)
    assert applying(forecasts_of("roll3"), lags=0) == ["gw"]  # four steps ahead, the errors overlap
    assert not other_tests.encompassing(elsewhere(nested=False)).applies


def test_a_rise_in_volatility_is_not_taken_for_encompassing():
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(500, 2)), columns=["y", "x"])
    frame.loc[400:, "y"] *= 2
    test = other_tests.encompassing(nestdash.compare(frame, "y", [], ["x"]).forecasts)
    assert test.p_value < 0.01 and not test.applies and "before and after the split" in test.caveat
    assert test.bootstrap(199) > 0.1


def test_encompassing_leans_by_the_part_that_compares_the_models():
    test = other_tests.encompassing(forecasts_of("rec1"))
    assert test.statistic < 0 and test.bootstrap(199) < 0.05 and test.favours == "larger model"


def test_a_small_model_that_wins_clearly_is_no_evidence_for_the_extra_predictors():
    frame = pd.DataFrame(np.random.default_rng(2).normal(size=(400, 7)), columns=list("yabcdef"))
    forecasts = nestdash.compare(frame, "y", [], list("abcdef"), pi0=0.1, scheme="rolling", window=20).forecasts
    tests = other_tests.all_tests(forecasts, replications=199)
    for key in ("dm", "gw"):
        assert tests[key].p_value < 0.01 and tests[key].favours == "small model"
    assert all(test.bootstrap_p_value > 0.05 for test in tests.values())


def test_one_pass_gives_each_test_its_own_bootstrap(monkeypatch):
    passes, draw = [], other_tests.null_statistics
    monkeypatch.setattr(other_tests, "null_statistics", lambda *arguments: passes.append(1) or draw(*arguments))
    tests = other_tests.all_tests(forecasts_of("rec3"), replications=99, seed=4)
    assert len(passes) == 1 and len(tests) == 5
    for test in tests.values():
        assert test.bootstrap_p_value == test.bootstrap(99, seed=4)
        observed = test.evidence(*test.forecasts.unit_errors)
        for alpha in (0.01, 0.05, 0.3, 0.7):
            assert (observed > test.bootstrap_critical_value(alpha)) == (test.bootstrap_p_value <= alpha)
        assert math.isnan(test.bootstrap_critical_value(0.005))


def test_a_real_predictor_is_found_by_every_bootstrap():
    forecasts = nestdash.compare(nestdash.load_example("predictable"), "y", [], ["x"]).forecasts
    assert max(test.bootstrap_p_value for test in other_tests.all_tests(forecasts, replications=99).values()) <= 0.05


@pytest.mark.slow
def test_printing_gives_the_bootstrap_only_where_the_textbook_does_not_apply():
    test = other_tests.diebold_mariano(forecasts_of("rec3"))
    for text in (repr(test), test._repr_html_()):
        assert f"{test.bootstrap():.3f}" in text and "does not apply" in text and "one-sided" in text
        assert f"{test.statistic:.3f}".lstrip("-") in text and test.question in text
    assert "ootstrap" not in repr(other_tests.diebold_mariano(forecasts_of("roll1")))
    assert "No bootstrap p-value" in repr(other_tests.fluctuation(elsewhere(nested=True)))


def test_the_table_says_why_it_has_no_bootstrap():
    tests = other_tests.all_tests(elsewhere(nested=True))
    assert list(other_tests.cells(tests)["Fluctuation"]) == ["Statistic", "Leans to", "Textbook p-value"]
    assert sum("No bootstrap" in note for note in other_tests.table_notes(tests)) == 1
    with pytest.raises(nestdash.InputError):
        tests["dm"].bootstrap()
    resampled = other_tests.all_tests(forecasts_of("rec1"), replications=19)
    assert other_tests.cells(resampled)["Diebold–Mariano, squared loss"]["Bootstrap p-value"] == "0.050"
    assert "one-sided" in other_tests.table_notes(resampled)[-1]


@pytest.mark.parametrize(
    ("scale", "bracket", "text", "favoured"),
    [(1.0, (0.1, 1), "> 0.10", None), (2.0, (0, 0.05), "< 0.05", "first"), (0.4, (0, 0.05), "< 0.05", "second")],
)
def test_the_fluctuation_p_value_is_bracketed(scale, bracket, text, favoured):
    test = other_tests.fluctuation(elsewhere(nested=False, second_scale=scale))
    assert math.isnan(test.p_value) and test.bracket == bracket and test.cells()["Textbook p-value"] == text
    assert favoured is None or test.favours == f"{favoured} forecast"


@settings(max_examples=30)
@given(some.integers(5, 12), some.integers(1, 15), some.booleans())
def test_a_short_sample_gives_numbers_or_says_that_they_are_undefined(n, horizon, nested):
    for test in other_tests.all_tests(elsewhere(nested, n, horizon=horizon)).values():
        assert math.isfinite(test.statistic) != ("undefined" in repr(test))


@pytest.mark.parametrize(
    ("function", "name", "value"),
    [
        (other_tests.diebold_mariano, "loss", "cubic"),
        (other_tests.diebold_mariano, "lags", 200),
        (other_tests.giacomini_white, "loss", 2),
        (other_tests.fluctuation, "share", 0.95),
        *((other_tests.encompassing, "mu0", each) for each in (0.5, 0.001, 1)),
        (other_tests.all_tests, "replications", 0),
    ],
)
def test_bad_input_is_named(function, name, value):
    with pytest.raises(nestdash.InputError, match=name):
        function(elsewhere(nested=True), **{name: value})
