"""From a table and the models' terms to the pairs that the models are fitted on."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nestdash.core.arrays import Floats
from nestdash.core.variables.design import Design, Variable
from nestdash.core.variables.expressions import Expression
from nestdash.data.dataframes import as_numbers, counted, describe_row, in_time_order
from nestdash.data.domains import check_values
from nestdash.data.formulas.r_style import how_it_was_read
from nestdash.data.headings import Headings
from nestdash.data.panel import factors_of
from nestdash.data.terms import Term, parse_term
from nestdash.data.time.calendar import on_calendar
from nestdash.data.time.delays import weighed
from nestdash.data.time.periods import cut, within
from nestdash.data.time.seasons import dummies, seasons_of
from nestdash.errors import InputError

__all__ = ["Sample", "as_numbers", "build_sample", "counted", "describe_row", "dropped", "in_time_order"]

MAX_PREDICTORS = 50
MIN_ROWS = 20
WIDE = 200  # columns

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Sample:
    """The models' terms, their values on a calendar, and what became of the rows that were dropped.

    `small` includes the target's `own_lags` latest values. The design's factors are those of the `panel`'s terms or,
    if it has none, of every column. `source` is the whole table, in time order, and `recipe` holds the other
    arguments that built this from it. `season()` stands among the terms once for each of its dummies.
    """

    target: Term
    small: tuple[Term, ...]
    extra: tuple[Term, ...]
    design: Design
    calendar: pd.Index
    frequency: str
    notes: tuple[str, ...]
    own_lags: int = 0
    panel: tuple[Term, ...] = ()
    source: pd.DataFrame | None = None
    recipe: Mapping[str, Any] = field(default_factory=dict)

    @property
    def columns(self) -> dict[str, Floats]:
        """Each column that the terms read, on the calendar; NaN where none reads it."""
        pairs = zip((self.target, *self.small, *self.extra), (self.design.target, *self.design.predictors), strict=True)
        return {
            name: variable.inputs.get(Expression("column", value=name), variable.column)
            for term, variable in pairs
            for name in term.columns
        }

    @property
    def neighbours(self) -> dict[str, Floats]:
        """The table's numeric columns on the calendar; in a very wide table, only those that the terms read."""
        if (table := self.source) is None or table.shape[1] > WIDE:
            return self.columns
        table = table if all(each.kind == "f" for each in set(table.dtypes)) else table.select_dtypes("number")
        rows, values = table.index.get_indexer(self.calendar), table.to_numpy(float, na_value=np.nan).T
        return dict(zip(map(str, table.columns.tolist()), np.where(rows >= 0, values[:, rows], np.nan), strict=True))

    @property
    def dates(self) -> pd.Index:
        """The dates of rows 1..T."""
        origins, horizon = self.design.origins, self.design.horizon
        return self.calendar[np.concatenate([origins[0] + np.arange(horizon), origins + horizon])]

    @property
    def forecast_dates(self) -> pd.Index:
        """The date that each pair forecasts. With the first forecast made at row k₀, the errors start at the k₀-th."""
        return self.calendar[self.design.origins + self.design.horizon]


def dropped(number: int, noun: str) -> str:
    return f"{counted(number, noun)} {'was' if number == 1 else 'were'} dropped"


def _clear_of(marked: Mask, lags: Sequence[int]) -> Mask:
    """The dates that have all these (sorted) lags inside the calendar, and none of them on a marked date."""
    clear = np.arange(len(marked)) >= lags[-1]
    if clear.any() and marked.any():
        totals, dates = np.append(0, np.cumsum(marked)), np.flatnonzero(clear)
        for run in np.split(np.asarray(lags), np.flatnonzero(np.diff(lags) > 1) + 1):
            clear[dates] &= totals[dates - run[0] + 1] == totals[dates - run[-1]]
    return clear


