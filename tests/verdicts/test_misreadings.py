"""Settings that say less, or other, than their user means: a horizon, an excluded period, a formula."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from tests.verdicts.test_doubts import fitted, monthly, warned


def overlapping(seed, periods, rows=240, first=1.0):
    noise = np.random.default_rng(seed).normal(size=(3, rows + periods - 1))
    common, a, b = (np.convolve(each, np.ones(periods), "valid") for each in noise)
    return common + first * a, common + b


@pytest.mark.parametrize(("periods", "horizon"), [(24, 1), (6, 1), (24, 12)])
def test_equally_good_forecasts_whose_errors_overlap(periods, horizon):
    results = [
        nestdash.compare_errors(*overlapping(seed, periods), nested=False, horizon=horizon) for seed in range(100)
    ]
    assert sum(each.verdict().outcome in ("better", "worse") for each in results) <= 8
    assert sum(each.p_values["dm"] <= 0.05 for each in results) > 5


def test_a_real_difference_survives_the_overlap():
    result = nestdash.compare_errors(*overlapping(0, 6, 600, first=3), nested=False)
    assert result.verdict().outcome == "better" and "give that horizon" in warned(result)["long_overlap"]


@pytest.mark.parametrize(
    ("frequency", "period", "gone"),
    [
        ("QS", ("2020-03", "2020-12"), 4),
        ("QE", ("2020-01", "2020-04"), 2),
        ("QS-DEC", ("2020-01", "2020-04"), 2),
        ("QS-NOV", ("2020Q2", "2020Q2"), 1),
        ("MS", ("2020-03-15", "2020-04-10"), 2),
        ("BME", ("2020-03-15", "2020-04-10"), 2),
        ("YS", ("2020-03", "2020-06"), 1),
        ("YE", ("2020-03", "2020-06"), 1),
        ("YE-JUN", ("2020-03", "2020-07"), 2),
        ("W-FRI", ("2020-03-02", "2020-03-10"), 2),
        ("B", ("2020-03-02", "2020-03-03"), 2),
    ],
)
def test_a_period_goes_if_any_of_it_is_excluded(frequency, period, gone):
    frame = monthly(rows=200).set_axis(
        pd.date_range(end="2021-06-30", periods=200, freq=frequency)
        if frequency != "B"
        else pd.bdate_range("2019-09", periods=200)
    )
    assert any(f"holds {gone} date" in note for note in fitted(frame, exclude=[period]).notes)
    assert nestdash.compare_errors(frame["y"], frame["x"], exclude=[period]).n == 200 - gone


@pytest.mark.parametrize("term", ["x + z - 1", "0 + x + z", "x - 1", "-1 + x", "x + z", "x * z", "log(x^2) + z + 0"])
def test_a_formula_in_the_style_of_r_gets_a_note(term):
    frame = monthly().assign(z=monthly(seed=1)["x"])
    assert "intercept" in " ".join(nestdash.compare(frame, "y", [], [term]).notes)


@pytest.mark.parametrize("term", ["x - z", "x / z - 1", "x + 0.3 * z", "Sum = x + z", "x"])
def test_plain_arithmetic_gets_none(term):
    assert not nestdash.compare(monthly().assign(z=monthly(seed=1)["x"]), "y", [], [term]).notes
