"""The other tests' formulas against slow literal ones, alone and in batches."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

from nestdash.core.beyond import other_statistics

CASES = given(some.integers(0, 10**6), some.integers(15, 60), some.integers(1, 5), some.integers(0, 8))


def bartlett(columns, lags):
    total = columns.T @ columns
    for lag in range(1, lags + 1):
        cross = columns[lag:].T @ columns[:-lag]
        total = total + (1 - lag / (lags + 1)) * (cross + cross.T)
    return total


@CASES
def test_giacomini_white_is_the_quadratic_form(seed, n, horizon, _):
    d = np.random.default_rng(seed).normal(0.3, 1, n)
    z = np.column_stack([d[horizon:], d[horizon:] * d[:-horizon]])
    omega = bartlett(z - z.mean(axis=0) * (horizon > 1), horizon - 1) / len(z)
    expected = len(z) * z.mean(axis=0) @ np.linalg.solve(omega, z.mean(axis=0))
    assert other_statistics.gw_conditional(d, horizon) == pytest.approx(expected, rel=1e-9)


@CASES
def test_the_fluctuation_path_is_a_moving_t_ratio(seed, n, width, lags):
    d = np.random.default_rng(seed).normal(0.3, 1, n)
    sigma = np.sqrt(bartlett(d[:, None], lags)[0, 0] / (n - 1))
    expected = [np.sqrt(width) * d[end - width : end].mean() / sigma for end in range(width, n + 1)]
    assert other_statistics.fluctuation(d, width, lags) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    "formula",
    [
        lambda small, large: other_statistics.dm_hln(other_statistics.loss_differences(small, large, 1), 3, 4),
        lambda small, large: other_statistics.gw_conditional(other_statistics.loss_differences(small, large), 1),
        lambda small, large: other_statistics.gw_conditional(other_statistics.loss_differences(small, large), 3),
        lambda small, large: other_statistics.fluctuation(other_statistics.loss_differences(small, large), 9, 2),
        partial(other_statistics.encompassing, mu0=0.4, lags=2),
        partial(other_statistics.gonzalo_pitarakis, mu0=0.3),
    ],
)
def test_a_batch_in_any_unit_gives_each_series_its_own_value(formula):
    small, large = np.random.default_rng(0).normal(size=(2, 2, 3, 40))
    alone = [[formula(small[i, j], large[i, j]) for j in range(3)] for i in range(2)]
    assert formula(1e-7 * small, 1e-7 * large) == pytest.approx(np.array(alone), rel=1e-9)


def test_a_constant_difference_or_too_long_a_horizon_is_undefined():
    constant, short = np.full(30, 0.1), np.arange(6.0)
    values = [
        other_statistics.dm_hln(constant, 1, 2),
        other_statistics.dm_hln(short, 6, 5),
        other_statistics.gw_conditional(short, 4),
    ]
    assert np.isnan(
        [*values, other_statistics.gw_conditional(constant, 1), other_statistics.gw_conditional(constant, 3)]
    ).all()


def test_critical_values_between_the_published_shares_are_interpolated():
    assert other_statistics.fluctuation_critical_values(0.25) == pytest.approx({0.05: 3.0955, 0.10: 2.857})
