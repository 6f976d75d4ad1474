"""From the fields of written dates to dates: day or month first, the century and the time zone."""

import numpy as np

from nestdash.errors import AmbiguousInput, InputError

from ..overrides import DATE_ORDERS, Log, quote
from ..patterns import Strings, distinct
from .timestamps import DAY, NAT, Timestamps, add_century, assemble, count_distinct, coverage, sortedness
from .written import Form, Parts, split_dates

_DESCRIPTIONS = {
    Form.YEAR_FIRST: "year first",
    Form.NAMED_DAY: "day with a month name",
    Form.WEEK: "year and week",
    Form.MONTH: "year and month",
    Form.QUARTER: "year and quarter",
    Form.HALF: "year and half",
    Form.YEAR: "years",
}
# One order must be this much more regular than the next to be taken without asking.
_MARGIN = 1.3


def written_dates(text: Strings, order: str | None, log: Log) -> tuple[Timestamps, str] | None:
    """The dates in a column of text and their format, or None if it holds none."""
    words, codes = distinct(text)
    parts = split_dates(words).take(codes)
    _settle_mixed_forms(parts)
    found = parts.form != Form.NONE
    if not found.any():
        return None
    form = Form(int(np.bincount(parts.form[found]).argmax()))
    either = parts.form == Form.EITHER
    if either.any():
        example = text[int(np.argmax(either))].as_py()
        order = _check_order(parts, order, example) if order else _find_order(parts, example, log)
    stamps = _stamps(parts, order or "dmy")
    short = found & (parts.year < 100)
    valid = stamps[~np.isnat(stamps)]
    if short.any() and len(valid):
        if form == Form.MONTH and _lacks_years(parts):
            return None
        years = valid.astype("M8[Y]")
        log.note(f"Two-digit years were read as {years.min()} to {years.max()}.")
    description = DATE_ORDERS[order or "dmy"] if form == Form.EITHER else _DESCRIPTIONS[form]
    return _add_clock(stamps, parts, log), description


def _settle_mixed_forms(parts: Parts) -> None:
    """Read 2001-02 as a fiscal year among others like 1999-00, and drop a lone year among days."""
    months, years = parts.form == Form.MONTH, parts.form == Form.YEAR
    if not years.any():
        return
    if months.any() and (parts.month[months] == parts.year[months] % 100 + 1).all():
        parts.form[months], parts.month[months] = Form.YEAR, 1
    elif 2 * years.sum() < np.count_nonzero(parts.form):
        parts.form[years] = Form.NONE


def _lacks_years(parts: Parts) -> bool:
    """Whether cells like 14-Jan are days of a month and not months of a year."""
    same_month = np.diff(parts.month) == 0
    return bool(0.5 < same_month.mean() < 1 and np.diff(parts.year)[same_month].all()) if len(same_month) else False


def _stamps(parts: Parts, order: str) -> Timestamps:
    either = parts.form == Form.EITHER
    year, month, day = parts.year.copy(), parts.month, parts.day
    if order == "mdy":
        month, day = np.where(either, day, month), np.where(either, month, day)
    elif order == "ymd":
        year, day = np.where(either, day, year), np.where(either, year, day)
    found = parts.form != Form.NONE
    year[found] = add_century(year[found])
    return np.where(found, assemble(year, month, day), NAT)


def _check_order(parts: Parts, order: str, example: str) -> str:
    impossible = np.isnat(_stamps(parts, order))[parts.form == Form.EITHER]
    if impossible.mean() > 0.1:
        raise InputError(
            f"Read {DATE_ORDERS[order]}, {impossible.sum():,} dates like {quote(example)} do not exist. "
            "Choose another date order."
        )
    return order


def _find_order(parts: Parts, example: str, log: Log) -> str:
    """The order in which most dates exist and, among equals, in which they are clearly the most regular."""
    readings = {order: _stamps(parts, order) for order in DATE_ORDERS}
    valid = {order: np.count_nonzero(~np.isnat(stamps)) for order, stamps in readings.items()}
    most = max(valid.values())
    if most < 0.9 * np.count_nonzero(parts.form) - 1:
        raise InputError(
            f"Dates like {quote(example)} fit neither day first nor month first throughout; a spreadsheet "
            "may have converted some of them. Download the file again, or write the dates as 2024-01-31."
        )
    # One mistyped date in fifty must not decide the order.
    scores = {
        order: coverage(stamps) * sortedness(stamps) * (0.5 if order == "ymd" and "-" not in example else 1)
        for order, stamps in readings.items()
        if valid[order] >= most - most // 50
    }
    best = max(scores, key=lambda order: (scores[order], valid[order]))
    tied = [order for order in scores if scores[order] * _MARGIN >= scores[best]]
    tied = [order for order in tied if valid[order] == max(valid[other] for other in tied)]
    if len(in_order := [order for order in tied if sortedness(readings[order]) == 1]) == 1:
        tied = in_order
    if not all(np.array_equal(readings[order], readings[tied[0]], equal_nan=True) for order in tied):
        raise AmbiguousInput(
            f"Dates like {quote(example)} can be read {' or '.join(DATE_ORDERS[order] for order in tied)}, "
            "and the column is as regular either way. Choose the date order.",
            option="date_order",
            choices=tied,
        )
    best = tied[0]
    if len(scores) > len(tied):
        log.note(
            f"Dates like {quote(example)} were read {DATE_ORDERS[best]}, which makes them most regular.",
            warn=scores[best] < 0.5,
        )
    return best


def _add_clock(stamps: Timestamps, parts: Parts, log: Log) -> Timestamps:
    """Keep local times, unless clocks change within a day's data, where only UTC keeps the order."""
    local = stamps + parts.clock.astype("m8[us]")
    offsets = parts.offset[~np.isnat(stamps)]
    if not offsets.any():
        return local
    if np.ptp(offsets) and count_distinct(local) > count_distinct(stamps) and np.ptp(offsets) < DAY:
        log.note("Times with different time-zone offsets were converted to UTC.")
        return local - parts.offset.astype("m8[us]")
    log.note("Time-zone offsets were dropped, and the local dates and times kept.")
    return local
