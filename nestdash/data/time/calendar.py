"""The columns of one comparison on one calendar, with no value before the date on which it is known."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nestdash.core.arrays import Floats
from nestdash.data.caution import Alert, carried
from nestdash.data.dataframes import as_numbers, counted
from nestdash.data.time import alignment, availability, filling
from nestdash.data.time.availability import Rhythm
from nestdash.data.time.frequency import infer_frequency


def on_calendar(frame: pd.DataFrame, names: Sequence[object]) -> tuple[pd.Index, Floats, str, list[str]]:
    """The calendar, a writable array of columns × dates, the frequency's name, and notes.

    `frame` is in time order, and `names` are the labels of the columns to use, the target's first.
    """
    index, columns = frame.index, np.stack([as_numbers(frame[name], str(name)) for name in names])
    labels = [str(name) for name in names]
    doubts = carried(frame.attrs, labels)
    if not isinstance(index, pd.DatetimeIndex):
        return index, columns, "undated", doubts
    index, columns, notes = _at_one_frequency(index, columns, labels)
    closing_later = frame.attrs.get(alignment.CLOSES_BEFORE, {}).get(labels[0], ())
    notes += _head_start(labels[0], [label for label in labels if label in closing_later])
    calendar, columns, frequency, gap_notes = _evenly_spaced(index, columns)
    times = availability.as_times(calendar)
    for label, column in zip(labels, columns, strict=True):
        notes += filling.filled_in(label, column, times)
    return calendar, columns, frequency, [*doubts, *gap_notes, *notes]


def _quoted(names: Sequence[str]) -> list[str]:
    return [f"“{name}”" for name in names]


def _head_start(target: str, later: Sequence[str]) -> list[str]:
    if not later:
        return []
    return [
        Alert(
            f"The last value of “{target}” in each period comes some days before that of {', '.join(_quoted(later))}. "
            f"Part of the next change in “{target}” has happened by then, and can look like a forecast. "
            "To rule that out, lag those predictors, as in lag(x, 1).",
            later,
        ).but(ahead=1)
    ]


def _alignment_notes(names: Sequence[str], rhythms: Sequence[Rhythm], anchor: int) -> list[str]:
    calendar = rhythms[anchor]
    ends = "each period's end" if calendar.dated in ("first", "last") or (anchor and calendar.dated) else "its dates"
    notes = [
        f"The comparison is {calendar.name}, like “{names[anchor]}”, whose values count as known at {ends}. "
        "The other columns give the last value known by then."
    ]
    if faster := [name for name, rhythm in zip(names, rhythms, strict=True) if rhythm.days < calendar.days]:
        notes.append(alignment.sampling_note(_quoted(faster), calendar.name))
    return [*notes, alignment.PUBLISHED_LATE] if calendar.step else notes


def _share_dates(first: NDArray[np.bool_], second: NDArray[np.bool_]) -> bool:
    return bool(2 * (first & second).sum() > min(first.sum(), second.sum()))


def _at_one_frequency(index: pd.Index, columns: Floats, names: Sequence[str]) -> tuple[pd.Index, Floats, list[str]]:
    """Columns with dates of their own, sampled on those of the slowest; on the target's, if none is slower."""
    present = ~np.isnan(columns)
    if (present == present[0]).all() or not present.any(axis=1).all():
        return index, columns, []
    every = availability.as_times(index)
    times = [every[each] for each in present]
    rhythms = availability.rhythms_of(times)
    notes = [alert for each in zip(names, times, rhythms, strict=True) for alert in filling.slower_in_part(*each)]
    regular = [j for j, each in enumerate(rhythms) if each.step or (each.timed and each.name == "daily")]
    if not regular:
        return index, columns, notes
    anchor = max(regular, key=lambda j: rhythms[j].days)
    # Where a date leaves it in doubt, the target, and what is dated like it, is known early, and the rest late.
    like_target = [
        rhythm == rhythms[0] or (rhythm.name == rhythms[0].name and _share_dates(each, present[0]))
        for rhythm, each in zip(rhythms, present, strict=True)
    ]
    series = list(zip(times, rhythms, like_target, strict=True))
    sampled = alignment.sample(series, rhythms[anchor], times[anchor], soonest=anchor == 0)
    notes += _head_start(names[0], [names[j] for j in sampled.later_than(0)])
    rows = np.array(
        [np.append(np.flatnonzero(each), -1)[picks] for each, picks in zip(present, sampled.picks, strict=True)]
    )
    full = rows[:, (rows >= 0).all(axis=0)]
    if (full == full[0]).all() and full.shape[1] == present.all(axis=0).sum():  # the rows were aligned as they stood
        return index, columns, notes
    values = np.stack([sampled.values(j, column[present[j]]) for j, column in enumerate(columns)])
    return availability.as_dates(sampled.dates, index), values, [*_alignment_notes(names, rhythms, anchor), *notes]


def _evenly_spaced(index: pd.Index, columns: Floats) -> tuple[pd.Index, Floats, str, list[str]]:
    """Daily data lose the days without a quote; slower data gain an empty row for each missing period."""
    complete = np.asarray(~np.isnan(columns).any(axis=0))
    quoted = index if complete.all() else index[complete]
    frequency = infer_frequency(quoted)
    if not complete.any():
        return index, columns, frequency.name, []
    notes = []
    whole = frequency if complete.all() or frequency.periods is None else infer_frequency(index)
    if frequency.periods is not None and whole.name == frequency.name:
        frequency = whole
    elif not complete.all():
        index, columns = quoted, columns.compress(complete, axis=1)
        dropped = counted(int((~complete).sum()), "date")
        notes.append(f"{dropped} without a quote went before differences and lags were taken.")
    if frequency.name == "irregular":
        notes.append("The dates are unevenly spaced, so each row counts as one period.")
    if frequency.periods is None or not frequency.missing_periods:
        return index, columns, frequency.name, notes
    spread = np.full((len(columns), frequency.periods[-1] + 1), np.nan)
    spread[:, frequency.periods] = columns
    calendar = pd.Series(index, index=frequency.periods).reindex(range(spread.shape[1])).interpolate()
    return pd.DatetimeIndex(calendar), spread, frequency.name, notes
