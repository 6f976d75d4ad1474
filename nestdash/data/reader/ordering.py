"""Put rows oldest first, and say what is repeated, missing or possibly reversed."""

import numpy as np
import pandas as pd

from nestdash.data.time.frequency import Frequency
from nestdash.errors import AmbiguousInput

from .dates.timestamps import Timestamps, format_date
from .grid import TEXT, Grid, is_filled
from .keywords import HORIZON_WORD, is_date_name, normalize
from .overrides import DUPLICATE_RULES, Log, counted, listing, quote
from .patterns import Floats, Integers, matches, strings


def row_order(stamps: Timestamps, ids: Integers, log: Log) -> str:
    """The order of the dates in the file, within each id."""
    by_id = np.argsort(ids, kind="stable")
    steps = np.diff(stamps[by_id].astype(np.int64))[np.diff(ids[by_id]) == 0]
    if (steps >= 0).all():
        return "oldest first"
    if (steps <= 0).all():
        log.note("The file is newest first; its rows were put oldest first.")
        return "newest first"
    log.warn("The dates in the file are not in order, so the rows were sorted. Check that the dates are right.")
    return "unsorted"


def merge_repeats(
    grid: Grid, rows: Integers, stamps: Timestamps, ids: Integers, values: Floats, rule: str | None, log: Log
) -> tuple[Timestamps, Integers, Floats]:
    """Sort by date and id, leaving one row for each pair."""
    order = np.lexsort((ids, stamps.astype(np.int64)))
    rows, stamps, ids, values = rows[order], stamps[order], ids[order], values[order]
    first = np.concatenate([[True], (stamps[1:] != stamps[:-1]) | (ids[1:] != ids[:-1])])
    if first.all():
        return stamps, ids, values
    repeats = np.flatnonzero(~first)
    later, earlier = values[repeats], values[repeats - 1]
    differs = repeats[((later != earlier) & ~(np.isnan(later) & np.isnan(earlier))).any(axis=1)]
    if not len(differs):
        log.warn(f"Exact repeats of an earlier date and its values were dropped: {grid.where(rows[repeats])}.")
        return stamps[first], ids[first], values[first]
    at = differs[0]
    example = f"{format_date(stamps[at])} in {grid.where(rows[at - 1 : at + 1])}"
    if rule is None:
        raise AmbiguousInput(
            f"The same date has different values in {counted(len(differs), 'place')}, such as {example}. "
            "Choose whether to keep the first, the last or the mean; or, if the file holds several series or "
            "forecasts, choose its id column, or its column of origins or horizons.",
            option="duplicates",
            choices=DUPLICATE_RULES,
        )
    log.warn(f"For dates that are repeated, such as {example}, the {rule} was kept and the others were dropped.")
    if rule == "mean":
        return stamps[first], ids[first], pd.DataFrame(values).groupby(np.cumsum(first)).mean().to_numpy()
    return stamps[first], ids[first], values[first if rule == "first" else np.roll(first, -1)]


def note_gaps(frame: pd.DataFrame, frequency: Frequency, log: Log) -> None:
    """Tell of periods with no row, and of missing values inside a series."""
    stamps = frame.index.to_numpy()
    if frequency.periods is not None and frequency.missing_periods:
        after = stamps[:-1][np.diff(frequency.periods) > 1]
        log.warn(
            f"The data are {frequency.name}, with no row for {counted(frequency.missing_periods, 'period')}: "
            f"after {listing(map(format_date, after[:5]), len(after))}."
        )
    elif frequency.name == "daily" and len(after := stamps[:-1][np.diff(stamps) > np.timedelta64(14, "D")]):
        log.warn(
            f"The daily data stop for more than two weeks after {listing(map(format_date, after[:5]), len(after))}."
        )
    elif frequency.name == "irregular" and len(frame) > 2:
        log.warn("The dates are not evenly spaced. Check that they were read correctly.")
    known = frame.notna().to_numpy()
    inside = np.logical_or.accumulate(known) & np.logical_or.accumulate(known[::-1])[::-1]
    holes = (inside & ~known).sum(axis=0)
    if holes.any():
        columns = (f"{quote(name)} ({count:,})" for name, count in zip(frame.columns, holes, strict=True) if count)
        log.note(f"Values are missing between the first and the last of {listing(columns)}.")


def warn_undated(grid: Grid, rows: Integers, names: list[str], frame: pd.DataFrame, log: Log) -> None:
    """Warn where a file without usable dates shows signs of having an order of its own."""
    if len(names) > 3 and matches(strings(names), r".*(?:19|20)\d\d.{0,6}").mean() > 0.6:
        log.warn("The column names look like dates, but were not read as such. Put the dates down one column.")
    for name in frame.columns:
        if HORIZON_WORD.fullmatch(normalize(name)) and 1 < frame[name].nunique() <= len(frame) / 4:
            log.warn(
                f"Column {quote(name)} may hold several horizons. Add a column of dates to read them apart.",
                undoes="any",
            )
    for j, name in enumerate(names):
        kinds = grid.kinds[rows, j]
        if not is_filled(kinds).any():
            continue
        numbers = frame[name].to_numpy() if name in frame else None
        if numbers is None:
            suspect = is_date_name(name) or matches(grid.cells(rows[:100], j), r".*\d.*").mean() > 0.8
            suspect |= (kinds == TEXT).all() and len(grid.cells(rows, j).unique()) > 1
        else:
            suspect = is_date_name(name) and not (np.diff(numbers[np.isfinite(numbers)]) > 0).all()
        if suspect:
            log.warn(
                f"Column {quote(name)} (starting {quote(grid.cell(rows[0], j))}) was not read as dates, so "
                "the rows were taken to be one series, oldest first. If they are newest first, reverse them.",
                [*map(str, frame.columns)],
            )
            return
    for j, name in enumerate(frame.columns):
        if _counts_down(frame[name].to_numpy(), any_step=j < 2):
            log.warn(
                f"Column {quote(name)} counts down, so the file may be newest first. If so, reverse it.", undoes="any"
            )
            return


def _counts_down(numbers: Floats, any_step: bool) -> bool:
    """Whether whole numbers fall in every row, by 1 unless `any_step`, or any numbers by one fixed step."""
    if len(numbers) < 3 or not (np.abs(numbers) < 1e15).all():
        return False
    steps = -np.diff(numbers)
    whole = not (numbers % 1).any() and (any_step or np.median(steps) == 1)
    return bool((steps > 0).all() and (whole or np.allclose(steps, steps[0], rtol=0.2)))
