"""Turn tables whose dates run across the columns, so that dates run down the rows."""

import numpy as np
import pyarrow as pa

from . import limits
from .dates.names import Periods
from .dates.written import Form, looks_like_date, split_dates
from .dates.year_parts import find_cycle, read_names
from .grid import DATE, TEXT, Grid, is_filled, is_number, is_value, make_grid
from .long_format import ask_which, kept_rows, labels_in
from .overrides import Log, Options, quote
from .patterns import Integers, Strings, matches, strings

_TOP = 60
_YEAR = r"(?:1[6-9]|2[01])\d\d"


def to_dates_down(grid: Grid, options: Options, log: Log) -> tuple[Grid, int] | None:
    """The turned grid and the file's header row, or None if dates do not run across the columns."""
    if grid.width < 3 or options.date_column not in (None, "Date") or options.header_row == 0:
        return None
    if grid.names is not None:
        return None
    top = np.arange(min(_TOP, len(grid.kinds)))
    if options.header_row:
        top = np.flatnonzero(grid.lines == options.header_row)
    if grid.width == 3:  # only two years beside their months fit
        top = top[matches(grid.cells(top, 1), _YEAR) & matches(grid.cells(top, 2), _YEAR)]
    for row in map(int, top):
        if np.count_nonzero(grid.kinds[row]) < 2:
            continue
        if turned := _years_down(grid, row, log) or _dates_across(grid, row, options, log):
            return turned, int(grid.lines[row])
        if is_value(grid.kinds[row]).sum() >= 3:
            break
    return None


def _dates_across(grid: Grid, row: int, options: Options, log: Log) -> Grid | None:
    """A row for each series and a column for each date."""
    cells, last = _date_row(grid, row)
    written = looks_like_date(cells) & ~matches(cells, r"\d+")
    periods = np.flatnonzero(written | matches(cells, f"{_YEAR}(?:0[1-9]|1[0-2])?"))
    if len(periods) < 2 or len(periods) < 0.7 * np.count_nonzero(grid.kinds[row, periods[0] :]):
        return None
    dates = cells.take(periods)
    rows = last + 1 + np.flatnonzero(is_number(grid.kinds[last + 1 :, periods]).any(axis=1))
    if len(dates.unique()) < len(periods) or not len(rows) or _has_dates(grid, rows, int(periods[0])):
        return None
    labels = np.flatnonzero((grid.kinds[rows, : periods[0]] == TEXT).mean(axis=0) > 0.5)
    if not written[periods].any():
        # Numbers like 1950 are a header only if they are in order, and consecutive where there is doubt.
        steps = np.diff([int(cell) for cell in dates.to_pylist()])
        doubt = not len(labels) or matches(grid.cells(int(rows[0]), periods), f"{_YEAR}(?:\\d\\d)?").any()
        if not ((steps > 0).all() or (steps < 0).all()) or (doubt and np.median(abs(steps)) != 1):
            return None
    if not len(labels):
        if len(rows) >= len(periods) or periods[0] > 1:
            return None
        labels = np.arange(periods[0])
    sources = rows[None, :] * grid.width + periods[:, None]
    years = split_dates(dates)
    annual = len(labels) and (years.form == Form.YEAR).all()
    if annual and (parts := _periods_down(grid, row, rows, labels, sources, years.year, options, log)):
        return _one_series(grid, sources, years.year, parts, log)
    if len(periods) < 3:
        return None
    rows = kept_rows(grid, names := grid.row(row), rows, options.keep or (), log)
    if len(rows) >= limits.MAX_COLUMNS:
        ask_which(labels_in(grid, names, rows, labels.tolist()), len(periods), len(rows) + 1)
    limits.check_shape(len(periods), len(rows) + 1)
    sources = rows[None, :] * grid.width + periods[:, None]
    turned = _with_dates(grid, dates, sources, periods + 1, _series_names(grid, rows, labels))
    turned.line_word = "column"
    log.note(f"Dates run across {grid.where(np.array([row, last]))}, so each row of numbers became a series.")
    return turned


def _has_dates(grid: Grid, rows: Integers, width: int) -> bool:
    """Whether one of the first `width` columns already gives each row a date of its own."""
    dated = np.flatnonzero((grid.kinds[rows, :width] == DATE).mean(axis=0) > 0.5)
    return any(j == 0 or len(grid.cells(rows, int(j)).unique()) > max(2, 0.9 * len(rows)) for j in dated)


def _date_row(grid: Grid, row: int) -> tuple[Strings, int]:
    """A row's cells and its number; or, for years above months or quarters, both joined and the lower row."""
    columns = np.arange(grid.width)
    cells = grid.cells(row, columns)
    years = matches(cells, _YEAR)
    if not years.any() or row + 1 == len(grid.kinds):
        return cells, row
    latest = np.maximum.accumulate(np.where(years, columns, 0))
    pairs = zip(cells.take(latest).to_pylist(), grid.row(row + 1), strict=True)
    joined = strings([f"{year} {part}" for year, part in pairs])
    if looks_like_date(joined.filter(grid.kinds[row + 1] == TEXT)).sum() < max(3, years.sum()):
        return cells, row
    return joined, row + 1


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


