"""The dates of a DataFrame's rows. Those written as text or numbers are left to the file reader."""

from datetime import date

import numpy as np
import pandas as pd

from nestdash.data.caution import Alert
from nestdash.data.reader import read_table
from nestdash.data.reader.keywords import is_date_name
from nestdash.errors import AmbiguousInput, InputError

_MOST_CANDIDATES = 12
_POSITION = "position in the frame"
_REMEDY = "In a DataFrame, convert the dates with pd.to_datetime(..., format=...) and make them the index."


def find_dates(frame: pd.DataFrame) -> tuple[pd.DataFrame | None, list[str]]:
    """The rows, in their own order, on a DatetimeIndex without a time zone; None if they have no dates."""
    index = frame.index
    if isinstance(index, pd.PeriodIndex):
        return frame.to_timestamp(), []
    if index.dtype.kind != "M" and index.inferred_type not in ("date", "datetime"):
        typed = [position for position, dtype in enumerate(frame.dtypes) if dtype.kind == "M"]
        if len(typed) != 1:
            return _read_dates(frame)
        index = pd.Index(frame.iloc[:, typed[0]])
    dates, notes = _without_zone(index)
    return frame.set_axis(dates), notes


def _without_zone(index: pd.Index) -> tuple[pd.DatetimeIndex, list[str]]:
    """Local dates and times, unless clocks change within intraday data, where only UTC keeps the order."""
    if index.dtype.kind == "M":
        index = pd.DatetimeIndex(index)
        local = index.tz_localize(None)
    else:  # Python's own dates, each of which may have its own offset
        local = pd.DatetimeIndex([pd.Timestamp(each).tz_localize(None) for each in index], name=index.name)
    universal = pd.to_datetime(index, utc=True).tz_localize(None)
    if (local - universal).nunique() > 1 and local.normalize().nunique() < 0.9 * len(local):
        return universal, ["The clocks change within the data, so times are given in UTC."]
    return local, []


def _counts_rows(values: pd.Series) -> bool:
    """Whether whole numbers, with no name to vouch for them, are more likely row numbers than years."""
    if values.max() > 9999:
        return False
    with_gaps = values.is_monotonic_increasing and values.max() - values.min() >= len(values)
    return bool(with_gaps or values.min() < 1850 or values.max() > date.today().year + 1)


def _may_be_dates(name: str, values: pd.Series) -> bool:
    """A quick look, which spares most frames the reader."""
    if values.dtype.kind in "bcm" or not values.count():
        return False
    if values.dtype.kind not in "iuf":
        text = values.dropna().astype(str)
        varies = text.ne(text.iloc[0]).any()  # one date on every row is a vintage
        return bool(varies and (is_date_name(name) or any(map(str.isdigit, "".join(text.iloc[:3])))))
    if is_date_name(name):
        return bool(values.max() >= 1200)
    ordered = values.is_monotonic_increasing or values.is_monotonic_decreasing
    return bool(values.min() >= 1200 and (ordered or not name) and not _counts_rows(values))


def _may_be_months(values: pd.Series) -> bool:
    """Whether these could be the months, quarters or days that go with a column of years."""
    if values.dtype.kind in "iuf":
        return bool(values.count() and values.min() >= 1 and values.max() <= 31)
    return values.dtype.kind == "O" and 1 < values.astype(str).nunique() <= 31


def _candidates(frame: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """The levels of the index and the columns that may date the rows, by name.

    A column of floats is always a series: `read_table` gives those, and has already looked at them.
    """
    index = frame.index
    numbered = isinstance(index, pd.RangeIndex) and index.name is None
    levels = [] if numbered else [index.get_level_values(level) for level in range(index.nlevels)]
    labels = [("" if level.name is None else str(level.name), pd.Series(level)) for level in levels]
    labels += [
        (str(frame.columns[position]), frame.iloc[:, position].reset_index(drop=True))
        for position, dtype in enumerate(frame.dtypes)
        if dtype.kind != "f"
    ]
    likely = [_may_be_dates(name, values) for name, values in labels]
    if not any(likely):
        return []
    kept = [position for position, (_, values) in enumerate(labels) if likely[position] or _may_be_months(values)]
    kept.sort(key=lambda position: (not is_date_name(labels[position][0]), not likely[position]))
    return [labels[position] for position in sorted(kept[:_MOST_CANDIDATES])]


def _as_file(candidates: list[tuple[str, pd.Series]]) -> bytes:
    """The candidates as CSV, beside each row's position plus a half, which no reader takes for a date."""
    columns = [
        values.dt.to_timestamp() if isinstance(values.dtype, pd.PeriodDtype) else values for _, values in candidates
    ]
    table = pd.concat([*columns, pd.Series(np.arange(len(columns[0])) + 0.5)], axis=1)
    header = [*(name for name, _ in candidates), _POSITION]
    return table.to_csv(index=False, header=header).encode(errors="replace")


def _backwards(frame: pd.DataFrame) -> list[str]:
    """An alert if an undated frame has numbers that are named like dates, and fall."""
    index = frame.index
    named = [(f"“{name}”", frame.iloc[:, j]) for j, name in enumerate(frame.columns) if is_date_name(str(name))]
    if is_date_name(str(index.name)) or (index.dtype.kind in "iuf" and len(index) and index.min() >= 1200):
        named.append(("The index", pd.Series(index)))
    for name, values in named:
        known = values.dropna()
        if values.dtype.kind in "iuf" and known.is_monotonic_decreasing and not known.is_monotonic_increasing:
            return [Alert(f"{name} counts down, so the rows may be newest first. If so, reverse them: frame[::-1].")]
    return []


def _read_dates(frame: pd.DataFrame) -> tuple[pd.DataFrame | None, list[str]]:
    candidates = _candidates(frame)
    if not candidates:
        return None, _backwards(frame)
    written = any(_may_be_dates(name, values) for name, values in candidates if values.dtype.kind not in "iuf")
    try:
        table = read_table(
            _as_file(candidates), header_row=1, delimiter=",", decimal=".", encoding="utf-8", id_column=""
        )
    except InputError as error:
        if not written:  # such as a year on each of its twelve rows
            return None, _backwards(frame)
        if isinstance(error, AmbiguousInput) and error.option == "duplicates":
            raise InputError("A date appears more than once. Keep one row for each date.") from None
        if isinstance(error, AmbiguousInput) or any(is_date_name(name) or not name for name, _ in candidates):
            raise InputError(f"{error} {_REMEDY}") from None
        return None, [Alert(f"No dates could be read. {error} {_REMEDY}")]
    alerts: list[str] = [Alert(str(warning)) for warning in table.warnings]
    if table.reading is None or table.reading.date_column is None:
        return None, _backwards(frame) or alerts
    positions = table.frame[_POSITION].to_numpy().astype(int)
    order = np.argsort(positions)
    column = table.reading.date_column
    place = f"“{column}”" if column in map(str, frame.columns) else "the index"
    notes = [f"The dates are in {place} ({table.reading.date_format}).", *alerts]
    return frame.iloc[positions[order]].set_axis(table.frame.index[order]), notes
