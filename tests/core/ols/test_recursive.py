"""Batches large enough to be folded, against one regression at each origin."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nestdash.core.arrays import accumulate, less
from nestdash.core.ols.folding import DEPTH, depth_for, fold, sum_before, unfold
from nestdash.core.ols.recursive import Regression, recursive_errors

DRAWS = 210


def refitted(target, predictors, intercept, k0, horizon):
    design = np.column_stack([np.zeros((len(target), 0)), *[np.ones_like(target)] * intercept, *predictors])
    fits = (
        np.linalg.lstsq(design[: t + 1 - horizon], target[: t + 1 - horizon])[0] for t in range(k0 - 1, len(target))
    )
    return target[k0 - 1 :] - [row @ slopes for row, slopes in zip(design[k0 - 1 :], fits, strict=True)]


@settings(max_examples=25)
@given(
    shared=st.lists(st.booleans(), min_size=1, max_size=5),
    split=st.integers(0, 4),
    pairs=st.integers(100, 120),
    horizon=st.integers(1, 3),
    intercept=st.booleans(),
)
def test_columns_that_all_draws_share_may_stand_anywhere(shared, split, pairs, horizon, intercept):
    rng, split = np.random.default_rng(pairs), min(split, len(shared) - 1)
    target = rng.standard_normal((DRAWS, pairs))
    assert depth_for(target) == DEPTH
    columns = [np.broadcast_to(rng.normal(3, 1, pairs if same else target.shape), target.shape) for same in shared]
    found = recursive_errors(target, columns[:split], columns[split:], intercept, 30, horizon, None)
    for errors, count in zip(found, (split, len(shared)), strict=True):
        expected = refitted(target[-1], [each[-1] for each in columns[:count]], intercept, 30, horizon)
        assert errors[-1] == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("horizon", [1, 2])
def test_a_regression_is_unchanged_by_those_that_go_on_from_it(horizon):
    target, small, *rivals = np.random.default_rng(0).standard_normal((4, DRAWS, 100))
    alone = Regression.of(target, True, 30, horizon, None).adding([small])
    found = [alone.adding([each], last=True).errors for each in rivals]
    for errors, extra in zip((alone.errors, *found), ([], *([each[0]] for each in rivals)), strict=True):
        assert errors[0] == pytest.approx(refitted(target[0], [small[0], *extra], True, 30, horizon), abs=1e-11)


@pytest.mark.parametrize("dates", [1, 63, 64, 65, 1000])
def test_sums_in_blocks_are_the_running_sums_and_keep_draws_apart(dates):
    values = np.random.default_rng(0).integers(-99, 99, (DRAWS, dates)).astype(float)
    values[1] = np.nan
    np.testing.assert_array_equal(accumulate(less(values, 1.0))[:, :dates], np.cumsum(values - 1, axis=-1))


@pytest.mark.parametrize("depth", [1, DEPTH])
@pytest.mark.parametrize("dates", [1, 15, 16, 17, 1000])
def test_folded_sums_are_the_running_sums_and_keep_draws_apart(dates, depth):
    values, weights = np.random.default_rng(0).integers(-99, 99, (2, 3, dates)).astype(float)
    values[1] = np.nan
    left, right = (fold(each, 1.0, depth, dates + -dates % depth) for each in (values, weights[:1]))
    products = np.column_stack([[5.0, 6.0, 7.0], (values - 1) * (weights[0] - 1)])
    found = unfold(sum_before(products[:, 0], left, right), dates)
    np.testing.assert_array_equal(found, np.cumsum(products, axis=-1)[:, :-1])


def test_a_folded_batch_with_gaps_fits_only_the_pairs_that_are_known():
    rng = np.random.default_rng(0)
    target, small, extra = rng.standard_normal((3, DRAWS, 100))
    origins = np.sort(rng.choice(130, 100, replace=False))
    known = np.maximum(np.searchsorted(origins + 3, origins[29:], side="right"), 27)
    design = np.column_stack([np.ones(100), small[-1], extra[-1]])
    forecasts = [
        design[29 + at] @ np.linalg.lstsq(design[:rows], target[-1, :rows])[0] for at, rows in enumerate(known)
    ]
    found = recursive_errors(target, [small], [extra], True, 30, 3, known)[1]
    assert found[-1] == pytest.approx(target[-1, 29:] - forecasts, abs=1e-11)
