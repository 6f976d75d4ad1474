import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nestdash.core.variables import transforms
from nestdash.core.variables.expressions import Expression

X, Y = Expression("column", value="x"), Expression("column", value="y")


def over(op, argument, periods):
    return Expression(op, (argument,), periods)


def number(value):
    return Expression("number", value=value)


@pytest.mark.parametrize("op", transforms.CHANGES)
def test_a_one_period_change_has_the_bits_of_the_transform(op):
    values = np.random.default_rng(0).lognormal(size=(3, 50))
    np.testing.assert_array_equal(over(op, X, 1).evaluate({X: values}), transforms.apply(op, values))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(1, 40), st.integers(1, 45), st.integers(0, 1000), st.sampled_from(["mean", "sum"]))
def test_windows_equal_those_of_pandas_in_every_batch(dates, width, seed, op):
    random = np.random.default_rng(seed)
    values = np.where(random.random((2, 2, dates)) < 0.05, np.nan, random.standard_normal((2, 2, dates)))
    expected = getattr(pd.DataFrame(values.reshape(4, dates).T).rolling(width), op)().T
    np.testing.assert_allclose(over(op, X, width).evaluate({X: values}).reshape(4, dates), expected, atol=1e-13)


@pytest.mark.parametrize("width", [2, 12, 250])
def test_sums_keep_their_digits_on_a_high_level_and_after_a_huge_value(width):
    values = 1e8 + np.random.default_rng(1).standard_normal(3000)
    values[500], values[900] = 1e300, np.inf
    clean = [end for end in range(width - 1, 3000) if not any(0 <= end - at < width for at in (500, 900))]
    expected = [math.fsum(values[end + 1 - width : end + 1]) for end in clean]
    np.testing.assert_allclose(over("sum", X, width).evaluate({X: values})[clean], expected, rtol=3e-16)


def test_the_mean_of_equal_values_is_exact():
    assert set(over("mean", X, 12).evaluate({X: np.full(100, 0.07)})[11:]) == {0.07}


def test_a_missing_value_spreads_through_any_power():
    known = {X: np.array([np.nan, 2.0])}
    np.testing.assert_array_equal(Expression("^", (X, number(0))).evaluate(known), [np.nan, 1])
    np.testing.assert_array_equal(Expression("^", (number(1), X)).evaluate(known), [np.nan, 1])


@pytest.mark.filterwarnings("error")
def test_impossible_values_give_no_warning():
    expression = Expression("/", (Expression("log", (X,)), Expression("exp", (Y,))))
    values = expression.evaluate({X: np.array([-1.0, 0.0, 2.0]), Y: np.array([1e9, 0.0, -1e9])})
    np.testing.assert_array_equal(values, [np.nan, -np.inf, np.inf])


def test_a_known_part_is_taken_as_given():
    change = over("dlog", X, 1)
    expression = Expression("+", (Expression("*", (number(1200), over("dlog", X, 1))), Y))
    values = expression.evaluate({change: np.array([[1.0, 2.0], [3.0, 4.0]]), Y: np.array([1.0, 0.0])})
    np.testing.assert_array_equal(values, [[1201, 2400], [3601, 4800]])


def test_what_one_value_reads():
    expression = Expression("-", (over("mean", over("diff", Y, 4), 2), Expression("*", (over("lag", X, 3), Y))))
    assert (expression.columns, expression.reach) == (("y", "x"), 5)
    assert expression.reads() == {"y": (0, 1, 4, 5), "x": (3,)}
    assert expression.reads(spanning=True) == {"y": (0, 1, 2, 3, 4, 5), "x": (3,)}
    assert over("sum", over("sum", X, 9999), 9999).reads() == {"x": tuple(range(19997))}
