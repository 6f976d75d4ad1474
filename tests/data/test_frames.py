"""A caller's frames and series: their dates, their order and their masks."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from nestdash import InputError, read_table
from nestdash.data.dataframes import UNDATED, Alert, as_frame, as_numbers, complete_rows, in_time_order


def dated(freq="MS", rows=60, start="1961-01-01"):
    values = np.random.default_rng(0).normal(size=(rows, 2))
    return pd.DataFrame(values, pd.date_range(start, periods=rows, freq=freq, name="date"), ["y", "x"])


SPELLINGS = {
    "iso": ("MS", lambda d: d.strftime("%Y-%m-%d")),
    "day first": ("B", lambda d: d.strftime("%d/%m/%Y")),
    "month first": ("B", lambda d: d.strftime("%m/%d/%Y")),
    "month names": ("MS", lambda d: d.strftime("%b %Y")),
    "categories": ("MS", lambda d: pd.CategoricalIndex(d.strftime("%Y-%m"))),
    "quarters": ("QS", lambda d: d.to_period("Q").astype(str)),
    "years": ("YS", lambda d: d.year),
    "nullable years": ("YS", lambda d: d.year.astype("Int64")),
    "yyyymm": ("MS", lambda d: d.year * 100 + d.month),
    "yyyymmdd": ("B", lambda d: d.strftime("%Y%m%d").astype(int)),
    "dates": ("B", lambda d: pd.Index(d.date)),
    "arrow dates": ("B", lambda d: pd.Index(d.date, dtype="date32[pyarrow]")),
    "periods": ("QS", lambda d: d.to_period("Q")),
    "zoned": ("MS", lambda d: d.tz_localize("Asia/Tokyo")),
    "zoned objects": ("MS", lambda d: d.tz_localize("Europe/Berlin").astype(object)),
    "zoned text": ("B", lambda d: d.tz_localize("Australia/Sydney").astype(str)),
}


@pytest.mark.slow
@pytest.mark.parametrize("place", ["index", "unnamed index", "column"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_newest_first_dates_are_read_however_they_are_written(spelling, place):
    freq, spell = SPELLINGS[spelling]
    right = dated(freq)
    frame = right.set_axis(spell(right.index).rename(None if place == "unnamed index" else "date"))[::-1]
    ordered, notes = in_time_order(frame.reset_index() if place == "column" else frame)
    assert ordered.index.tolist() == right.index.tolist()
    np.testing.assert_array_equal(ordered[["y", "x"]], right)
    assert "The rows were sorted oldest first." in notes
    again, notes = in_time_order(ordered)
    assert again is ordered and not notes


@pytest.mark.parametrize("indexed", [True, False])
@pytest.mark.parametrize("month", [lambda d: d.month, lambda d: d.strftime("%B")])
def test_years_and_months_may_stand_apart(month, indexed):
    right = dated()
    frame = right.assign(year=right.index.year, month=month(right.index), country="UK")[::-1].reset_index(drop=True)
    ordered, _ = in_time_order(frame.set_index(["year", "month"]) if indexed else frame)
    assert ordered.index.tolist() == right.index.tolist()
    np.testing.assert_array_equal(ordered["y"], right["y"])


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(60),
        pd.RangeIndex(1950, 2010),
        pd.RangeIndex(59, -1, -1),
        pd.Index(np.arange(2040, 2100)),
        pd.Index(np.arange(1700, 1760)),
        pd.Index(np.delete(np.arange(1950, 2011), 7)),
        pd.Index(np.arange(40_000, 40_060)),
    ],
)
def test_row_numbers_are_not_dates(index):
    frame = dated().set_axis(index)
    ordered, notes = in_time_order(frame)
    assert notes == [UNDATED] and ordered.index.tolist() == list(range(1, 61))
    np.testing.assert_array_equal(ordered, frame)
    assert in_time_order(ordered)[1] == []


def test_a_file_read_as_undated_stays_so_but_a_falling_year_is_pointed_out():
    text = dated("YS").assign(year=range(2020, 1960, -1)).to_csv(index=False)
    frame = read_table(text.encode(), date_column="").frame
    ordered, notes = in_time_order(frame)
    np.testing.assert_array_equal(ordered, frame)
    assert isinstance(notes[1], Alert) and "“year” counts down" in notes[1]


def test_a_year_on_each_of_its_rows_is_no_date():
    frame = dated()
    ordered, notes = in_time_order(frame.assign(year=frame.index.year).reset_index(drop=True))
    assert notes == [UNDATED] and len(ordered) == 60


def test_a_vintage_is_no_date():
    assert in_time_order(dated().assign(vintage="2024-05-01").reset_index(drop=True))[1] == [UNDATED]


def test_unclear_and_repeated_dates_are_refused():
    frame = dated(rows=12)
    with pytest.raises(InputError, match=r"day first or month first.*pd\.to_datetime"):
        in_time_order(frame.set_axis(frame.index.strftime("%d/%m/%Y")))
    with pytest.raises(InputError, match="more than once"):
        in_time_order(pd.read_csv(io.StringIO(pd.concat([dated(), dated()[:3]]).to_csv())))


def test_a_row_of_totals_goes_with_an_alert():
    ordered, notes = in_time_order(pd.read_csv(io.StringIO(dated().to_csv() + "Total,1,2\n")))
    assert len(ordered) == 60 and any(isinstance(note, Alert) for note in notes)


@pytest.mark.parametrize("spell", [lambda d: d, lambda d: d.astype(object), lambda d: d.astype(str)])
@pytest.mark.parametrize("start", ["2023-10-27", "2023-03-24"])
def test_intraday_rows_keep_their_order_when_the_clocks_change(start, spell):
    right = dated("15min", 400, start)
    local = right.set_axis(spell(right.index.tz_localize("UTC").tz_convert("Europe/Berlin")))
    ordered, _ = in_time_order(local[::-1])
    assert ordered.index.tolist() == right.index.tolist()
    np.testing.assert_array_equal(ordered, right)


def test_an_arrow_table_is_a_frame():
    right = dated()
    table = pa.table({"day": right.index.date[::-1], "y": right["y"].to_numpy()[::-1]})
    np.testing.assert_array_equal(in_time_order(as_frame(table))[0]["y"], right["y"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (type("LazyFrame", (), {"__module__": "polars.lazyframe"})(), r"polars LazyFrame.*collect\(\)"),
        (type("DataFrame", (), {"__module__": "other.frame"})(), r"other DataFrame.*to_pandas\(\)"),
        (dated()["y"], "single series"),
        ("rates.csv", "read_table"),
        ({"y": [1]}, r"pd\.DataFrame"),
    ],
)
def test_what_is_no_frame_is_named(data, message):
    with pytest.raises(InputError, match=message):
        as_frame(data)


@pytest.mark.parametrize(
    "values",
    [
        np.ma.masked_equal([1, -999, 3], -999),
        list(np.ma.masked_equal([1, -999, 3], -999)),
        np.ma.masked_equal([[1], [-999], [3]], -999),
        pd.array([1, None, 3]),
        pa.array([1, None, 3]),
        pa.table({"e": [1, None, 3]}),
        pd.DataFrame({"e": [1, None, 3]}),
    ],
)
def test_masks_and_nulls_are_missing_values(values):
    np.testing.assert_array_equal(as_numbers(values, "e"), [1, np.nan, 3])


def test_series_get_the_treatment_of_frames():
    right = dated()
    text = right.set_axis(right.index.strftime("%Y-%m"))[::-1]
    (first, second), dates, _ = complete_rows({"e1": text[["y"]], "e2": text["x"]})
    np.testing.assert_array_equal(np.column_stack([first, second]), right)
    assert dates.tolist() == right.index.tolist()
    assert complete_rows({"e1": right["y"].reset_index(drop=True)})[2] == (UNDATED,)
    assert complete_rows({"e1": right["y"].to_numpy()})[2] == ()
    with pytest.raises(InputError, match="“e1” is a table of 2 columns"):
        complete_rows({"e1": right, "e2": right["x"]})
