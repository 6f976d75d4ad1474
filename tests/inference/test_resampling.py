"""The bootstrap, the warnings and the verdict."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from benchmarks.bootstrap_size import rejections, result_of
from nestdash.core.dgps import Dgp1
from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.core.null.null_model import NullModel
from nestdash.core.null.rebuilding import Link
from nestdash.inference.resampling import null_draws

BY_HAND = {
    "p": lambda p: p,
    "log(p)": np.log,
    "diff(p)": lambda p: p.diff(),
    "dlog(p)": lambda p: np.log(p).diff(),
    "pct(p)": lambda p: 100 * p.pct_change(),
}
UNDO = {
    "p": lambda y, before: y,
    "log(p)": lambda y, before: np.exp(y),
    "diff(p)": lambda y, before: before + y,
    "dlog(p)": lambda y, before: before * np.exp(y),
    "pct(p)": lambda y, before: before * (1 + y / 100),
}


def prices(rows=120, seed=0):
    rng = np.random.default_rng(seed)
    return pd.DataFrame({"p": 100 * np.exp(rng.normal(0, 0.002, rows).cumsum()), "x": rng.standard_normal(rows)})


def simulated(dgp, seed=0, rows=500):
    target, _, (predictor,) = dgp.draw(np.random.default_rng(seed), 1, rows)
    return pd.DataFrame({"y": target[0], "x": predictor[0]})


def null_model(frame, target, small, extra, **options):
    return NullModel.fit(nestdash.compare(frame, target, small, extra, **options).forecasts.sample.design)


def codes(result):
    return {warning.code for warning in result.warnings()}


@pytest.mark.parametrize("small", [None, *BY_HAND])
@pytest.mark.parametrize("target", BY_HAND)
def test_every_transform_of_the_target_is_rebuilt(target, small):
    """Against a literal recursion that regenerates the price, date by date."""
    frame = prices()
    model = null_model(frame, target, [small] if small else [], ["lag(dlog(p), 1)", "lag(p, 2)"])
    signs = np.random.default_rng(1).choice([-1, 1], (1, len(frame)))
    y = BY_HAND[target](frame["p"])[3:].to_numpy()
    x = np.column_stack([np.ones(len(y))] + ([BY_HAND[small](frame["p"])[2:-1]] if small else []))
    slopes = np.linalg.lstsq(x, y, rcond=None)[0]
    price = frame["p"].copy()
    for date, residual in enumerate(y - x @ slopes, 3):
        known = [1, BY_HAND[small](price)[date - 1]] if small else [1]
        price[date] = UNDO[target](known @ slopes + signs[0, date] * residual, price[date - 1])
    ours, predictors = model.sample(signs)
    np.testing.assert_allclose(ours[0], BY_HAND[target](price)[3:], rtol=0, atol=1e-8)
    np.testing.assert_allclose(predictors[-2][0], np.log(price).diff()[1:-2], rtol=0, atol=1e-9)
    np.testing.assert_allclose(predictors[-1][0], price[:-3], rtol=0, atol=1e-7)


@pytest.mark.parametrize(("horizon", "cumulative"), [(1, False), (4, False), (4, True)])
def test_signs_of_one_give_back_the_data_across_a_gap(horizon, cumulative):
    frame = prices(200).set_axis(pd.date_range("2000-01-01", periods=200, freq="MS"))
    frame = frame.drop(frame.index[90]).assign(dummy=np.arange(199) % 2)
    small, extra = ["pct(p)", "abs(dlog(p))"], ["log(p)", "dummy * dlog(p, 3)", "trend^2", "dummy", "trend"]
    model = null_model(frame, "dlog(p)", small, extra, horizon=horizon, cumulative=cumulative)
    target, predictors = model.sample(np.ones((1, 200), dtype=int))
    expected, small, extra = model.design.pairs()
    np.testing.assert_allclose(np.concatenate([target, *predictors]), [expected, *small, *extra], rtol=0, atol=1e-9)
    assert model.recipes[-3:] == [None, None, None]


def test_a_price_or_a_lag_in_another_column_is_recognised():
    frame = prices(300)
    frame["ret"] = (100 * frame["p"].pct_change()).round(4)
    frame["previous"] = frame["ret"].shift(1)
    price, previous, outside = null_model(frame, "ret", ["p", "previous"], ["x"]).recipes
    assert (price.transform, price.delay, previous.transform, previous.delay) == ("pct", 0, "level", 1)
    assert not isinstance(outside, Link)


def test_p_values_are_seeded_counts(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x3"], lambda2=1.0)
    p_values = result.bootstrap(99, seed=5)
    assert list(p_values.index) == [*result.summary().index, "mse_f", "enc_new"]
    assert p_values[["s0", "s0_adj"]].isna().all()
    np.testing.assert_allclose(p_values.dropna(), p_values.dropna().round(2))
    assert not p_values.equals(result.bootstrap(99, seed=6))
    on_the_page = null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, 99, 5, threads=1)
    pd.testing.assert_series_equal(result.p_values_against(on_the_page), p_values)


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        "Error sd × 1.5 in the last tenth",
        "φ = 1, ρ = −0.95",
        "ARMA(0.95, −0.6) target, AR(1) model, T = 400",
        "The same, made in the file",
    ],
)
def test_it_holds_its_size_where_the_normal_p_value_does_not(case):
    """300 samples have a standard error of 0.017; benchmarks/bootstrap_size.py runs 2,000 of every case."""
    rates = np.mean([rejections(case, seed) for seed in range(300)], axis=0)
    assert rates[1] > 0.25
    assert np.abs(rates[2:4] - 0.10).max() < 3 * 0.017


def test_it_gives_no_number_where_it_cannot_be_trusted(sample):
    volatile = pd.DataFrame({"p": np.exp(np.random.default_rng(0).normal(0, 0.3, 300).cumsum())})
    for result, reason in (
        (nestdash.compare_errors(sample["x1"], sample["x2"]), "made elsewhere"),
        (nestdash.compare(volatile, "diff(p)", extra="log(p)"), "turns negative"),
        (nestdash.compare(sample, "lag(y, 3)", extra="y"), "dated no earlier"),
    ):
        with pytest.raises(nestdash.InputError, match=reason):
            result.bootstrap(99)


def test_the_euro(paper_rates):
    result = nestdash.compare(paper_rates, "dlog(DEXUSEU)", extra="log(DEXUSEU)", lambda2_bar=1)
    row, p_values = result.summary().loc["sbar_adj"], result.bootstrap()
    assert (result.n, round(row["statistic"], 3), round(row["window"], 3), round(row["p_value"], 4)) == (
        2827,
        3.242,
        3.19,
        0.0006,
    )
    assert p_values["sbar_adj"] == pytest.approx(0.43, abs=3 * 0.016)  # three standard errors of 999 draws
    assert codes(result) == {"window_drives"}
    assert result.verdict().outcome == "fragile"
    verdict = result.verdict(bootstrap=p_values)
    assert verdict.outcome == "unproven"
    assert "Believe the bootstrap" in verdict.detail
    assert "does not show that the two are equally good" in verdict.detail


@pytest.mark.slow
@pytest.mark.parametrize("dgp", [Dgp1(), Dgp1(phi=0.75, beta=-1.5)])
def test_quiet_when_all_is_well(dgp):
    assert np.mean([not codes(nestdash.compare(simulated(dgp, seed), "y", extra="x")) for seed in range(400)]) >= 0.85


def test_each_warning(sample):
    frame = simulated(Dgp1(beta=-1.5), rows=1000)
    calm_end = frame.assign(y=frame["y"] * np.where(frame.index >= 950, 0.05, 1))
    assert "window_hides" in codes(nestdash.compare(calm_end, "y", extra="x", lambda2_bar=0.6, tau0=0.95, pi0=0.8))
    assert "small_n" in codes(nestdash.compare(sample.head(120), "y", extra="x1"))
    assert "close_windows" in codes(nestdash.compare(sample, "y", extra="x1", lambda2=0.99))
    assert "level_target" in codes(nestdash.compare(prices(500), "log(p)", extra="x"))


@pytest.mark.parametrize(("name", "outcome"), [("predictable", "better"), ("unpredictable", "unproven")])
def test_the_examples_tell_their_truth(name, outcome):
    result = nestdash.compare(nestdash.load_example(name), "y", extra="x")
    assert result.verdict(bootstrap=result.bootstrap()).outcome == outcome


def test_a_narrow_rejection_is_fragile_only_where_the_size_is_too_high():
    alone, beside = (
        result_of(name, 0) for name in ("Two correlated unit-root predictors", "One of them in the small model")
    )
    assert alone.bootstrap(19).attrs["caveat"] == ""
    p_values = beside.bootstrap(19)
    p_values["sbar_adj"] = 0.03
    verdict = beside.verdict(bootstrap=p_values)
    assert verdict.outcome == "fragile"
    assert "“x2” in the small model and “x1” are close to random walks" in verdict.detail


@pytest.mark.slow
def test_a_simulation_gives_the_bootstraps_size_and_power():
    """100 samples have a standard error of 0.03."""
    null = nestdash.simulate("dgp1", 250, errors="break", break_size=2, replications=500)
    assert null.rejection_rates()["s0_adj"] > 0.9
    assert null.bootstrap_rejection_rates(0.10, 100, 39)["s0_adj"] == pytest.approx(0.10, abs=3 * 0.03)
    rates = nestdash.simulate("dgp2", 250, beta=0.3, replications=10).bootstrap_rejection_rates(0.05, 10, 19, lambda2=1)
    assert rates["sbar_adj"] == 1 and np.isnan(rates["s0_adj"])


def test_a_long_horizon_undoes_only_the_rejections_that_it_spoils():
    def undone(horizon):
        result = nestdash.compare(prices(313), "dlog(p)", extra="log(p)", horizon=horizon, cumulative=True)
        return next(each.undoes for each in result.warnings() if each.code == "long_horizon")

    assert (undone(36), undone(60)) == ("paper", "any")


def test_a_level_on_another_level_is_never_plainly_better():
    result = result_of("One random walk's level on another's, without own lags", 0)
    p_values = result.bootstrap(19)
    p_values["sbar_adj"] = 0.001
    assert "the target looks like a level" in result.verdict(bootstrap=p_values).detail
