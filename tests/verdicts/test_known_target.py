"""A target that is wholly or partly known when it is forecast."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import nestdash
from tests.verdicts.test_doubts import monthly, warned


def prices(rows=300, seed=0, phi=0.0):
    frame = monthly(0, rows, seed)
    frame["y"] = lfilter([1], [1, -phi], frame["y"])
    return frame.assign(p=np.exp(5 + 0.01 * frame["y"].cumsum()))


@pytest.mark.parametrize(
    ("target", "periods"),
    [
        ("diff(p, 3)", 3),
        ("100 * dlog(p, 12)", 12),
        ("log(p) - log(lag(p, 4))", 4),
        ("-lag(p, 4) + p", 4),
        ("100 * (p / lag(p, 12) - 1)", 12),
        ("(p - lag(p, 6)) / lag(p, 6)", 6),
        ("sum(dlog(p)^2, 5)", 5),
        ("mean(y, 2)", 2),
        ("y + lag(y, 1) + lag(y, 2)", 3),
        ("diff(dlog(p, 12))", 12),
    ],
)
def test_a_formula_over_several_periods_needs_that_horizon(target, periods):
    def result(horizon, **options):
        return nestdash.compare(prices(), target, [], ["y"], horizon=horizon, **options)

    for horizon in {1, periods - 1}:
        assert f"Use horizon {periods}," in warned(result(horizon))["known_target"]
        assert result(horizon).verdict().outcome != "better"
    assert "known_target" not in warned(result(periods))
    assert "known_target" in warned(result(periods, cumulative=True))


@pytest.mark.parametrize(
    "target", ["diff(p)", "diff(dlog(p))", "log(p) - lag(log(p), 1)", "(p + x) / lag(p, 1) - 1", "y - lag(x, 1) / 100"]
)
@pytest.mark.parametrize("horizon", [1, 6])
def test_a_one_period_value_is_not_doubted(target, horizon):
    assert "known_target" not in warned(nestdash.compare(prices(), target, [], ["x"], horizon=horizon, cumulative=True))


@pytest.mark.parametrize(
    ("target", "horizon"),
    [("lag(y, 1)", 1), ("lag(diff(p), 3)", 2), ("x + lag(y, 1)", 1), ("ewm(y, 6)", 1), ("old", 1)],
)
def test_a_lagged_target(target, horizon):
    frame = prices().assign(old=lambda each: each["y"].shift())
    result = nestdash.compare(frame, target, [], ["y + 0.3 * x"], horizon=horizon)
    assert "known_target" in warned(result) and result.verdict().outcome != "better"


@pytest.mark.parametrize(("periods", "horizon", "phi"), [(2, 1, 0), (4, 1, 0.3), (12, 3, 0), (12, 6, 0.95), (52, 4, 0)])
def test_a_column_of_sums_made_in_the_file(periods, horizon, phi):
    for seed in range(5):
        frame = prices(500, seed, phi)
        frame["made"] = (
            100 * frame["p"].pct_change(periods) if phi < 0.9 else frame["y"].rolling(periods).sum()
        ).round(2)
        assert (
            f"over {periods} periods"
            in warned(nestdash.compare(frame, "made", [], ["y"], horizon=horizon))["known_target"]
        )
        assert "known_target" not in warned(nestdash.compare(frame, "made", [], ["y"], horizon=periods))


@pytest.mark.parametrize(
    ("ma", "ar", "wave"), [([1, 0.5], [1], 0), ([1], [1, -0.7, 0.4], 0), ([1], [1], 3), ([1], [1, -1], 0)]
)
def test_short_memories_cycles_and_seasons_are_no_sums(ma, ar, wave):
    for noise in np.random.default_rng(0).normal(size=(20, 300)):
        frame = pd.DataFrame({"y": lfilter(ma, ar, noise) + wave * np.sin(np.arange(300) * np.pi / 6)})
        assert "known_target" not in warned(nestdash.compare(frame, "y", [], ["y"]))
