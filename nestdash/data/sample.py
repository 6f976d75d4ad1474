"""From a table and the models' terms to the pairs that the models are fitted on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, shift
from nestdash.core.design import Design, Variable
from nestdash.data.frequency import infer_frequency
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError

MAX_PREDICTORS = 50
MIN_ROWS = 20


@dataclass(frozen=True, eq=False)
class Sample:
    """The models' terms, their values on a calendar, and what became of the rows that went."""

    target: Term
    small: tuple[Term, ...]
    extra: tuple[Term, ...]
    design: Design
    calendar: pd.Index
    frequency: str
    notes: tuple[str, ...]

    @property
    def dates(self) -> pd.Index:
        """The dates of rows 1..T."""
        origins, horizon = self.design.origins, self.design.horizon
        return self.calendar[np.concatenate([origins[0] + np.arange(horizon), origins + horizon])]


def describe_row(label: object) -> str:
    """A date, or a row number, as a message would give it."""
    if isinstance(label, pd.Timestamp):
        return label.strftime("%Y-%m-%d" if label == label.normalize() else "%Y-%m-%d %H:%M")
    return f"row {label}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def in_time_order(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The table oldest first. A table without dates is taken as it stands, its rows numbered from 1."""
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    elif frame.index.inferred_type in ("date", "datetime"):
        frame = frame.set_axis(pd.to_datetime(frame.index, utc=True))
    elif not isinstance(frame.index, pd.DatetimeIndex):
        dated = [position for position, dtype in enumerate(frame.dtypes) if dtype.kind == "M"]
        if len(dated) != 1:
            return frame.set_axis(pd.RangeIndex(1, len(frame) + 1)), []
        frame = frame.set_axis(pd.DatetimeIndex(frame.iloc[:, dated[0]]))
    if frame.index.hasnans:
        raise InputError("Some rows have no date, so their place in time is unknown. Date them or drop them.")
    if not frame.index.is_unique:
        repeated = describe_row(frame.index[frame.index.duplicated()][0])
        raise InputError(f"The date {repeated} appears more than once. Keep one row for each date.")
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index.tz is not None:
        frame = frame.tz_localize(None)
    if frame.index.is_monotonic_increasing:
        return frame, []
    return frame.sort_index(kind="stable"), ["The rows were sorted oldest first."]


def as_numbers(values: object, name: str) -> Floats:
    """One series as floats, or an `InputError` that names it."""
    if isinstance(values, pd.DataFrame):
        raise InputError(f"More than one column is called “{name}”. Give each column its own name.")
    try:
        kind = getattr(getattr(values, "dtype", None), "kind", "O")
        if kind in "Mmc":
            raise TypeError(kind)
        if isinstance(values, pd.Series):
            return values.to_numpy(dtype=float, na_value=np.nan)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"“{name}” does not hold numbers. Choose a numeric column, or convert it.") from None


def _on_calendar(index: pd.Index, columns: Floats) -> tuple[pd.Index, Floats, str, list[str]]:
    """Daily data lose the days without a quote; slower data gain an empty row for each missing period."""
    complete = np.asarray(~np.isnan(columns).any(axis=0))
    frequency = infer_frequency(index[complete])
    if frequency.name == "undated" or not complete.any():
        return index, columns, frequency.name, []
    notes = []
    whole = frequency if complete.all() or frequency.periods is None else infer_frequency(index)
    if frequency.periods is not None and whole.name == frequency.name:
        frequency = whole
    elif not complete.all():
        index, columns = index[complete], columns[:, complete]
        dropped = counted(int((~complete).sum()), "date")
        notes.append(f"{dropped} without a quote went before differences and lags were taken.")
    if frequency.name == "irregular":
        notes.append("The dates are unevenly spaced, so each row counts as one period.")
    if frequency.periods is None or not frequency.missing_periods:
        return index, columns, frequency.name, notes
    spread = np.full((len(columns), frequency.periods[-1] + 1), np.nan)
    spread[:, frequency.periods] = columns
    calendar = pd.Series(index, index=frequency.periods).reindex(range(spread.shape[1])).interpolate()
    return pd.DatetimeIndex(calendar), spread, frequency.name, notes


def _check_values(term: Term, values: Floats, dates: pd.Index) -> None:
    """Refuse values that the term's transform cannot take."""
    if (bad := np.isinf(values)).any():
        raise InputError(
            f"“{term.column}” is infinite at {describe_row(dates[bad][0])}. Correct that cell, or empty it."
        )
    if term.transform in ("log", "dlog") and (bad := values <= 0).any():
        raise InputError(
            f"{term} needs positive values, but “{term.column}” is {values[bad][0]:g} at "
            f"{describe_row(dates[bad][0])}. Use its level or its difference, or start the sample later."
        )
    if term.transform == "pct" and (bad := np.append(values[:-1] == 0, False)).any():
        raise InputError(
            f"{term} would divide by zero: “{term.column}” is 0 at {describe_row(dates[bad][0])}. "
            "Use its difference instead."
        )


