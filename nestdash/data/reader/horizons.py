"""Fill in what the caller has not said of a long file: its dates, its origins or horizons, and its ids."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from nestdash.data.long_layout import by_column
from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import AmbiguousInput, InputError

from . import patterns
from .dates.find import find_dates
from .dates.numbers import column_numbers
from .dates.timestamps import Dates, Timestamps, count_distinct
from .dates.written import fold
from .grid import TEXT, Grid
from .header import Header
from .keywords import HORIZON_WORD, ORIGIN_WORD, TARGET_WORD, date_parts, is_date_name, normalize
from .long_format import combine, find_id_columns, id_codes
from .overrides import DATE_ORDERS, Log, Options, position, quote
from .patterns import Floats, Integers, extract, to_floats
from .side_by_side import own_columns

_HORIZON = r"(?:(?:h|step|lead)-|(?:h|t|step|lead)? ?[=+_]? ?)(?P<count>-?\d{1,6}(?:[.,]\d+)?) ?(?P<unit>[a-z]*?)s?"
_ALSO_SERIES = ("h", "step", "steps", "lead")
COUNTER = "period numbers"


@dataclass(frozen=True, eq=False)
class Keys:
    """The columns that tell apart the rows of one date, each row's horizon, and the columns that are left."""

    others: list[int]
    ids: list[int]
    steps: Floats | None = None
    horizon: int | None = None
    origin: int | None = None

    @property
    def choosable(self) -> list[int]:
        """The columns by which to offer a choice of rows."""
        return self.ids if self.horizon is None else [*self.ids, self.horizon]


def _named(header: Header, word: re.Pattern[str]) -> list[int]:
    """The columns with such a name. Where a date is spread over several, its year stands for it."""
    found = [j for j, name in enumerate(header.names) if word.fullmatch(normalize(name))]
    return sorted(found, key=lambda j: date_parts(header.names, j).get(j, "year") != "year")


def _candidates(grid: Grid, header: Header, options: Options) -> tuple[list[int], list[int], list[int]]:
    """The ids that the caller names; then the columns of horizons and of origins, as named or else by their names."""
    ids = [position(name, header.names, "an id column") for name in options.id_column or ()]
    guessing = options.id_column != () and set(ids).isdisjoint(_named(header, HORIZON_WORD))
    spoken = (
        options.date_column,
        options.origin_column,
        options.horizon_column,
        *(options.id_column or ()),
        *(options.value_columns or ()),
    )

    def columns(stated: str | None, word: re.Pattern[str], role: str) -> list[int]:
        if stated is not None or not guessing:
            return [position(stated, header.names, role)] if stated else []
        return [j for j in _named(header, word) if header.names[j] not in spoken]

    origins = columns(options.origin_column, ORIGIN_WORD, "the origin column")
    origins = [j for j in origins if options.origin_column or (grid.kinds[header.rows, j] == TEXT).mean() < 0.5]
    return ids, columns(options.horizon_column, HORIZON_WORD, "the horizon column"), origins


def _with_parts(header: Header, columns: list[int]) -> set[int]:
    return {k for j in columns for k in (j, *date_parts(header.names, j))}


def _dates_in(grid: Grid, header: Header, column: int, options: Options, log: Log) -> Dates | None:
    """The dates in this column, if it holds any. Only a question about them is raised."""
    try:
        return find_dates(grid, header, replace(options, date_column=header.names[column]), log)
    except AmbiguousInput:
        raise
    except InputError:
        return None


def row_dates(grid: Grid, header: Header, options: Options, log: Log) -> Dates | None:
    """The rows' dates. In a file of forecasts they are those that are forecast, which may be numbered periods."""
    ids, horizons, origins = _candidates(grid, header, options)
    if options.date_column == "":
        return None
    certain = [j for j in horizons if options.horizon_column or normalize(header.names[j]) not in _ALSO_SERIES]
    aside = replace(header, taken=frozenset({*ids, *certain, *_with_parts(header, origins)}))
    is_long = bool(ids or horizons or origins or "unique_id" in header.names)
    if options.date_column is None:
        targets = [j for j in _named(header, TARGET_WORD) if j not in aside.taken and (horizons or origins)]
        dates = (_dates_in(grid, aside, targets[0], options, log) if targets else None) or find_dates(
            grid, aside, options, log
        )
        counters = [j for j, name in enumerate(header.names) if is_date_name(name) or name == "t" or j in targets]
    else:
        counters = [position(options.date_column, header.names, "the date column")]
        dates = _dates_in(grid, aside, counters[0], options, log)
    for j in counters if is_long and dates is None else ():
        if (stamps := _counter(grid, header.rows, j)) is not None:
            return Dates(stamps, (j,), COUNTER)
    if dates is None and origins and options.date_column is None and not options.origin_column:
        dates = _dates_in(grid, header, origins[0], options, log)  # such as a forecast's date, and no other
    return dates or (find_dates(grid, aside, options, log) if options.date_column else None)


