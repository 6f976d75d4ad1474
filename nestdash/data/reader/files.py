"""Send a file of each format to its reader."""

from dataclasses import replace
from typing import Any

from nestdash.data.table import Table

from .decoding import decode
from .delimited import read_delimited
from .interpret import interpret
from .overrides import Log, Options
from .source import WORKBOOKS, Source, load
from .typed import read_typed
from .workbook import read_sheet, read_workbook

_TEXT_FORMATS = {"\t": "TSV", " ": "text"}


def read_file(source: Source, sheet: str | int | None, options: Options) -> Table:
    """Read a file of any supported format."""
    log = Log()
    data, kind = load(source, log)
    if kind in WORKBOOKS:
        return _described(read_workbook(data, sheet, options, log), format=kind)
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
