import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import nestdash
from nestdash.core.arrays import autoregress
from nestdash.core.statistics import NAMES, S_NAMES, holm
from tests.conftest import FIXTURES
from tests.support import literal

EXPECTED = pd.read_csv(FIXTURES / "sample_expected.csv", keep_default_na=False).to_dict("records")
WINDOWS = ("lambda1", "lambda2", "tau0", "lambda2_bar")


def hundredths(low, high):
    return st.integers(low, high).map(lambda value: value / 100)


@pytest.mark.parametrize("variance", ["hom", "nw"])
@pytest.mark.parametrize("case", EXPECTED)
def test_reference_values(sample, case, variance):
    options = {name: case[name] for name in ("pi0", "horizon", *WINDOWS)}
    result = nestdash.compare(sample, "y", case["small"].split(), case["extra"].split(), variance=variance, **options)
    expected = [case[f"{name}_{variance}"] for name in NAMES]
    assert list(result.summary().index) == list(NAMES)
    np.testing.assert_allclose(result.summary()["statistic"], expected, rtol=0, atol=1e-8)
    np.testing.assert_allclose(result.summary()["p_value"], stats.norm.sf(expected), rtol=0, atol=1e-8)
    np.testing.assert_allclose([result.mse1, result.mse2], [case["mse1"], case["mse2"]], rtol=0, atol=1e-8)
    assert result.r2_oos == pytest.approx(1 - case["mse2"] / case["mse1"], abs=1e-8)
    assert (result.n, result.lags) == (case["n"], case["lags"] if variance == "nw" else 0)