def find_keys(grid: Grid, header: Header, dates: Dates | None, options: Options, log: Log) -> Keys:
    """What tells apart the rows of one date. The header has only the rows that are dated."""
    given, horizons, origins = _candidates(grid, header, options)
    stated = [*given, *horizons * bool(options.horizon_column), *origins * bool(options.origin_column)]
    if stated and (not dates or set(stated) & set(dates.columns) or len(set(stated)) < len(stated)):
        raise InputError(
            "The dates, origins, horizons and ids each need a column of their own. Choose the date column."
        )
    if dates is None:
        return Keys(list(range(grid.width)), [])
    rows, origins = header.rows, [j for j in origins if j not in dates.columns]
    horizon, steps, finer = None, None, None
    for j in horizons if options.horizon_column or not options.origin_column else ():
        if (steps := _written(grid, header, j, dates, given, bool(options.horizon_column))) is not None:
            horizon = j
            break
    for j in origins if steps is None else ():
        if found := _from_origins(grid, header, j, dates, options, log):
            (steps, finer), origins = found, [j, *origins]
            break
    days = pd.factorize(dates.stamps)[0]
    guessed = not (options.horizon_column or options.origin_column)
    if options.duplicates and guessed and days.max() + 1 < len(rows) == _paired(days, steps).max() + 1:
        horizon = steps = None  # the caller asks for one row of each date, whatever its horizon
    origins = [] if steps is None else origins
    used = {*_with_parts(header, origins), *([] if horizon is None else [horizon])}
    others = own_columns(grid, header, rows, (*dates.columns, *used), log)
    if options.id_column is None and "unique_id" in header.names:  # Nixtla's series need not share their dates
        given = [j for j in others if header.names[j] == "unique_id" and id_codes(grid, rows, [j]).any()]
    kept = by_column(options.keep or (), header.names)
    free = sorted(
        (j for j in others if header.names[j] not in (options.value_columns or ())),
        key=lambda j: header.names[j] not in kept,
    )
    ids = [] if options.id_column == () else find_id_columns(grid, rows, free, _paired(days, steps), given)
    if (
        finer is not None
        and not options.duplicates
        and combine(_paired(days, steps), id_codes(grid, rows, ids)).max() < 0.9 * (len(rows) - 1)
    ):
        log.note(
            "Several origins fall in one period, so a horizon runs from its origin to the end of the period forecast."
        )
        steps, ids = (
            finer,
            [] if options.id_column == () else find_id_columns(grid, rows, free, _paired(days, finer), given),
        )
    return Keys([j for j in others if j not in ids], ids, steps, horizon, next(iter(origins), None))


def _paired(days: Integers, steps: Floats | None) -> Integers:
    return days if steps is None else combine(days, pd.factorize(steps)[0])


def _counter(grid: Grid, rows: Integers, column: int) -> Timestamps | None:
    """Numbered periods as days, so that they are sorted and subtracted as dates are."""
    numbers = column_numbers(grid, rows, column)
    return (
        numbers.astype(np.int64).astype("M8[D]").astype("M8[us]")
        if ((numbers < 1e6) & (numbers % 1 == 0)).all()
        else None
    )


def _written(grid: Grid, header: Header, column: int, dates: Dates, ids: list[int], stated: bool) -> Floats | None:
    """The horizons in a column of cells like 3, -1, 0.5, h3 or "3 months", if that is what it holds."""
    rows, name = header.rows, header.names[column]
    found, groups = extract(fold(grid.cells(rows, column)), _HORIZON)
    certain = stated or normalize(name) not in _ALSO_SERIES
    if len(found) < (0.9 * (not stated) if certain else 1) * len(rows) or column in dates.columns:
        return None
    if len(found) < len(rows):
        raise InputError(
            f"The horizon in {quote(name)} is not a number in {grid.where(np.delete(rows, found))}. "
            "Give every row its horizon, keep only the rows that have one, or choose another horizon column or none."
        )
    if len(groups["unit"].unique()) > 1:
        if stated:
            raise InputError(f"The horizons in {quote(name)} are in several units. Write each as a number of periods.")
        return None
    steps = np.round(to_floats(patterns.replace(groups["count"], ",", ".")), 4) + 0.0
    if not stated and (steps % 1).any() and len(np.unique(steps)) > len(rows) / 4:
        return None
    single = not np.ptp(steps) and not steps[0] % 1
    return (
        steps
        if certain or single or (np.ptp(steps) and _acts_as_horizon(grid, rows, column, dates, steps, ids))
        else None
    )


