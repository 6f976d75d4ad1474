"""A table of series, and the record of how it was read."""

from dataclasses import dataclass, field

import pandas as pd

from nestdash.data.caution import Alert, attached
from nestdash.data.headings import CODES, DOUBTS
from nestdash.data.long_layout import LongLayout

__all__ = ["Alert", "Reading", "Table"]


@dataclass(frozen=True)
class Reading:
    """How a file was read. Each guess has a `read_table` keyword that overrides it."""

    format: str
    sheets: tuple[str, ...]
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    header_row: int
    """The row of the file, counted from 1; 0 if there is no header row, as in Stata and Parquet files."""
    columns: tuple[str, ...]
    """Every column found, including those of dates and text."""
    date_column: str | None
    date_format: str | None
    """In plain words, such as "day first"."""
    row_order: str
    """The order in the file: "oldest first", "newest first", "unsorted" or "undated"."""
    frequency: str
    decimal: str
    id_column: str | None
    blocks: tuple[str, ...]
    """A description of each table stacked in the file."""
    block: int
    """The one that was taken, counted from 1."""
    layout: LongLayout = field(default_factory=LongLayout)
    """Which columns were taken for what. Its `keywords()` read the file the same way again."""
    labels: dict[str, tuple[str, ...]] = field(default_factory=dict, repr=False, compare=False)
    """For each column of ids or horizons, the values that `keep` can choose among."""


@dataclass(frozen=True, eq=False)
class Table:
    """Series as float64 columns, oldest first, on a DatetimeIndex if dated and a RangeIndex if not.

    `notes` says in plain sentences everything that was done to the source, and `warnings` repeats those that
    a user must not miss. Those also ride in `frame.attrs`, and so reach every result that they concern. `reading` is
    None unless the source was a file.
    """

    frame: pd.DataFrame
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    reading: Reading | None = None

    @property
    def codes(self) -> dict[str, int]:
        """Each column's transformation code, from 1 to 7, if the file gives them as FRED-MD does."""
        return dict(self.frame.attrs.get(CODES, {}))

    def __post_init__(self) -> None:
        if self.warnings:
            self.frame.attrs[DOUBTS] = attached(self.warnings, [str(name) for name in self.frame.columns])