def _periods_down(
    grid: Grid,
    top: int,
    rows: Integers,
    labels: Integers,
    sources: Integers,
    years: Integers,
    options: Options,
    log: Log,
) -> Periods | None:
    """The month or quarter of each row of a table with a column for each year, if that is what its rows are."""
    for column in map(int, labels[::-1]):
        cells = grid.cells(rows, column)
        periods = read_names(cells)
        named = np.count_nonzero(periods.months)
        if _in_calendar_order(periods) and (named == 12 or named >= len(rows) - 1):
            return periods
        months = np.flatnonzero(periods.months)
        year = Periods(np.where(np.isin(np.arange(len(rows)), months[:12]), periods.months, 0), periods.per_year)
        if 12 < named < 24 and _in_calendar_order(year):  # such as December again, against the December before
            log.warn(f"The months after the first twelve were left out: {grid.where(rows[months[12:]])}.")
            return year
        if 2 * named > len(rows):
            log.warn(
                f"Labels such as {quote(cells[int(np.argmax(periods.months > 0))].as_py())} are {periods.unit}s, but "
                "they do not make up one calendar year, so each row became an annual series."
            )
            return None
    if len(rows) > 13 or len(years) < 3:
        return None
    column, oldest_first = int(labels[-1]), np.argsort(years)
    cycle = find_cycle(years[oldest_first].repeat(len(rows)), grid.cells(np.tile(rows, len(years)), column))
    values = grid.cells(*np.divmod(sources[oldest_first].ravel(), grid.width))
    if cycle and cycle.accept(grid.cell(top, column), values, options, log):
        return Periods(cycle.periods.months[: len(rows)], cycle.periods.per_year)
    return None


def _in_calendar_order(periods: Periods) -> bool:
    """Whether the labels are the twelve months, or four that are a quarter apart, forwards or backwards."""
    months = periods.months[periods.months > 0]
    return len(months) in (4, 12) and set(np.diff(months) * len(months)) in ({12}, {-12})


def _years_down(grid: Grid, row: int, log: Log) -> Grid | None:
    """A row for each year and a column for each month or quarter."""
    below = np.arange(row + 1, len(grid.kinds))
    headings = grid.cells(row, np.arange(grid.width))
    if not len(below) or np.count_nonzero(grid.kinds[row] == TEXT) < 4:
        return None
    first_cells = grid.cells(below[:10].repeat(grid.width), np.tile(np.arange(grid.width), len(below[:10])))
    if not matches(first_cells, rf"\D*{_YEAR}(?:[-/–]\d+|.*\])?\D*").any():
        return None
    annual = any(matches(grid.cells(below[:_TOP], j), _YEAR).mean() > 0.5 for j in range(3))
    periods = read_names(headings, search=annual and _may_name_periods(grid.row(row)))
    # Among many other columns, names such as T1 to T4 are more likely series than quarters.
    crowded = np.count_nonzero(grid.kinds[row]) > 8 and not matches(headings, "(?i)q.*4").any()
    if not _in_calendar_order(periods) or (crowded and np.count_nonzero(periods.months) == 4):
        return None
    columns = np.flatnonzero(periods.months)
    periods = Periods(periods.months[columns], periods.per_year)
    if columns[0] == 0:  # no name over the years
        columns = columns + 1
        if columns[-1] == grid.width:
            return None
    years = split_dates(grid.cells(below, int(columns[0]) - 1))
    dated = years.form == Form.YEAR
    if 2 * dated.sum() <= is_number(grid.kinds[below][:, columns]).any(axis=1).sum() or not dated.any():
        return None
    return _one_series(grid, below[dated, None] * grid.width + columns, years.year[dated], periods, log)


def _may_name_periods(headings: list[str]) -> bool:
    """Whether there are enough headings for the months, or a few that share a word, as quarters do."""
    middle = headings[1:4]
    shared = len({heading[:2] for heading in middle}) == 1 or len({heading[-2:] for heading in middle}) == 1
    return 12 <= len(headings) <= 18 or (len(headings) <= 7 and (shared or not "".join(middle).isascii()))


def _one_series(grid: Grid, sources: Integers, years: Integers, periods: Periods, log: Log) -> Grid | None:
    """One series from the cells at `sources`, which has a row for each year and a column for each label."""
    limits.check_shape(sources.size, 2)
    order = np.argsort(years, kind="stable")
    parts = np.argsort(periods.months)[np.count_nonzero(periods.months == 0) :]
    names = [f"M{month}" if periods.unit == "month" else f"Q{month // 3 + 1}" for month in periods.months[parts]]
    dates = strings([f"{year}{name}" for year in years[order] for name in names])
    cells = sources[order][:, parts].ravel()
    filled = np.flatnonzero(is_filled(grid.kinds.ravel()[cells]))
    if not len(filled):
        return None
    kept = np.arange(filled[0], filled[-1] + 1)
    log.warn(f"The table is laid out year by {periods.unit}. It was read as one series, “Value”, without any totals.")
    return _with_dates(grid, dates.take(kept), cells[kept, None], grid.lines[cells[kept] // grid.width], ["Value"])


def _with_dates(grid: Grid, dates: Strings, sources: Integers, lines: Integers, names: list[str]) -> Grid:
    """A grid of these dates beside the cells at `sources`."""
    positions = np.c_[np.arange(len(dates)), len(dates) + sources]
    text = pa.concat_arrays([dates, grid.text]).take(positions.ravel())
    stored = None if grid.stored is None else np.c_[np.full(len(dates), np.nan), grid.stored.ravel()[sources]]
    turned = make_grid(text, 1 + len(names), stored, lines)
    turned.names, turned.delimiter = ["Date", *names], grid.delimiter
    return turned
