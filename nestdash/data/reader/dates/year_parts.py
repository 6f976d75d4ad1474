"""Labels for the parts of a year: names, numbers, or unknown words that repeat in order within each year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..keywords import MONTH_WORD, QUARTER_WORD, SUMMARY_WORD, YEAR_WORD, normalize
from ..overrides import Log, Options, quote
from ..patterns import Floats, Integers, Strings, distinct, extract, matches, replace, to_integers, to_numpy
from .names import ROMAN, Periods, named_periods
from .written import fold

# Twelve months or four quarters, with totals for the year and perhaps for the quarters.
_LABEL_COUNTS = (4, 5, 12, 13, 14, 16, 17)
_MIN_VALUES = 16


def is_period_name(name: str) -> bool:
    """Whether a column with this name holds months or quarters."""
    return bool(MONTH_WORD.fullmatch(normalize(name)) or QUARTER_WORD.fullmatch(normalize(name)))


def read_names(cells: Strings, search: bool | None = None) -> Periods:
    """Months or quarters by name or Roman numeral. By default, rare languages are tried if the count of labels fits."""
    written, codes = distinct(cells)
    text = fold(written)
    filled = text.filter(matches(text, ".+"))
    if search is None:
        search = len(filled) in _LABEL_COUNTS
    # F1 to F4 are quarters in some language, but far more often codes.
    if 2 * matches(written, r"[A-Za-z]?\d+").sum() > len(filled) and not matches(text, "m12").any():
        search = False
    roman = np.array([ROMAN.index(word) + 1 if word in ROMAN else 0 for word in replace(text, r"\.$").to_pylist()])
    if np.count_nonzero(roman) > max(1, len(filled) / 2):
        periods = Periods(np.maximum(3 * roman - 2, 0), 4) if roman.max() <= 4 else Periods(roman)
    else:
        periods = named_periods(text, search)
        # Jan-Mar starts in January, and a note or a translation may follow a name.
        heads = named_periods(replace(text, r"([^ -@]\.?)(?: ?[-/(\[].*| [pre]| \d/)$", r"\1"), search)
        if not periods.complete and np.count_nonzero(heads.months) > np.count_nonzero(periods.months):
            periods = heads
    return Periods(periods.months[codes], periods.per_year)


def read_numbered(cells: Strings, name: str = "") -> Periods:
    """Months, quarters or halves written as 1, M01, Q1 or H1, in a column of this name."""
    months = np.zeros(len(cells), dtype=np.int64)
    found, groups = extract(fold(cells), r"(?P<letter>[mqtsh]?|qtr) ?(?P<number>\d\d?)(?:\.0*)?")
    if not len(found):
        return Periods(months)
    numbers = to_integers(groups["number"])
    quarterly = matches(groups["letter"], "q|t|qtr")
    if matches(groups["letter"], "").all() and not MONTH_WORD.fullmatch(normalize(name)):
        quarterly |= is_period_name(name) or numbers.max() == 4
    half = matches(groups["letter"], "[sh]")
    months[found] = np.select([quarterly, half], [3 * numbers - 2, 6 * numbers - 5], numbers)
    return Periods(
        np.where((months > 0) & (months <= 12), months, 0), 4 if quarterly.all() else 2 if half.all() else 12
    )


@dataclass(frozen=True, eq=False)
class Cycle:
    """Twelve or four labels that repeat in order within each year, as months and quarters do."""

    periods: Periods
    first: str
    last: str
    rows: Integers
    """One row for each period, oldest first."""

    def accept(self, name: str, values: Strings, options: Options, log: Log) -> bool:
        """Whether to read the labels as periods and not as ids, given each row's value. Either way, warn."""
        count, unit = self.periods.per_year, self.periods.unit
        start = f"The {count} labels {quote(self.first)} to {quote(self.last)} repeat in order within each year"
        if options.id_column == () or is_period_name(name) or self._continuous(_approximate(values)[self.rows]):
            log.warn(f"{start}, so they were read as {unit}s, with {quote(self.first)} starting in January.")
            return True
        log.warn(f"{start}, and were read as {count} annual series. If they are {unit}s, set the id column to none.")
        return False

    def _continuous(self, values: Floats) -> bool:
        """Whether values are much nearer to the one before, also at the new year, than to the one a year before."""
        count = self.periods.per_year
        steps, yearly = np.abs(np.diff(values)), np.abs(values[count:] - values[:-count])
        new_year = steps[self.periods.months[self.rows[1:]] == 1]
        if np.isfinite(values).sum() < _MIN_VALUES:
            return False
        within, across, annual = (pd.Series(each).median() for each in (steps, new_year, yearly))
        return bool(within < 0.6 * annual and across < 0.6 * annual)


def find_cycle(years: Integers, cells: Strings) -> Cycle | None:
    """The cycle that the labels of these years' rows form, if any; the first and the last year may be partial."""
    written, codes = distinct(cells)
    if len(written) > max(_LABEL_COUNTS):
        return None
    labels = written.to_pylist()
    totals = [
        not label or any(word.fullmatch(normalize(label)) for word in (SUMMARY_WORD, YEAR_WORD)) for label in labels
    ]
    count = totals.count(False)
    rows = np.flatnonzero(~np.array(totals)[codes] & (years > 0))
    if count not in (4, 12) or not len(rows):
        return None
    rows = rows[::-1] if years[rows[0]] > years[rows[-1]] else rows
    rows = rows[~pd.Index(years[rows] * len(labels) + codes[rows]).duplicated()]
    rows = rows[np.argsort(years[rows], kind="stable")]
    full_year = codes[rows[years[rows] == np.bincount(years[rows]).argmax()]]
    place = np.full(len(labels), -1)
    place[full_year] = np.arange(len(full_year))
    steps = np.diff(years[rows] * count + place[codes[rows]])
    if len(full_year) < count or len(rows) == count or steps.min() < 1:
        return None
    months = np.maximum(place[codes] * (12 // count) + 1, 0)
    return Cycle(Periods(months, count), labels[full_year[0]], labels[full_year[-1]], rows)


def _approximate(cells: Strings) -> Floats:
    """The cells as numbers, well enough to compare their sizes before the decimal mark is known."""
    text = replace(replace(cells, r"[.,](\d{3}[.,])|[^-\d.,e]", r"\1"), ",", ".")
    values = np.asarray(pd.to_numeric(to_numpy(text), errors="coerce"), dtype=float)
    return np.where(np.abs(values) < 1e300, values, np.nan)
