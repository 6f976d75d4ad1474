"""How a redrawn target passes its departures on to later dates, through the null model's terms that derive from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, autoregress, shift
from nestdash.core.null.links import Derived
from nestdash.core.variables import transforms
from nestdash.core.variables.expressions import Expression, smoothing_weights

_BLOCK = 32  # longer blocks cost more for each date, and wake BLAS's threads


def impulse_response(term: Derived, dates: int, at: int, size: float) -> Floats:
    """How far the term moves, date by date, for each unit of a departure of `size` at one date."""
    return term.effect(size * np.eye(1, dates, at)[0]) / size


def _linear_weights(term: Derived, dates: int, at: int, size: float, ahead: int) -> Floats | None:
    """The weights on d(t), d(t−1), … by which the term, known `ahead` periods before t, moves; None if it has none."""
    weights = shift(impulse_response(term, dates, at, size), ahead, 0.0)[at : at + term.memory + ahead]
    trial = np.random.default_rng(0).standard_normal(dates) * (np.arange(dates) >= at)
    actual = shift(term.effect(size * trial), ahead, 0.0) / size
    fits = np.abs(np.convolve(trial, weights)[:dates] - actual).max() <= 1e-7 * np.abs(actual).max()
    return weights if fits else None


class _Level(NamedTuple):
    """An "ewm" of a linear term. It adds gain(t)·s(t) to d(t), where s(t) = decay·s(t−1) + Σ weights(j)·d(t−j).

    The sum is left out where the gain is 0, since the term has no value there.
    """

    decay: float
    gain: Floats
    weights: Floats

    @classmethod
    def of(cls, term: Derived, slope: float, at: int, size: float, ahead: int) -> "_Level | None":
        outer, lag = term.expression.args[0], term.expression.periods
        if outer.op != "ewm" or outer.args[0].half_lives or not slope:
            return None
        inner = replace(term, expression=Expression("lag", outer.args, lag))
        values = shift(inner.expression.evaluate(term.observed), ahead)
        weights = _linear_weights(replace(inner, gaps={}), len(values), at, size, ahead)
        return None if weights is None else cls(outer.decay, slope * smoothing_weights(values, outer.decay), weights)


class _Smoothing:
    """Any other "ewm" in a batch of draws, made a date at a time."""

    def __init__(self, part: Expression, term: Derived, draws: int) -> None:
        self.part, self.observed = part, part.args[0].evaluate(term.observed)
        self.weights, self.total = smoothing_weights(self.observed, part.decay), np.zeros(draws)
        self.values = np.repeat(part.evaluate(term.observed)[:, None], draws, axis=1)

    def advance(self, date: int, known: dict[Expression, Floats], window: slice) -> None:
        """Move on to `date`, the last of the `window`, and join the `known` parts."""
        self.total *= self.part.decay
        if self.weights[date]:
            self.total += self.part.args[0].evaluate(known)[..., -1] - self.observed[date]
            self.values[date] += self.weights[date] * self.total
        known[self.part] = self.values[window].T


def _smoothed_parts(part: Expression, term: Derived) -> list[Expression]:
    """Each "ewm" that is not itself linked or fixed, the inner ones first."""
    if part in term.observed:
        return []
    inner = [each for arg in part.args for each in _smoothed_parts(arg, term)]
    return list(dict.fromkeys(inner + [part] * (part.op == "ewm")))


def _lagging(weights: Floats, dates: int, before: int) -> Floats:
    """The matrix that gives Σ weights(j)·d(t−j) at a block's dates, from d at those and `before` earlier ones."""
    gaps = before + np.arange(dates)[:, None] - np.arange(before + dates)
    return np.where((gaps >= 0) & (gaps < len(weights)), weights[gaps.clip(0, len(weights) - 1)], 0.0)


