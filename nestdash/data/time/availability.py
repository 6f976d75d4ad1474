"""When a series' values become known, and which of them is the latest at each date of a slower series.

Times are microseconds since 1970, and months are counted from January 1970.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nestdash.data.time.frequency import months_name, weeks_name

Times: TypeAlias = NDArray[np.int64]
DAY = 86_400 * 10**6
_MONTH_DAYS = 30.4
_MONDAY = 4  # 1970 began on a Thursday


def as_times(index: pd.Index) -> Times:
    return index.to_numpy().astype("M8[us]", copy=False).view(np.int64)


def as_dates(times: Times, like: pd.Index) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(times.view("M8[us]").astype(like.to_numpy().dtype), name=like.name)


def months_of(times: Times) -> Times:
    return times.view("M8[us]").astype("M8[M]").view(np.int64)


def month_starts(months: Times) -> Times:
    return months.view("M8[M]").astype("M8[us]").view(np.int64)


def working_days(after: Times, until: Times) -> Times:
    """How many weekdays follow the day of `after`, up to and including that of `until`."""
    return np.busday_count((after // DAY + 1).view("M8[D]"), (until // DAY + 1).view("M8[D]"))


def _commonest(numbers: Times) -> int:
    values, counts = np.unique(numbers, return_counts=True)
    return int(values[counts.argmax()])


@dataclass(frozen=True)
class Rhythm:
    """How often a series is observed, and what its dates say of when its values are known."""

    name: str
    days: float
    """The length of a period."""
    step: int = 0
    """The days (if `dated` is None) or months in a period; 0 for a series that is neither weekly nor slower."""
    origin: int = 0
    """The day or month of its dates, modulo `step`."""
    dated: Literal["first", "middle", "last"] | None = None
    """Where in the month its dates fall, for a series that is monthly or slower."""
    day: int = 0
    """The usual day of the month, counted from 0."""
    months_left: tuple[int, int] = (0, 0)
    """The fewest and the most months that a period may run on after the month of its date."""
    timed: bool = False
    """Whether its time of day matters, as it does beside an intraday series."""

    @property
    def weekday(self) -> int:
        """Of a series in weeks; Monday is 0."""
        return (self.origin - _MONDAY) % 7

    def known(self, times: Times, soonest: bool) -> Times:
        """When the values with these dates are known: at the `soonest`, or else at the latest.

        The two differ where a date may be the day of a quote or the label of a period, such as the 15th.
        """
        if self.dated == "first" or (self.dated and not soonest):
            return month_starts(months_of(times) + self.months_left[not soonest] + 1) - 1
        if self.name == "intraday":
            return times
        day_ends = (times // DAY + 1) * DAY - 1
        return np.where(times % DAY, times, day_ends) if soonest and self.timed else day_ends

    def dates(self, own: Times, first: int, last: int) -> Times:
        """A date for every period from before `first` to after `last`: the series' `own` where it has one."""
        if not self.step:
            return own
        ends = np.array([first, last])
        units, ends = (months_of(own), months_of(ends)) if self.dated else (own // DAY, ends // DAY)
        low, high = (ends - self.origin) // self.step + (-1, 2)
        usual = self.origin + self.step * np.arange(low, high)
        if self.dated:
            dates = np.minimum(month_starts(usual) + self.day * DAY, month_starts(usual + 1) - DAY)
        else:
            dates = usual * DAY
        periods = np.rint((units - usual[0]) / self.step).astype(np.int64)
        nearest = np.lexsort((np.abs(units - usual[periods]), periods))
        taken, firsts = np.unique(periods[nearest], return_index=True)
        dates[taken] = own[nearest[firsts]]
        return dates


def _step(gaps: Times) -> int:
    """The longest step of which nearly all gaps are multiples, so that neither holes nor a stray date mislead."""
    usual = _commonest(gaps)
    divisors = (step for step in range(usual, 1, -1) if usual % step == 0)
    return next((step for step in divisors if np.mean((gaps % step == 0) & (gaps > 0)) >= 0.9), 1)


def _in_months(times: Times) -> Rhythm | None:
    months = months_of(times)
    gaps, days = np.diff(months), (times - month_starts(months)) // DAY
    if np.mean(gaps == 0) > 0.05 or (len(gaps) > 5 and np.mean(np.diff(times // DAY) == 28) > 0.8):
        return None
    step = _step(gaps)
    dated: Literal["first", "middle", "last"] = "middle"
    if np.mean(days < 4) >= 0.9 and np.median(days) < 2:  # the first day, or the first working day
        dated = "first"
    elif np.mean(working_days(times, month_starts(months + 1) - 1) == 0) >= 0.8:
        dated = "last"
    elif np.mean(gaps == step) < 0.8 and np.mean(np.abs(days - np.median(days)) <= 4) < 0.9:
        return None
    day = {"first": 0, "last": 30}.get(dated, int(np.median(days)))
    return Rhythm(months_name(step), step * _MONTH_DAYS, step, _commonest(months % step), dated, day)


def _in_weeks(times: Times) -> Rhythm | None:
    days = times // DAY
    weekday = _commonest(days % 7)
    weeks = np.rint((days - weekday) / 7).astype(np.int64)  # a holiday moves a date by a day or two
    if np.mean(days % 7 == weekday) <= 0.6 or np.mean(np.diff(weeks) == 0) > 0.05:
        return None
    step = _step(np.diff(weeks))
    return Rhythm(weeks_name(step), 7 * step, 7 * step, weekday + 7 * _commonest(weeks % step))


def _rhythm(times: Times) -> Rhythm:
    if len(times) < 2:
        return Rhythm("irregular", 1)
    gaps = np.diff(times)
    spacing = 1.0 if 2 * np.count_nonzero(gaps == DAY) > len(gaps) else float(np.median(gaps)) / DAY
    if spacing < 5:
        return Rhythm("intraday", spacing) if spacing < 0.9 else Rhythm("daily", 1)
    return (_in_months(times) if spacing > 25 else None) or _in_weeks(times) or Rhythm("irregular", spacing)


def _months_left(rhythm: Rhythm, parts: set[int]) -> tuple[int, int]:
    """`parts` are the shorter periods, in months, whose last one may lend a period its date."""
    span = min(rhythm.step, 12)
    left = span - 1 - rhythm.origin % span  # to the end of the calendar's quarter or year
    opens = left == span - 1
    if rhythm.dated == "first":
        return (left, left) if opens or left + 1 in parts else (0, span - 1)
    return 0, left if opens or rhythm.dated == "middle" else 0


def rhythms_of(series: Sequence[Times]) -> list[Rhythm]:
    """The rhythm of each series, from the dates on which it has a value."""
    rhythms = [_rhythm(times) for times in series]
    parts = {1, *(each.step for each in rhythms if each.dated)}
    timed = any(each.name == "intraday" for each in rhythms)
    return [
        replace(each, timed=timed, months_left=_months_left(each, parts) if each.dated else (0, 0)) for each in rhythms
    ]


def standard_rhythm(name: str) -> Rhythm:
    """Weeks to Friday, or the calendar's months, quarters or years."""
    if name == "weekly":
        return Rhythm(name, 7, 7, (_MONDAY + 4) % 7)
    step = {"monthly": 1, "quarterly": 3, "annual": 12}[name]
    return Rhythm(name, step * _MONTH_DAYS, step, 0, "first", 0, (step - 1, step - 1))


def latest(known: Times, rhythm: Rhythm, closes: Times, calendar: Rhythm) -> Times:
    """For each period of `calendar`, the position of the last value known when it `closes`.

    It is −1 where the period has no value, or the series misses the period's end.
    """
    if not len(known):
        return np.full(len(closes), -1)
    if rhythm.dated and calendar.dated == "last":  # the last working day stands for the month's end
        closes = month_starts(months_of(closes) + 1) - 1
    picks = np.searchsorted(known, closes, side="right") - 1
    opens = np.append(closes[0] - int(calendar.days * DAY), closes[:-1])
    age = (closes - known[picks]) / DAY
    if rhythm.step:
        finished = age < rhythm.days - (3 if rhythm.dated else 0)
    else:  # a holiday may close any period but the last
        slack = 1 + max(calendar.weekday - 4, 0) if calendar.days == 7 else 3
        finished = (picks < len(known) - 1) | (age <= max(slack, rhythm.days))
    return np.where((picks >= 0) & (known[picks] > opens) & finished, picks, -1)