def _present(term: Term, column: Floats) -> Floats:
    """1 where the term has a value, and NaN elsewhere."""
    mask = np.where(np.isnan(column), np.nan, 1.0)
    return shift(mask, term.lag) * shift(mask, term.reach)


def _parse_models(
    names: dict[str, object], target: str, small: Sequence[str], extra: Sequence[str]
) -> tuple[Term, tuple[Term, ...], tuple[Term, ...]]:
    if not extra:
        raise InputError("The larger model has no extra predictor, so the two are the same. Add one to extra.")
    if len(small) + len(extra) > MAX_PREDICTORS:
        raise InputError(
            f"The models have {len(small) + len(extra)} predictors, and the limit is {MAX_PREDICTORS}. Remove some."
        )
    goal = parse_term(target, names)
    if goal.column is None:
        raise InputError("The target cannot be the trend. Choose a column to forecast.")
    return (goal, tuple(parse_term(each, names) for each in small), tuple(parse_term(each, names) for each in extra))


def build_sample(
    frame: pd.DataFrame, target: str, small: Sequence[str], extra: Sequence[str], horizon: int, intercept: bool
) -> Sample:
    """Transform and align the columns. The sample runs from the first complete row to the last."""
    names: dict[str, object] = {str(name): name for name in frame.columns}
    goal, small_terms, extra_terms = _parse_models(names, target, small, extra)
    terms = [term for term in (goal, *small_terms, *extra_terms) if term.column is not None]
    used = list(dict.fromkeys(str(term.column) for term in terms))
    frame, notes = in_time_order(frame)
    stacked = np.stack([as_numbers(frame[names[name]], name) for name in used])
    calendar, stacked, frequency, calendar_notes = _on_calendar(frame.index, stacked)
    columns: dict[str | None, Floats] = dict(zip(used, stacked, strict=True))

    has_target = ~np.isnan(_present(goal, columns[goal.column]))
    has_predictors = np.ones(len(calendar), dtype=bool)
    for term in terms[1:]:
        has_predictors &= ~np.isnan(_present(term, columns[term.column]))
    complete = np.flatnonzero(has_target & has_predictors)
    if len(complete) < MIN_ROWS:
        sparsest = min(used, key=lambda name: np.count_nonzero(~np.isnan(columns[name])))
        raise InputError(
            f"Too few rows: {len(complete)} have every term (“{sparsest}” has the fewest values), and at least "
            f"{MIN_ROWS} are needed. Use a longer date range, other columns or shorter lags."
        )
    first, last = int(complete[0]), int(complete[-1])
    starts = np.arange(first, last + 1 - horizon)
    origins = starts[has_predictors[starts] & has_target[starts + horizon]]
    if len(origins) < horizon + 2:
        raise InputError(f"Too few rows for a horizon of {horizon}. Use a shorter horizon, or more data.")

    for term in terms:
        span = slice(first - term.reach, last + 1 - term.lag)
        _check_values(term, columns[term.column][span], calendar[span])
    for name in used:  # what no term reaches was not checked, and must not be transformed
        reaches = [term for term in terms if term.column == name]
        columns[name][: first - max(term.reach for term in reaches)] = np.nan
        columns[name][last + 1 - min(term.lag for term in reaches) :] = np.nan
    columns[None] = (np.arange(len(calendar)) - first + 1.0) / (last - first + 1)

    notes += calendar_notes
    if ends := len(calendar) - (last - first + 1):
        notes.append(f"{counted(ends, 'row')} at the ends went to differences, lags or missing values.")
    if lost := len(starts) - len(origins):
        notes.append(
            f"{counted(lost, 'forecast pair')} went because of gaps. Lags and differences follow the calendar, "
            "so none spans a gap."
        )

    def variable(term: Term) -> Variable:
        if term.column is None:  # a lag only moves the trend's level
            return Variable(columns[None] - term.lag / (last - first + 1))
        return Variable(columns[term.column], term.transform, term.lag)

    shared, added = (tuple(variable(term) for term in group) for group in (small_terms, extra_terms))
    design = Design(variable(goal), shared, added, origins, horizon, intercept)
    return Sample(goal, small_terms, extra_terms, design, calendar, frequency, tuple(notes))
