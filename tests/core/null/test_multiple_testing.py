import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nestdash.core.losses import kept_lengths, running_losses
from nestdash.core.null import multiple_testing
from nestdash.core.null.tails import Tails
from nestdash.core.statistics import Tuning, statistics
from nestdash.core.variances import leading_moments
from tests.support import literal


@given(st.integers(0, 10**6), st.integers(1, 6))
def test_step_down_equals_the_procedure_written_out(seed, count):
    rng = np.random.default_rng(seed)
    values = rng.standard_normal((60, count)) * rng.uniform(0.1, 9, count) + rng.uniform(-9, 9, count)
    values[0] += rng.uniform(0, 9, count)
    scaled = (values - values.mean(axis=0)) / values.std(axis=0)
    expected, left, highest = {}, list(np.argsort(-scaled[0])), 0
    while left:
        highest = max(highest, np.mean(scaled[:, left].max(axis=1) >= scaled[0, left[0]]))
        expected[left.pop(0)] = highest
    assert dict(enumerate(multiple_testing.step_down(values[0], values[1:]))) == pytest.approx(expected)


def test_an_undefined_statistic_or_a_failed_draw_changes_no_other_p_value():
    values = np.random.default_rng(0).standard_normal((200, 3))
    values[0], values[7, 2] = (2.0, np.nan, 1.0), np.nan
    adjusted = multiple_testing.step_down(values[0], values[1:])
    np.testing.assert_array_equal(adjusted[::2], multiple_testing.step_down(values[0, ::2], values[1:, ::2]))
    assert np.isnan(adjusted).tolist() == [False, True, False]


@given(st.lists(st.tuples(st.integers(12, 90), st.integers(0, 11)), min_size=1))
def test_leading_moments_equal_the_formula_on_each_stretch(wanted):
    values = 5 + np.random.default_rng(len(wanted)).standard_normal(90)
    expected = [[values[:n].mean(), literal.bartlett(values[:n], lags)] for n, lags in wanted]
    np.testing.assert_allclose(np.transpose(leading_moments(values, *np.transpose(wanted))), expected, rtol=1e-10)


@pytest.mark.parametrize(("double_bytes", "tolerance"), [(10**9, 1e-9), (0, 1e-6)])
@pytest.mark.parametrize("n", [2000, 777, 30])
def test_a_tail_gives_the_statistics_of_its_errors(monkeypatch, n, double_bytes, tolerance):
    monkeypatch.setattr("nestdash.core.null.tails.DOUBLE_BYTES", double_bytes)
    rng = np.random.default_rng(0)
    usual = rng.standard_normal(2000)
    small, large = usual * rng.choice([-1, 1], (5, 2000)) + 0.05 * rng.standard_normal((2, 5, 2000))
    tails, tuning = Tails.empty(5, usual), Tuning(0.97, 0.6, 0.7)
    tails.fill(slice(None), small, large)
    found = statistics(tails.losses(kept_lengths(n, tuning.fractions), 4), tuning)
    for name, expected in statistics(running_losses(small[:, -n:], large[:, -n:], 4), tuning).items():
        np.testing.assert_allclose(found[name], expected, rtol=0, atol=tolerance)
