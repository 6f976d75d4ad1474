"""Expanding-window OLS forecasts of two nested models (eqs. 1–2), with no loop over time.

The predictors are swept out one at a time, as in Gram–Schmidt: every later column, and the target, is
replaced by its error in a running regression on the current one. A running regression on one column is a
ratio of two cumulated cross-products, so a sweep is a few array operations, and the result equals that of
a QR factorisation updated row by row. No X'X is inverted, so badly scaled data keep their digits. What is
left of the target after the small model's columns is that model's forecast error; after all, the large's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nestdash.core.arrays import Floats, Ints
from nestdash.core.ols.folding import depth_for, fold, sum_before, unfold


class _Column(NamedTuple):
    """What the sweeps have left of one variable."""

    head: Floats  # the first estimation window
    stream: Floats  # the later pairs, as they join the window. This and all that runs beside it are folded
    query: Floats | None  # the pairs being forecast; at horizon 1 they are the stream itself


class _Pivot(NamedTuple):
    """A swept predictor. The last two are over its running sum of squares, so they turn products into fits."""

    head: Floats
    head_squares: Floats
    weighted: Floats
    stream: Floats
    query: Floats | None


def _once(values: Floats) -> Floats:
    """A column that is broadcast over a batch, as a batch of one."""
    return values if any(values.strides[:-1]) else values[(slice(1),) * (values.ndim - 1)]


@dataclass(frozen=True, eq=False)
class Regression:
    """A target's running regression, from which any number of larger ones can go on."""

    intercept: bool
    k0: int
    horizon: int
    pairs: int
    known: Ints | None  # for each forecast, how many pairs it knows, unless that is one more each time
    counts: Floats  # of the pairs before each of the stream
    weights: Floats  # 1/(1 + each pair's leverage on the columns swept so far), which keeps the later sweeps exact
    pivots: tuple[_Pivot, ...] = ()
    left: _Column | None = None  # of the target

    @classmethod
    def of(cls, target: Floats, intercept: bool, k0: int, horizon: int, known: Ints | None) -> "Regression":
        """On the intercept alone, or on nothing."""
        pairs, first, depth = target.shape[-1], k0 - horizon, depth_for(target)
        counts = np.arange(first, pairs + (first - pairs) % depth, dtype=float)
        counts = fold(counts[(None,) * (target.ndim - 1)], 0.0, depth, len(counts))
        weights = counts / (counts + 1) if intercept else np.ones_like(counts)
        empty = cls(intercept, k0, horizon, pairs, known, counts, weights)
        return replace(empty, left=empty._centred(target))

    @cached_property
    def errors(self) -> Floats:
        assert self.left is not None
        return unfold(self.left.stream if self.left.query is None else self.left.query, self.pairs - self.k0 + 1)

    def adding(self, predictors: Sequence[Floats], last: bool = False) -> "Regression":
        """With these predictors too. If they are the `last`, no more can be added, which saves some work.

        Those that are the same in every draw go first, and are swept out of each other once for the whole batch.
        """
        assert self.left is not None
        pivots, weights, left = list(self.pivots), self.weights, self.left
        for position, values in enumerate(sorted(map(_once, predictors), key=np.size), 1):
            column, more = self._centred(values), not last or position < len(predictors)
            for pivot in pivots:
                column = self._swept(column, pivot)
            weighted, head_squares = weights * column.stream, np.vecdot(column.head, column.head)
            squares = sum_before(head_squares, column.stream, weighted)
            query = None if column.query is None else column.query / self._at_origins(squares)
            pivots.append(_Pivot(column.head, head_squares, weighted, column.stream / squares, query))
            left = self._swept(left, pivots[-1], more)
            if more:
                leverage = np.multiply(weighted, pivots[-1].stream, out=squares)
                leverage += 1
                weights = np.divide(weights, leverage, out=leverage)
        return replace(self, pivots=tuple(pivots), weights=weights, left=left)

    def _folded(self, values: Floats, centre: Floats | float = 0.0) -> Floats:
        return fold(values, centre, len(self.counts), self.counts.size)

    def _at_origins(self, running: Floats) -> Floats:
        """What each forecast knows of something that runs beside the stream."""
        if self.known is None:
            return running
        places = np.pad(self.known - (self.k0 - self.horizon), (0, self.counts.size - len(self.known)))
        return self._folded(unfold(running, self.counts.size)[..., places])

    def _centred(self, values: Floats) -> _Column:
        """A variable with the intercept swept out."""
        first = self.k0 - self.horizon
        centre = values[..., :first].mean(axis=-1, keepdims=True) if self.intercept else 0.0
        stream = self._folded(values[..., first:], centre)
        query = self._folded(values[..., self.k0 - 1 :], centre) if self.horizon > 1 else None
        if self.intercept:
            mean = sum_before(0.0, stream)
            mean *= 1 / self.counts
            stream -= mean
            if query is not None:
                query -= self._at_origins(mean)
        return _Column(values[..., :first] - centre, stream, query)

    def _swept(self, column: _Column, pivot: _Pivot, with_head: bool = True) -> _Column:
        """The column's errors in a running regression on the pivot. Neither is changed."""
        head, stream, query = column
        head_products = np.vecdot(pivot.head, head)
        products = sum_before(head_products, stream, pivot.weighted)
        if query is not None and pivot.query is not None:
            fitted = self._at_origins(products) * pivot.query
            query = np.subtract(query, fitted, out=fitted)
        if with_head:
            fitted = (head_products / pivot.head_squares)[..., None] * pivot.head
            head = np.subtract(head, fitted, out=fitted)
        if with_head or query is None:
            products *= pivot.stream
            stream = np.subtract(stream, products, out=products)
        return _Column(head, stream, query)


def recursive_errors(
    target: Floats,
    small: Sequence[Floats],
    extra: Sequence[Floats],
    intercept: bool,
    k0: int,
    horizon: int,
    known: Ints | None,
) -> tuple[Floats, Floats]:
    """Both models' errors from pair k0 on, each fitted on all the pairs known by then."""
    fitted = Regression.of(target, intercept, k0, horizon, known).adding(small, last=not extra)
    return fitted.errors if extra else fitted.errors.copy(), fitted.adding(extra, last=True).errors
