"""The harder tests of a rejection: the same models with what the small one lacks, and without the wildest dates."""

import contextlib
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from nestdash.core.arrays import Floats, Ints, filled, shift
from nestdash.core.beyond.symptoms import cosine
from nestdash.core.null.null_model import AIC
from nestdash.core.null.summing import Redrawn
from nestdash.core.ols.schemes import first_dependent, least_squares
from nestdash.core.variables.expressions import WINDOWS, Expression
from nestdash.data.formulas import grammar
from nestdash.data.headings import Headings
from nestdash.data.sample import Sample, build_sample
from nestdash.data.terms import Term
from nestdash.data.time.seasons import dummies, seasons_of
from nestdash.errors import InputError

FAIR, WILD = "fair benchmark", "without the wildest dates"
INTERCEPT, TREND, LEVEL, SEASONS = "an intercept", "a trend", "a local level", "the seasons"
FAST, SLOW = 6, 24  # the local level's half-lives
SHARED = 0.5  # the correlation of shocks beyond which the target's past tells much of a predictor's
MOST_WILD = 5
WILD_ERROR, WILD_PREDICTOR = 4.5, 8.0  # in robust standard deviations
WILD_SHARE = 0.1  # of the usual sum of squares; in a long sample, one date needs that much to move a fit

_SEASON = Expression("season")


@dataclass(frozen=True, eq=False)
class Challenge:
    """Both models gain the blocks `added` and lose the `dates`. `sample` is the outcome, or why there can be none.

    `changes` are the keywords of `compare` that do so. If `joint`, the test adds only the drift to a model of the
    target's own past, as for an exchange rate: failing it says how the gain divides, and undoes nothing.
    """

    kind: str
    sample: Sample | str
    added: tuple[str, ...] = ()
    dates: tuple[Hashable, ...] = ()
    changes: Mapping[str, Any] = field(default_factory=dict)
    joint: bool = False

    def __deepcopy__(self, memo: object) -> "Challenge":  # pandas copies a Series' attrs at every operation
        return self


def _series(part: Expression) -> Expression:
    """What is lagged or averaged."""
    return _series(part.args[0]) if part.op in ("lag", "ewm", *WINDOWS) else part


def tests_a_predictor(sample: Sample) -> bool:
    """Otherwise the question is about the calendar or the target's own lags, which are what a challenge would add."""
    own = _series(sample.target.expression)
    return bool(sample.design.factors) or any(each.columns and _series(each.expression) != own for each in sample.extra)


def _one_step(sample: Sample) -> tuple[Redrawn, Ints, list[Floats]]:
    """The series that the bootstrap redraws, the origins of its dates, and the small model's predictors there."""
    redrawn = Redrawn.of(sample.design)
    origins = redrawn.dates - redrawn.ahead
    return redrawn, origins, [filled(each.values)[origins] for each in sample.design.small]


def _candidates(sample: Sample, origins: Ints) -> dict[Expression, list[Floats]]:
    target, has = sample.target.expression, {term.expression for term in sample.small}
    blocks = {grammar.TREND: [origins.astype(float)]}
    if not any(each.half_lives and _series(each) == _series(target) for each in has):
        for half_life in (FAST, SLOW):
            level = grammar.call("ewm", target, half_life)
            values = Expression("ewm", (target,), half_life).apply(sample.design.target.values)
            blocks[level] = [filled(values)[origins]]
    if not any(term.is_season for term in sample.small):
        with contextlib.suppress(InputError):  # undated or annual rows
            marks = dummies(seasons_of(sample.calendar, sample.frequency), origins, intercept=True)
            blocks[_SEASON] = [each[origins] for each in marks]
    return {block: columns for block, columns in blocks.items() if block not in has}


def _bic(target: Floats, given: list[Floats], intercept: bool = True) -> float:
    rows = len(target)
    if rows <= 2 * len(given) + 2:
        return math.inf
    errors = least_squares(target / np.abs(target).max(), [each for each in given if np.ptp(each)], intercept)[1]
    return rows * math.log(errors @ errors + 1e-20) + len(given) * math.log(rows)


def _echoes_a_predictor(redrawn: Redrawn, origins: Ints, given: list[Floats], level: list[Floats]) -> bool:
    """Whether the local level only stands in for a predictor, as it does for one that shares the target's shocks.

    The predictor then leaves it nothing to add. Random numbers share no shock, so they are never spared by this.
    """
    series, dates = [filled(each.values) for each in redrawn.design.extra], origins + redrawn.ahead
    target, large = redrawn.values[dates], given + [each[origins] for each in series]
    errors = least_squares(target, [each for each in large if np.ptp(each)], True)[1]
    shocks = (least_squares(each[dates], [each[origins]], True)[1] for each in series if np.ptp(each[origins]))
    shared = any(abs(cosine(each / np.abs(each).max(), errors / np.abs(errors).max())) > SHARED for each in shocks)
    return shared and _bic(target, large + level) >= _bic(target, large)


