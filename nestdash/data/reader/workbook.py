"""From a workbook to the grid of the sheet that holds its data."""

import marshal
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from nestdash.data.table import Table
from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import AmbiguousInput, InputError

from . import limits, sheet_worker
from .grid import TEXT, Grid, is_value, make_grid
from .interpret import interpret
from .limits import TooLarge
from .overrides import Log, Options, listing, quote
from .patterns import strings


@dataclass(frozen=True, eq=False)
class Sheet:
    """A workbook's worksheets, and the cells of one of them: None if it is empty or does not exist."""

    names: tuple[str, ...]
    visible: tuple[bool, ...]
    grid: Grid | None


def read_sheet(data: bytes, position: int) -> Sheet:
    """Read the worksheet at this position; -1 reads only the names."""
    messages = _messages(_run_worker(data, position))
    sheets = next(messages)
    height, width = next(messages, (0, 0))
    limits.check_shape(height, width, limits.SPARE_ROWS, limits.MAX_SHEET_CELLS)
    text, numbers, size = [], [], 0
    for words, doubles in messages:
        text.append(strings(words))
        numbers.append(np.frombuffer(doubles))
        size += text[-1].nbytes
        limits.check_unpacked(size)
    grid = make_grid(pa.concat_arrays(text), width, np.concatenate(numbers)) if text else None
    return Sheet(tuple(name for name, _ in sheets), tuple(visible for _, visible in sheets), grid)


def _run_worker(data: bytes, position: int) -> bytes:
    arguments = (limits.MAX_WORKBOOK_MEMORY, limits.MAX_SHEET_CELLS, position)
    try:
        done = subprocess.run(
            [sys.executable, "-BPS", sheet_worker.__file__, *map(str, arguments)],
            input=data,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "RUST_BACKTRACE": "0"},
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise limits.TooLarge("The workbook takes too long to open. Save the sheet as CSV.") from error
    except OSError as error:
        raise InputError("The workbook reader could not be started. Save the sheet as CSV.") from error
    if done.returncode == sheet_worker.OUT_OF_MEMORY or re.search(b"memory allocation|limit exceeded", done.stderr):
        raise limits.TooLarge(
            f"The workbook needs more memory than the limit allows; a sheet may span "
            f"{limits.MAX_SHEET_CELLS:,} cells. Delete any stray cell far from the data, or save it as CSV."
        )
    if done.returncode:
        raise InputError(
            "The workbook is damaged, cut off or protected by a password. Download it again, "
            "or open it in a spreadsheet and save it as xlsx or CSV without a password."
        )
    return done.stdout


def _messages(output: bytes) -> Iterator[Any]:
    view = memoryview(output)
    while view:
        end = 8 + int.from_bytes(view[:8], "little")
        yield marshal.loads(view[8:end])
        view = view[end:]


_MAX_SHEETS_TRIED = 12
# A cover or contents sheet may hold a few numbers; a sheet of data has more rows than these.
_MIN_DATED_ROWS, _MIN_UNDATED_ROWS = 5, 30
# The search for the fullest sheet stops once it has seen this many observations.
_ENOUGH_OBSERVATIONS = 200_000


def read_workbook(data: bytes, sheet: str | int | None, options: Options, log: Log) -> Table:
    """Read the sheet of this name or position, or else the one with the data."""
    book = read_sheet(data, -1)
    if sheet is None:
        return _find_data(data, book, options, log)
    if sheet in book.names:
        position = book.names.index(str(sheet))
    elif isinstance(sheet, Integral) and 0 <= int(sheet) < len(book.names):
        position = int(sheet)
    else:
        raise InputError(
            f"The workbook has no sheet {quote(str(sheet))}. Choose one of {listing(map(quote, book.names), shown=12)}."
        )
    return _interpret_sheet(read_sheet(data, position), position, options, log)


