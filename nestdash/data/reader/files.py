"""Send a file of each format to its reader, and choose a workbook's sheet."""

from dataclasses import replace
from numbers import Integral
from typing import Any

import pandas as pd

from nestdash.data.table import Table
from nestdash.errors import AmbiguousInput, InputError

from .decoding import decode
from .delimited import read_delimited
from .interpret import interpret
from .limits import TooLarge
from .options import Log, Options, listing, quote
from .source import WORKBOOKS, Source, load
from .typed import read_typed
from .workbook import Sheet, read_sheet

_TEXT_FORMATS = {"\t": "TSV", " ": "text"}
_MAX_SHEETS_TRIED = 12
# A cover or contents sheet may hold a few numbers; a sheet of data has more rows than these.
_MIN_DATED_ROWS, _MIN_UNDATED_ROWS = 5, 30


def read_file(source: Source, sheet: str | int | None, options: Options) -> Table:
    """Read a file of any supported format."""
    log = Log()
    data, kind = load(source, log)
    if kind in WORKBOOKS:
        return _described(_read_workbook(data, sheet, options, log), format=kind)
    if kind != "text":
        return _described(interpret(read_typed(data, kind, log), options, log), format=kind)
    text, encoding = decode(data, options.encoding, log)
    grid = read_delimited(text, options.delimiter, log)
    del data, text
    kind = _TEXT_FORMATS.get(grid.delimiter or "", "CSV")
    return _described(interpret(grid, options, log), format=kind, encoding=encoding)


def sheet_names(source: Source) -> tuple[str, ...]:
    """The worksheets of a workbook; none for any other file."""
    data, kind = load(source, Log())
    return read_sheet(data, -1).names if kind in WORKBOOKS else ()


def _described(table: Table, **fields: Any) -> Table:
    return replace(table, reading=table.reading and replace(table.reading, **fields))


def _read_workbook(data: bytes, sheet: str | int | None, options: Options, log: Log) -> Table:
    book = read_sheet(data, -1)
    if sheet is None:
        return _first_with_data(data, book, options, log)
    if sheet in book.names:
        return _read_one(data, book.names.index(str(sheet)), options, log)
    if isinstance(sheet, Integral) and 0 <= int(sheet) < len(book.names):
        return _read_one(data, int(sheet), options, log)
    raise InputError(
        f"The workbook has no sheet {quote(str(sheet))}. Choose one of {listing(map(quote, book.names), shown=12)}."
    )


def _first_with_data(data: bytes, book: Sheet, options: Options, log: Log) -> Table:
    """The first sheet with a table of some length, visible sheets first; failing that, the longest table."""
    positions = sorted(range(len(book.names)), key=lambda i: not book.visible[i])[:_MAX_SHEETS_TRIED]
    short: list[Table] = []
    problems: list[InputError] = []
    for i in positions:
        try:
            table = _read_one(data, i, options, log)
        except (AmbiguousInput, TooLarge):
            raise
        except InputError as error:
            problems.append(error)
            continue
        dated = isinstance(table.frame.index, pd.DatetimeIndex)
        if len(table.frame) >= (_MIN_DATED_ROWS if dated else _MIN_UNDATED_ROWS):
            return table
        short.append(table)
    if short:
        return max(short, key=lambda table: table.frame.size)
    if len(problems) == 1:
        raise problems[0]
    raise InputError(" ".join(["No sheet with a table of numbers was found.", *map(str, problems[:3])]))


def _read_one(data: bytes, position: int, options: Options, earlier: Log) -> Table:
    sheet = read_sheet(data, position)
    name = sheet.names[position]
    if sheet.grid is None:
        raise InputError(f"Sheet {quote(name)} is empty. Choose a sheet with data.")
    log = Log()
    log.extend(earlier)
    if len(sheet.names) > 1:
        log.note(f"Sheet {quote(name)} was read, of {len(sheet.names)} in the workbook.")
    try:
        return _described(interpret(sheet.grid, options, log), sheets=sheet.names, sheet=name)
    except InputError as error:
        error.args = (f"Sheet {quote(name)}: {error}",)
        raise
