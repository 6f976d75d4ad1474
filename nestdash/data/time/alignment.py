"""Series of different frequencies brought to one, and cut to a range of dates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from numbers import Integral

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats
from nestdash.data.time import availability
from nestdash.data.time.availability import Rhythm, Times
from nestdash.errors import InputError

SAMPLINGS = ("daily", "weekly", "monthly", "quarterly")
PUBLISHED_LATE = (
    "Macroeconomic series are published after the period that they describe, and revised later, so a forecaster "
    "would not have had these values in time. To allow for the delay, lag the predictor, as in lag(x, 1)."
)
# The key in a sampled frame's `attrs` that lists, for a column whose periods close early, those that close later.
CLOSES_BEFORE = "nestdash_closes_before"
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-./ ]+(\d\d?)[-./ ]+\d{4}")


@dataclass(frozen=True, eq=False)
class Sampled:
    """Series on one calendar. `picks` holds the position of each one's value for each date, or −1."""

    dates: Times
    picks: list[Times]
    known: list[Times]
    closes: Times

    def values(self, position: int, observed: Floats) -> Floats:
        return np.append(observed, np.nan)[self.picks[position]]

    def later_than(self, position: int) -> list[int]:
        """The series whose value for a period is, as a rule, known some working days after this one's."""

        def trails(times: Times, valid: np.ndarray) -> bool:
            both = valid & (self.picks[position] >= 0)
            return bool(both.any() and availability.working_days(self.known[position][both], times[both]).mean() > 0.5)

        if not trails(self.closes, self.picks[position] >= 0):
            return []
        return [other for other, known in enumerate(self.known) if trails(known, self.picks[other] >= 0)]


def sample(series: Sequence[tuple[Times, Rhythm, bool]], calendar: Rhythm, own_dates: Times, soonest: bool) -> Sampled:
    """Each series' last value known at the close of each period of `calendar`, whose series has `own_dates`.

    A series is its dates, its rhythm and whether its values count as known at the `soonest` that they may be.
    """
    every = np.concatenate([times for times, _, _ in series])
    dates = calendar.dates(own_dates, every.min(), every.max())
    closes = calendar.known(dates, soonest)
    known = [rhythm.known(times, early) for times, rhythm, early in series]
    picks = [availability.latest(times, each[1], closes, calendar) for times, each in zip(known, series, strict=True)]
    kept = np.max(picks, axis=0) >= 0
    picks = [each[kept] for each in picks]
    picked = [np.append(times, 0)[each] for times, each in zip(known, picks, strict=True)]
    return Sampled(dates[kept], picks, picked, closes[kept])


def sampling_note(names: Sequence[str], frequency: str) -> str:
    return (
        f"For {', '.join(names)}, the {frequency} value is the period's last observation, since averaging "
        "would make changes look predictable. An unfinished period is left out."
    )


def _closing(rhythm: Rhythm) -> tuple[float, int, int]:
    """What two series share if their periods end together, taking a first day to start a period, as FRED does."""
    end = rhythm.origin + (rhythm.months_left[1] if rhythm.dated == "first" else 0)
    return rhythm.days, end % max(rhythm.step, 1), rhythm.day if rhythm.dated == "middle" else 0


def _as_calendar(rhythm: Rhythm) -> Rhythm:
    """The rhythm itself, or for unevenly spaced dates the fastest standard one that is no faster."""
    if rhythm.name != "irregular" or rhythm.days <= 4:
        return rhythm
    standard = [availability.standard_rhythm(name) for name in ("weekly", "monthly", "quarterly", "annual")]
    return next((each for each in standard if rhythm.days <= each.days + 1), standard[-1])


