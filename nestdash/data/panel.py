"""A panel of transformed series on a sample's calendar, for its principal components. A gap in one drops no row."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import is_numeric_dtype

from nestdash.core.arrays import Floats
from nestdash.core.ols.components import Factors
from nestdash.core.variables.expressions import Expression
from nestdash.data.dataframes import counted
from nestdash.data.formulas.coding import coded
from nestdash.data.formulas.grammar import TREND, column
from nestdash.data.headings import CODES, Headings
from nestdash.data.side_series import column_on
from nestdash.data.table import Alert
from nestdash.data.terms import Term
from nestdash.errors import InputError


def _every_column(frame: pd.DataFrame) -> tuple[list[Expression], list[str]]:
    codes, headings = frame.attrs.get(CODES) or {}, Headings.of(frame)
    names = [str(name) for name, kind in frame.dtypes.items() if is_numeric_dtype(kind)]
    series = [coded(name, headings) or column(name) for name in names if name in codes or not codes]
    if not codes:
        return series, [
            "The table has no transformation codes, so the components are of its columns as they stand. If some trend, "
            "give their changes as the extra predictors, and the components will be of those."
        ]
    uncoded = len(names) - len(series)
    return series, [f"{counted(uncoded, 'column')} without a code stayed out of the panel."] * bool(uncoded)


def _values(series: Expression, columns: dict[Expression, Floats]) -> Floats:
    """A value without a logarithm is missing, though the ratio of two such has one."""
    if series in columns:
        return columns[series]
    inner = [_values(each, columns) for each in series.args]
    values = series.apply(*(np.where(each > 0, each, np.nan) if series.op == "dlog" else each for each in inner))
    return np.where(np.isinf(values), np.nan, values)


def factors_of(
    frame: pd.DataFrame,
    terms: Sequence[Term],
    anchors: Sequence[object],
    calendar: pd.Index,
    excluded: NDArray[np.bool_],
    count: int,
    outliers: bool,
) -> tuple[Factors, list[str]]:
    """Of these terms or, with none, of every column by its code. The columns `anchors` set the calendar."""
    if any(term.is_season for term in terms):
        raise InputError("The seasons are dummies, and have no principal component. Move season() to the small model.")
    series, notes = ([term.expression for term in terms], []) if terms else _every_column(frame)
    labels = {str(name): name for name in frame.columns}
    columns, slower = {TREND: np.arange(len(calendar), dtype=float)}, []
    for name in dict.fromkeys(name for each in series for name in each.columns):
        values = column_on(frame, labels[name], anchors, calendar)
        slower += [name] * (values is None)
        missing = np.full(len(calendar), np.nan)
        columns[column(name)] = missing if values is None else np.where(excluded | np.isinf(values), missing, values)
    series = [each for each in series if set(each.columns).isdisjoint(slower)]
    if slower:
        note = f"{counted(len(slower), 'column')} observed less often than the target stayed out of the panel"
        notes.append((Alert if terms else str)(f"{note}, such as “{slower[0]}”."))
    if len(series) < count:
        raise InputError(
            f"components is {count}, and the panel has only {len(series)} series. Ask for fewer components. They are "
            "those of the extra predictors or, if there are none, of every column."
        )
    return Factors(np.array([_values(each, columns) for each in series]), ~excluded, count, outliers), notes