def _from_origins(
    grid: Grid, header: Header, column: int, dates: Dates, options: Options, log: Log
) -> tuple[Floats, Floats | None] | None:
    """The periods from each origin to its date, if the column holds origins; and the same with fractions."""
    rows, name, order = header.rows, header.names[column], options.date_order
    order = order or next((each for each, words in DATE_ORDERS.items() if words in dates.description), None)
    if dates.description == COUNTER:
        origins = _counter(grid, rows, column)
    else:
        aside, read = replace(header, taken=frozenset(dates.columns)), None
        for each in dict.fromkeys([order, options.date_order]):  # written like the dates, unless they cannot be
            read = read or _dates_in(grid, aside, column, replace(options, date_order=each), Log())
        origins = read.stamps if read else None
    if origins is None or np.isnat(origins).mean() > 0.1 or count_distinct(dates.stamps) < 2:
        if options.origin_column:
            raise InputError(f"Column {quote(name)} does not hold dates. Choose another origin column or none.")
        return None
    if (missing := np.isnat(origins)).any():
        raise InputError(
            f"The cutoff in {quote(name)} is not a date in {grid.where(rows[missing])}. "
            "Give every row its cutoff, or choose another origin column or none."
        )
    if dates.description == COUNTER:
        steps, finer = (dates.stamps - origins) / np.timedelta64(1, "D"), None
    else:
        steps, finer = _periods_between(origins, dates.stamps)
    # The vintages of published data come after their dates; a fund's or a bond's gives every date another horizon.
    ages = re.search("vintage|issue|survey", normalize(name)) and 2 * len(np.unique(steps)) > count_distinct(
        dates.stamps
    )
    if options.origin_column or (steps.max() > 0 and np.median(steps) >= 0 and not ages):
        return steps, finer
    if normalize(name).startswith("forecast") and steps.min() < 0:
        log.warn(f"If {quote(name)} holds the periods forecast, make it the date column, and choose the origin column.")
    return None


def _acts_as_horizon(grid: Grid, rows: Integers, column: int, dates: Dates, steps: Floats, ids: list[int]) -> bool:
    """Whether the numbers start afresh at regular intervals, or are needed to tell apart the rows of a date."""
    others = [j for j in range(grid.width) if j != column and j not in dates.columns]
    codes = id_codes(grid, rows, find_id_columns(grid, rows, others, dates.stamps, ids))
    keys = pd.DataFrame({"id": codes, "date": dates.stamps, "step": steps})
    if len(keys.drop_duplicates()) > 1.1 * len(keys.drop_duplicates(["id", "date"])):
        return True
    ordered, count = keys[codes == 0].sort_values("date")["step"].to_numpy(), len(np.unique(steps))
    return len(ordered) >= 2 * count and np.array_equal(ordered[count:], ordered[:-count])


def _periods_between(cutoffs: Timestamps, stamps: Timestamps) -> tuple[Floats, Floats | None]:
    """How many periods each date lies after its cutoff; and for months or longer, how far its period's end does."""
    dates = np.unique(stamps)
    frequency = infer_frequency(pd.DatetimeIndex(dates))
    if frequency.periods is not None and "week" not in frequency.name:
        months, origins = (each.astype("M8[M]").astype(np.int64) for each in (stamps, cutoffs))
        step = np.gcd.reduce(np.diff(np.unique(months)))
        finer = np.round(months // step + 1 - origins / step, 2)
        return (months // step - origins // step).astype(float), finer if step > 1 else None
    calendar = np.union1d(dates, cutoffs)
    # Days may skip weekends and holidays: the right count is the one that gives the fewest different horizons.
    counts = [
        np.ceil((stamps - cutoffs) / np.diff(dates if len(dates) > 1 else calendar).min()).astype(np.int64),
        np.searchsorted(calendar, stamps) - np.searchsorted(calendar, cutoffs),
    ]
    if frequency.name == "daily" and np.is_busday(dates.astype("M8[D]")).all():
        counts.insert(1, np.busday_count(cutoffs.astype("M8[D]") + 1, stamps.astype("M8[D]") + 1))
    return min(counts, key=lambda steps: len(np.unique(steps))).astype(float), None