def _find_data(data: bytes, book: Sheet, options: Options, log: Log) -> Table:
    """The first sheet with a table of some length, visible sheets first; failing that, the largest table.

    If that sheet is undated or looks like a catalogue of series, the one with most dated observations is read.
    """
    positions = sorted(range(len(book.names)), key=lambda i: not book.visible[i])[:_MAX_SHEETS_TRIED]
    short: list[Table] = []
    problems: list[InputError] = []
    for tried, i in enumerate(positions, 1):
        sheet = read_sheet(data, i)
        later = [j for j in positions[tried:] if book.visible[j] or not book.visible[i]]
        try:
            table = _interpret_sheet(sheet, i, options, log)
        except AmbiguousInput as error:
            # Series in a catalogue often share a first date, which reads as a repeated date.
            catalogue = error.option == "duplicates" and _describes_each_row(sheet.grid)
            if catalogue and (fullest := _most_dated(data, later, options, log)):
                return fullest
            raise
        except TooLarge:
            raise
        except InputError as error:
            problems.append(error)
            continue
        if len(table.frame) < (_MIN_DATED_ROWS if _dated_observations(table) else _MIN_UNDATED_ROWS):
            short.append(table)
        elif _dated_observations(table) and not _is_catalogue(sheet, table):
            return table
        elif not _describes_each_row(sheet.grid):
            passed = Log()
            passed.extend(log)
            passed.warn(f"Sheet {quote(book.names[i])} has numbers but no dates, and was passed over.")
            with suppress(TooLarge):
                return _most_dated(data, later, options, passed) or table
            return table
        else:
            fullest = _most_dated(data, later, options, log)
            return max(table, fullest or table, key=_dated_observations)
    if short:
        return max(short, key=lambda table: table.frame.size)
    if len(problems) == 1:
        raise problems[0]
    raise InputError(" ".join(["No sheet with a table of numbers was found.", *map(str, problems[:3])]))


def _most_dated(data: bytes, positions: list[int], options: Options, log: Log) -> Table | None:
    """Of these sheets, the one with most dated observations. If the only candidate raises a question, ask it."""
    tables: list[Table] = []
    questions: list[InputError] = []
    for i in positions:
        sheet = None
        try:
            sheet = read_sheet(data, i)
            table = _interpret_sheet(sheet, i, options, log)
        except (AmbiguousInput, TooLarge) as error:
            if sheet is None or not _describes_each_row(sheet.grid):
                questions.append(error)
        except InputError:
            continue
        else:
            if _dated_observations(table) and len(table.frame) >= _MIN_DATED_ROWS and not _is_catalogue(sheet, table):
                tables.append(table)
        if sum(map(_dated_observations, tables)) > _ENOUGH_OBSERVATIONS:
            break
    if questions and not tables:
        raise questions[0]
    return max(tables, key=_dated_observations, default=None)


def _dated_observations(table: Table) -> int:
    return int(table.frame.count().sum()) if isinstance(table.frame.index, pd.DatetimeIndex) else 0


def _is_catalogue(sheet: Sheet, table: Table) -> bool:
    """Whether each row describes a different thing, and the dates, if any, do not run in order through a calendar."""
    frequency, rows = infer_frequency(table.frame.index), len(table.frame)
    in_order = table.reading is not None and table.reading.row_order in ("oldest first", "newest first")
    regular = frequency.periods is not None and frequency.missing_periods <= rows / 10
    long_enough = rows >= 60 or (regular and (rows >= 24 or not table.warnings))
    return not (in_order and long_enough) and _describes_each_row(sheet.grid)


def _describes_each_row(grid: Grid | None) -> bool:
    """Whether a column of text says something different in nearly every row of values."""
    if grid is None:
        return False
    rows = np.flatnonzero(is_value(grid.kinds).any(axis=1))[:1000]
    filled = np.count_nonzero(grid.kinds[rows], axis=1)
    rows = rows[2 * filled > filled.max(initial=0)]  # and not stray numbers below them
    columns = np.flatnonzero((grid.kinds[rows] == TEXT).sum(axis=0) > 0.8 * len(rows))
    return any(len(grid.cells(rows, int(j)).unique()) > 0.8 * len(rows) for j in columns)


def _interpret_sheet(sheet: Sheet, position: int, options: Options, earlier: Log) -> Table:
    name = sheet.names[position]
    if sheet.grid is None:
        raise InputError(f"Sheet {quote(name)} is empty. Choose a sheet with data.")
    log = Log()
    log.extend(earlier)
    if len(sheet.names) > 1:
        log.note(f"Sheet {quote(name)} was read, of {len(sheet.names)} in the workbook.")
    try:
        table = interpret(sheet.grid, options, log)
    except InputError as error:
        error.args = (f"Sheet {quote(name)}: {error}",)
        raise
    return replace(table, reading=table.reading and replace(table.reading, sheets=sheet.names, sheet=name))
