"""Tables in which a year has a row of its own, followed by rows for its months or quarters."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from .dates.names import Periods
from .dates.timestamps import assemble, sortedness
from .dates.year_parts import find_cycle, read_names, read_numbered
from .grid import DATE, EMPTY, TEXT, Grid, is_number
from .overrides import Log, Options
from .patterns import Integers, Strings, extract, matches, strings, to_integers

# The year may share its cell with a footnote, or with its first month.
_YEAR = r"(?P<year>(?:1[6-9]|2[01])\d\d)(?:\.0)?[-.,:* ]*(?P<label>(?:[^ -@]|\().*| \d/)?"
_TOP = 300
_LABEL_COLUMNS = 3


def date_by_year_rows(grid: Grid, options: Options, log: Log) -> Grid | None:
    """The grid with whole dates as labels and without the years' own rows, or None if it is not laid out so."""
    if options.date_column == "":
        return None
    top = np.arange(min(_TOP, len(grid.kinds)))
    for column in range(min(_LABEL_COLUMNS, grid.width - 1)):
        years = matches(grid.cells(top, column), _YEAR)
        if not years.any():
            continue
        # The labels stand under the years, or in the next column, which is then empty beside each year.
        for labels in (column,) if grid.kinds[top[years], column + 1].any() else (column, column + 1):
            if np.count_nonzero(grid.kinds[top[~years], labels]) > years.sum() and (
                dated := _rewrite(grid, column, labels, options, log)
            ):
                return dated
    return None


def _rewrite(grid: Grid, year_column: int, column: int, options: Options, log: Log) -> Grid | None:
    everything = np.arange(len(grid.kinds))
    year_rows, groups = extract(grid.cells(everything, year_column), _YEAR)
    is_year = np.isin(everything, year_rows)
    others = np.delete(grid.kinds, [year_column, column], axis=1)
    has_numbers = is_number(others).sum(axis=1) > 0
    labels = pc.replace_with_mask(grid.cells(everything, column), is_year, groups["label"])
    rows = np.flatnonzero(has_numbers & matches(labels, ".+"))
    if np.count_nonzero(~is_year[rows]) <= len(year_rows) or (grid.kinds[rows, column] == DATE).mean() > 0.5:
        return None
    written = pd.Series(to_integers(groups["year"]), year_rows).reindex(everything)
    below = rows[0] < year_rows[0] and rows[-1] < year_rows[-1]  # each year closes its months, as a total
    years = (written.bfill() if below else written.ffill()).fillna(0).to_numpy(np.int64)[rows]
    periods = _read_labels(labels.take(rows), years, grid.cells(rows, _first_series(grid, rows, column)), options, log)
    if periods is None:
        return None
    dated = (periods.months > 0) & (years > 0)
    number = (periods.months - 1) * periods.per_year // 12 + 1
    letter = periods.unit[0].upper()
    dates = strings([f"{year}{letter}{part}" for year, part in zip(years[dated], number[dated], strict=True)])
    totals = np.setdiff1d(np.r_[year_rows, rows[(years > 0) & ~dated]], rows[dated])
    log.note(f"Each {periods.unit} was dated by the year {'below' if below else 'above'} it.")
    if len(lost := totals[has_numbers[totals]]):
        log.note(f"Left out as totals or averages: {grid.where(lost)}.", warn=not is_year[lost].all())
    # A year's row may name the columns as well.
    emptied = totals[has_numbers[totals] | ~(others[totals] == TEXT).any(axis=1)]
    kinds = grid.kinds.copy()
    kinds[year_rows, year_column] = kinds[emptied] = EMPTY
    kinds[rows[dated], column] = DATE
    changed = np.zeros(kinds.shape, dtype=bool)
    changed[rows[dated], column] = True
    text = pc.replace_with_mask(pc.if_else(kinds.ravel() == EMPTY, "", grid.text), changed.ravel(), dates)
    stored = None if grid.stored is None else np.where(is_number(kinds), grid.stored, np.nan)
    return replace(grid, text=text, kinds=kinds, stored=stored)


def _first_series(grid: Grid, rows: Integers, labels: int) -> int:
    """The column with most numbers, apart from the labels."""
    counts = is_number(grid.kinds[rows]).sum(axis=0)
    counts[labels] = 0
    return int(counts.argmax())


def _read_labels(labels: Strings, years: Integers, values: Strings, options: Options, log: Log) -> Periods | None:
    """The periods that most of the labels stand for, if they do."""
    names = read_names(labels, search=True)
    if np.mean(names.months > 0) > 0.6:
        return names
    numbered = read_numbered(labels)
    if np.mean(numbered.months > 0) > 0.75 and sortedness(assemble(years, numbered.months)) > 0.9:
        return numbered
    cycle, warning = find_cycle(years, labels), Log()
    if cycle and cycle.accept("", values, options, warning):
        log.extend(warning)
        return cycle.periods
    return None
