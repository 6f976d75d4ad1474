"""The dates that a comparison keeps: its start and end, and the periods left out."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nestdash.data.dataframes import counted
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


def within(index: pd.Index, periods: Sequence[tuple[date, date]]) -> tuple[NDArray[np.bool_], list[str]]:
    """Which rows fall in one of the excluded periods, and a note on each period."""
    marked, notes = np.zeros(len(index), dtype=bool), []
    for first, last in periods:
        days = days_of(index, "Each end of an excluded period")
        inside = (days >= np.datetime64(first)) & (days <= np.datetime64(last))
        notes.append(f"The excluded period {first} to {last} holds {counted(int(inside.sum()), 'date')} of the data.")
        marked |= inside
    return marked, notes
