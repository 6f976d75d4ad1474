"""Series of different frequencies brought to one."""

from collections.abc import Sequence
from datetime import date

import pandas as pd

from nestdash.data.frequency import infer_frequency
from nestdash.errors import InputError

SAMPLINGS = ("daily", "weekly", "monthly", "quarterly")
# pandas' period code, and how many days before a period's end a series must reach to have finished it
_PERIODS = {
    "daily": ("D", 3),
    "weekly": ("W-FRI", 6),
    "monthly": ("M", 30),
    "quarterly": ("Q", 91),
    "annual": ("Y", 365),
}
_ORDER = list(_PERIODS)


def _native(series: "pd.Series[float]") -> str:
    """The fastest standard frequency that is no faster than the series."""
    name = infer_frequency(series.index).name
    if name in _PERIODS:
        return name
    spacing = series.index.to_series().diff().median().days if len(series) > 1 else 1
    return next((name for name, (_, days) in _PERIODS.items() if spacing <= days + 1), "annual")


def _period_ends(series: "pd.Series[float]", native: str, frequency: str) -> "pd.Series[float]":
    """Each period's last observation. A period whose end the series misses is left out."""
    series = series.dropna()
    dates = pd.DatetimeIndex(series.index)
    periods = dates.to_period(_PERIODS[frequency][0])
    closing = ~periods.duplicated(keep="last")
    if native != frequency:
        slack = 1 if (native, frequency) == ("daily", "weekly") else _PERIODS[native][1]
        finished = (periods.end_time - dates).days <= slack
        if native == "daily":  # a holiday may close an earlier period
            finished[:-1] = True
        closing &= finished
    labels = periods.end_time.normalize() if frequency == "weekly" else periods.start_time
    return series.set_axis(labels)[closing]


def align(series: Sequence["pd.Series[float]"], sampling: str | None) -> tuple[pd.DataFrame, list[str]]:
    """One table at the slowest of the series' frequencies and `sampling`, and notes that say how."""
    if sampling is not None and sampling not in SAMPLINGS:
        raise InputError(f"frequency is {sampling!r}. Choose one of: {', '.join(SAMPLINGS)}.")
    natives = {str(each.name): _native(each) for each in series}
    frequency = max([*natives.values(), sampling or "daily"], key=_ORDER.index)
    notes = []
    if frequency != sampling and (sampling or len(set(natives.values())) > 1):
        slowest = next(name for name, native in natives.items() if native == frequency)
        notes.append(f"The table is {frequency}, the frequency of its slowest series, {slowest}.")
    if faster := [name for name, native in natives.items() if native != frequency]:
        notes.append(
            f"For {', '.join(faster)}, the {frequency} value is the period's last observation, since averaging "
            "would make changes look predictable. An unfinished period is left out."
        )
    if frequency != "daily" and (faster or len(series) > 1):
        series = [_period_ends(each, natives[str(each.name)], frequency) for each in series]
    return pd.concat(series, axis=1, sort=True).rename_axis("date"), notes


def _day(name: str, value: date | str | None) -> str | None:
    try:
        return None if value is None else pd.Timestamp(value).strftime("%Y-%m-%d")
    except (TypeError, ValueError):
        raise InputError(f"{name} is {value!r}. Give a date, such as 1999-01-04.") from None


def between(frame: pd.DataFrame, start: date | str | None, end: date | str | None) -> pd.DataFrame:
    """The rows from `start` to `end`, both included. A table without dates is returned whole."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        return frame
    part = frame.loc[slice(_day("start", start), _day("end", end))]
    if part.empty:
        raise InputError(
            f"No rows fall from {start or 'the start'} to {end or 'the end'}; the data run from "
            f"{frame.index[0]:%Y-%m-%d} to {frame.index[-1]:%Y-%m-%d}. Widen the date range."
        )
    return part