def _present(term: Term, columns: Mapping[str, Floats], excluded: Mask) -> Mask:
    """Where the term has a value. A change over several periods has none if an excluded date lies inside it."""
    present = np.arange(len(excluded)) >= (term.reach if term.formula else 0)
    for name, lags in term.expression.reads().items():
        present &= _clear_of(np.isnan(columns[name]), lags)
    if excluded.any():
        for lags in term.expression.reads(spanning=True).values():
            present &= _clear_of(excluded, lags)
    return present


def _parse_models(
    names: Headings, target: str, small: Sequence[str], extra: Sequence[str], own_lags: int
) -> tuple[Term, tuple[Term, ...], tuple[Term, ...]]:
    if (count := len(small) + len(extra) + own_lags) > MAX_PREDICTORS:
        raise InputError(f"The models have {count} predictors, and the limit is {MAX_PREDICTORS}. Remove some.")
    goal = parse_term(target, names)
    if goal.column is None:
        raise InputError("The target cannot be the trend or the seasons. Choose a column to forecast.")
    own = [goal.lagged(lag) for lag in range(own_lags)]
    shared, added = ([parse_term(each, names) for each in group] for group in (small, extra))
    covered = {term.expression for term in own}
    return goal, (*own, *(term for term in shared if term.expression not in covered)), tuple(added)


def _variables(terms: Sequence[Term], columns: dict[str, Floats], first: int, last: int) -> list[Variable]:
    """The terms' values, for a sample that runs from `first` to `last` on the calendar."""
    reads = [term.expression.reads() for term in terms]
    smoothed = {name for term in terms if term.expression.half_lives for name in term.columns}
    for name, column in columns.items():  # what no term reaches was not checked, and must not be transformed
        lags = [each[name] for each in reads if name in each]
        column[: 0 if name in smoothed else max(first - max(each[-1] for each in lags), 0)] = np.nan
        column[last + 1 - min(each[0] for each in lags) :] = np.nan
    rows = last - first + 1
    trend = (np.arange(len(columns[str(terms[0].column)])) - first + 1.0) / rows
    inputs = {Expression("column", value=name): column for name, column in columns.items()}
    inputs[Expression("trend")] = trend
    formulas = {formula: formula.evaluate(inputs) for formula in {term.formula for term in terms} if formula}
    formulas = {formula: np.where(np.isinf(values), np.nan, values) for formula, values in formulas.items()}

    def variable(term: Term) -> Variable:
        if term.formula is not None:
            return Variable(formulas[term.formula], "level", term.lag, term.formula, inputs)
        if term.column is None:  # a lag only moves the trend's level
            return Variable(trend - term.lag / rows)
        return Variable(columns[term.column], term.transform, term.lag)

    return [variable(term) for term in terms]


def _check_additions(extra: int, intercept: bool | str, sign: int | None, components: int, outliers: bool) -> None:
    if not extra and not components and intercept != "large":
        raise InputError("The larger model has no extra predictor, so the two are the same. Add one to extra.")
    if outliers and not components:
        raise InputError("outliers cleans a panel for its principal components. Set components, or leave it out.")
    if sign is not None and components:
        raise InputError("A principal component's sign is arbitrary, so its slope can have none. Leave sign out.")
    if sign is not None and extra != 1:
        raise InputError(
            f"sign restricts the slope of one extra predictor, and there are {extra}. Keep one and move the others to "
            "the small model, or leave sign out."
        )


