"""How a redrawn target passes its departures on to later dates, through the null model's terms that derive from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, autoregress, shift
from nestdash.core.null.links import Derived
from nestdash.core.variables import transforms

_BLOCK = 96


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


@dataclass(frozen=True, eq=False)
class Feedback:
    """d(t) = e(t) + Σ weights(j)·d(t−j) + the effect of the `others`, at the dates marked in `forecast`.

    The linear part, which own lags and their averages are, needs no loop over dates.
    """

    forecast: NDArray[np.bool_]
    ahead: int
    weights: Floats  # the first, for j = 0, is 0
    others: tuple[tuple[Derived, float], ...]  # with their slopes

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
        for term, slope in terms:
            if (own := _linear_weights(term, len(forecast), int(forecast.argmax()), size, ahead)) is None:
                others.append((term, slope))
            else:
                weights[: len(own)] += slope * own
        weights[0] = 0.0
        return cls(forecast, ahead, weights[: 1 + np.flatnonzero(weights).max(initial=0)], tuple(others))

    @cached_property
    def _blocks(self) -> list[tuple[slice, slice, Floats]]:
        """For each block of dates, the matrix that turns the solved dates before it and its own e into its d."""
        order, blocks, known = len(self.weights) - 1, [], {}
        for start in range(0, len(self.forecast), _BLOCK):
            marks, before = self.forecast[start : start + _BLOCK], min(order, start)
            if (key := (before, marks.tobytes())) not in known:
                gaps = before + np.arange(len(marks))[:, None] - np.arange(before + len(marks))
                system = np.where((gaps > 0) & (gaps <= order), self.weights[gaps.clip(0, order)], 0.0) * marks[:, None]
                identity = np.eye(len(marks))
                solved = np.linalg.solve(identity - system[:, before:], np.hstack([system[:, :before], identity]))
                known[key] = np.where(np.abs(solved) < 1e-100, 0.0, solved).T.copy()  # subnormal numbers are slow
            stop = start + len(marks)
            blocks.append((slice(start - before, stop), slice(start, stop), known[key]))
        return blocks

    def apply(self, departure: Floats) -> Floats:
        """d, from a batch of e, which is overwritten."""
        if self.others:
            return self._date_by_date(departure)
        dates = np.flatnonzero(self.forecast)
        if len(self.weights) == 2 and dates[-1] - dates[0] < len(dates):  # one lag and no gap
            span = slice(dates[0], dates[-1] + 1)
            departure[:, span] = autoregress(departure[:, span], float(self.weights[1]))
        elif len(self.weights) > 1:
            for read, written, matrix in self._blocks:
                departure[:, written] = departure[:, read] @ matrix
        return departure

    def _date_by_date(self, departure: Floats) -> Floats:
        moves, backwards = np.ascontiguousarray(departure.T), self.weights[:0:-1]
        links = {link for term, _ in self.others for link in term.links.values()}
        columns = {link: np.repeat(link.column[:, None], len(departure), axis=1) for link in links}
        observed = [term.rebuild(np.zeros(len(moves))) for term, _ in self.others]
        reaches = [term.expression.reach for term, _ in self.others]
        for date in range(int(self.forecast.argmax()), len(moves)):
            move, origin = moves[date], date - self.ahead
            if self.forecast[date]:
                if before := min(len(backwards), date):
                    move += backwards[-before:] @ moves[date - before : date]
                for (term, slope), values, reach in zip(self.others, observed, reaches, strict=True):
                    if np.isfinite(values[origin]):
                        window = slice(max(origin - reach, 0), origin + 1)
                        known = {part: columns[link][window].T for part, link in term.links.items()}
                        known |= {part: each[window] for part, each in term.fixed.items()}
                        move += slope * (term.expression.evaluate(known)[:, -1] - values[origin])
            for link, column in columns.items():
                if 0 < (at := date + link.delay) < len(column):
                    total = move if link.span == 1 else moves[max(date + 1 - link.span, 0) : date + 1].sum(axis=0)
                    column[at] = transforms.undo_step(
                        link.transform, link.observed[at] + link.slope * total, column[at - 1]
                    )
        return np.ascontiguousarray(moves.T)