def _on_one_calendar(
    series: Sequence["pd.Series[float]"], rhythms: Sequence[Rhythm], calendar: Rhythm, own_dates: Times
) -> tuple[list["pd.Series[float]"], dict[str, list[str]]]:
    """The series sampled, and for those whose periods close early, the names of those that close later."""
    observed = [
        (availability.as_times(each.index), rhythm, rhythm.dated != "first")
        for each, rhythm in zip(series, rhythms, strict=True)
    ]
    sampled = sample(observed, calendar, own_dates, calendar.dated != "first")
    labels = sampled.dates
    if calendar.dated and _closing(calendar)[1:] == (calendar.step - 1, 0):  # named by its first day, as at FRED
        labels = availability.month_starts(availability.months_of(labels) // calendar.step * calendar.step)
    index = availability.as_dates(labels, series[0].index)
    columns = [
        pd.Series(sampled.values(position, np.asarray(each, dtype=float)), index, name=each.name).dropna()
        for position, each in enumerate(series)
    ]
    later = {str(each.name): sampled.later_than(position) for position, each in enumerate(series)}
    return columns, {name: [str(series[each].name) for each in others] for name, others in later.items() if others}


def align(series: Sequence["pd.Series[float]"], sampling: str | None) -> tuple[pd.DataFrame, list[str]]:
    """One table at the slowest of the series' frequencies and `sampling`, and notes that say how.

    Equally slow series whose periods end on different days keep their own dates: only a comparison knows
    which of them is forecast, and so which must come first.
    """
    if sampling is not None and sampling not in SAMPLINGS:
        raise InputError(f"frequency is {sampling!r}. Choose one of: {', '.join(SAMPLINGS)}.")
    observed = [each.dropna() for each in series]
    names, times = [str(each.name) for each in series], [availability.as_times(each.index) for each in observed]
    rhythms = availability.rhythms_of(times)
    natives = [_as_calendar(each) for each in rhythms]
    friday = availability.standard_rhythm("weekly").origin
    slowest = max(
        range(len(series)), key=lambda j: (natives[j].days, (natives[j].step, natives[j].origin) == (7, friday))
    )
    calendar, own_dates = natives[slowest], times[slowest][: None if rhythms[slowest].step else 0]
    if sampling not in (None, "daily") and (asked := availability.standard_rhythm(str(sampling))).days > calendar.days:
        calendar, own_dates = asked, own_dates[:0]
    faster = [
        name for name, native in zip(names, natives, strict=True) if calendar.step and native.days < calendar.days
    ]
    notes = []
    if calendar.name != sampling and calendar.step and (sampling or faster):
        notes.append(f"The table is {calendar.name}, the frequency of its slowest series, {names[slowest]}.")
    if faster:
        notes.append(sampling_note(faster, calendar.name))
    columns = list(series)
    early: dict[str, list[str]] = {}
    if calendar.step and (faster or len(series) > 1) and any(map(len, times)):
        apart = [j for j, each in enumerate(natives) if each.days == calendar.days]
        apart = [j for j in apart if _closing(natives[j]) != _closing(calendar)]
        joined = [j for j in range(len(series)) if j not in apart]
        sampled, early = _on_one_calendar(
            [observed[j] for j in joined], [rhythms[j] for j in joined], calendar, own_dates
        )
        columns = [observed[j] if j in apart else sampled[joined.index(j)] for j in range(len(series))]
        if apart:
            notes.append(
                f"The periods of {', '.join(names[j] for j in apart)} end on other days than those of "
                f"{names[slowest]}, so each keeps its own dates. A comparison takes its predictors' last values "
                "on or before the target's dates."
            )
    if any(each.step for each in rhythms):
        notes.append(PUBLISHED_LATE)
    frame = pd.concat(columns, axis=1, sort=True).rename_axis("date")
    if early:
        frame.attrs[CLOSES_BEFORE] = early
    return frame, notes


def _period(value: object) -> pd.Period:
    """The year, quarter, month or day that a value names, or a ValueError."""
    if isinstance(value, pd.Period):
        return value
    if isinstance(value, date | np.datetime64) or (isinstance(value, str) and value in ("today", "now")):
        return pd.Period(pd.Timestamp(value).date(), "D")
    text = str(value).strip() if isinstance(value, str | Integral) else ""
    if not re.search(r"(?<!\d)[1-9]\d{3}(\d{4})?(?!\d)", text):  # no year in full
        raise ValueError(text)
    either = {int(each) for each in found.groups()} if (found := _DAY_AND_MONTH.match(text)) else set()
    if len(either) == 2 and max(either) <= 12:  # day first and month first both make sense
        raise ValueError(text)
    return pd.Period(re.sub(r"^(\d{4})(?:[Mm]|\.(?=\d\d$))(\d\d?)$", r"\1-\2", text))


def as_day(name: str, value: object, end: bool = False) -> date | None:
    """The day that a setting names. Of a year, a quarter or a month it is the first, or with `end` the last."""
    if value is None:
        return None
    try:
        day = _period(value).asfreq("D", "end" if end else "start")
        return date(day.year, day.month, day.day)
    except (AttributeError, TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {value!r}. Give a date such as 1999-01-04, a month such as 1999-01, a quarter such as "
            "1999Q1, or a year."
        ) from None


def between(frame: pd.DataFrame, start: date | str | int | None, end: date | str | int | None) -> pd.DataFrame:
    """The rows from `start` to `end`, both included. A table without dates is returned whole."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        return frame
    days = as_day("start", start), as_day("end", end, end=True)
    part = frame.loc[slice(*(day and day.isoformat() for day in days))]
    if part.empty:
        raise InputError(
            f"No rows fall from {start or 'the start'} to {end or 'the end'}; the data run from "
            f"{frame.index[0]:%Y-%m-%d} to {frame.index[-1]:%Y-%m-%d}. Widen the date range."
        )
    return part
