"""Read a table of time series from a file as its publisher wrote it.

A file becomes bytes (`source`), then a grid of classed cells (`delimited`, `workbook`, `typed`), then a table
(`interpret`).
"""

from collections.abc import Iterable, Mapping

from nestdash.data.table import Table
from nestdash.errors import InputError

from . import files
from .overrides import Options
from .source import Source

__all__ = ["list_sheets", "read_table"]


def read_table(
    source: Source,
    sheet: str | int | None = None,
    *,
    name: str | None = None,
    header_row: int | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    origin_column: str | None = None,
    horizon_column: str | None = None,
    id_column: str | Iterable[str] | None = None,
    value_columns: str | Iterable[str] | None = None,
    keep: Mapping[str, object] | str | Iterable[str] | None = None,
    pool: bool | None = None,
    block: int | None = None,
    duplicates: str | None = None,
    reverse: bool = False,
) -> Table:
    """Read delimited text, a workbook, or a Stata or Parquet file. A keyword left as None is detected.

    Args:
        source: A local path, the file's bytes, or a binary file, which is read from its start.
        sheet: A worksheet's name, or its position counted from 0. The default is the first with data,
            leaving out a catalogue of series.
        name: The file's name. It has no effect on the result, since the content tells the format.
        header_row: The row that names the columns, counted from 1; 0 if there is none.
        date_column: The column of dates, or of years beside one of months; "" if there is none.
        date_order: "dmy", "mdy" or "ymd", for dates like 01/02/03.
        decimal: "." or ",".
        delimiter: ",", ";", "\\t", "|", or " " for runs of whitespace.
        encoding: The name of a Python codec, such as "cp1252".
        origin_column, horizon_column: In a long file of forecasts, the column of the dates on which they were made,
            or of how many periods ahead they look; "" if there is none.
        id_column: The column or columns that name the series in a long file; "" if there is none.
        value_columns: The columns of numbers to read. The default is all but the ends of forecast intervals.
        keep: Only these rows, as {"country": ["USA", "FRA"]} or ["country=USA", "country=FRA"].
        pool: Whether to join each origin's horizons end to end, as one series.
        block: Which of several stacked tables to read, counted from 1. The default is the longest.
        duplicates: "first", "last" or "mean", for repeated dates with different values.
        reverse: Whether an undated file is newest first.

    Raises:
        AmbiguousInput: The file can be read in several ways; the error names the keyword and its choices.
        InputError: The file cannot be read, or is past a limit.
    """
    options = Options(**{key: value for key, value in locals().items() if key not in ("source", "sheet", "name")})
    try:
        return files.read_file(source, sheet, options)
    except InputError:
        raise
    except Exception as error:  # whatever the bytes were, the caller has one error to handle
        raise InputError(
            "The file's layout was not understood. Save it as CSV with one header row, the dates in the "
            "first column and a column of numbers for each series."
        ) from error


def list_sheets(source: Source) -> tuple[str, ...]:
    """The names of a workbook's worksheets; empty if the source is not a workbook or cannot be read."""
    try:
        return files.sheet_names(source)
    except InputError:
        return ()
