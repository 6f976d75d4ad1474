"""Find the column, or the columns, that date the rows."""

from collections.abc import Iterator

import numpy as np

from nestdash.errors import InputError

from ..grid import DATE, Grid, is_filled, is_number
from ..header import Header
from ..keywords import YEAR_WORD, is_date_name, is_unambiguous_date_name, normalize
from ..overrides import Log, Options, position, quote
from ..patterns import Floats, Integers, extract, matches, replace, to_integers
from .columns import joined_dates
from .numbers import EXCEL, column_numbers, numeric_dates
from .order import written_dates
from .timestamps import NAT, Dates, count_distinct, coverage
from .written import split_dates

_MAX_CANDIDATES = 12


def find_dates(grid: Grid, header: Header, options: Options, log: Log) -> Dates | None:
    """The best column of dates: the one that tells most rows apart, favouring one that is named as such."""
    if options.date_column == "":
        return None
    forced = options.date_column is not None
    if options.date_column is None:
        columns = _candidates(grid, header)
    else:
        columns = [position(options.date_column, header.names, "the date column")]
    found: list[Dates] = []
    errors: list[tuple[float, InputError]] = []
    for j in columns:
        try:
            found += _readings(grid, header, j, options, forced)
        except InputError as error:
            errors.append((len(grid.cells(header.rows, j).unique()) * _weight(header, j), error))
    scores = [count_distinct(dates.stamps) * _weight(header, dates.columns[0]) for dates in found]
    for score, problem in errors:
        if score > max(scores, default=0):
            raise problem
    if not found and forced:
        example = grid.cell(header.rows[0], columns[0])
        raise InputError(
            f"Column {quote(header.names[columns[0]])}, starting {quote(example)}, cannot be read as dates. "
            "Choose another column, or write the dates as 2024-01-31, 2024-01 or 2024Q1."
        )
    if not found:
        return None
    best = found[int(np.argmax(scores))]
    if not forced and count_distinct(best.stamps) == 1 < len(header.rows) - 2 and best.columns[0] > 0:
        return None  # one date on every row is a download date or a vintage
    log.extend(best.log)
    return _with_times(grid, header, best)


def _with_times(grid: Grid, header: Header, dates: Dates) -> Dates:
    """Add the time of day from the next column, if it holds times and the dates repeat."""
    column = max(dates.columns) + 1
    if column == grid.width or count_distinct(dates.stamps) > 0.9 * len(header.rows):
        return dates
    times = grid.cells(header.rows, column)
    if normalize(header.names[column]) == "time":
        times = replace(times, r"^(\d\d?)(\d\d)(\d\d)$", r"\1:\2:\3")
    if matches(times, r"\d\d?:\d\d.{0,16}").mean() < 0.9:
        return dates
    parts = split_dates(replace(times, r"^(.)", r"2000-01-01 \1"))
    if not np.ptp(parts.clock):
        return dates
    stamps = np.where(parts.form > 0, dates.stamps + parts.clock.astype("m8[us]"), NAT)
    return Dates(stamps, (*dates.columns, column), f"{dates.description}, with a column of times")


def _weight(header: Header, column: int) -> float:
    return 1.5 if is_date_name(header.names[column]) else 1.0


