"""Gains that come from how the data were made: by smoothing with later values, or by averaging over each period."""

import math
from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.beyond.filters import detrended_whole, like_averaged_walk, standard, two_sided_fit
from nestdash.core.variables.design import Variable
from nestdash.data.caution import Caution, Undoes
from nestdash.data.dataframes import as_numbers
from nestdash.data.sample import Sample
from nestdash.data.terms import Term
from nestdash.fitting.forecasting import Forecasts

EXACT = 0.45  # of a true predictor, the target's future leaves about half unexplained, or more
_ROWS = 1500  # the latest, which are enough to tell
_LEADS = range(1, 13)
_DETRENDED = "has no mean and no trend at all, like a Hodrick–Prescott gap or other residual made with later values"
_ALIKE = 0.7  # a gap's changes go this closely with its series', and an average's level with that of its own


def _correlation(left: Floats, right: Floats) -> float:
    both = np.isfinite(left) & np.isfinite(right)
    return float(np.mean(standard(left[both]) * standard(right[both]))) if both.any() else 0.0


def _and_log(values: Floats) -> list[Floats]:
    """Both, where their ranges are wide enough for them to differ."""
    return [values, np.log(values)] if np.fmax.reduce(values) / 1.5 > np.fmin.reduce(values) > 0 else [values]


def _closest(sample: Sample, term: Term, values: Floats) -> dict[str, Floats]:
    """The other columns of the table that move most like this predictor, in levels and in changes, if any does."""
    taken = {*term.columns, *sample.target.columns}
    table = {name: column[-_ROWS:] for name, column in sample.neighbours.items() if name not in taken}
    rows, found = np.flatnonzero(np.isfinite(values))[-_ROWS // 6 :], {}
    columns = np.array(list(table.values())).reshape(len(table), len(values))[:, rows]
    for order in (0, 1) * bool(table):
        others = np.diff(columns, order)
        present = np.isfinite(others)
        others = np.where(present, others, 0)
        others -= present * (others.sum(axis=1) / present.sum(axis=1).clip(1))[:, None]
        moves = standard(np.diff(values[rows], order))
        likeness = np.nan_to_num(np.abs(others @ moves) / np.linalg.norm(others, axis=1) / np.linalg.norm(moves))
        if likeness.max() > _ALIKE:
            name = list(table)[likeness.argmax()]
            found[name] = table[name]
    return found


def _is_filter(values: Floats, column: Floats) -> bool:
    """It takes both the column's past and its future to give the values, and it is not the column that was made."""
    fit = two_sided_fit(values, column)
    return fit.both < EXACT**2 * min(fit.past, fit.future) and fit.both < two_sided_fit(column, values).both


def _traces(sample: Sample, term: Term, variable: Variable) -> tuple[float, float, str]:
    """What the target's future leaves of a predictor, what one later value does, and any other sign of smoothing."""
    values, target = variable.values[-_ROWS:], sample.design.target.values[-_ROWS:]
    sources = [target]
    for each in _and_log(sample.columns[sample.target.columns[0]][-_ROWS:]):
        if max(_correlation(each, target), _correlation(np.diff(each), target[1:])) < 0.999:
            sources.append(each)
    left = min(fit.both / fit.past for fit in (two_sided_fit(values, each) for each in sources))
    by_one = min(1 - _correlation(values[:-lead], target[lead:]) ** 2 for lead in _LEADS) if left < EXACT else 1
    table = {} if sample.source is None else {str(name): name for name in sample.source.columns.tolist()}
    for name in term.columns:
        if sample.source is not None and detrended_whole(as_numbers(sample.source[table[name]], name)):
            return left, by_one, _DETRENDED
    for name, column in _closest(sample, term, values).items():
        if any(_is_filter(values, each) for each in _and_log(column)):
            return left, by_one, _made_from(f"“{name}”")
    return left, by_one, ""


def _made_from(source: str) -> str:
    return f"looks made from later values of {source}, as a centred average or a Hodrick–Prescott gap is"


_TRACES: WeakKeyDictionary[Variable, tuple[float, float, str]] = WeakKeyDictionary()  # which no π₀ changes


def smoothed(sample: Sample, r2: float) -> Iterator[Caution]:
    """A true predictor also goes with the target's future, but no more closely than it forecasts it."""
    for term, variable in zip(sample.extra, sample.design.extra, strict=True):
        if set(term.columns) <= set(sample.target.columns):  # a formula reads no later value
            continue
        if variable not in _TRACES:
            with np.errstate(all="ignore"):
                _TRACES[variable] = _traces(sample, term, variable)
        left, by_one, sign = _TRACES[variable]
        if sign := _made_from("the target") if left < EXACT * min(by_one, 1 - r2) else sign:
            message = (
                f"“{term.label}” {sign}. The forecasts would then be looking ahead. Make it from past values alone, "
                "as with x - mean(x, 12) or x - ewm(x, 12)."
            )
            yield Caution("smoothed", message, None, "any", term.columns, math.inf)


def averaged(forecasts: Forecasts, sample: Sample) -> Iterator[Caution]:
    """It undoes a gain that comes from the latest change, unless the target may not be a change at all."""
    design = sample.design
    values = design.target.values
    is_level = _correlation(values[1:], values[:-1]) > 0.9
    changes = np.diff(values, prepend=np.nan) if is_level else values
    if (design.horizon > 1 and not (design.cumulative or is_level)) or not (first := like_averaged_walk(changes)):
        return
    latest = design.paired(changes)[-forecasts.n :]
    of_changes = is_level or sample.target.is_change
    tie = abs(_correlation(forecasts.small_errors - forecasts.large_errors, latest))
    from_latest = tie > (0.5 if of_changes else 0.85)  # a true predictor that shares the target's shocks reaches 0.7
    if from_latest or sample.target.is_change:
        message = (
            f"The target looks made from period averages: {'its changes have' if is_level else 'it has'} a first "
            f"autocorrelation of {first:.2f}, and none after it. Averaging a random walk gives its changes 0.25 "
            "(Working, 1960), and makes it look forecastable. If these are averages, use end-of-period values."
        )
        undoes: Undoes = "any" if from_latest and of_changes else ""
        yield Caution("averaged", message, None, undoes, sample.target.columns, math.inf)
