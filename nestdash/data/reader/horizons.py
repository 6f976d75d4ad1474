"""Long files of forecasts, in which a horizon or a cutoff tells apart the rows of one date."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import InputError

from . import limits
from .dates.find import find_dates
from .dates.numbers import column_numbers, numeric_dates
from .dates.order import written_dates
from .dates.timestamps import Dates, Timestamps, count_distinct
from .dates.written import fold
from .grid import DATE, Grid
from .header import Header
from .keywords import CUTOFF_WORD, HORIZON_WORD, is_date_name, normalize
from .long_format import find_id_columns, id_labels
from .overrides import Log, Options, counted, quote
from .patterns import Floats, Integers, extract, to_integers

_HORIZON = r"(?:h|t|step|lead)? ?[=+_]? ?(?P<count>\d{1,6})(?:\.0*)? ?(?P<unit>[a-z]*?)s?"
_ALSO_SERIES = ("h", "step", "steps", "lead")
COUNTER = "period numbers"


@dataclass(frozen=True, eq=False)
class Horizons:
    """Each row's horizon, and the columns of horizons and cutoffs."""

    steps: Integers
    columns: tuple[int, ...]


def forecast_dates(grid: Grid, header: Header, dates: Dates | None, options: Options) -> Dates | None:
    """The dates that are forecast, if `dates` are only the cutoffs or there are none but numbered periods."""
    if options.date_column is not None or not (cutoffs := _named(header, CUTOFF_WORD)) + _named(header, HORIZON_WORD):
        return None
    if dates is None:
        for j, name in enumerate(header.names):
            if (is_date_name(name) or name == "t") and (stamps := _counter(grid, header.rows, j)) is not None:
                return Dates(stamps, (j,), COUNTER)
    elif dates.columns[0] in cutoffs:
        for j in np.flatnonzero((grid.kinds[header.rows] == DATE).all(axis=0)).tolist():
            if j not in cutoffs:
                return find_dates(grid, header, replace(options, date_column=header.names[j]), Log())
    return None


def find_horizons(
    grid: Grid, header: Header, rows: Integers, dates: Dates, ids: list[int], options: Options, log: Log
) -> Horizons | None:
    """Each row's horizon, if the file holds more than one. `ids` is the id column that the caller chose, if any."""
    written, cutoffs = (
        [j for j in _named(header, word) if j not in (*dates.columns, *ids)] for word in (HORIZON_WORD, CUTOFF_WORD)
    )
    if options.id_column == "" or any(j in ids for j in _named(header, HORIZON_WORD)):
        return None
    for j in written + cutoffs:
        steps = _written(grid, header, rows, j) if j in written else _from_cutoffs(grid, rows, j, dates, options)
        if steps is None:
            continue
        certain = normalize(header.names[j]) not in _ALSO_SERIES
        if not np.ptp(steps):
            if certain:
                log.note(f"By {quote(header.names[j])}, every forecast is {counted(steps[0], 'period')} ahead.")
            return None
        distinct = pd.MultiIndex.from_arrays([dates.stamps, steps]).is_unique
        if options.duplicates and distinct and count_distinct(dates.stamps) < len(rows):
            return None  # the caller asks for one row of each date, whatever its horizon
        if certain or _acts_as_horizon(grid, rows, j, dates, steps, ids):
            return Horizons(steps, (j, *cutoffs))
    return None


def _named(header: Header, word: re.Pattern[str]) -> list[int]:
    return [j for j, name in enumerate(header.names) if word.fullmatch(normalize(name))]


def _counter(grid: Grid, rows: Integers, column: int) -> Timestamps | None:
    """Numbered periods as days, so that they are sorted and subtracted as dates are."""
    numbers = column_numbers(grid, rows, column)
    return (
        numbers.astype(np.int64).astype("M8[D]").astype("M8[us]")
        if ((numbers < 1e6) & (numbers % 1 == 0)).all()
        else None
    )


def _written(grid: Grid, header: Header, rows: Integers, column: int) -> Integers | None:
    """The horizons in a column of cells like 3, h3 or "3 months", if that is what it holds."""
    found, groups = extract(fold(grid.cells(rows, column)), _HORIZON)
    if len(found) < 0.9 * len(rows) or len(groups["unit"].unique()) > 1:
        return None
    if len(found) == len(rows):
        return to_integers(groups["count"])
    if normalize(header.names[column]) in _ALSO_SERIES:
        return None
    raise InputError(
        f"The horizon in {quote(header.names[column])} is not a whole number in "
        f"{grid.where(np.delete(rows, found))}. Give every row its horizon."
    )