@dataclass(frozen=True, eq=False)
class Feedback:
    """d(t) = e(t) + Σ weights(j)·d(t−j) + the effect of the `levels` and `others`, at the dates marked in `forecast`.

    The linear part, which own lags and their plain or weighted averages are, needs no loop over dates.
    """

    forecast: NDArray[np.bool_]
    ahead: int
    weights: Floats  # the first, for j = 0, is 0
    others: tuple[tuple[Derived, float], ...]  # with their slopes
    levels: tuple[_Level, ...] = ()

    @classmethod
    def of(
        cls,
        terms: Sequence[tuple[Derived, float]],
        lags: dict[int, float],
        forecast: NDArray[np.bool_],
        ahead: int,
        size: float,
    ) -> "Feedback":
        """`lags` gives the slopes on the redrawn series' own past, and `size` is that of a usual departure."""
        weights, others = np.zeros(len(forecast) + ahead + max(lags, default=0)), []
        for lag, slope in lags.items():
            weights[ahead + lag] += slope
        at = int(forecast.argmax())
        for term, slope in terms:
            if term.expression.half_lives or (own := _linear_weights(term, len(forecast), at, size, ahead)) is None:
                others.append((term, slope))
            else:
                weights[: len(own)] += slope * own
        weights[0] = 0.0
        weights = weights[: 1 + np.flatnonzero(weights).max(initial=0)]
        levels = tuple(level for term, slope in others if (level := _Level.of(term, slope, at, size, ahead)))
        if len(levels) == len(others):
            return cls(forecast, ahead, weights, (), levels)
        return cls(forecast, ahead, weights, tuple(others))

    @cached_property
    def _blocks(self) -> list[tuple[slice, slice, Floats]]:
        order, blocks, known = max([len(self.weights), *(len(each.weights) for each in self.levels)]) - 1, [], {}
        for start in range(0, len(self.forecast), _BLOCK):
            own, before = slice(start, min(start + _BLOCK, len(self.forecast))), min(order, start)
            key = before, b"".join(each[own].tobytes() for each in (self.forecast, *(one.gain for one in self.levels)))
            if key not in known:
                known[key] = self._solution(own, before)
            blocks.append((slice(start - before, own.stop), own, known[key]))
        return blocks

    def _solution(self, own: slice, before: int) -> Floats:
        """The matrix that turns the solved dates `before` a block, its e and each level's s into its d and last s."""
        dates, count = own.stop - own.start, len(self.levels)
        system, states = np.hstack([_lagging(self.weights, dates, before), np.zeros((dates, count))]), []
        for place, (decay, gain, weights) in enumerate(self.levels):
            joining = _lagging(weights, dates, before) * (gain[own, None] != 0)
            carried = decay * np.outer(np.eye(1, dates), np.eye(1, count, place))
            state = autoregress(np.hstack([joining, carried]).T, decay).T
            system += gain[own, None] * state
            states.append(state[-1])
        system *= self.forecast[own, None]
        given, inside = np.eye(before + dates + count), slice(before, before + dates)
        solve_for, system[:, inside] = np.eye(dates) - system[:, inside], np.eye(dates)
        given[inside] = np.linalg.solve(solve_for, system)
        solved = np.vstack([given[inside], *(state @ given for state in states)])
        return np.where(np.abs(solved) < 1e-100, 0.0, solved).T.copy()  # subnormal numbers are slow

    def apply(self, departure: Floats) -> Floats:
        """d, from a batch of e, which is overwritten."""
        if self.others:
            return self._date_by_date(departure)
        dates = np.flatnonzero(self.forecast)
        if len(self.weights) == 2 and not self.levels and dates[-1] - dates[0] < len(dates):  # one lag and no gap
            span = slice(dates[0], dates[-1] + 1)
            departure[:, span] = autoregress(departure[:, span], float(self.weights[1]))
        elif self.levels:
            states = np.zeros((len(departure), len(self.levels)))
            for read, written, matrix in self._blocks:
                solved = np.hstack([departure[:, read], states]) @ matrix
                departure[:, written], states = np.hsplit(solved, [-len(self.levels)])
        elif len(self.weights) > 1:
            for read, written, matrix in self._blocks:
                departure[:, written] = departure[:, read] @ matrix
        return departure

    def _date_by_date(self, departure: Floats) -> Floats:
        moves, backwards = np.ascontiguousarray(departure.T), self.weights[:0:-1]
        links = {link for term, _ in self.others for link in term.links.values()}
        columns = {link: np.repeat(link.column[:, None], len(departure), axis=1) for link in links}
        across = {link: column.T for link, column in columns.items()}
        observed = [term.expression.evaluate(term.observed) for term, _ in self.others]
        reaches = [term.expression.reach for term, _ in self.others]
        smoothings = [
            [_Smoothing(part, term, len(departure)) for part in _smoothed_parts(term.expression, term)]
            for term, _ in self.others
        ]
        for date in range(int(self.forecast.argmax()), len(moves)):
            move, origin = moves[date], date - self.ahead
            if self.forecast[date] and (before := min(len(backwards), date)):
                move += backwards[-before:] @ moves[date - before : date]
            for (term, slope), values, reach, within in zip(self.others, observed, reaches, smoothings, strict=True):
                window = slice(max(origin - reach, 0), origin + 1)
                known = term.parts(across, window)
                for smoothing in within:
                    smoothing.advance(origin, known, window)
                if self.forecast[date] and np.isfinite(values[origin]):
                    move += slope * (term.expression.evaluate(known)[:, -1] - values[origin])
            for link, column in columns.items():
                if 0 < (at := date + link.delay) < len(column):
                    total = move if link.span == 1 else moves[max(date + 1 - link.span, 0) : date + 1].sum(axis=0)
                    column[at] = transforms.undo_step(
                        link.transform, link.observed[at] + link.slope * total, column[at - 1]
                    )
        return np.ascontiguousarray(moves.T)