def _lacking(sample: Sample) -> tuple[bool, list[Expression]]:
    """Whether the small model lacks an intercept, and the terms that lower its BIC on the whole sample.

    Chosen in the large model they would be missed, since the predictor has already taken their place there. The seasons
    also join if a predictor has them: it can carry in one column a pattern too faint to pay for eleven dummies.
    """
    redrawn, origins, given = _one_step(sample)
    target, offered, chosen = redrawn.values[origins + redrawn.ahead], _candidates(sample, origins), list[Expression]()
    best = _bic(target, given)
    drifts = sample.design.intercept is not True and best + AIC < _bic(target, given, intercept=False)
    echoes = [
        each for each in offered if each.half_lives and _echoes_a_predictor(redrawn, origins, given, offered[each])
    ]
    while scores := {
        block: _bic(target, given + columns) for block, columns in offered.items() if block not in chosen + echoes
    }:
        if scores[block := min(scores, key=scores.__getitem__)] >= best:
            break
        best, given, chosen = scores[block], given + offered[block], [*chosen, block]
    if set(chosen) - {_SEASON}:  # neither alone follows a break
        levels = [each for each in chosen if each.half_lives] or [each for each in offered if each.half_lives == SLOW]
        chosen += [grammar.TREND, *levels]
    for values in (filled(each.values)[origins] for each in sample.design.extra if _SEASON in offered):
        before = [shift(values, 1, values[0])]
        chosen += [_SEASON] * (_bic(values, before + offered[_SEASON]) < _bic(values, before))
    blocks = [each for each in offered if each in chosen]
    return sample.design.intercept is not True and (drifts or bool(blocks)), blocks


def _beyond(values: Floats, limit: float) -> Floats:
    """Each value's distance from the median, over the distance at which it is wild."""
    distances, limit = np.abs(values - np.median(values)), max(limit, math.sqrt(WILD_SHARE * len(values)))
    spread = 1.4826 * np.median(distances) or np.std(values)
    return distances / (limit * spread) if spread else distances


def _wildest(sample: Sample) -> tuple[Hashable, ...]:
    """The dates, in the estimation window too, of the small model's hugest errors or of its other series' values."""
    redrawn, origins, given = _one_step(sample)
    dates, wildness = origins + redrawn.ahead, np.zeros(len(sample.calendar))
    errors = least_squares(redrawn.values[dates], [each for each in given if np.ptp(each)], True)[1]
    wildness[dates] = _beyond(errors, WILD_ERROR)
    for term, values in zip(sample.small, given, strict=True):
        if not set(term.columns) <= set(sample.target.columns) and len(np.unique(values)) > 2:
            np.maximum.at(wildness, origins - term.lag, _beyond(values, WILD_PREDICTOR))
    places = np.argsort(-wildness, kind="stable")[: min(MOST_WILD, len(dates) // 20)]
    return tuple(sample.calendar[np.sort(places[wildness[places] > 1])])


def _again(sample: Sample, **changes: Any) -> Sample:
    assert sample.source is not None
    return build_sample(sample.source, **{**sample.recipe, **changes})


def _harder(kind: str, sample: Sample, intercept: bool, blocks: list[Expression], dates: tuple[Any, ...]) -> Challenge:
    """An extra predictor that the new terms explain in full leaves the large model."""
    assert sample.source is not None
    columns, changes = Headings.of(sample.source), dict[str, Any]({"intercept": True} if intercept else {})
    if blocks:
        changes["small"] = (*sample.recipe["small"], *(Term.of(each).text(columns) for each in blocks))
    names = [{"trend": TREND, "season": SEASONS}.get(each.op, LEVEL) for each in blocks]
    added = tuple(dict.fromkeys([INTERCEPT] * intercept + names))
    harder: Sample | str
    try:
        harder = _again(sample, **changes, without=dates)
        if added and not harder.design.factors:
            _, small, extra = harder.design.pairs()
            new = [first_dependent([*small, each], len(each), True) != len(small) for each in extra]
            kept = dict.fromkeys(term.text(columns) for term, is_new in zip(harder.extra, new, strict=True) if is_new)
            if not kept:
                harder, changes = "The extra predictors hold nothing else.", {}
            elif not all(new):
                changes["extra"] = tuple(kept)
                harder = _again(sample, **changes, without=dates)
    except InputError as error:
        harder, changes = str(error), {}
    if dates and isinstance(harder, Sample) and sample.frequency not in ("undated", "intraday"):
        changes["exclude"] = (*sample.recipe["exclude"], *((each.date(), each.date()) for each in dates))
    own = all(set(term.columns) <= set(sample.target.columns) for term in sample.extra) and not sample.design.factors
    return Challenge(kind, harder, added, dates, changes, joint=own and added == (INTERCEPT,) and not dates)


def _plan(sample: Sample) -> tuple[Challenge, ...]:
    found = []
    intercept, blocks = _lacking(sample) if tests_a_predictor(sample) else (False, [])
    if intercept or blocks:
        found.append(_harder(FAIR, sample, intercept, blocks, ()))
    if dates := _wildest(sample):
        wild = _harder(WILD, sample, False, [], dates)
        if not blocks and tests_a_predictor(sample) and isinstance(wild.sample, Sample):
            hidden = _lacking(wild.sample)  # a crash swells the variance, beside which a trend looks small
            wild = _harder(WILD, sample, *hidden, dates) if hidden[1] else wild
        found.append(wild)
    return tuple(found)


_PLANNED: WeakKeyDictionary[Sample, tuple[Challenge, ...]] = WeakKeyDictionary()


def challenges_of(sample: Sample | None) -> tuple[Challenge, ...]:
    """Those that change anything. They depend on no slider, and are kept for as long as the sample is."""
    if sample is None or sample.source is None:
        return ()
    if sample not in _PLANNED:
        with np.errstate(all="ignore"):
            _PLANNED[sample] = _plan(sample)
    return _PLANNED[sample]
