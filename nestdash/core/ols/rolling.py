"""Regressions on moving windows, in time linear in T whatever the window's length.

Nothing is ever taken out of a sum, so a value that has left the window leaves no rounding error behind. Windows
are grouped in blocks that share a cut. Each is the pairs before the cut and those after it, and each of these
halves only grows as it moves away from the cut, so the sweeps of `recursive` factorise it. The two triangular
factors are then joined by Gentleman's (1973) rotations without square roots. No X'X is formed.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from nestdash.core.arrays import Floats, Ints, accumulate

# Each half starts empty. Starting its sums of squares here makes the slopes that it cannot yet tell 0, not 0/0.
_EMPTY = float(np.finfo(float).tiny)
_FORECASTS_AT_ONCE = 8192


def total_before(start: Floats | float, values: Floats, weights: Floats | None = None) -> Floats:
    """At each date, `start` plus the weighted sum of all strictly earlier values."""
    total = np.empty_like(values)
    total[..., 0] = start
    if weights is None:
        total[..., 1:] = values[..., :-1]
    else:
        np.multiply(values[..., :-1], weights[..., :-1], out=total[..., 1:])
    return accumulate(total)


def _sweeps(columns: Floats, weights: Floats, intercept: bool, kept: slice) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Pivot by pivot, its sum of squares and the later columns' products and slopes, over all earlier rows.

    The columns are on the first axis, and are overwritten. Only the rows `kept` are reported.
    """
    for position in range(-intercept, len(columns)):
        pivot, later = columns[position] if position >= 0 else np.ones_like(weights), columns[position + 1 :]
        weighted = weights * pivot
        squares, products = total_before(_EMPTY, pivot, weighted), total_before(0.0, later, weighted)
        slopes = products / squares
        yield squares[..., kept], products[..., kept], slopes[..., kept]
        later -= slopes if position < 0 else np.multiply(slopes, pivot, out=slopes)
        weights = weights * (squares / (squares + weighted * pivot))


class _Windows:
    """The last `window` pairs, or as many as there are, before each of the increasing positions `ends`."""

    def __init__(self, ends: Ints, window: int, intercept: bool) -> None:
        span = int(ends[-1] - ends[0]) + 1
        blocks = -(-span // window)
        self.step = -(-span // blocks)
        self.cuts = ends[0] + self.step * np.arange(blocks)[:, None]
        self.places = ends - ends[0]
        self.consecutive = bool((np.diff(ends) == 1).all())
        self.window, self.intercept = window, intercept

    def centred(self, series: Sequence[Floats], rows: Ints, cuts: Ints) -> Floats:
        """These rows of each series. With an intercept, less the row before the cut, which its windows all hold."""
        stacked = np.empty((len(series), *series[0].shape[:-1], *rows.shape))
        for values, column in zip(series, stacked, strict=True):
            np.take(values, rows, axis=-1, out=column, mode="clip")
            if self.intercept:
                column -= np.take(values, cuts - 1, axis=-1)
        return stacked

    def queries(self, series: Sequence[Floats], rows: Ints) -> Floats:
        """The pairs that the windows forecast, centred as the windows are."""
        return self.centred(series, rows, self.cuts[self.places // self.step, 0])

    def by_window(self, blocks: Floats) -> Floats:
        flat = blocks.reshape(*blocks.shape[:-2], len(self.cuts) * self.step)
        return flat[..., : len(self.places)] if self.consecutive else flat[..., self.places]

    def factorise(self, series: Sequence[Floats], count: int) -> Iterator[tuple[Floats, Floats]]:
        """For the intercept and the first `count` series: its unexplained sum of squares, and later ones' slopes."""
        before, after = self.cuts - 1 - np.arange(self.window + 1), self.cuts + np.arange(self.step)
        halves = [
            _sweeps(self.centred(series, rows, self.cuts), 1.0 * (rows >= 0), self.intercept, kept)
            for rows, kept in ((before, slice(self.window, self.window - self.step, -1)), (after, slice(None)))
        ]
        # Joining two rows of the factors leaves a weighted row over, which every later pivot must take in.
        left_over: list[tuple[Floats, Floats]] = []
        for remaining in reversed(range(count + self.intercept)):
            old, new = map(next, halves)
            squares, products = old[0] + new[0], old[1] + new[1]
            difference = [(old[0] * (new[0] / squares), old[2] - new[2])] if remaining else []
            for position, (weight, row) in enumerate(left_over):
                pivot, later = row[0], row[1:]
                weighted = weight * pivot
                grown = squares + weighted * pivot
                if remaining:
                    left_over[position] = weight * (squares / grown), later - products / squares * pivot
                products += weighted * later
                squares = grown
            left_over += difference
            products /= squares
            yield self.by_window(squares), self.by_window(products)


def _in_parts(ends: Ints, window: int, intercept: bool) -> Iterator[tuple[slice, _Windows]]:
    """A few thousand windows at a time, which bounds the memory; more if they are long, which keeps time linear."""
    size = max(_FORECASTS_AT_ONCE, window // 4)
    for start in range(0, len(ends), size):
        part = slice(start, start + size)
        yield part, _Windows(ends[part], min(window, int(ends[part][-1])), intercept)


def window_errors(
    target: Floats, small: Sequence[Floats], extra: Sequence[Floats], intercept: bool, ends: Ints, window: int
) -> tuple[Floats, Floats]:
    """Both models' errors on the last len(ends) pairs, each fitted on the `window` pairs before its end."""
    series = (*small, *extra, target)
    rows = np.arange(target.shape[-1] - len(ends), target.shape[-1])
    small_errors, large_errors = (np.empty((*target.shape[:-1], len(ends))) for _ in range(2))
    for part, windows in _in_parts(ends, window, intercept):
        left = windows.queries(series, rows[part])
        factors = windows.factorise(series, len(series) - 1)
        if intercept:
            left -= next(factors)[1]
        for position in range(len(series)):
            if position == len(small):
                small_errors[..., part] = left[-1]
            if position < len(series) - 1:
                left[position + 1 :] -= next(factors)[1] * left[position]
        large_errors[..., part] = left[-1]
    return small_errors, large_errors


def unexplained_squares(predictors: Sequence[Floats], intercept: bool, ends: Ints, window: int) -> Floats:
    """By predictor and window, the sum of squares that the intercept and the predictors before it leave."""
    found = np.empty((len(predictors), *predictors[0].shape[:-1], len(ends)))
    for part, windows in _in_parts(ends, window, intercept):
        for position, (squares, _) in enumerate(windows.factorise(predictors, len(predictors)), -intercept):
            if position >= 0:
                found[position, ..., part] = squares
    return found