@pytest.mark.slow
@settings(max_examples=80)
@given(
    seed=st.integers(0, 10**6),
    rows=st.integers(70, 160),
    sizes=st.tuples(st.integers(0, 3), st.integers(1, 3)),
    horizon=st.integers(1, 4),
    intercept=st.booleans(),
    pi0=hundredths(25, 60),
    windows=st.tuples(hundredths(80, 100), hundredths(20, 70), hundredths(10, 85), hundredths(20, 100)),
    lags=st.integers(3, 9),
)
def test_agrees_with_refitting_every_window(seed, rows, sizes, horizon, intercept, pi0, windows, lags):
    rng = np.random.default_rng(seed)
    x = list(rng.standard_normal((sum(sizes), rows)).cumsum(axis=1) + 3)
    y = rng.standard_normal(rows) + 0.1 * np.roll(x[-1], horizon)
    names = [f"x{i}" for i in range(len(x))]
    options = {
        "pi0": pi0,
        "horizon": horizon,
        "intercept": intercept,
        "lags": lags,
        **dict(zip(WINDOWS, windows, strict=True)),
    }
    frame = pd.DataFrame(dict(zip(names, x, strict=True))).assign(y=y)
    result = nestdash.compare(frame, "y", names[: sizes[0]], names[sizes[0] :], **options)
    k0 = literal.nearest(rows * pi0)
    e1, e2 = (literal.refit_errors(y, each, k0, horizon, intercept) for each in (x[: sizes[0]], x))
    np.testing.assert_allclose(result.errors[["small_error", "large_error"]].T, [e1, e2], rtol=0, atol=1e-9)
    expected = literal.statistics(e1, e2, *windows, lags)
    assert result.summary()["statistic"].to_dict() == pytest.approx(expected, abs=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("scale", [1e-7, 1e13, 1e-120, 1e120])
@pytest.mark.parametrize("columns", [["y"], ["x2"], ["y", "x1", "x2", "x3"]])
def test_units_do_not_matter(sample, columns, scale, intercept):
    scaled = sample.assign(**{name: sample[name] * scale for name in columns})
    before, after = (
        nestdash.compare(each, "y", ["x1"], ["x2", "x3"], intercept=intercept) for each in (sample, scaled)
    )
    np.testing.assert_allclose(after.summary(), before.summary(), rtol=0, atol=1e-9)


@pytest.mark.parametrize("column", ["x1", "x2", "y"])
def test_a_high_level_loses_no_digits(sample, column):
    shifted = sample.assign(**{column: sample[column] + 1e7})
    before, after = (nestdash.compare(each, "y", ["x1"], ["x2", "x3"]).summary() for each in (sample, shifted))
    np.testing.assert_allclose(after, before, rtol=0, atol=1e-6)


def test_ties_round_up(sample):
    assert nestdash.compare(sample.head(101), "y", extra="x1", pi0=0.5).n == 101 - 51


def test_window_and_gain(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"], variance="hom")
    table = result.summary().loc[list(S_NAMES)]
    assert (table["window"] + table["gain"] == table["statistic"]).all()
    small, large = (result.errors[name].to_numpy() ** 2 for name in ("small_error", "large_error"))
    cut = literal.nearest(0.9 * result.n)
    assert table.loc["s0", "window"] == pytest.approx(
        3 * result.n**0.5 * (small.mean() - small[:cut].mean()) / large.std()
    )


def test_errors_and_forecasts_made_elsewhere_give_the_same_table(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"], horizon=3, tau0=0.7)
    made = result.errors
    from_errors = nestdash.compare_errors(list(made["small_error"]), list(made["large_error"]), horizon=3, tau0=0.7)
    newest_first = (made[name][::-1] for name in ("actual", "small_forecast", "large_forecast"))
    for other in (from_errors, nestdash.compare_forecasts(*newest_first, horizon=3, tau0=0.7)):
        pd.testing.assert_frame_equal(other.summary(), result.summary())


def test_mse_f_and_enc_new(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"])
    e1, e2 = result.errors["small_error"], result.errors["large_error"]
    assert result.statistics["mse_f"] == pytest.approx((e1**2 - e2**2).sum() / (e2**2).mean())
    assert result.statistics["enc_new"] == pytest.approx((e1 * (e1 - e2)).sum() / (e2**2).mean())


def test_newey_west_covers_the_horizon(sample):
    assert nestdash.compare(sample, "y", extra="x1", horizon=12).lags == 11
    assert nestdash.compare(sample, "y", extra="x1", horizon=4, lags=1).lags == 3


@pytest.mark.parametrize("lambda2", [1.0, 0.999])
def test_equal_windows_leave_s0_undefined_and_say_why(sample, lambda2):
    result = nestdash.compare(sample, "y", extra="x1", lambda2=lambda2)
    assert result.summary()["statistic"].isna().tolist() == [True, True, False, False, False, False]
    assert "select the same 241 errors" in repr(result)


@pytest.mark.slow
@settings(max_examples=200)
@given(
    n=st.integers(5, 60),
    windows=st.tuples(hundredths(1, 100), hundredths(1, 100), hundredths(1, 99), hundredths(1, 100)),
)
def test_every_undefined_statistic_is_explained(n, windows):
    result = nestdash.compare_errors(
        *np.random.default_rng(n).standard_normal((2, n)), **dict(zip(WINDOWS, windows, strict=True))
    )
    assert {name for name in ("s0", "sbar") if not np.isfinite(result.statistics[name])} == set(result.undefined)
    assert result.verdict().sentence in repr(result)


@pytest.mark.slow
def test_each_cell_of_a_map_equals_compare(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"])
    grid = [0.55, 0.8, 0.99]
    for name, keys in (("s0_adj", ("lambda1", "lambda2")), ("sbar_adj", ("tau0", "lambda2_bar"))):
        expected = [
            [nestdash.compare(sample, "y", ["x1"], ["x2"], **{keys[0]: a, keys[1]: b}).p_values[name] for b in grid]
            for a in grid
        ]
        np.testing.assert_array_equal(result.p_value_map(name, grid, grid), expected)


def test_holm():
    adjusted = holm(np.array([0.04, np.nan, 0.01, 0.03, 0.6]))
    np.testing.assert_allclose(adjusted, [0.09, np.nan, 0.04, 0.09, 0.6])


@pytest.mark.slow
@given(st.integers(1, 700), st.sampled_from([0.0, 0.3, -0.9, 0.98, 1.0, -1.0, 0.4 + 0.5j]))
def test_blocked_autoregression_equals_the_recursion(dates, root):
    shocks = np.random.default_rng(dates).standard_normal((2, dates))
    expected = [shocks[:, 0]]
    for shock in shocks.T[1:]:
        expected.append(root * expected[-1] + shock)
    np.testing.assert_allclose(autoregress(shocks, root), np.transpose(expected), rtol=0, atol=1e-11)


def test_memory_stays_near_the_size_of_the_data():
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((100_000, 21))).add_prefix("x")
    tracemalloc.start()
    nestdash.compare(frame, "x0", extra=list(frame.columns[1:]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


def test_a_notebook_shows_a_columns_name_as_text(sample):
    page = nestdash.compare(sample.rename(columns={"x1": "<b>x</b>"}), "y", extra="<b>x</b>")._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "S̄ adjusted" in page
