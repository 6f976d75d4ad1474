"""Columns of different frequencies on one calendar."""

import numpy as np
import pandas as pd
import pytest

from nestdash.data.dataframes import Alert
from nestdash.data.time.calendar import on_calendar


def walk(freq, start="2000-01-01", end="2011-12-31", seed=0):
    dates = pd.date_range(start, end, freq=freq)
    return pd.Series(100 + np.random.default_rng(seed).normal(size=len(dates)).cumsum(), dates)


def aligned(**series):
    """The columns on their calendar, the first being the target; the frequency; and the alerts."""
    dates, columns, frequency, notes = on_calendar(pd.concat(series, axis=1, sort=True), list(series))
    assert columns.flags.writeable
    return pd.DataFrame(columns.T, dates, list(series)), frequency, [n for n in notes if isinstance(n, Alert)]


def assert_as_of(frame, name, series, times):
    known = frame[name].notna().to_numpy()
    assert known.mean() > 0.85
    np.testing.assert_array_equal(frame[name][known], series.asof(times[known]))


@pytest.mark.parametrize("slow_is_target", [True, False])
@pytest.mark.parametrize(
    ("fast", "slow", "period"),
    [
        ("B", "MS", "M"),
        ("B", "BMS", "M"),
        ("B", "ME", "M"),
        ("B", "QS", "Q"),
        ("W-SAT", "MS", "M"),
        ("h", "D", "D"),
        ("B", "W-SAT", "D"),
        ("B", "W-SUN", "D"),
        ("D", "W-TUE", "D"),
        ("B", "2W-WED", "D"),
        ("B", "4W-MON", "D"),
    ],
)
def test_a_faster_series_is_sampled_as_the_slower_ones_period_ends(fast, slow, period, slow_is_target):
    end = "2000-03-31" if fast == "h" else "2011-12-31"
    series = {"fast": walk(fast, end=end), "slow": walk(slow, end=end, seed=1)}
    frame, _, alerts = aligned(**dict(sorted(series.items(), reverse=slow_is_target)))
    assert_as_of(frame, "fast", series["fast"], frame.index.to_period(period).end_time)
    pd.testing.assert_series_equal(frame["slow"].dropna(), series["slow"], check_names=False, check_freq=False)
    assert bool(alerts) == (fast == "W-SAT" and not slow_is_target)


@pytest.mark.parametrize(
    ("fast", "slow", "period"),
    [
        ("MS", "QS", "Q"),
        ("MS", "QS-MAR", "Q"),
        ("MS", "QE", "Q"),
        ("ME", "QS", "Q"),
        ("BME", "QS", "Q"),
        ("ME", "QE", "Q"),
        ("MS", "YS", "Y"),
        ("MS", "YS-DEC", "Y"),
        ("QS", "YS", "Y"),
        ("QS", "YS-OCT", "Y"),
        ("QS", "QS-MAR", "Q"),
        ("MS", "ME", "M"),
        ("BME", "MS", "M"),
    ],
)
def test_months_quarters_and_years_meet_at_their_ends(fast, slow, period):
    series = {"fast": walk(fast, "1980"), "slow": walk(slow, "1985", seed=1)}
    expected = pd.concat(
        {name: each.groupby(each.index.to_period(period)).last() for name, each in series.items()}, axis=1
    )
    frame, _, alerts = aligned(**series)
    pd.testing.assert_frame_equal(frame.dropna().to_period(period), expected.dropna())
    assert not alerts


@pytest.mark.parametrize(("target", "predictor"), [("W-WED", "W-SAT"), ("W-SAT", "W-WED"), ("2W-MON", "2W-FRI")])
def test_a_predictor_on_another_weekday_is_the_one_before(target, predictor):
    frame, _, alerts = aligned(y=walk(target), x=walk(predictor, seed=1))
    assert_as_of(frame, "y", walk(target), frame.index)
    assert_as_of(frame, "x", walk(predictor, seed=1), frame.index)
    assert not alerts


def test_a_mid_month_value_is_early_as_a_target_and_late_as_a_predictor():
    daily, middle = walk("D"), walk("MS", seed=1).shift(14, "D")
    frame, _, _ = aligned(y=middle, x=daily)
    assert_as_of(frame, "x", daily, frame.index)
    frame, _, _ = aligned(y=daily, x=middle)
    assert_as_of(frame, "y", daily, frame.index + pd.offsets.MonthEnd())


