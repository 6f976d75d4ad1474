"""How often a series is observed, and where each date falls on that calendar."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_DAY = np.timedelta64(1, "D")
_MONTH_STEPS = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}


@dataclass(frozen=True, eq=False)
class Frequency:
    """A frequency's name and, for weekly or slower data, each date's period number counted from 0."""

    name: str
    periods: NDArray[np.int64] | None = None

    @property
    def missing_periods(self) -> int:
        """How many periods between the first date and the last have no row."""
        return 0 if self.periods is None else int(self.periods[-1]) + 1 - len(self.periods)


def months_name(step: int) -> str:
    return _MONTH_STEPS.get(step, f"every {step} months")


def weeks_name(step: int) -> str:
    return "weekly" if step == 1 else f"every {step} weeks"


def _keep_their_day(days: NDArray[np.int64]) -> bool:
    return bool(np.quantile(np.abs((days - np.bincount(days).argmax() + 15) % 30 - 15), 0.9) <= 4)


def infer_frequency(index: pd.Index) -> Frequency:
    """Name the frequency of sorted, distinct dates from their usual spacing, so that gaps do not mislead."""
    if not isinstance(index, pd.DatetimeIndex):
        return Frequency("undated")
    if len(index) < 2:
        return Frequency("irregular")
    instants = index.values
    if 2 * np.count_nonzero(np.diff(instants) == _DAY) > len(index):  # the common case, without a median
        return Frequency("daily")
    days = (instants - instants[0]) / _DAY
    spacing = float(np.median(np.diff(days)))
    if spacing < 0.9:
        return Frequency("intraday")
    if spacing < 5:
        return Frequency("daily")
    months = index.tz_localize(None).values.astype("datetime64[M]").astype(np.int64)
    if spacing > 27.5 and np.diff(months).min() > 0 and spacing != 28:
        step = int(np.gcd.reduce(np.diff(months)))
        # Meetings skip months and fall on any day. A monthly series with as many gaps keeps to its day.
        if np.mean(np.diff(months) == step) > 0.75 or _keep_their_day(index.day.to_numpy()):
            return Frequency(months_name(step), (months - months[0]) // step)
    # A holiday moves a weekly date by a day or two, so weeks are counted around the usual weekday.
    offset = int(np.bincount(np.rint(days).astype(np.int64) % 7).argmax())
    weeks = np.rint((days - offset) / 7).astype(np.int64)
    on_weekday = np.mean(np.abs(days - offset - 7 * weeks) < 0.5)
    if np.diff(weeks).min() > 0 and on_weekday > 0.6:
        step = int(np.gcd.reduce(np.diff(weeks)))
        if np.mean(np.diff(weeks) == step) > 0.25:  # and not meetings, which only keep to a weekday
            return Frequency(weeks_name(step), (weeks - weeks[0]) // step)
    return Frequency("irregular")
