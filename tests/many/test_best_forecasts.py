"""The model confidence set and the SPA test: `arch`'s values, identical forecasts, and where they do not apply."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.core.beyond import best_models
from tests.support.published import FORECASTS, RETURNS, close, expected


def table(frame=FORECASTS, benchmark="m1", **options):
    return nestdash.screen_forecasts(frame, "actual", benchmark, **{"nested": False} | options)


def simulated(value):
    return pytest.approx(value, abs=0.001 + 5 * np.sqrt(value * (1 - value) * (1 / 9999 + 1 / 200_000)))


def test_the_sets_reference_values():
    for (loss, block, rule), rows in expected("mcs").groupby(["loss", "block", "rule"]):
        found = table().confidence_set(1, loss, rule, None if block == 20 else block)
        for row in rows.itertuples():
            assert found.loc[row.model, "mean_loss"] == close(row.mean_loss)
            assert found.loc[row.model, "p_value"] == simulated(row.p_value), row


def test_the_spa_tests_reference_values():
    for (loss, block, benchmark), rows in expected("spa").groupby(["loss", "block", "benchmark"]):
        found = table(benchmark=benchmark).spa(1, loss, block)
        p_values = {"p_lower": found.p_lower, "p_consistent": found.p_value, "p_upper": found.p_upper}
        for name, value in zip(rows["statistic"], rows["value"], strict=True):
            assert p_values[name] == simulated(value) if name in p_values else found.ratios[name[2:]] == close(value)


def test_the_draws_have_the_variance_that_the_formula_gives():
    losses = np.random.default_rng(0).normal(size=(2, 60)).cumsum(axis=-1)
    drawn = best_models.resampled_means(losses, 7, 40_000, 0)
    np.testing.assert_allclose(60 * drawn.var(axis=-1), best_models.stationary_variance(losses, 7), rtol=0.03)


@pytest.mark.parametrize("rule", ["range", "max"])
def test_identical_forecasts_are_merged_and_move_nothing(rule):
    twins = table(FORECASTS.assign(like_m5=FORECASTS["m5"], like_m1=FORECASTS["m1"]))
    found, right = twins.confidence_set(rule=rule), table().confidence_set(rule=rule)
    assert found["p_value"].tolist() == right["p_value"][[*right.index, "m5", "m1"]].tolist()
    assert found.loc["like_m1", "remarks"] == "same losses as m1" and twins.spa().p_value == table().spa().p_value
    assert "m5 and like_m5 have the same losses" in repr(twins.exhibits(rule=rule)[0])


def test_units_and_errors_in_place_of_forecasts_change_nothing():
    errors = 1e-80 * FORECASTS.drop(columns="actual").rsub(FORECASTS["actual"], axis=0)
    found = nestdash.screen_errors(errors, "m1", nested=False).confidence_set()
    assert found["p_value"].tolist() == table().confidence_set()["p_value"].tolist()


def test_only_dates_that_every_model_forecasts_count():
    holed = FORECASTS.assign(m3=FORECASTS["m3"].mask(np.arange(400) % 7 == 3))
    pd.testing.assert_frame_equal(table(holed).confidence_set(), table(holed.dropna()).confidence_set())


def test_the_answer_names_the_set_and_says_when_it_is_fragile():
    (best,) = table().exhibits(0.10)
    assert best.lead == "The 90% model confidence set holds m1, m3, m4 and m2. It rules out m5 and m6."
    assert not best.warning and "would keep m5" in table().exhibits(0.01)[0].warning


@pytest.mark.slow
def test_the_sign_flips_hold_their_size_where_the_published_p_values_do_not():
    rng, found = np.random.default_rng(0), []
    for seed in range(600):
        losses = (rng.normal(size=100) - 0.5 * rng.normal(size=(6, 100))) ** 2
        draws = best_models.resampled_means(losses, 10, 199, seed), best_models.flipped_means(losses, 10, 199, seed)
        found.append([best_models.set_p_values(losses.mean(axis=-1), each, "range")[0].min() for each in draws])
    published, flipped = np.mean(np.array(found) < 0.1, axis=0)
    assert published > 0.2 and abs(flipped - 0.1) <= 0.03


def test_they_do_not_apply_to_nested_models():
    said = table(nested=True)
    assert not said.spa().applies and set(said.confidence_set()["remarks"]) == {"does not apply: nested"}
    assert said.exhibits()[0].refused and "nested=False" in said.exhibits()[0].lead
    with pytest.raises(nestdash.InputError, match="do not apply to nested"):
        nestdash.screen(RETURNS, "excess", [], ["x1", "x2"], replications=0).confidence_set()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"loss": "log"}, "squared"), ({"rule": "R"}, "range"), ({"block": 400}, "200"), ({"horizon": 2}, "horizon")],
)
def test_bad_options(options, message):
    with pytest.raises(nestdash.InputError, match=message):
        table().confidence_set(**options)


def test_few_independent_stretches_get_a_warning():
    assert "No p-value holds" in table(FORECASTS[:60], horizons=12).exhibits()[0].warning