def test_months_lost_to_a_first_day_that_is_a_holiday_stay_gaps():
    daily = walk("B")
    monthly = walk("MS", seed=1).reindex(daily.index).dropna()
    frame, frequency, _ = aligned(y=daily, x=monthly)
    assert frequency == "monthly" and len(frame) == 144 and frame["x"].count() == len(monthly)
    assert_as_of(frame, "y", daily, frame.index + pd.offsets.MonthEnd())


def test_a_stray_value_does_not_hide_a_quarterly_column():
    quarterly = walk("QS", seed=1)
    quarterly[pd.Timestamp("2005-02-01")] = 0.0
    frame, frequency, _ = aligned(y=walk("MS"), x=quarterly.sort_index())
    assert frequency == "quarterly" and frame.loc["2005-01-01", "y"] == walk("MS")["2005-03-01"]


def test_a_quarterly_column_whose_usual_gap_is_half_a_year_is_still_quarterly():
    quarterly = walk("QS", seed=1)
    frame, _, _ = aligned(y=walk("MS"), x=quarterly[np.resize([True, False, True, False, True], len(quarterly))])
    assert_as_of(frame, "y", walk("MS"), frame.index.to_period("Q").end_time)


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.02, 0.3, 0.6])
@pytest.mark.parametrize("freq", ["B", "W-WED", "MS", "BME", "QS"])
def test_ordinary_gaps_and_ragged_ends_move_nothing(freq, share):
    y = walk(freq, "1970")
    x = walk(freq, "1970", seed=1).iloc[20:-7].sample(frac=1 - share, random_state=0).sort_index()
    frame, _, alerts = aligned(y=y, x=x)
    pd.testing.assert_frame_equal(frame.dropna(), pd.DataFrame({"y": y, "x": x}).dropna(), check_freq=False)
    assert not alerts


def spline(slow, dates):
    from scipy.interpolate import CubicSpline

    return pd.Series(CubicSpline(slow.index.asi8, slow)(dates.asi8), dates)[: slow.index[-1]]


FILLS = {
    "forwards": lambda slow, dates: slow.reindex(dates, method="ffill"),
    "backwards": lambda slow, dates: slow.reindex(dates, method="bfill"),
    "by row": lambda slow, dates: slow.reindex(dates.union(slow.index)).interpolate().reindex(dates).round(4),
    "by time": lambda slow, dates: slow.reindex(dates.union(slow.index)).interpolate("time").reindex(dates),
    "spline": spline,
}


@pytest.mark.parametrize("fill", FILLS)
@pytest.mark.parametrize(("fast", "slow"), [("MS", "QS"), ("MS", "YS"), ("QS", "YS"), ("B", "MS"), ("W-FRI", "QS")])
def test_a_filled_in_column_gets_an_alert(fast, slow, fill):
    y = walk(fast, "1980")
    _, _, alerts = aligned(y=y, x=FILLS[fill](walk(slow, "1980", seed=1), y.index))
    assert len(alerts) == 1 and alerts[0].startswith("“x”")


def test_a_column_that_changes_frequency_gets_an_alert():
    _, _, alerts = aligned(y=walk("MS"), x=pd.concat([walk("QS", end="2005-12-31"), walk("MS", "2006")]))
    assert "only quarterly from 2000-01-01 to 2006-01-01" in alerts[0]


@pytest.mark.parametrize("freq", ["B", "MS"])
def test_steps_dummies_and_trends_get_no_alert(freq):
    y, rng = walk(freq, "1980"), np.random.default_rng(2)
    rows = np.arange(len(y))
    for x in (
        (rng.random(len(y)) < 0.1).cumsum(),
        y.index.month == 1,
        y.index.is_quarter_start,
        rows,
        rows**2,
        np.sin(rows / 2),
        y.round(),
        rng.standard_cauchy(len(y)),
        np.exp((6 + 20 * rng.normal(size=len(y))).cumsum() / len(y)),
        walk("QE", "1980").reindex(y.index + pd.offsets.MonthEnd(0) if freq == "MS" else y.index, method="ffill").array,
    ):
        assert not aligned(y=y, x=pd.Series(x, y.index, dtype=float))[2]
