"""Long files of forecasts, with a horizon or a cutoff."""

import numpy as np
import pandas as pd
import pytest

from nestdash.errors import AmbiguousInput, InputError
from tests.data.reader.samples import months, read, warned

TRADING_DAYS = pd.bdate_range("2021-03-01", periods=42).delete([9, 24])
CALENDARS = {
    "months": months(40),
    "month ends": pd.date_range("2010-01-31", periods=40, freq="ME"),
    "quarters": pd.date_range("2010-01-01", periods=40, freq="QS"),
    "years": pd.Index(range(1980, 2020)),
    "weeks": pd.date_range("2020-01-05", periods=40, freq="W"),
    "days": pd.date_range("2020-01-01", periods=40),
    "trading days": TRADING_DAYS,
    "hours": pd.date_range("2020-01-01", periods=40, freq="h"),
    "numbers": pd.Index(range(700, 740)),
}


def forecasts(calendar=CALENDARS["months"], horizons=(1, 2, 3), stride=1):
    rows = [
        ("sales", calendar[t + h], calendar[t], h, t + h + 0.5, t + h / 8, t - h / 8)
        for t in range(0, len(calendar) - max(horizons), stride)
        for h in horizons
    ]
    return pd.DataFrame(rows, columns=["unique_id", "ds", "cutoff", "h", "y", "ARIMA", "LSTM"])


def read_frame(frame, **options):
    return read(frame.to_csv(index=False), **options)


def assert_spread(table, long):
    names = ["y", "ARIMA", "LSTM"]
    assert list(table.frame) == [f"{name} (h={h})" for h in sorted(set(long["h"])) for name in names]
    for h, rows in long.groupby("h"):
        found = table.frame[[f"{name} (h={h})" for name in names]].dropna()
        np.testing.assert_array_equal(found, rows[names])
        if long["ds"].dtype.kind == "M":
            assert list(found.index) == list(rows["ds"])
    assert any("horizons" in note for note in table.notes)


@pytest.mark.slow
@pytest.mark.parametrize("stride", [1, 3])
@pytest.mark.parametrize("calendar", CALENDARS)
def test_cutoffs(calendar, stride):
    long = forecasts(CALENDARS[calendar], stride=stride)
    table = read_frame(long.drop(columns="h"))
    assert_spread(table, long)
    assert table.warnings == ()


@pytest.mark.parametrize("stride", [1, 3])
@pytest.mark.parametrize("name", ["horizon", "h", "step", "Lead time"])
def test_horizons(name, stride):
    long = forecasts(stride=stride)
    assert_spread(read_frame(long.drop(columns="cutoff").rename(columns={"h": name})), long)


@pytest.mark.parametrize("dropped", [[], ["h"], ["cutoff"]])
def test_horizons_that_are_not_consecutive(dropped):
    long = forecasts(horizons=(1, 6, 12))
    assert_spread(read_frame(long.drop(columns=dropped)), long)


def test_rows_are_dated_by_the_target_and_not_the_origin():
    long = forecasts()
    renamed = long[["cutoff", "ds", "y", "ARIMA", "LSTM"]].rename(columns={"cutoff": "origin", "ds": "target"})
    assert_spread(read_frame(renamed), long)


def test_several_series():
    long = forecasts().drop(columns="h")
    other = long.assign(unique_id="costs", y=-long["y"], ARIMA=-long["ARIMA"], LSTM=-long["LSTM"])
    frame = read_frame(pd.concat([long, other])).frame
    assert list(frame)[:6] == [f"{id_} {name} (h=1)" for id_ in ("sales", "costs") for name in ("y", "ARIMA", "LSTM")]
    assert list(frame["costs LSTM (h=2)"].dropna()) == list(other["LSTM"][1::3])


def test_a_column_of_models():
    long = forecasts()
    melted = long.melt(["ds", "h", "y"], ["ARIMA", "LSTM"], var_name="model", value_name="forecast")
    assert_spread(read_frame(melted), long)


def test_one_horizon_keeps_the_plain_names():
    table = read_frame(forecasts(horizons=(3,)).drop(columns="h"))
    assert list(table.frame) == ["y", "ARIMA", "LSTM"]
    assert any("3 periods ahead" in note for note in table.notes)


@pytest.mark.parametrize("ids", [["a"], ["a", "b"]])
def test_a_series_named_like_a_horizon_stays_a_series(ids):
    hours = np.random.default_rng(0).integers(1, 5, 30 * len(ids))
    frame = pd.DataFrame({"date": np.tile(months(30), len(ids)), "id": np.repeat(ids, 30), "h": hours, "y": hours / 3})
    assert list(read_frame(frame).frame) == (["h", "y"] if len(ids) == 1 else ["a h", "a y", "b h", "b y"])


def test_the_id_column_overrides():
    long = forecasts()[["ds", "h", "y", "ARIMA"]]
    assert list(read_frame(long, id_column="h").frame)[:2] == ["1 y", "1 ARIMA"]
    with pytest.raises(AmbiguousInput):
        read_frame(long, id_column="")


def test_a_rule_for_repeated_dates_overrides():
    frame = read_frame(forecasts().drop(columns="h"), duplicates="last").frame
    assert list(frame["ARIMA"][:3]) == [0.125, 1.125, 2.125]


def test_the_row_numbers_that_pandas_writes_are_left_out():
    long = forecasts()
    assert_spread(read(long.to_csv()), long)


def test_two_forecasts_for_one_date_and_horizon_are_asked_about():
    long = forecasts()
    with pytest.raises(AmbiguousInput, match="same date"):
        read_frame(pd.concat([long, long[:1].assign(ARIMA=9.5)]))


@pytest.mark.parametrize(("kept", "dropped"), [("horizon", "cutoff"), ("cutoff", "horizon")])
def test_a_row_without_its_horizon_is_refused(kept, dropped):
    long = forecasts().rename(columns={"h": "horizon"}).drop(columns=dropped)
    long[kept] = long[kept].mask(long.index == 4)
    with pytest.raises(InputError, match=f"{kept}.* row 6"):
        read_frame(long)


def test_horizons_without_dates_are_warned_of():
    assert warned(read_frame(forecasts()[["h", "y", "ARIMA"]]), "several horizons")
