"""Tables and series from a caller, as numbers in time order."""

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats
from nestdash.data.caution import Alert, carried
from nestdash.data.missing_codes import codes_in, kept_code
from nestdash.data.table import Table
from nestdash.data.time.dating import find_dates
from nestdash.errors import InputError

__all__ = ["Alert", "as_frame", "as_numbers", "complete_rows", "counted", "describe_row", "in_time_order"]

MIN_ERRORS = 5
UNDATED = "The rows have no dates, and were taken to be oldest first."


def describe_row(label: object) -> str:
    """A date, or a row number, as a message would give it."""
    if isinstance(label, pd.Timestamp):
        return label.strftime("%Y-%m-%d" if label == label.normalize() else "%Y-%m-%d %H:%M")
    return f"row {label}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _converted(data: object) -> object:
    """A polars or Arrow object as pandas', and anything else as it is."""
    convert = getattr(type(data), "to_pandas", None)
    return convert(data) if callable(convert) else data


def as_frame(data: object) -> pd.DataFrame:
    """A `Table`, a DataFrame, or a polars or Arrow table, as a DataFrame."""
    frame = data.frame if isinstance(data, Table) else data if isinstance(data, pd.DataFrame) else _converted(data)
    if isinstance(frame, pd.DataFrame):
        return frame
    kind, library = type(data).__name__, type(data).__module__.partition(".")[0]
    if isinstance(frame, pd.Series):
        raise InputError("The data are a single series. Give a DataFrame, with a column for each series.")
    if kind.endswith("Frame"):
        call = ".collect()" if kind == "LazyFrame" else ".to_pandas()"
        raise InputError(f"The data are a {library} {kind}, which cannot be read as it is. Convert it with {call}.")
    remedy = "pd.DataFrame(data)" if isinstance(data, dict | list | np.ndarray) else "read_table(path).frame"
    raise InputError(f"The data are of type {kind}. Give a DataFrame, such as {remedy}.")


def in_time_order(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The table oldest first. A table without dates is taken as it stands, its rows numbered from 1."""
    notes: list[str] = []
    if not isinstance(frame.index, pd.DatetimeIndex) or frame.index.tz is not None:
        numbers = pd.RangeIndex(1, len(frame) + 1, name="row")
        if frame.index.identical(numbers):  # numbered by an earlier call
            return frame, []
        dated, notes = find_dates(frame)
        if dated is None:
            return frame.set_axis(numbers), [UNDATED, *notes]
        frame = dated
    if frame.index.hasnans:
        raise InputError("Some rows have no date, so their place in time is unknown. Date them or drop them.")
    if not frame.index.is_unique:
        repeated = describe_row(frame.index[frame.index.duplicated()][0])
        raise InputError(f"The date {repeated} appears more than once. Keep one row for each date.")
    if frame.index.is_monotonic_increasing:
        return frame, notes
    return frame.sort_index(kind="stable"), [*notes, "The rows were sorted oldest first."]


def _one_series(values: object, name: str) -> object:
    """The only column of a table, and anything but a table as it is."""
    values = values.frame if isinstance(values, Table) else values
    values = values if isinstance(values, pd.Series | pd.DataFrame) else _converted(values)
    if not isinstance(values, pd.DataFrame):
        return values[:, 0] if isinstance(values, np.ndarray) and values.shape[1:] == (1,) else values
    if values.shape[1] == 1:
        return values.iloc[:, 0]
    if values.columns.nunique() == 1:
        raise InputError(f"More than one column is called “{values.columns[0]}”. Give each column its own name.")
    raise InputError(f"“{name}” is a table of {counted(values.shape[1], 'column')}. Give one of its columns.")


def as_numbers(values: object, name: str) -> Floats:
    """One series as floats, with NaN where it is masked, or an `InputError` that names it."""
    values = _one_series(values, name)
    try:
        kind = getattr(getattr(values, "dtype", None), "kind", "O")
        if kind in "Mmc":
            raise TypeError(kind)
        if isinstance(values, pd.Series):
            return values.to_numpy(dtype=float, na_value=np.nan)
        if isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(float), np.nan)
        if isinstance(values, list | tuple):
            values = [np.nan if each is np.ma.masked or each is pd.NA else each for each in values]
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"“{name}” does not hold numbers. Choose a numeric column, or convert it.") from None


def complete_rows(named: dict[str, object]) -> tuple[list[Floats], pd.Index, tuple[str, ...]]:
    """Series of one length as complete rows, oldest first."""
    series = [_one_series(values, name) for name, values in named.items()]
    labels = [str(getattr(values, "name", None) or name) for name, values in zip(named, series, strict=True)]
    arrays = [as_numbers(values, label) for values, label in zip(series, labels, strict=True)]
    if any(array.ndim != 1 or array.shape != arrays[0].shape for array in arrays):
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(named, arrays, strict=True))
        raise InputError(f"The series differ in length or shape: {shapes}. Give one value a date in each.")
    indexes = [values.index for values in series if isinstance(values, pd.Series)]
    if any(not index.equals(indexes[0]) for index in indexes):
        raise InputError(f"{' and '.join(named)} are indexed by different dates. Align them first.")
    # Plain arrays are oldest first by definition, so they are numbered here and get no note.
    index = indexes[0] if indexes else pd.RangeIndex(1, len(arrays[0]) + 1, name="row")
    frame, notes = in_time_order(pd.DataFrame(np.column_stack(arrays), index=index))
    for label, infinite in zip(labels, np.isinf(frame.to_numpy()).T, strict=True):
        if infinite.any():
            where = describe_row(frame.index[infinite.argmax()])
            raise InputError(f"“{label}” is infinite at {where}. Correct that cell, or empty it.")
    notes += dict.fromkeys(note for each in series for note in carried(getattr(each, "attrs", {}), labels))
    complete = frame.dropna()
    if len(complete) < MIN_ERRORS:
        raise InputError(f"Too few rows: {len(complete)} are complete. Give at least {MIN_ERRORS} forecasts.")
    for label, values in zip(labels, complete.to_numpy().T, strict=True):
        notes += (kept_code(code, f"“{label}”", (label,)) for code in codes_in(values))
    if len(complete) < len(frame):
        notes.append(f"{counted(len(frame) - len(complete), 'row')} with a missing value went.")
    return list(complete.to_numpy().T.copy()), complete.index, tuple(notes)
