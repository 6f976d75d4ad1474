"""From a grid to a table: block, header, dates, numbers, then order."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from nestdash.data.headings import CODES
from nestdash.data.missing_codes import MISSING_CODES, kept_code
from nestdash.data.table import Reading, Table
from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import InputError

from . import limits
from .dates.find import find_dates
from .dates.timestamps import Dates
from .grid import EMPTY, TEXT, Grid, is_filled, is_number
from .header import Header, read_codes, read_header, unique_names
from .horizons import COUNTER, Horizons, find_horizons, forecast_dates, pivot_horizons
from .keywords import SUMMARY_WORD, normalize
from .layout import Block, choose_block
from .long_format import combine, find_id_columns, id_labels, pivot
from .ordering import merge_repeats, note_gaps, row_order, warn_undated
from .overrides import Log, Options, counted, listing, position, quote
from .patterns import Floats, Integers, lengths
from .side_by_side import own_columns
from .values import read_numbers
from .wide_format import to_dates_down
from .year_rows import date_by_year_rows


def interpret(grid: Grid, options: Options, log: Log) -> Table:
    """Read a grid. The fields of `Reading` that describe the file itself are left for the caller."""
    grid = date_by_year_rows(grid, options, log) or grid
    grid, header_line = to_dates_down(grid, options, log) or (grid, 0)
    block, blocks, number = choose_block(grid, options, log)
    header = read_header(grid, block, options.header_row, log)
    limits.check_shape(len(header.rows), grid.width)
    given = [position(options.id_column, header.names, "the id column")] if options.id_column else []
    dates, horizons = _dates_and_horizons(grid, header, given, options, log)
    rows = _dated_rows(grid, header, dates, log) if dates else _undated_rows(grid, header.rows, log)
    if given and (not dates or given[0] in dates.columns):
        raise InputError("An id column needs a separate column of dates. Choose the date column.")
    others, id_columns = list(range(grid.width)), given
    if dates:
        others = own_columns(grid, header, rows, (*dates.columns, *(horizons.columns if horizons else ())), log)
        keys = combine(pd.factorize(dates.stamps)[0], horizons.steps) if horizons else dates.stamps
        id_columns = [] if options.id_column == "" else find_id_columns(grid, rows, others, keys, given)
    columns = _number_columns(grid, header, rows, [j for j in others if j not in id_columns], log)
    values, decimal = read_numbers(grid, rows, columns, options.decimal, log)
    names = list(columns.values())
    _missing_codes(grid, block, values, names, log)
    if horizons:
        series = _drop_row_numbers(pd.DataFrame(values, columns=names), header, log)
        values, names = series.to_numpy(), list(series.columns)
    if dates:
        order, frame = _dated_frame(grid, header, rows, dates, id_columns, horizons, values, names, options, log)
    else:
        order, frame = "undated", _undated_frame(grid, header, rows, values, names, options, log)
    frame = _drop_row_numbers(frame, header, log)
    if not frame.notna().to_numpy().any():
        raise InputError("No cell could be read as a number. Check the decimal mark and the delimiter.")
    if codes := {name: code for name, code in read_codes(grid, header, int(rows[0]), log).items() if name in frame}:
        frame.attrs[CODES] = codes
    frequency = infer_frequency(frame.index)
    note_gaps(frame, frequency, log)
    reading = Reading(
        format="",
        sheets=(),
        sheet=None,
        encoding=None,
        delimiter=grid.delimiter,
        header_row=header_line or header.line,
        columns=tuple(header.names),
        date_column=header.names[dates.columns[0]] if dates else None,
        date_format=dates.description if dates else None,
        row_order=order,
        frequency=frequency.name,
        decimal=decimal,
        id_column=header.names[id_columns[0]] if id_columns else None,
        blocks=blocks,
        block=number,
    )
    return Table(frame, tuple(log.notes), tuple(log.warnings), reading)


def _dates_and_horizons(
    grid: Grid, header: Header, ids: list[int], options: Options, log: Log
) -> tuple[Dates | None, Horizons | None]:
    """The dates of the rows and, in a long file of forecasts, the horizon of each dated row."""
    found = find_dates(grid, header, options, log)
    for dates in filter(None, (forecast_dates(grid, header, found, options), found)):
        dated = ~np.isnat(dates.stamps)
        readable = replace(dates, stamps=dates.stamps[dated])
        notes = log if dates is found else Log()
        if dated.any() and (horizons := find_horizons(grid, header, header.rows[dated], readable, ids, options, notes)):
            return dates, horizons
    return found, None


def _dated_frame(
    grid: Grid,
    header: Header,
    rows: Integers,
    dates: Dates,
    id_columns: list[int],
    horizons: Horizons | None,
    values: Floats,
    names: list[str],
    options: Options,
    log: Log,
) -> tuple[str, pd.DataFrame]:
    """The order of the rows in the file, and a frame with one row a date, oldest first."""
    labels, ids = id_labels(grid, rows, id_columns)
    keys = ids + len(labels) * horizons.steps if horizons else ids
    order = row_order(dates.stamps, keys, log)
    stamps, keys, values = merge_repeats(grid, rows, dates.stamps, keys, values, options.duplicates, log)
    steps, ids = np.divmod(keys, len(labels))
    if id_columns:
        by = " and ".join(quote(header.names[j]) for j in id_columns)
        log.note(f"The file is in long format: each of the {len(labels):,} values of {by} became a series.")
    if horizons:
        log.note(
            f"The file holds forecasts, whose horizons were taken from {quote(header.names[horizons.columns[0]])}."
        )
        stamps, values, names = pivot_horizons(stamps, values, names, labels, ids, steps, log)
    elif id_columns:
        stamps, values, names = pivot(stamps, values, names, labels, ids, log)
    if options.reverse:
        log.note("The rows were not reversed, since their dates give the order.")
    index = None if dates.description == COUNTER else pd.DatetimeIndex(stamps, name="date")
    return order, pd.DataFrame(values, index, unique_names(names, log))


def _dated_rows(grid: Grid, header: Header, dates: Dates, log: Log) -> Integers:
    """The rows that have a date; the others are reported, and taken out of `dates` too."""
    rows, column = header.rows, dates.columns[0]
    source = " and ".join(quote(header.names[j]) for j in dates.columns)
    log.note(f"The dates are in {source} ({dates.description}).")
    undated = np.isnat(dates.stamps)
    if undated.any():
        lost = rows[undated]
        numbers = is_number(grid.kinds[lost]).any(axis=1)
        label = " ".join(grid.cell(lost[np.argmax(numbers)], j) for j in dates.columns).strip()
        unreadable = numbers & (lengths(grid.cells(lost, column)) > 0)
        if undated.all() or (unreadable.sum() > max(3, 0.25 * len(rows)) and not dates.has_totals):
            raise InputError(
                f"The dates in {source} cannot be read in {grid.where(lost)}, such as {quote(label)}. "
                "Write them all the same way, or choose another date column or none."
            )
        example = f", such as {quote(label)}" if label else ""
        log.note(
            f"Dropped {counted(len(lost), 'row')} without a readable date ({grid.where(lost)}){example}.",
            warn=bool(numbers.any()),
        )
    dates.stamps = dates.stamps[~undated]
    return rows[~undated]


def _undated_rows(grid: Grid, rows: Integers, log: Log) -> Integers:
    """The rows without comment lines, or totals at the foot."""
    kinds = grid.kinds[rows]
    end = len(rows)
    while end > max(1, len(rows) - 10) and any(SUMMARY_WORD.fullmatch(normalize(c)) for c in grid.row(rows[end - 1])):
        end -= 1
    if 0 < len(rows) - end < 10 and end > 1:
        log.warn(f"Left out as totals or averages: {grid.where(rows[end:])}.")
        rows, kinds = rows[:end], kinds[:end]
    comment = (kinds[:, 0] == TEXT) & (kinds[:, 1:] == EMPTY).all(axis=1) & (grid.width > 1)
    if comment.any() and not comment.all():
        log.warn(f"Left out as comments: {grid.where(rows[comment])}.")
        rows = rows[~comment]
    blank = rows[0] + np.flatnonzero(~grid.kinds[rows[0] : rows[-1]].any(axis=1))
    if len(blank) and grid.names is None:
        log.warn(f"Empty rows were skipped, so the rows on either side were taken as consecutive: {grid.where(blank)}.")
    return rows


def _number_columns(grid: Grid, header: Header, rows: Integers, columns: list[int], log: Log) -> dict[int, str]:
    """The columns that are mostly numbers, with their names."""
    kinds = grid.kinds[rows]
    numbers, filled = is_number(kinds).sum(axis=0), is_filled(kinds).sum(axis=0)

    def one_word(j: int) -> bool:
        """Whether all the text in a column is one word, which then stands for missing."""
        return numbers[j] > 2 and len(grid.written(rows[kinds[:, j] == TEXT], j).unique()) == 1

    kept = {j: header.names[j] for j in columns if numbers[j] and (2 * numbers[j] >= filled[j] or one_word(j))}
    dropped = [j for j in columns if j not in kept]
    for sentence, group, warn in (
        ("Empty columns", [j for j in dropped if not filled[j] and not header.unnamed[j]], False),
        ("Columns of text or dates", [j for j in dropped if filled[j] and not numbers[j]], False),
        ("Columns with more text than numbers", [j for j in dropped if numbers[j]], True),
    ):
        if group:
            log.note(f"{sentence} were left out: {listing(quote(header.names[j]) for j in group)}.", warn)
    if not kept:
        raise InputError(
            f"No column of numbers was found among {listing(map(quote, header.names))}. "
            "Check the delimiter, the header row and the date column."
        )
    return kept


def _missing_codes(grid: Grid, block: Block, values: Floats, names: list[str], log: Log) -> None:
    """Blank a code like -999 if the text above the data mentions it, and otherwise warn of it."""
    lowest = np.fmin.reduce(values, axis=0)
    if not np.isin(lowest, MISSING_CODES).any():
        return
    top = range(min(int(block.rows[0]), 50))
    preamble = " ".join(cell for row in top if not is_number(grid.kinds[row]).any() for cell in grid.row(row))
    for code in MISSING_CODES:
        found = values == code
        if not found.any():
            continue
        held = tuple(name for name, has in zip(names, found.any(axis=0), strict=True) if has)
        columns = listing(map(quote, held))
        if re.search(rf"{re.escape(f'{code:g}')}(?!\.?\d)", preamble):
            values[found] = np.nan
            log.warn(f"{code:g} was read as missing in {columns}, since the text above the data mentions it.", held)
        else:
            log.note(kept_code(code, columns, held), warn=True)


def _undated_frame(
    grid: Grid, header: Header, rows: Integers, values: Floats, names: list[str], options: Options, log: Log
) -> pd.DataFrame:
    if options.reverse:
        log.note("The rows have no dates, and were reversed as asked.")
        return pd.DataFrame(values[::-1], columns=names)
    log.note("The rows have no dates, and were taken to be oldest first.")
    frame = pd.DataFrame(values, columns=names)
    warn_undated(grid, rows, header.names, frame, log)
    return frame


def _drop_row_numbers(frame: pd.DataFrame, header: Header, log: Log) -> pd.DataFrame:
    """Leave out the unnamed counter that R and pandas write in front of named columns."""
    name = header.names[0]
    if not header.unnamed[0] or all(header.unnamed) or name not in frame or min(frame.shape) < 2:
        return frame
    numbers = np.sort(frame[name].to_numpy())
    if not (np.abs(numbers) < 1e9).all() or (numbers % 1).any():
        return frame
    if np.diff(numbers).min() == 0 or np.median(np.diff(numbers)) != 1:
        return frame
    log.note("The unnamed first column only numbers the rows, and was left out.")
    return frame.drop(columns=name)
