"""Rolling and fixed windows, against one regression for each forecast."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nestdash.core.ols.schemes import first_dependent, first_origin, first_singular_window, forecast_errors
from tests.support import literal

SCHEMES = ("recursive", "rolling", "fixed")


def paired(y, predictors, k0, horizon):
    complete = np.isfinite(y[horizon:] + sum(each[:-horizon] for each in predictors))
    origins = np.flatnonzero(complete)
    known = None if complete.all() else np.searchsorted(origins + horizon, origins[k0 - 1 :], side="right")
    return y[origins + horizon], [each[origins] for each in predictors], known


def errors_of(y, predictors, split, k0, horizon, intercept, scheme, window):
    target, columns, known = paired(y, predictors, k0, horizon)
    return forecast_errors(target, columns[:split], columns[split:], k0, horizon, intercept, known, scheme, window)


@settings(max_examples=100)
@given(
    seed=st.integers(0, 10**6),
    split=st.integers(0, 2),
    added=st.integers(0, 2),
    horizon=st.integers(1, 5),
    intercept=st.sampled_from([True, False, "large"]),
    scheme=st.sampled_from(SCHEMES),
    window=st.none() | st.integers(7, 90),
    k0=st.integers(13, 40),
    gaps=st.lists(st.integers(0, 69), max_size=8),
)
def test_every_scheme_agrees_with_refitting(seed, split, added, horizon, intercept, scheme, window, k0, gaps):
    y, *predictors = np.random.default_rng(seed).normal(1, 1, size=(1 + split + added, 70))
    y[gaps] = np.nan
    small, large = errors_of(y, predictors, split, k0, horizon, intercept, scheme, window)
    for got, columns, constant in (
        (small, predictors[:split], intercept is True),
        (large, predictors, bool(intercept)),
    ):
        expected = literal.refit_errors(y, columns, k0, horizon, constant, scheme, window)
        np.testing.assert_allclose(got, expected, rtol=0, atol=1e-10)


def awkward(kind, rng, rows=90):
    y, a, b = rng.normal(size=(3, rows))
    if kind == "high level":
        return 1e8 + y, [1e8 + a, 1e8 + b.cumsum()]
    if kind == "dollars":
        gdp = 1e10 * np.exp(np.linspace(0, np.log(1000), rows) + 0.01 * a.cumsum())
        return y, [gdp, 1e-9 * b]
    if kind == "lags of a trend":
        level = 1e3 * np.arange(rows + 2) + 0.01 * rng.normal(size=rows + 2).cumsum()
        return level[2:], [level[2:], level[1:-1], level[:-2]]
    if kind == "dummy":
        return y, [1.0 * (np.arange(rows) % 11 == 0), 1.0 * (np.arange(rows) % 7 < 3), a]
    a[rng.integers(5, 40)] = 1e6
    return y + a, [a, a + b]


@pytest.mark.slow
@settings(max_examples=25)
@given(
    seed=st.integers(0, 10**6),
    kind=st.sampled_from(["high level", "dollars", "lags of a trend", "dummy", "outlier"]),
    scheme=st.sampled_from(SCHEMES[1:]),
    window=st.integers(15, 40),
    horizon=st.integers(1, 3),
)
def test_badly_scaled_data_keep_their_digits(seed, kind, scheme, window, horizon):
    y, predictors = awkward(kind, np.random.default_rng(seed))
    got = errors_of(y, predictors, 1, 30, horizon, True, scheme, window)[1]
    exact = literal.refit_errors(y, predictors, 30, horizon, True, scheme, window, literal.exact_error)
    # The data themselves hold the trend's noise, and what an outlier dwarfs, to about nine digits.
    digits = 1e-7 if kind in ("lags of a trend", "outlier") else 1e-12
    np.testing.assert_allclose(got, exact, rtol=digits, atol=digits * np.median(np.abs(exact)))


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("place", [0, 17, 18, 19, 20, 38])
def test_an_outlier_that_has_left_the_window_leaves_no_trace(place, intercept):
    clean = np.random.default_rng(0).normal(size=(3, 120))
    spoilt = clean.copy()
    spoilt[:, place] = 1e30
    found = [forecast_errors(y, [a], [b], 20, 1, intercept, None, "rolling")[1] for y, a, b in (clean, spoilt)]
    np.testing.assert_array_equal(found[0][place + 1 :], found[1][place + 1 :])


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("intercept", [True, False, "large"])
def test_a_batch_is_its_members(scheme, intercept):
    y, a = np.random.default_rng(0).normal(size=(2, 2, 3, 60))
    b = np.broadcast_to(np.sin(np.arange(60.0)), y.shape)
    batch = forecast_errors(y, [a], [b], 20, 2, intercept, None, scheme, 12)
    one = forecast_errors(y[1, 2], [a[1, 2]], [b[1, 2]], 20, 2, intercept, None, scheme, 12)
    np.testing.assert_allclose(np.array(batch)[:, 1, 2], one, rtol=1e-12)


@pytest.mark.parametrize("window", [50, 12_000])
def test_long_samples_are_worked_through_in_parts(window):
    y, *predictors = np.random.default_rng(0).normal(size=(9, 40_000))
    tracemalloc.start()
    errors = forecast_errors(y, predictors[:2], predictors[2:], 101, 1, True, None, "rolling", window)[1]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 16e6
    x = np.column_stack([np.ones(len(y)), *predictors])
    for row in (100, 8291, 8292, 16_484, 39_999):
        rows = slice(max(row - window, 0), row)
        assert errors[row - 100] == pytest.approx(literal.float_error(x[rows], y[rows], x[row], y[row]), abs=1e-10)


def test_reference_values_from_r(shared, sample):
    table = pd.read_csv(shared / "reference" / "peers_expected.csv").query("test == 'errors'")
    assert set(table["scheme"]) == set(SCHEMES)
    for _, rows in table.fillna({"small": "", "window": 0}).groupby("case"):
        case = rows.iloc[0]
        small = case["small"].split()
        predictors = [sample[name].to_numpy() for name in small + case["extra"].split()]
        timing = first_origin(len(sample), case["pi0"]), int(case["horizon"]), True, case["scheme"]
        errors = errors_of(sample["y"].to_numpy(), predictors, len(small), *timing, int(case["window"]) or None)
        found = {"n": len(errors[0])}
        for model, e in enumerate(errors, 1):
            found |= {f"mse{model}": np.mean(e**2), f"mae{model}": np.mean(np.abs(e))}
            found |= {f"e{model}_first": e[0], f"e{model}_last": e[-1]}
        assert found == pytest.approx(dict(zip(rows["statistic"], rows["value"], strict=True)), abs=1e-11)


@settings(max_examples=100)
@given(
    seed=st.integers(0, 10**6),
    fault=st.sampled_from(["zero", "constant", "rounding", "collinear"]),
    position=st.integers(0, 2),
    start=st.integers(0, 60),
    length=st.integers(0, 30),
    window=st.integers(6, 25),
    horizon=st.integers(1, 4),
    intercept=st.booleans(),
    unit=st.sampled_from([1e-40, 1.0, 1e40]),
    gaps=st.lists(st.integers(0, 79), max_size=5),
)
def test_singular_windows_are_those_that_a_search_finds(
    seed, fault, position, start, length, window, horizon, intercept, unit, gaps
):
    rng = np.random.default_rng(seed)
    y, *predictors = rng.normal(size=(4, 80))
    y[gaps] = np.nan
    stretch = {
        "zero": np.zeros(80),
        "constant": np.full(80, 0.1),
        "rounding": 0.1 + 1e-17 * rng.integers(-2, 3, 80),
        "collinear": 0.3 * sum(predictors[:position], np.zeros(80)),
    }[fault]
    predictors[position][start : start + length] = stretch[start : start + length]
    _, columns, known = paired(y, [unit * each for each in predictors], 18, horizon)
    ends = range(18 - horizon, len(columns[0]) - horizon + 1) if known is None else known
    faults = []
    for end in ends:
        first = max(end - window, 0)
        if (found := first_dependent([each[first:] for each in columns], end - first, intercept)) is not None:
            faults.append((found, first))
    assert first_singular_window(columns, 18, horizon, intercept, known, window) == min(faults, default=None)


@pytest.mark.parametrize("kind", ["high level", "dollars", "dummy", "outlier"])
def test_badly_scaled_predictors_are_not_called_singular(kind):
    _, predictors = awkward(kind, np.random.default_rng(0))
    assert first_singular_window(predictors, 30, 1, True, None, 20) is None