def _from_cutoffs(grid: Grid, rows: Integers, column: int, dates: Dates, options: Options) -> Integers | None:
    """The periods from each cutoff to its date, if the column holds cutoffs."""
    if dates.description == COUNTER:
        cutoffs = _counter(grid, rows, column)
        steps = None if cutoffs is None else (dates.stamps - cutoffs).astype("m8[D]").astype(np.int64)
        return steps if steps is not None and steps.min() >= 0 else None
    read = written_dates(grid.cells(rows, column), options.date_order, Log())
    read = read or numeric_dates(column_numbers(grid, rows, column), named=True, forced=True)
    if read is None or np.isnat(read[0]).mean() > 0.1 or count_distinct(dates.stamps) < 2:
        return None
    if (missing := np.isnat(read[0])).any():
        raise InputError(f"The cutoff is not a date in {grid.where(rows[missing])}. Give every row its cutoff.")
    steps = _periods_between(read[0], dates.stamps)
    return steps if steps.min() >= 0 else None


def _acts_as_horizon(grid: Grid, rows: Integers, column: int, dates: Dates, steps: Integers, ids: list[int]) -> bool:
    """Whether the numbers start afresh at regular intervals, or are needed to tell apart the rows of a date."""
    others = [j for j in range(grid.width) if j != column and j not in dates.columns]
    codes = id_labels(grid, rows, find_id_columns(grid, rows, others, dates.stamps, ids))[1]
    keys = pd.DataFrame({"id": codes, "date": dates.stamps, "step": steps})
    if len(keys.drop_duplicates()) > 1.1 * len(keys.drop_duplicates(["id", "date"])):
        return True
    ordered, count = keys[codes == 0].sort_values("date")["step"].to_numpy(), len(np.unique(steps))
    return len(ordered) >= 2 * count and np.array_equal(ordered[count:], ordered[:-count])


def _periods_between(cutoffs: Timestamps, stamps: Timestamps) -> Integers:
    """How many periods each date lies after its cutoff."""
    dates = np.unique(stamps)
    frequency = infer_frequency(pd.DatetimeIndex(dates))
    if frequency.periods is not None and "week" not in frequency.name:
        months, origins = (each.astype("M8[M]").astype(np.int64) for each in (stamps, cutoffs))
        step = np.gcd.reduce(np.diff(np.unique(months)))
        return months // step - origins // step
    calendar = np.union1d(dates, cutoffs)
    # Days may skip weekends and holidays: the right count is the one that gives the fewest different horizons.
    counts = [
        np.ceil((stamps - cutoffs) / np.diff(dates if len(dates) > 1 else calendar).min()).astype(np.int64),
        np.searchsorted(calendar, stamps) - np.searchsorted(calendar, cutoffs),
    ]
    if frequency.name == "daily" and np.is_busday(dates.astype("M8[D]")).all():
        counts.insert(1, np.busday_count(cutoffs.astype("M8[D]") + 1, stamps.astype("M8[D]") + 1))
    return min(counts, key=lambda steps: len(np.unique(steps)))


def pivot_horizons(
    stamps: Timestamps, values: Floats, names: list[str], ids: list[str], codes: Integers, steps: Integers, log: Log
) -> tuple[Timestamps, Floats, list[str]]:
    """One row a date, and a column for each horizon, id and value column, given rows that are distinct in these."""
    dates, positions = np.unique(stamps, return_inverse=True)
    horizons, places = np.unique(steps, return_inverse=True)
    limits.check_shape(len(dates), len(horizons) * len(ids) * len(names))
    wide = np.full((len(dates), len(horizons), len(ids), len(names)), np.nan)
    wide[positions, places, codes] = values
    # Several models' rows repeat the actual value, which is needed only once.
    lowest, highest = np.fmin.reduce(wide, axis=2), np.fmax.reduce(wide, axis=2)
    overlap = (np.isfinite(wide).sum(axis=2) > 1).any(axis=(0, 1))
    shared = (overlap & ~(lowest < highest).any(axis=(0, 1))) | (len(ids) == 1)
    own = [name for name, same in zip(names, shared, strict=True) if not same]
    labels = [name for name, same in zip(names, shared, strict=True) if same]
    labels += ids if len(own) == 1 else [f"{label} {name}" for label in ids for name in own]
    columns = np.concatenate([lowest[..., shared], wide[..., ~shared].reshape(len(dates), len(horizons), -1)], axis=2)
    spread = [f"{label} (h={horizon})" for horizon in horizons for label in labels]
    log.note(f"Each of the {len(horizons):,} horizons has columns of its own, such as {quote(spread[0])}.")
    return dates, columns.reshape(len(dates), -1), spread
