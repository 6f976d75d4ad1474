"""Series that no model holds, such as a risk-free rate or a recession's dates, on a sample's calendar."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats
from nestdash.data.dataframes import as_numbers
from nestdash.data.formulas.grammar import TREND, column
from nestdash.data.terms import Term
from nestdash.data.time.calendar import on_calendar
from nestdash.data.time.frequency import infer_frequency
from nestdash.errors import InputError


def column_on(frame: pd.DataFrame, name: object, anchors: Sequence[object], calendar: pd.Index) -> Floats | None:
    """A column on the calendar that the columns `anchors` set, as it would join a model; None if it is slower."""
    values = pd.Series(as_numbers(frame[name], str(name)), frame.index)
    own = values.index[values.notna()]
    if own[(own >= calendar[0]) & (own <= calendar[-1])].equals(calendar):
        return np.asarray(values[calendar], dtype=np.float64)
    frequency = infer_frequency(calendar).name
    if len(own) > 2 and (infer_frequency(own).name != frequency or not own.isin(calendar).any()):
        dates, columns, _, _ = on_calendar(frame, [*anchors, name])
        if infer_frequency(dates).name != frequency:
            return None
        values = pd.Series(columns[-1], dates)
    return np.asarray(values.reindex(calendar), dtype=np.float64)


def term_on(frame: pd.DataFrame, term: Term, anchors: Sequence[object], calendar: pd.Index) -> Floats:
    """A term's value at each date of that calendar, and NaN where it has none."""
    if term.is_season:
        raise InputError(
            "season() is a set of dummies, and one series is needed here. Name a column, or a formula of one."
        )
    labels, known = (
        {str(name): name for name in frame.columns},
        {TREND: np.arange(1, len(calendar) + 1) / len(calendar)},
    )
    for name in term.columns:
        if (values := column_on(frame, labels[name], anchors, calendar)) is None:
            raise InputError(f"“{name}” is observed less often than the target. Give it a value for every period.")
        known[column(name)] = values
    values = term.expression.evaluate(known)
    return np.where(np.isinf(values), np.nan, values)
