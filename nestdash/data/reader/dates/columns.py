"""Dates spread over columns of years, months or quarters, and days."""

import re

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers, extract, matches, replace, to_integers
from ..grid import EMPTY, Grid
from ..header import Header
from ..words import DAY_WORD, MONTH_WORD, QUARTER_WORD, YEAR_WORD, normalize
from .numbers import column_numbers
from .text import fold, month_numbers
from .timestamps import Timestamps, assemble, count_distinct, coverage, sortedness


def joined_dates(
    grid: Grid, header: Header, column: int, values: Floats, named: bool
) -> tuple[Timestamps, tuple[int, ...], str] | None:
    """Dates from a column of years and another of months or quarters, and perhaps a third of days."""
    rows = header.rows
    present = values[~np.isnan(values)]
    if not len(present) or np.mean((present >= 1600) & (present <= 2200) & (present == np.floor(present))) < 0.95:
        return None
    # A year is often written only beside its first month.
    blank = grid.kinds[rows, column] == EMPTY
    filled = np.where(blank, pd.Series(values).ffill().to_numpy(), values)
    years = np.where((filled >= 1600) & (filled <= 2200), filled, 0).astype(np.int64)
    labels = [normalize(name) for name in header.names]
    trusted = named and YEAR_WORD.fullmatch(labels[column]) is not None
    titled = [j for j, label in enumerate(labels) if _names_part(label)][:3]
    for j in dict.fromkeys([*titled, column + 1, column - 1]):
        if j == column or not 0 <= j < grid.width:
            continue
        months, unit = _months(grid, rows, j, labels[j])
        stamps, columns = assemble(years, months), (column, j)
        if np.isnat(stamps).mean() > 0.25:
            continue
        days = [k for k, label in enumerate(labels) if DAY_WORD.fullmatch(label)]
        if not days and header.unnamed[j] and j + 1 < grid.width and 2 * count_distinct(stamps) < len(rows):
            days = [j + 1]
        used: tuple[int, ...] = columns
        if days and unit == "month":
            day = np.clip(np.nan_to_num(column_numbers(grid, rows, days[0])), 0, 99).astype(np.int64)
            if np.isnat(dated := assemble(years, months, day)).mean() < 0.25:
                stamps, used, unit = dated, (*columns, days[0]), "month and day"
        regular = count_distinct(stamps) > len(set(years)) and sortedness(stamps) > 0.9 and coverage(stamps) > 0.6
        if (trusted and j in titled) or (regular and (trusted or sortedness(stamps) == 1) and len(rows) > 4):
            joint = ", " if "and" in unit else " and "
            return stamps, used, f"separate columns of year{joint}{unit}"
    return None


def _names_part(label: str) -> bool:
    return bool(MONTH_WORD.fullmatch(label) or QUARTER_WORD.fullmatch(label) or label.startswith("period"))


def _months(grid: Grid, rows: Integers, column: int, label: str) -> tuple[Integers, str]:
    """The first month of the period in each cell, or 0, and whether the periods are months or quarters."""
    text = replace(fold(grid.cells(rows, column)), r"\.0*$")
    months = month_numbers(replace(text, r"\.? ?[-/] ?[a-z]{3,}$"))  # Jan-Mar starts in January
    for number, roman in enumerate(("i", "ii", "iii", "iv"), 1):
        text = replace(text, f"^{roman}$", f"q{number}")
    found, groups = extract(text, r"(?P<letter>[mqtsh]?|qtr) ?(?P<number>\d\d?)")
    if not len(found):
        return months, "month"
    numbers = to_integers(groups["number"])
    quarterly = matches(groups["letter"], "q|t|qtr")
    if matches(groups["letter"], "").all() and not MONTH_WORD.fullmatch(label):
        quarterly |= bool(re.fullmatch(QUARTER_WORD, label)) or numbers.max() == 4
    half = matches(groups["letter"], "[sh]")
    months[found] = np.select([quarterly, half], [3 * numbers - 2, 6 * numbers - 5], numbers)
    return months, "quarter" if quarterly.all() else "half" if half.all() else "month"
