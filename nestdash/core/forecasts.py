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

from nestdash.core.arrays import Floats, Ints, dot, round_half_up


def first_origin(rows: int, pi0: float) -> int:
    """k0 = round(T·π₀), the row at which the first forecast is made."""
    return int(round_half_up(rows * pi0))


@dataclass
class _Column:
    """What the sweeps have left of one variable."""

    head: Floats  # the first estimation window
    stream: Floats  # the later pairs, as they join the window
    query: Floats | None  # the pairs being forecast; at horizon 1 they are the stream itself

    @property
    def errors(self) -> Floats:
        return self.stream if self.query is None else self.query


def _total_before(start: Floats | float, values: Floats, weights: Floats | None = None) -> Floats:
    """At each date, `start` plus the weighted sum of all strictly earlier values."""
    total = np.empty_like(values)
    total[..., 0] = start
    if weights is None:
        total[..., 1:] = values[..., :-1]
    else:
        np.multiply(values[..., :-1], weights[..., :-1], out=total[..., 1:])
    return np.cumsum(total, axis=-1, out=total)


def forecast_errors(
    target: Floats,
    small: Sequence[Floats],
    extra: Sequence[Floats],
    k0: int,
    horizon: int = 1,
    intercept: bool = True,
    known: Ints | None = None,
) -> tuple[Floats, Floats]:
    """The small and the large model's out-of-sample errors.

    The arrays share one shape and hold pairs: position i has the predictors at date t and the target at
    t + horizon. The first forecast is that of pair k0, fitted on the k0 − horizon pairs complete by then,
    and each later one has one pair more. Where the calendar has gaps, `known` gives each forecast's number
    of pairs instead.
    """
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
            mean = _total_before(0.0, column.stream)
            mean *= 1 / counts
            column.stream -= mean
            if column.query is not None:
                column.query -= mean[..., fits]

    for position, pivot in enumerate(columns[:-1]):
        if position == len(small):
            small_errors = columns[-1].errors.copy()
        weighted = weights * pivot.stream
        head_squares = dot(pivot.head, pivot.head)
        squares = _total_before(head_squares, pivot.stream, weighted)
        for column in columns[position + 1 :]:
            head_products = dot(pivot.head, column.head)
            slope = _total_before(head_products, column.stream, weighted)
            slope /= squares
            if column.query is not None:
                column.query -= slope[..., fits] * pivot.errors
            slope *= pivot.stream
            column.stream -= slope
            if position < len(columns) - 2:
                column.head -= (head_products / head_squares)[..., None] * pivot.head
        if position < len(columns) - 2:
            weights = weights * squares / (squares + weighted * pivot.stream)
    return small_errors, columns[-1].errors


def first_dependent(predictors: Sequence[Floats], window: int, intercept: bool) -> int | None:
    """The first predictor that the intercept and those before it explain over the first `window` pairs.

    A predictor counts as explained when what is left of it is rounding error, or under 1e-7 of its spread.
    """
    raw = np.stack([values[:window] for values in predictors])
    centred = raw - raw.mean(axis=-1, keepdims=True) if intercept else raw
    left = np.abs(np.diag(np.linalg.qr(centred.T, mode="r")))
    spread = 1e-7 if intercept else 1e-11  # without centring, a high level counts as spread
    floor = np.maximum(spread * np.sqrt(dot(centred, centred)), 1e-14 * np.sqrt(dot(raw, raw)))
    dependent = np.flatnonzero(left <= floor)
    return int(dependent[0]) if dependent.size else None


def least_squares(target: Floats, predictors: Sequence[Floats], intercept: bool) -> tuple[Floats, Floats]:
    """The slopes and residuals of one whole-sample regression."""
    centred = target - target.mean() if intercept else target
    if not predictors:
        return np.empty(0), centred
    design = np.stack(predictors, axis=-1)
    if intercept:
        design = design - design.mean(axis=0)
    scale = np.abs(design).max(axis=0)
    slopes = np.linalg.lstsq(design / scale, centred, rcond=None)[0] / scale
    return slopes, centred - design @ slopes
