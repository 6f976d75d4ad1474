"""The calendar's own cycle, as dummies."""

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, Ints
from nestdash.errors import InputError

RARE = 0.25  # of the commonest season's dates; a rarer one, such as an odd Saturday, gets no dummy


def seasons_of(calendar: pd.Index, frequency: str, cycle: int | None = None) -> Ints:
    """Each date's hour, weekday or month (which tells the quarter too), or else its place in a `cycle` of rows."""
    if cycle:
        return np.arange(len(calendar)) % cycle
    if not isinstance(calendar, pd.DatetimeIndex):
        raise InputError("season() needs dates, and these rows have none. Give the cycle's length, as in season(12).")
    field = {"intraday": "hour", "daily": "day_of_week"}.get(frequency, "month")
    return np.asarray(getattr(calendar, field), dtype=np.int64)


def dummies(seasons: Ints, used: Ints, intercept: bool) -> list[Floats]:
    """One for each season of the `used` dates, but for the first if there is an intercept."""
    found, counts = np.unique(seasons[used], return_counts=True)
    if len(usual := found[counts >= RARE * counts.max()]) < 2:
        raise InputError(
            "season() finds only one season in these dates, as in annual data. Remove it, or give the length of "
            "another cycle, as in season(4)."
        )
    later = [(seasons == each).astype(float) for each in usual[1:]]
    return later if intercept else [1 - np.sum(later, axis=0), *later]