def build_sample(
    frame: pd.DataFrame,
    target: str,
    small: Sequence[str],
    extra: Sequence[str],
    horizon: int,
    intercept: bool | str,
    *,
    own_lags: int = 0,
    start: date | None = None,
    end: date | None = None,
    exclude: Sequence[tuple[date, date]] = (),
    cumulative: bool = False,
    sign: int | None = None,
    floor: float | None = None,
    components: int = 0,
    outliers: bool = False,
    without: Sequence[Hashable] = (),
) -> Sample:
    """Transform and align the columns. The sample runs from the first complete row to the last.

    `without` excludes rows by their labels, which need not be dates.
    """
    recipe = {name: value for name, value in locals().items() if name != "frame"}
    _check_additions(len(extra), intercept, sign, components, outliers)
    names: dict[str, object] = {str(name): name for name in frame.columns}
    headings = Headings.of(frame)
    goal, small_terms, extra_terms = _parse_models(headings, target, small, () if components else extra, own_lags)
    panel = tuple(parse_term(each, headings) for each in extra) if components else ()
    terms = [goal, *small_terms, *extra_terms]
    used = list(dict.fromkeys(name for term in terms for name in term.columns))
    frame, notes = in_time_order(frame)
    rows, anchors = cut(frame, start, end), [names[name] for name in used]
    calendar, stacked, frequency, calendar_notes = on_calendar(rows, anchors)
    excluded, exclusion_notes = within(calendar, exclude)
    excluded |= calendar.isin(without)
    stacked[:, excluded] = np.nan
    columns: dict[str, Floats] = dict(zip(used, stacked, strict=True))

    has_target = _present(goal, columns, excluded)
    has_predictors = ~excluded if components else np.ones(len(calendar), dtype=bool)
    for term in terms[1:]:
        has_predictors &= _present(term, columns, excluded)
    complete = np.flatnonzero(has_target & has_predictors)
    if len(complete) < MIN_ROWS:
        sparsest = min(used, key=lambda name: np.count_nonzero(~np.isnan(columns[name])))
        raise InputError(
            f"Too few rows: {len(complete)} have every term (“{sparsest}” has the fewest values), and at least "
            f"{MIN_ROWS} are needed. Use a longer date range, other columns or shorter lags."
        )
    first, last = int(complete[0]), int(complete[-1])
    has_outcome = _clear_of(~has_target, range(horizon)) if cumulative else has_target
    starts = np.arange(first, last + 1 - horizon)
    origins = starts[has_predictors[starts] & has_outcome[starts + horizon]]
    if len(origins) < horizon + 2:
        raise InputError(f"Too few rows for a horizon of {horizon}. Use a shorter horizon, or more data.")

    inside = np.zeros(len(calendar), dtype=bool)
    inside[first : last + 1] = True
    series = [term for term in terms if not term.is_season]
    for term in series:
        check_values(term, columns, inside, calendar)

    notes += [weighed(note, series, columns) for note in calendar_notes] + exclusion_notes
    notes += filter(None, (how_it_was_read(str(term), term.expression) for term in series[1:] if not term.name))
    if ends := len(calendar) - (last - first + 1):
        notes.append(f"{dropped(ends, 'row')} at the ends, for differences, lags or missing values.")
    if lost := len(starts) - len(origins):
        cause = "missing or excluded" if excluded.any() else "missing"
        notes.append(
            f"{dropped(lost, 'observation')} because values are {cause}. Lags and differences follow the calendar, "
            "so none closes up a gap."
        )

    variables = iter(_variables(series, columns, first, last))

    def spread(group: Sequence[Term]) -> tuple[tuple[Term, ...], tuple[Variable, ...]]:
        pairs = []
        for term in group:
            marks = term.is_season and dummies(seasons_of(calendar, frequency, term.cycle), origins, bool(intercept))
            pairs += [(term, each) for each in (map(Variable, marks) if marks else [next(variables)])]
        return tuple(term for term, _ in pairs), tuple(variable for _, variable in pairs)

    outcome, (small_terms, shared), (extra_terms, added) = next(variables), spread(small_terms), spread(extra_terms)
    design = Design(
        outcome, shared, added, origins, horizon, intercept, cumulative and horizon > 1, sign=sign, floor=floor
    )
    if components:
        factors, panel_notes = factors_of(rows, panel, anchors, calendar, excluded, components, outliers)
        design, notes = replace(design, factors=factors), notes + panel_notes
    source = frame.copy(deep=False)  # which later edits of the caller's table do not reach
    return Sample(
        goal, small_terms, extra_terms, design, calendar, frequency, tuple(notes), own_lags, panel, source, recipe
    )
