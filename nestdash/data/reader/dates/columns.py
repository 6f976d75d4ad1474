"""Dates spread over columns of years, months or quarters, and days."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..grid import EMPTY, TEXT, Grid, is_number
from ..header import Header
from ..keywords import DAY_WORD, YEAR_WORD, date_parts, normalize
from ..overrides import Log, Options
from ..patterns import Floats, Integers
from .names import Periods
from .numbers import column_numbers
from .timestamps import Dates, assemble, count_distinct, coverage, sortedness
from .year_parts import find_cycle, is_period_name, read_names, read_numbered

_MAX_CANDIDATES = 12


def joined_dates(
    grid: Grid, header: Header, column: int, values: Floats, named: bool, options: Options, log: Log
) -> Dates | None:
    """Dates from a column of years and another of months or quarters, and perhaps a third of days."""
    rows = header.rows
    present = values[~np.isnan(values)]
    if not len(present) or np.mean((present >= 1600) & (present <= 2200) & (present == np.floor(present))) < 0.95:
        return None
    if parts := date_parts(header.names, column):
        plain, apart = [parts.get(j, "") for j in range(grid.width)], frozenset(range(grid.width)) - parts.keys()
        header = replace(header, names=plain, taken=apart)
    # A year is often written only beside its first month.
    blank = grid.kinds[rows, column] == EMPTY
    filled = np.where(blank, pd.Series(values).ffill().to_numpy(), values)
    years = np.where((filled >= 1600) & (filled <= 2200), filled, 0).astype(np.int64)
    year_count = len(np.unique(years))
    trusted = named and YEAR_WORD.fullmatch(normalize(header.names[column])) is not None
    titled = [j for j, name in enumerate(header.names) if is_period_name(name) or normalize(name).startswith("period")]
    labelled = np.flatnonzero((grid.kinds[rows] == TEXT).mean(axis=0) > 0.5)[:_MAX_CANDIDATES].tolist()
    candidates = [
        j
        for j in dict.fromkeys([*titled[:3], column + 1, column - 1, *labelled])
        if j != column and 0 <= j < grid.width and j not in header.taken
    ]
    for j in candidates:
        cells = grid.cells(rows, j)
        periods, by_name = read_numbered(cells, header.names[j]), False
        if j in labelled:
            names = read_names(cells, search=year_count < len(rows) and (j in titled or None))
            if by_name := bool(np.count_nonzero(names.months) > np.count_nonzero(periods.months)):
                periods = names
        every_month = by_name and periods.complete and periods.per_year == 12
        if np.isnat(assemble(years, periods.months)).mean() > (0.5 if every_month else 0.25):
            continue
        dates = _join(grid, header, (column, j), years, periods, log)
        dates.has_totals = every_month
        regular = count_distinct(dates.stamps) > year_count and coverage(dates.stamps) > 0.6
        in_order = by_name or sortedness(dates.stamps) >= (0.9 if trusted else 1)
        if (trusted and j in titled) or (regular and in_order and len(rows) > 4):
            return dates
    if 2 * year_count > len(rows):
        return None
    numeric = np.flatnonzero(is_number(grid.kinds[rows]).mean(axis=0) > 0.5)
    for j in dict.fromkeys([*candidates, *range(min(grid.width, _MAX_CANDIDATES))]):
        others = [int(k) for k in numeric if k not in (column, j)]
        if j == column or not others or j in header.taken:
            continue
        cycle = find_cycle(years, grid.cells(rows, j))
        # A panel sorted by id has its labels in order within each year too, but they do not take turns.
        if not cycle or not (np.median(np.diff(years)) == 0 or j in titled or options.id_column == ()):
            continue
        if cycle.accept(header.names[j], grid.cells(rows, others[-1]), options, log):
            return _join(grid, header, (column, j), years, cycle.periods, log)
    return None


def _join(grid: Grid, header: Header, columns: tuple[int, int], years: Integers, periods: Periods, log: Log) -> Dates:
    """The dates of these years and periods, with their days if a column holds them."""
    rows, j = header.rows, columns[1]
    stamps = assemble(years, periods.months)
    days = [k for k, name in enumerate(header.names) if DAY_WORD.fullmatch(normalize(name))]
    if not days and header.unnamed[j] and j + 1 < grid.width and 2 * count_distinct(stamps) < len(rows):
        days = [j + 1]
    if days and periods.unit == "month":
        day = np.clip(np.nan_to_num(column_numbers(grid, rows, days[0])), 0, 99).astype(np.int64)
        if np.isnat(dated := assemble(years, periods.months, day)).mean() < np.isnat(stamps).mean() + 0.25:
            return Dates(dated, (*columns, days[0]), "separate columns of year, month and day", log)
    return Dates(stamps, columns, f"separate columns of year and {periods.unit}", log)
