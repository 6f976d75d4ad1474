"""The dates that a comparison keeps: its start and end, and the periods left out."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nestdash.data.dataframes import counted
from nestdash.data.time import availability
from nestdash.data.time.alignment import between
from nestdash.errors import InputError


def days_of(index: pd.Index, option: str, remedy: str = "Leave it out") -> NDArray[np.datetime64]:
    """Each row's day, or an `InputError` saying that `option` needs dates."""
    if not isinstance(index, pd.DatetimeIndex):
        raise InputError(f"{option} is a date, and these rows have none. {remedy}, or add a column of dates.")
    return index.to_numpy().astype("datetime64[D]")


def cut(frame: pd.DataFrame, start: date | None, end: date | None) -> pd.DataFrame:
    """The rows from `start` to `end`, both included."""
    if start is None and end is None:
        return frame
    days_of(frame.index, "start" if start else "end")
    return between(frame, start, end)


def _spans(index: pd.Index, days: NDArray[np.datetime64]) -> tuple[NDArray[np.datetime64], NDArray[np.datetime64]]:
    """The first and the last day that each row describes. A week ends on its date, unless that is a Monday."""
    times = availability.as_times(index)
    (rhythm,) = availability.rhythms_of([times])
    if not rhythm.dated:
        length = np.timedelta64(max(rhythm.step - 1, 0), "D")
        return (days, days + length) if rhythm.weekday == 0 else (days - length, days)
    months = availability.months_of(times)
    by_calendar = rhythm.step in (3, 6) and rhythm.dated != "last"
    last = months // rhythm.step * rhythm.step + rhythm.step - 1 if by_calendar else months + rhythm.months_left[1]
    opens, follows = (each.view("M8[M]").astype("M8[D]") for each in (last + 1 - rhythm.step, last + 1))
    return opens, follows - np.timedelta64(1, "D")


def within(index: pd.Index, periods: Sequence[tuple[date, date]]) -> tuple[NDArray[np.bool_], list[str]]:
    """Which rows have a part in one of the excluded periods, and a note on each period."""
    marked, notes = np.zeros(len(index), dtype=bool), list[str]()
    if not periods:
        return marked, []
    opens, closes = _spans(index, days_of(index, "Each end of an excluded period"))
    for first, last in periods:
        inside = (closes >= np.datetime64(first)) & (opens <= np.datetime64(last))
        notes.append(f"The excluded period {first} to {last} holds {counted(int(inside.sum()), 'date')} of the data.")
        marked |= inside
    return marked, notes
