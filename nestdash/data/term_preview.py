"""One term's values, to look at before it joins a model."""

import numpy as np
import pandas as pd

from nestdash.core.variables.expressions import Expression
from nestdash.data.domains import check_values
from nestdash.data.terms import Term
from nestdash.data.time.calendar import on_calendar
from nestdash.data.time.seasons import seasons_of
from nestdash.errors import InputError


def values_of(frame: pd.DataFrame, term: Term) -> tuple["pd.Series[float]", str]:
    """The values of a table that is in time order, and why any is impossible: a sample may yet leave that date out."""
    names = list(term.columns or frame.columns[:1])
    calendar, stacked, frequency, _ = on_calendar(frame, names)
    columns = dict(zip(names, stacked, strict=True))
    inputs = {Expression("column", value=name): column for name, column in columns.items()}
    inputs[Expression("trend")] = np.arange(1, len(calendar) + 1) / len(calendar)
    if term.is_season:
        return pd.Series(seasons_of(calendar, frequency, term.cycle), calendar, float, term.label), ""
    values = pd.Series(term.expression.evaluate(inputs), calendar, name=term.label)
    try:
        check_values(term, columns, np.ones(len(calendar), dtype=bool), calendar)
    except InputError as error:
        return values, str(error)
    return (
        values,
        "" if values.notna().any() else f"{term} has no value on any date. Use shorter lags, or other columns.",
    )
