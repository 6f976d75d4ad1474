"""Many forecasts made elsewhere against one benchmark."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from nestdash import InputError, compare_forecasts, read_table, screen_errors, screen_forecasts


def made(rows=200, seed=0):
    rng = np.random.default_rng(seed)
    y = rng.standard_normal(rows)
    sizes = {"arima": 1.0, "good": 0.6, "same": 1.0, "bad": 1.5}
    columns = {name: y + size * rng.standard_normal(rows) for name, size in sizes.items()}
    return pd.DataFrame({"y": y, **columns}, pd.date_range("2000-01-01", periods=rows, freq="MS", name="date"))


def test_without_nesting_it_is_the_two_sided_test_with_holms_adjustment():
    frame = made()
    table = screen_forecasts(frame, "y", "arima", nested=False, variance="hom")
    found, losses = table.summary().xs(1, level="horizon"), frame.sub(frame["y"], axis=0) ** 2
    # One step ahead and with no lags, the corrected test is the paired t-test.
    expected = [stats.ttest_rel(losses["arima"], losses[name]).pvalue for name in found.index]
    assert list(found["p_value"]) == pytest.approx(expected, rel=1e-8)
    ordered = found.sort_values("p_value")
    assert list(ordered["adjusted_p_value"]) == pytest.approx(np.maximum.accumulate(ordered["p_value"] * [3, 2, 1]))
    assert "1 of the 3 forecasts beats the benchmark: good" in table.verdict().sentence
    assert "Worse than the benchmark: bad." in table.verdict().detail


def test_errors_give_what_forecasts_do():
    frame = made()
    errors = frame.rsub(frame["y"], axis=0).drop(columns="y")
    by_errors = screen_errors(errors, "arima").summary().drop(columns="remarks")
    pd.testing.assert_frame_equal(by_errors, screen_forecasts(frame, "y", "arima").summary().drop(columns="remarks"))


def test_a_worse_forecast_said_to_be_nested_is_no_winner():
    verdict = screen_forecasts(made(), "y", "arima", ["bad"]).verdict()
    assert verdict.outcome == "unproven" and "not a better forecast" in verdict.detail and "assumes" in verdict.detail


@pytest.mark.parametrize("dated", [True, False])
def test_rivals_share_their_dates(dated):
    frame = made() if dated else made().reset_index(drop=True)
    frame.iloc[:50, 2] = frame.iloc[-10:, 4] = np.nan
    table = screen_forecasts(frame, "y", "arima", nested=False)
    part = frame.iloc[50:-10]
    assert set(table.summary()["n"]) == {140} and "“good” and “bad” shorten" in table.notes[0]
    assert (
        table.result("same").p_values["dm"]
        == compare_forecasts(*(part[c] for c in ("y", "arima", "same")), nested=False).p_values["dm"]
    )


def test_a_long_file_gives_a_column_a_horizon(tmp_path):
    parts = {step: made(seed=step) for step in (1, 3)}
    pd.concat(each.assign(horizon=step) for step, each in parts.items()).to_csv(tmp_path / "long.csv")
    table = screen_forecasts(read_table(tmp_path / "long.csv"), "y", "arima", nested=False)
    assert table.plan.labels == ["good", "same", "bad"] and table.plan.horizons == [1, 3]
    alone = compare_forecasts(*(parts[3][name] for name in ("y", "arima", "same")), horizon=3, nested=False)
    assert table.summary().loc[("same", 3), "p_value"] == pytest.approx(alone.p_values["dm"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"benchmark": "absent"}, "no column “absent”"),
        ({"benchmark": "y"}, "both the outcome and the benchmark"),
        ({"rivals": ["arima"]}, "no forecast to compare"),
        ({"horizons": [1, 2]}, "for one horizon"),
        ({"pi0": 0.3}, "no option “pi0”"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        screen_forecasts(made(), **{"actual": "y", "benchmark": "arima"} | arguments)