def _candidates(grid: Grid, header: Header) -> list[int]:
    """Columns of written dates, columns named like dates, and outer columns of numbers large enough."""
    kinds = grid.kinds[header.rows]
    written = np.flatnonzero(2 * (kinds == DATE).sum(axis=0) > is_filled(kinds).sum(axis=0))
    named = [j for j, name in enumerate(header.names) if is_date_name(name)]
    numeric = np.flatnonzero(is_number(kinds).any(axis=0)).tolist()
    outer = numeric[:1] if len(written) else [*numeric[:_MAX_CANDIDATES], *numeric[-1:]]
    sample = header.rows[:: 1 + len(header.rows) // 49][:50]
    large = [j for j in outer if not written.size or j < written[0] if (column_numbers(grid, sample, j) >= 1200).any()]
    monthly = [j for j in outer[:1] if matches(grid.written(sample, j), r"\d\d?\.\d{4}").all()]
    return sorted({*written[:_MAX_CANDIDATES].tolist(), *named[:_MAX_CANDIDATES], *large, *monthly} - header.taken)


def _readings(grid: Grid, header: Header, column: int, options: Options, forced: bool) -> Iterator[Dates]:
    rows, name = header.rows, header.names[column]
    kinds = grid.kinds[rows, column]
    log, named = Log(), forced or is_date_name(name)
    written, numbers = np.count_nonzero(kinds == DATE), np.count_nonzero(is_number(kinds))
    if written and 10 * written >= numbers:
        if read := written_dates(grid.cells(rows, column), options.date_order, log):
            stamps = read[0]
            if read[1] == "years":
                years = np.where(np.isnat(stamps), np.nan, stamps.astype("M8[Y]").astype(np.int64) + 1970)
                years = np.where(np.isnan(years), column_numbers(grid, rows, column), years)
                if joined := joined_dates(grid, header, column, years, named, options, log):
                    yield joined
                    return
            if numbers:  # a spreadsheet shows a date as its serial number once the cell loses its format
                serial = numeric_dates(column_numbers(grid, rows, column), named=True, forced=True)
                if serial and serial[1] == EXCEL:
                    stamps = np.where(np.isnat(stamps), serial[0], stamps)
                    log.warn(f"Numbers among the dates of {quote(name)} were read as {EXCEL}.")
            if forced or 2 * np.count_nonzero(~np.isnat(stamps)) > np.count_nonzero(kinds) or is_date_name(name):
                yield Dates(stamps, (column,), read[1], log)
        return
    values = column_numbers(grid, rows, column)
    if joined := joined_dates(grid, header, column, values, named, options, log):
        yield joined
        return
    if 2 * numbers < np.count_nonzero(kinds):
        return
    values = _month_after_point(grid, rows, column, values)
    years_named = bool(YEAR_WORD.fullmatch(normalize(name)) and (values < 2100).any())
    sure = forced or is_unambiguous_date_name(name) or years_named
    if named and not sure:  # a long file repeats its dates; from 1950 on, serial numbers are too large to be a count
        serial_numbers = normalize(name) == "ds" and not (values < 18_264).any()
        sure = serial_numbers or numeric_dates(np.unique(values), False) is not None
    if read := numeric_dates(values, sure) or (numeric_dates(values, True, True) if forced else None):
        stamps, description = read
        guessed = not named and not header.unnamed[column]
        early = description == EXCEL and np.nanmedian(values) < 25_000 and coverage(stamps) < 0.95
        if guessed or early:
            log.warn(
                f"The numbers in {quote(name)} were taken to be dates ({description}). "
                "If they are not, choose another date column or none."
            )
        yield Dates(stamps, (column,), description, log)


def _month_after_point(grid: Grid, rows: Integers, column: int, values: Floats) -> Floats:
    """Respell 1959.1 ... 1959.9, 1959.10 and 01.1959 as yyyymm, where the text shows that they are months."""
    text = grid.written(rows, column)
    for pattern, proof in (
        (r"(?P<year>[12]\d{3})\.(?P<month>[1-9]|1[012])", r"\d{4}\.[5-9]"),
        (r"(?P<month>0?[1-9]|1[012])\.(?P<year>(?:1[89]|20)\d\d)", r".*"),
    ):
        found, groups = extract(text, pattern)
        if len(found) > 0.9 * len(rows) and matches(text, proof).any() and matches(text, r".*\.1[12]|1[12]\..*").any():
            values = np.full(len(rows), np.nan)
            values[found] = to_integers(groups["year"]) * 100 + to_integers(groups["month"])
    return values
