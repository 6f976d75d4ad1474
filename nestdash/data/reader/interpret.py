"""From a grid to a table: block, header, dates, numbers, then order."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from nestdash.data.headings import CODES, POOLED
from nestdash.data.long_layout import LongLayout, by_column
from nestdash.data.missing_codes import MISSING_CODES, kept_code
from nestdash.data.table import Reading, Table
from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import InputError

from . import limits
from .dates.timestamps import Dates
from .grid import EMPTY, TEXT, Grid, is_filled, is_number
from .header import Header, read_codes, read_header, unique_names
from .horizons import COUNTER, Keys, find_keys, row_dates
from .keywords import INTERVAL_WORD, SUMMARY_WORD, normalize
from .layout import Block, choose_block
from .long_format import Records, id_codes, id_labels, kept_rows, labels_in, settle_horizons, spread, without_constants
from .ordering import merge_repeats, note_gaps, row_order, warn_undated
from .overrides import Log, Options, counted, listing, position, quote
from .patterns import Floats, Integers, lengths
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
    try:
        frame, found = _read_block(grid, block, header, options, log)
    except InputError as error:
        error.columns = tuple(header.names)
        raise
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
        frequency=frequency.name,
        blocks=blocks,
        block=number,
        **found,
    )
    return Table(frame, tuple(log.notes), tuple(log.warnings), reading)


def _read_block(
    grid: Grid, block: Block, whole: Header, options: Options, log: Log
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The frame, and the fields of `Reading` that tell which columns were taken for what."""
    named = whole.names
    keep = (options.keep or ()) if grid.line_word == "row" else ()  # a table was cut before it was turned
    header = replace(whole, rows=kept_rows(grid, named, whole.rows, keep, log))
    dates = row_dates(grid, header, options, log)
    rows = _dated_rows(grid, header, dates, log) if dates else _undated_rows(grid, header.rows, log)
    keys = find_keys(grid, replace(header, rows=rows), dates, options, log)
    columns = _number_columns(grid, header, rows, _value_columns(header, keys, options, log), log)
    values, decimal = read_numbers(grid, rows, columns, options.decimal, log)
    _missing_codes(grid, block, values, list(columns.values()), log)
    frame = pd.DataFrame(values, columns=list(columns.values()), copy=False)
    frame = frame if keys.steps is None else _drop_row_numbers(frame, header, log)
    layout = LongLayout(
        date_column=named[dates.columns[0]] if dates else "",
        origin_column="" if keys.origin is None else named[keys.origin],
        horizon_column="" if keys.horizon is None else named[keys.horizon],
        id_column=tuple(named[j] for j in keys.ids),
        value_columns=tuple(frame.columns),
        keep=options.keep,
    )
    if dates:
        order, frame = _dated_frame(grid, header, rows, dates, keys, frame, options, log)
    else:
        order, frame = "undated", _undated_frame(grid, header, rows, frame, options, log)
    frame = _drop_row_numbers(frame, header, log)
    if not frame.notna().to_numpy().any():
        raise InputError("No cell could be read as a number. Check the decimal mark and the delimiter.")
    if codes := {name: code for name, code in read_codes(grid, header, int(rows[0]), log).items() if name in frame}:
        frame.attrs[CODES] = codes
    return frame, {
        "date_column": layout.date_column or None,
        "date_format": dates.description if dates else None,
        "row_order": order,
        "decimal": decimal,
        "id_column": named[keys.ids[0]] if keys.ids else None,
        "layout": replace(layout, pool=None if keys.steps is None else POOLED in frame.attrs),
        "labels": labels_in(grid, named, whole.rows, [*map(named.index, by_column(keep, named)), *keys.choosable]),
    }


def _value_columns(header: Header, keys: Keys, options: Options, log: Log) -> list[int]:
    """Those that the caller names, or else all but the keys and the ends of forecast intervals."""
    if options.pool and keys.steps is None:
        raise InputError("There are no horizons to pool. Choose the column of origins or horizons, or do not pool.")
    if options.value_columns:
        offered = [header.names[j] for j in keys.others]
        return [keys.others[position(name, offered, "a column of values")] for name in options.value_columns]
    ends = [j for j in keys.others if keys.steps is not None and INTERVAL_WORD.fullmatch(normalize(header.names[j]))]
    if not 0 < len(ends) < len(keys.others):
        return keys.others
    log.note(f"The ends of intervals were left out: {listing(quote(header.names[j]) for j in ends)}.")
    return [j for j in keys.others if j not in ends]


def _dated_frame(
    grid: Grid,
    header: Header,
    rows: Integers,
    dates: Dates,
    keys: Keys,
    frame: pd.DataFrame,
    options: Options,
    log: Log,
) -> tuple[str, pd.DataFrame]:
    """The order of the rows in the file, and a frame with one row a date, oldest first."""
    ids, names = id_codes(grid, rows, keys.ids), list(frame.columns)
    labels = id_labels(grid, rows, keys.ids, ids, log)
    horizons, places = np.unique(np.zeros(len(rows)) if keys.steps is None else keys.steps, return_inverse=True)
    series = ids + len(labels) * places
    order = row_order(dates.stamps, series, log)
    stamps, series, values = merge_repeats(grid, rows, dates.stamps, series, frame.to_numpy(), options.duplicates, log)
    attrs: dict[Any, Any] = {}
    if keys.ids:
        by = " and ".join(quote(header.names[j]) for j in keys.ids)
        log.note(f"The file is in long format: each of the {len(labels):,} values of {by} became a series.")
    if (source := keys.origin if keys.horizon is None else keys.horizon) is not None:
        log.note(f"The file holds forecasts, whose horizons were taken from {quote(header.names[source])}.")
    if keys.ids or source is not None:
        places, ids = np.divmod(series, len(labels))
        records = Records(stamps, ids, None if source is None else horizons[places], values, names)
        records, attrs = settle_horizons(records, options.pool, log)
        if keys.ids and len(horizons) == 1:
            records = without_constants(records, log)
        choices = labels_in(grid, header.names, rows, keys.choosable)
        stamps, values, names = spread(records, labels, len(horizons) > 1, choices)
        if records.steps is not None:
            log.note(f"Each of the {len(horizons):,} horizons has columns of its own, such as {quote(names[0])}.")
    if options.reverse:
        log.note("The rows were not reversed, since their dates give the order.")
    index = None if dates.description == COUNTER else pd.DatetimeIndex(stamps, name="date")
    frame = pd.DataFrame(values, index, unique_names(names, log))
    frame.attrs = attrs
    return order, frame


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
    grid: Grid, header: Header, rows: Integers, frame: pd.DataFrame, options: Options, log: Log
) -> pd.DataFrame:
    if options.reverse:
        log.note("The rows have no dates, and were reversed as asked.")
        return frame[::-1].reset_index(drop=True)
    log.note("The rows have no dates, and were taken to be oldest first.")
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
