"""A slope's sign and a floor, against a fit at every origin, and in the bootstrap's draws."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nestdash
from nestdash.inference import resampling
from nestdash.pair import all_splits
from tests.support.published import RETURNS


def literal(design, k0, target, predictors):
    """The larger model's restricted forecasts."""
    found, first = [], k0 - design.horizon
    for pair in range(k0 - 1, len(target)):
        rows = np.flatnonzero(design.origins + design.horizon <= design.origins[pair])
        rows = {"recursive": rows, "rolling": rows[-(design.window or first) :], "fixed": rows[:first]}[design.scheme]
        ones = [np.ones(len(target))]
        small = np.column_stack([0 * target, *ones * (design.intercept is True), *predictors[:-1]])
        large = np.column_stack([*ones * bool(design.intercept), *predictors])
        fits = [np.linalg.lstsq(each[rows], target[rows])[0] for each in (small, large)]
        forecast = small[pair] @ fits[0] if fits[1][-1] * design.sign < 0 else large[pair] @ fits[1]
        found.append(max(forecast, design.floor))
    return np.array(found)


@settings(max_examples=30)
@given(
    horizon=st.integers(1, 3),
    scheme=st.sampled_from(["recursive", "rolling", "fixed"]),
    intercept=st.sampled_from([True, False, "large"]),
    own_lags=st.integers(0, 2),
    sign=st.sampled_from([1, -1]),
    exclude=st.sampled_from([(), [("1986-03", "1986-09")]]),
)
def test_forecasts_are_those_of_a_fit_at_each_origin(**options):
    forecasts = nestdash.compare(RETURNS[:110], "excess", [], ["x3"], floor=0.002, **options).forecasts
    design = forecasts.sample.design
    target, small, extra = design.pairs()
    right = literal(design, forecasts.k0, target, small + extra)
    np.testing.assert_allclose(forecasts.actual - forecasts.large_errors, right, atol=1e-12)


def test_every_draw_is_restricted_in_the_datas_own_units():
    forecasts = nestdash.compare(RETURNS[:110], "excess", [], ["x3"], sign=1, floor=0.004).forecasts
    model = resampling.null_model(forecasts)
    drawn = resampling.null_statistics(forecasts, lambda small, large: large, 3, 5) * forecasts.unit
    rng = np.random.Generator(np.random.SFC64(np.random.SeedSequence(5, spawn_key=(0,))))
    targets, (predictors,) = model.sample(rng.integers(0, 2, (3, 110), dtype=np.int8) * 2 - 1)
    for errors, target, predictor in zip(drawn, targets, predictors, strict=True):
        right = literal(model.design, forecasts.k0, target, [predictor])
        np.testing.assert_allclose(target[forecasts.k0 - 1 :] - errors, right, atol=1e-12)


def test_draws_in_which_the_forecasts_coincide_are_no_failure():
    result = nestdash.compare(RETURNS, "excess", [], ["x1"], sign=1)
    at_every_split = all_splits.AllSplits.of(result, 99).draws(result)
    assert np.isnan(at_every_split.losses.dm).mean() > 0.05
    assert result.p_values_against(at_every_split)["sbar_adj"] == result.bootstrap(99)["sbar_adj"]


def test_forecasts_that_always_coincide_have_no_test():
    frame = RETURNS.assign(y=RETURNS["excess"] + RETURNS["x1"].shift())
    result = nestdash.compare(frame, "y", [], ["x1"], sign=-1)
    assert result.r2_oos == 0 and np.isnan(list(result.p_values.values())).all()
    assert result.verdict(bootstrap=result.bootstrap(19)).outcome == "undefined"
    assert "never had the stated sign" in result.to_text()


@pytest.mark.parametrize(
    ("extra", "options", "message"),
    [
        (["x1", "x2"], {"sign": 1}, "one extra predictor, and there are 2. Keep one"),
        ([], {"sign": 1, "intercept": "large"}, "there are 0"),
        (["x1"], {"sign": 0}, "Give 1 .* or -1"),
        (["x1"], {"floor": "zero"}, "floor"),
        (["x1", "x2"], {"sign": 1, "components": 1}, "arbitrary"),
    ],
)
def test_a_restriction_that_cannot_be_met(extra, options, message):
    with pytest.raises(nestdash.InputError, match=message):
        nestdash.compare(RETURNS, "excess", [], extra, **options)
