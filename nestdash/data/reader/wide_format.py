"""Turn tables whose dates run across the columns, so that dates run down the rows."""

import numpy as np
import pyarrow as pa

from . import limits
from .arrays import Integers, Strings, matches, replace, strings
from .date_text import Form, fold, month_numbers, split_dates
from .grid import DATE, TEXT, Grid, is_filled, is_number, is_value, make_grid
from .options import Log, Options

_TOP = 60
_YEAR = r"(?:1[6-9]|2[01])\d\d"


def turn(grid: Grid, options: Options, log: Log) -> tuple[Grid, int] | None:
    """The turned grid and the file's header row, or None if dates do not run across the columns."""
    if grid.width < 4 or options.date_column not in (None, "Date") or options.header_row == 0:
        return None
    if grid.names is not None:
        return None
    top = np.arange(min(_TOP, len(grid.kinds)))
    if options.header_row:
        top = np.flatnonzero(grid.lines == options.header_row)
    for row in map(int, top):
        if np.count_nonzero(grid.kinds[row]) < 4:
            continue
        if turned := _year_by_month(grid, row, log) or _dates_across(grid, row, log):
            return turned, int(grid.lines[row])
        if is_value(grid.kinds[row]).sum() >= 3:
            break
    return None


def _dates_across(grid: Grid, row: int, log: Log) -> Grid | None:
    """A row for each series and a column for each date."""
    cells = grid.cells(row, np.arange(grid.width))
    periods = np.flatnonzero((grid.kinds[row] == DATE) | matches(cells, f"{_YEAR}(?:0[1-9]|1[0-2])?"))
    if (
        len(periods) < 3
        or periods[0] == 0
        or len(periods) < 0.7 * np.count_nonzero(grid.kinds[row, periods[0] :])
    ):
        return None
    if len(cells.take(periods).unique()) < len(periods):
        return None
    rows = row + 1 + np.flatnonzero(is_number(grid.kinds[row + 1 :, periods]).any(axis=1))
    left = grid.kinds[rows, : periods[0]]
    if not len(rows) or (left[:, 0] == DATE).mean() > 0.5 or not ((left == TEXT).mean(axis=0) > 0.5).any():
        return None
    if is_number(grid.kinds[row, periods]).all():
        steps = np.diff([int(cell) for cell in cells.take(periods).to_pylist()])
        if not ((steps > 0).all() or (steps < 0).all()):
            return None
    limits.check_shape(len(periods), len(rows) + 1)
    names = _series_names(grid, rows, np.flatnonzero((left == TEXT).mean(axis=0) > 0.5))
    sources = np.concatenate([[row], rows])[None, :] * grid.width + periods[:, None]
    stored = None if grid.stored is None else grid.stored.ravel()[sources]
    turned = Grid(grid.text.take(sources.ravel()), grid.kinds.ravel()[sources], periods + 1, stored)
    turned.names, turned.delimiter, turned.line_word = ["Date", *names], grid.delimiter, "column"
    log.note(
        f"Dates run across {grid.where(np.array([row]))}, so each row with numbers below it became a series."
    )
    return turned


def _series_names(grid: Grid, rows: Integers, columns: Integers) -> list[str]:
    """The first column of labels that names each row, or else as many joined as it takes."""
    labels = [grid.cells(rows, j).to_pylist() for j in columns]
    for column in labels:
        if len(set(column)) == len(rows):
            return list(column)
    names = [""] * len(rows)
    for column in labels:
        joined = [f"{name} {label}".strip() for name, label in zip(names, column, strict=True)]
        if len(set(joined)) > len(set(names)):
            names = joined
    return names


def _year_by_month(grid: Grid, row: int, log: Log) -> Grid | None:
    """A row for each year and a column for each month or quarter."""
    cells = replace(fold(grid.cells(row, np.arange(grid.width))), r"\.$")
    columns, count, letter = np.flatnonzero(month_numbers(cells)), 12, "M"
    if list(month_numbers(cells)[columns]) != list(range(1, 13)):
        columns, count, letter = np.flatnonzero(matches(cells, "(?:q|qtr|quarter) ?[1-4]")), 4, "Q"
        if [cell[-1] for cell in cells.take(columns).to_pylist()] != list("1234") or matches(
            cells, "q5"
        ).any():
            return None
    below = np.arange(row + 1, len(grid.kinds))
    if columns[0] == 0 or not len(below):
        return None
    years: Strings = grid.cells(below, int(columns[0]) - 1)
    dated = split_dates(years).form == Form.YEAR
    rows, years = below[dated], years.filter(dated)
    if 2 * len(rows) <= is_number(grid.kinds[below][:, columns]).any(axis=1).sum() or not len(rows):
        return None
    limits.check_shape(len(rows) * count, 2)
    sources = (rows[:, None] * grid.width + columns).ravel()
    filled = np.flatnonzero(is_filled(grid.kinds.ravel()[sources]))
    if not len(filled):
        return None
    dates = strings([f"{year}{letter}{i}" for year in split_dates(years).year for i in range(1, count + 1)])
    kept = np.arange(filled[0], filled[-1] + 1)
    text = pa.concat_arrays([dates, grid.text.take(sources)]).take(np.c_[kept, kept + len(dates)].ravel())
    stored = (
        None if grid.stored is None else np.c_[np.full(len(kept), np.nan), grid.stored.ravel()[sources[kept]]]
    )
    turned = make_grid(text, 2, stored, np.repeat(grid.lines[rows], count)[kept])
    turned.names, turned.delimiter = ["Date", "Value"], grid.delimiter
    log.warn(
        f"The table has a row for each year and a column for each {'month' if count == 12 else 'quarter'}. "
        "These were read as one series, “Value”, and any other columns were left out."
    )
    return turned
