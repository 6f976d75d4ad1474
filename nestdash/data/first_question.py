"""The question to propose for a table that has just come, from its values as well as its columns' names."""

from typing import Any

import numpy as np
import pandas as pd

from nestdash.data import roles
from nestdash.data.formulas.coding import coded
from nestdash.data.headings import CODES, HORIZON, Headings
from nestdash.data.reader.keywords import is_date_name
from nestdash.data.terms import Term

_MOST_RIVALS = 30
_QUOTES = {"open", "high", "low", "close", "bid", "ask"}  # which follow one another closely, and forecast nothing


def _persistence(values: "pd.Series[float]") -> float:
    """The first autocorrelation; 0 if it cannot be told."""
    known = values[np.isfinite(values)].to_numpy()
    with np.errstate(all="ignore"):
        return float(np.nan_to_num(np.corrcoef(known[1:], known[:-1])[0, 1])) if len(known) >= 20 else 0.0


def _miss(outcome: "pd.Series[float]", other: "pd.Series[float]") -> float:
    """The mean squared error of `other` as a forecast, over the outcome's variance."""
    with np.errstate(all="ignore"):
        errors = (outcome - other).dropna()
        return float(np.float64((errors**2).mean()) / outcome[errors.index].var())


def kind_of(frame: pd.DataFrame) -> str:
    """One of "series", "errors" and "forecasts". Forecasts stay near their outcome, whatever they are called."""
    columns = Headings.of(frame)
    by_name, (outcome, *others) = roles.guess_kind(columns), roles.guess_columns(columns, "forecasts") or [""]
    if by_name == "errors" or len(others) < 2 or CODES in frame.attrs:
        return by_name
    if HORIZON in frame.attrs or roles.horizon_of(outcome) is not None:  # the reader has found them to be forecasts
        return roles.guess_kind([roles.at_horizon(each, 1) for each in (outcome, *others)])
    others = others[:_MOST_RIVALS]
    misses = np.array([_miss(frame[outcome], frame[other]) for other in others])
    if by_name == "forecasts":
        return "series" if (misses > 25).all() else by_name
    if any(map(roles.names_a_model, others)) and (misses < 2.5).mean() > 0.7:
        return "forecasts"
    # With no name to go by, only a slow series that the others miss by a little, and afresh each period.
    close = (misses < 0.25).all() and _persistence(frame[outcome]) > 0.8
    quotes = any(word in _QUOTES for column in columns for word in column.lower().split())
    fresh = close and all(_persistence(frame[outcome] - frame[other]) < 0.5 for other in others)
    return "forecasts" if fresh and not quotes else "series"


def _grows(values: "pd.Series[float]") -> bool:
    """Whether a positive series ends far from where it began."""
    known = values[np.isfinite(values)]
    if _persistence(known) < 0.97 or known.min() <= 0:
        return False
    return bool(abs(np.corrcoef(np.log(known), np.arange(len(known)))[0, 1]) > 0.8)


def models_for(frame: pd.DataFrame) -> dict[str, Any]:
    """Keywords of `compare`: the first series and the next, each as a change if its code or its values ask for one."""
    columns = Headings.of(frame)
    series = [name for name in columns if not is_date_name(name)] or columns
    first = "INDPRO" if "INDPRO" in frame.attrs.get(CODES, ()) else series[0]  # FRED-MD's usual target
    second = next((name for name in series if name != first), first)

    def term(name: str, is_target: bool) -> str:
        if expression := coded(name, columns):
            return Term.of(expression).text(columns)
        wanders = is_target and _persistence(frame[name]) > 0.97
        return Term(name, "dlog" if _grows(frame[name]) else "diff" if wanders else "level").text(columns)

    lags = {"own_lags": 4} if CODES in frame.attrs and second != first else {}
    return {"target": term(first, True), "small": [], "extra": [term(second, False)], **lags}
