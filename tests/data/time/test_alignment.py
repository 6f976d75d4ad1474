"""FRED's tables of mixed frequencies, and ranges of dates."""

from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest

from nestdash import InputError
from nestdash.data.dataframes import Alert
from nestdash.data.time.alignment import align, as_day, between
from nestdash.data.time.calendar import on_calendar
from tests.support.fred_server import made_up


@pytest.mark.parametrize("freq", ["W-MON", "W-WED", "W-FRI", "W-SAT", "W-SUN", "2W-WED"])
@pytest.mark.parametrize("sampling", [None, "weekly"])
def test_a_daily_series_is_sampled_on_a_weekly_ones_own_dates(freq, sampling):
    weekly, daily = made_up("W", "2001-01-01", "2005-01-01", freq), made_up("P", "2000-01-01", "2006-01-01")
    frame, _ = align([daily, weekly], sampling)
    pd.testing.assert_series_equal(frame["W"].dropna(), weekly, check_names=False, check_freq=False)
    np.testing.assert_array_equal(frame["P"], daily.asof(frame.index))
    assert frame.index[0] < pd.Timestamp("2000-01-20") and frame.index[-1] > pd.Timestamp("2005-12-15")


def test_weekly_series_on_different_days_keep_their_own():
    series = [made_up("A", freq="W-WED"), made_up("B", freq="W-SAT")]
    frame, notes = align(series, None)
    for each in series:
        assert frame[each.name].dropna().to_dict() == each.to_dict()
    assert "keeps its own dates" in notes[0]


def test_a_fiscal_year_closes_on_its_own_date():
    monthly = made_up("M", freq="MS")
    frame, _ = align([made_up("F", freq="YE-SEP"), monthly], None)
    assert frame.loc["2005-09-30", "M"] == monthly["2005-09-01"]


def test_a_weekly_target_whose_month_closes_early_gets_an_alert():
    frame, _ = align([made_up("W", freq="W-WED"), made_up("M", freq="MS")], None)
    for names, alerts in ((["W", "M"], 1), (["M", "W"], 0), (["W"], 0)):
        assert sum(isinstance(note, Alert) for note in on_calendar(frame.loc["2001":], names)[3]) == alerts


@pytest.mark.parametrize(
    ("value", "first", "last"),
    [
        *((each, "1965-01-01", "1965-12-31") for each in (1965, np.int64(1965), "1965", " 1965 ", pd.Period("1965"))),
        *((each, "1964-02-01", "1964-02-29") for each in ("1964-02", "1964M2", "Feb 1964", "1964/02", "02/1964")),
        *((each, "1965-04-01", "1965-06-30") for each in ("1965Q2", "1965-Q2", "1965q2")),
        *(
            (each, "1999-01-24", "1999-01-24")
            for each in (
                *("1999-01-24", "19990124", 19990124, "24 January 1999", "1/24/1999", "24.01.1999"),
                *("1999-01-24 23:30+09:00", date(1999, 1, 24), datetime(1999, 1, 24, 9), np.datetime64("1999-01-24")),
            )
        ),
    ],
)
def test_a_period_gives_its_first_or_its_last_day(value, first, last):
    assert (str(as_day("start", value)), str(as_day("end", value, end=True))) == (first, last)


@pytest.mark.parametrize(
    "value", [65, -1965, True, 1965.5, "", "May", "01/02/1999", "1/2/99", 200101, "1965-13", "1965Q5", pd.NaT, [1965]]
)
def test_an_unclear_date_is_refused(value):
    with pytest.raises(InputError, match=r"start is .*Give a date"):
        as_day("start", value)


def test_years_bound_a_range_whole():
    part = between(made_up("M", freq="MS").to_frame(), 2001, 2002)
    assert part.index.equals(pd.date_range("2001-01-01", "2002-12-01", freq="MS"))
