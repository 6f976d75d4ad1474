"""Expanding-window OLS forecasts of two nested models (eqs. 1–2), with no loop over time.

The predictors are swept out one at a time, as in Gram–Schmidt: every later column, and the target, is
replaced by its error in a running regression on the current one. A running regression on one column is a
ratio of two cumulated cross-products, so a sweep is a few array operations, and the result equals that of
a QR factorisation updated row by row. No X'X is inverted, so badly scaled data keep their digits. What is
left of the target after the small model's columns is that model's forecast error; after all, the large's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nestdash.core.arrays import Floats, Ints, dot


@dataclass
class _Column:
    """What the sweeps have left of one variable."""

    head: Floats  # the first estimation window
    stream: Floats  # the later pairs, as they join the window
    query: Floats | None  # the pairs being forecast; at horizon 1 they are the stream itself

    @property
    def errors(self) -> Floats:
        return self.stream if self.query is None else self.query


def total_before(start: Floats | float, values: Floats, weights: Floats | None = None) -> Floats:
    """At each date, `start` plus the weighted sum of all strictly earlier values."""
    total = np.empty_like(values)
    total[..., 0] = start
    if weights is None:
        total[..., 1:] = values[..., :-1]
    else:
        np.multiply(values[..., :-1], weights[..., :-1], out=total[..., 1:])
    return np.cumsum(total, axis=-1, out=total)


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
    first = k0 - horizon
    fits = slice(0, target.shape[-1] - k0 + 1) if known is None else known - first

    def split(values: Floats) -> _Column:
        centre = values[..., :first].mean(axis=-1, keepdims=True) if intercept else 0.0
        query = values[..., k0 - 1 :] - centre if horizon > 1 else None
        return _Column(values[..., :first] - centre, values[..., first:] - centre, query)

    columns = [split(values) for values in (*small, *extra, target)]
    counts = np.arange(first, target.shape[-1], dtype=float)
    # Each pair's weight, 1/(1 + its leverage on the columns swept so far), keeps the later sweeps exact.
    weights = counts / (counts + 1) if intercept else np.ones_like(counts)
    if intercept:
        for column in columns:
            mean = total_before(0.0, column.stream)
            mean *= 1 / counts
            column.stream -= mean
            if column.query is not None:
                column.query -= mean[..., fits]

    for position, pivot in enumerate(columns[:-1]):
        if position == len(small):
            small_errors = columns[-1].errors.copy()
        weighted = weights * pivot.stream
        head_squares = dot(pivot.head, pivot.head)
        squares = total_before(head_squares, pivot.stream, weighted)
        for column in columns[position + 1 :]:
            head_products = dot(pivot.head, column.head)
            slope = total_before(head_products, column.stream, weighted)
            slope /= squares
            if column.query is not None:
                column.query -= slope[..., fits] * pivot.errors
            slope *= pivot.stream
            column.stream -= slope
            if position < len(columns) - 2:
                column.head -= (head_products / head_squares)[..., None] * pivot.head
        if position < len(columns) - 2:
            weights = weights * squares / (squares + weighted * pivot.stream)
    return small_errors if extra else columns[-1].errors.copy(), columns[-1].errors
