"""Arrays of dates, in which NaT marks a cell that is not one."""

from dataclasses import dataclass, field
from datetime import date
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..overrides import Log
from ..patterns import Integers

Timestamps: TypeAlias = NDArray[np.datetime64]
NAT = np.datetime64("NaT", "us")
DAY = 86_400 * 10**6
_YEARS_AHEAD = 10


@dataclass(eq=False)
class Dates:
    """A date for each row, the columns they came from and their format in plain words."""

    stamps: Timestamps
    columns: tuple[int, ...]
    description: str
    log: Log = field(default_factory=Log)
    has_totals: bool = False
    """Whether rows without a date are likely to be totals, so that there may be many."""


def assemble(year: Integers, month: Integers | int = 1, day: Integers | int = 1) -> Timestamps:
    """Dates from their fields; NaT where there is no such day."""
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    days = months.astype("M8[D]") + (np.asarray(day) - 1).astype("m8[D]")
    real = (year >= 1000) & (year < 3000) & (month >= 1) & (month <= 12) & (days.astype("M8[M]") == months)
    return np.where(real, days.astype("M8[us]"), NAT)


def add_century(years: Integers) -> Integers:
    """Complete two-digit years so that they form one span, which ends at most ten years from now."""
    short = years < 100
    if not short.any():
        return years
    digits = years % 100
    steps = (np.diff(digits) + 50) % 100 - 50
    if (steps >= 0).all() or (steps <= 0).all():
        span = digits[0] + np.concatenate([[0], np.cumsum(steps)])
    else:
        seen = np.unique(digits)
        start = seen[np.argmax((seen - np.roll(seen, 1)) % 100)]
        span = start + (digits - start) % 100
    if short.all():
        return span + (date.today().year + _YEARS_AHEAD - span.max()) // 100 * 100
    return np.where(short, span + (years - span)[~short][0], years)


def coverage(stamps: Timestamps) -> float:
    """The share of their span that the distinct dates fill at their usual spacing: 1 if there are no gaps."""
    steps = np.diff(np.sort(stamps[~np.isnat(stamps)].astype(np.int64)))
    steps = steps[steps > 0]
    return min(1.0, float(np.quantile(steps, 0.5, method="lower") / steps.mean())) if len(steps) else 0.0


def sortedness(stamps: Timestamps) -> float:
    """The share of steps from row to row that go the more common way: 1 if the dates are sorted."""
    steps = np.diff(stamps[~np.isnat(stamps)].astype(np.int64))
    forward, back = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    return max(forward, back) / (forward + back) if forward + back else 1.0


def count_distinct(stamps: Timestamps) -> int:
    """How many different dates there are."""
    ordered = np.sort(stamps[~np.isnat(stamps)].astype(np.int64))
    return int(np.count_nonzero(np.diff(ordered))) + bool(len(ordered))


def format_date(stamp: np.datetime64) -> str:
    """A date as it appears in a message."""
    return str(stamp.astype("M8[s]")).replace("T00:00:00", "").replace("T", " ")
