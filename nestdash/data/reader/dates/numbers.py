"""Dates written as numbers: 1959, 195901, 19591, 1959.01, 1959.25, Excel serials and Unix times."""

from collections.abc import Iterator

import numpy as np

from ..grid import Grid
from ..patterns import Floats, Integers, Mask, extract, replace, to_floats
from .timestamps import DAY, NAT, Timestamps, assemble, count_distinct, coverage, sortedness

EXCEL = "Excel serial numbers"
_EXCEL_EPOCH = np.datetime64("1899-12-30", "us")


def column_numbers(grid: Grid, rows: Integers, column: int) -> Floats:
    """A column as numbers that could be dates, with either decimal mark; NaN elsewhere."""
    values = np.full(len(rows), np.nan) if grid.stored is None else grid.stored[rows, column]
    text = grid.written(rows, column)
    found, groups = extract(text, r"'?(?P<number>\d+(?:[.,]\d*)?) ?(?:\*+|\(?[pPrReE]\)?)?")
    if len(found):
        values[found] = to_floats(replace(groups["number"], ",", "."))
    return values


def numeric_dates(values: Floats, named: bool, forced: bool = False) -> tuple[Timestamps, str] | None:
    """The dates that these numbers spell and their format, if they are regular enough to be dates.

    A column `named` like a date may have gaps, repeats and any order, and a `forced` one may be irregular
    too. Any other must step through a calendar, which prices and counters do not.
    """
    present = ~np.isnan(values)
    values = np.where(present & (np.abs(values) < 1e14), values, -1.0)
    for stamps, description in _readings(values, present):
        valid = ~np.isnat(stamps)
        if not valid.any() or valid.sum() < 0.9 * present.sum():
            continue
        if forced or (_plausible(stamps[valid], description) if named else _certain(stamps[valid], description)):
            return stamps, description
    return None


def _readings(values: Floats, present: Mask) -> Iterator[tuple[Timestamps, str]]:
    """Each way to read the numbers that suits their size, the most specific first."""
    typical = float(np.median(values[present])) if present.any() else 0.0
    whole = np.floor(values).astype(np.int64)
    fraction = values - whole
    exact = np.where(fraction == 0, whole, 0)
    if 1200 <= typical <= 2200:
        yield from _year_readings(np.where((whole >= 1200) & (whole <= 2200), whole, 0), fraction, present)
    if 16_000 <= typical <= 22_000 and np.isin(exact[present] % 10, (1, 2, 3, 4)).all():
        yield assemble(exact // 10, 3 * (exact % 10) - 2), "yyyyq"
    if 160_000 <= typical <= 220_000:
        month = exact % 100
        if set(month[present]) == {1, 2, 3, 4} and len(set(exact[present] // 100)) > 1:
            yield assemble(exact // 100, 3 * month - 2), "year and quarter (yyyy0q)"
        yield assemble(exact // 100, month), "yyyymm"
    if 16e6 <= typical <= 22e6:
        yield assemble(exact // 10_000, exact // 100 % 100, exact % 100), "yyyymmdd"
    if 3_000 <= typical <= 80_000:
        valid = (values > 60) & (values < 110_000)
        seconds = np.rint(np.where(valid, values, 0) * 86_400).astype(np.int64)
        yield np.where(valid, _EXCEL_EPOCH + seconds.astype("m8[s]"), NAT), EXCEL
    for per_second, unit in ((1, "seconds"), (1000, "milliseconds")):
        if 2e8 <= typical / per_second <= 4e9:
            valid = (exact != 0) & present & (np.abs(exact) < 5e9 * per_second)
            micros = np.where(valid, exact, 0) * (10**6 // per_second)
            yield np.where(valid, micros.astype("M8[us]"), NAT), f"Unix time in {unit}"


def _year_readings(year: Integers, fraction: Floats, present: Mask) -> Iterator[tuple[Timestamps, str]]:
    if not fraction[present].any():
        yield assemble(year), "years"
        return
    hundredths = np.rint(fraction * 100).astype(np.int64)
    if (np.abs(fraction * 100 - hundredths)[present] < 0.02).all():
        seen = set(hundredths[present])
        if seen <= {10, 20, 30, 40} and seen != {10}:
            yield assemble(year, 3 * (hundredths // 10) - 2), "year.quarter"
        elif seen == {1, 2, 3, 4} and len(set(year[present])) > 1:
            yield assemble(year, 3 * hundredths - 2), "year.quarter"
        else:
            yield assemble(year, hundredths), "year.month"
    # A decimal year marks the start of its month or the middle, rounded to as few as two digits.
    for shift in (0.0, 0.5):
        month = fraction * 12 - shift
        if (np.abs(month - np.rint(month))[present] < 0.1).all():
            yield assemble(year, np.rint(month).astype(np.int64) + 1), "decimal years"


def _plausible(stamps: Timestamps, description: str) -> bool:
    if description == EXCEL and _consecutive(stamps):
        return bool(stamps.min() > np.datetime64("1950"))
    return len(stamps) == 1 or sortedness(stamps) > 0.9 or coverage(stamps) > 0.6


def _certain(stamps: Timestamps, description: str) -> bool:
    if len(stamps) < 4 or count_distinct(stamps) < len(stamps):
        return False
    if description in ("yyyymm", "yyyymmdd") and len(stamps) > 12:
        return coverage(stamps) > 0.6
    if sortedness(stamps) < 1 or coverage(stamps) < 0.6:
        return False
    steps = np.abs(np.diff(stamps.astype(np.int64))) / DAY
    if description == "years":
        return bool(np.mean(steps < 367) > 0.9 and np.datetime64("1600") < stamps.min() < np.datetime64("2100"))
    if description == EXCEL or description.startswith("Unix"):
        days = stamps.astype("M8[D]")
        month_edge = (days.astype("M8[M]") != (days + 1).astype("M8[M]")) | (days == days.astype("M8[M]"))
        weekdays = len(days) > 15 and np.is_busday(days).all() and np.mean(steps == 1) > 0.7
        return bool((month_edge.all() and steps.min() >= 28) or weekdays)
    return coverage(stamps) > 0.9


def _consecutive(stamps: Timestamps) -> bool:
    return bool((np.abs(np.diff(stamps.astype(np.int64))) == DAY).all())
