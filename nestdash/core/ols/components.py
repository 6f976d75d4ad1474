"""Forecasts from a panel's principal components, which are estimated afresh at each origin (Stock and Watson, 2002)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import Progress
from nestdash.core.ols.schemes import least_squares

OUTLIER_RANGES = 10  # McCracken and Ng (2016)
_ROUNDING = 1e-12
_KEPT_VALUES = 3_000_000


def _quartiles(rows: Floats) -> Floats:
    """Each series' three, by Hazen's rule, among its observed values. NumPy's would loop over the series."""
    ordered, last = np.sort(rows, axis=-1), np.maximum(np.count_nonzero(~np.isnan(rows), axis=-1) - 1, 0)
    places = np.clip((last + 1) * np.array([[0.25], [0.5], [0.75]]) - 0.5, 0, last)
    below, above = (ordered[np.arange(len(rows)), end(places).astype(int)] for end in (np.floor, np.ceil))
    return below + (above - below) * (places % 1)


def standard_scores(rows: Floats, outliers: bool) -> Floats:
    """The series that vary and have at least half these dates, with mean 0 and deviation 1; a missing value is 0.

    With `outliers`, values far from the median first count as missing.
    """
    if outliers:
        low, median, high = _quartiles(rows)[..., None]
        rows = np.where(np.abs(rows - median) > OUTLIER_RANGES * (high - low), np.nan, rows)
    present = ~np.isnan(rows)
    counts, high, low = present.sum(axis=-1), np.fmax.reduce(rows, axis=-1), np.fmin.reduce(rows, axis=-1)
    kept = (2 * counts >= rows.shape[-1]) & (high - low > _ROUNDING * np.maximum(high, -low))
    present, counts = present[kept], counts[kept, None]
    scores = np.where(present, (rows[kept] - low[kept, None]) / (high - low)[kept, None], 0.0)
    scores -= present * (scores.sum(axis=-1, keepdims=True) / counts)
    return scores / np.sqrt(np.square(scores).sum(axis=-1, keepdims=True) / (counts - 1))


def leading_components(standard: Floats, count: int) -> Floats | None:
    """Their scores, each up to a factor; None if the series span fewer dimensions."""
    wide = len(standard) > standard.shape[-1]  # the smaller of the two products has the same eigenvalues
    values, vectors = np.linalg.eigh(standard.T @ standard if wide else standard @ standard.T)
    if len(values) < count or values[-count] <= _ROUNDING * values[-1]:
        return None
    leading = vectors[:, : -count - 1 : -1].T
    return leading.copy() if wide else leading @ standard


@dataclass(frozen=True, eq=False)
class Factors:
    """The first `count` components of a `panel` of series on the calendar. Only the `usable` dates enter them."""

    panel: Floats
    usable: NDArray[np.bool_]
    count: int
    outliers: bool = False
    _kept: dict[tuple[int, int], Floats] = field(default_factory=dict)  # moving π₀ asks for the same ones again

    def standard(self, first: int, last: int) -> Floats:
        """`standard_scores` of the dates from `first` to `last`."""
        dates = slice(first, last + 1)
        return standard_scores(self.panel[:, dates].compress(self.usable[dates], axis=-1), self.outliers)

    def scores(self, first: int, last: int) -> Floats | None:
        """The components at the dates from `first` to `last`, estimated on those alone."""
        if (scores := self._kept.get((first, last))) is not None:
            return scores
        if (found := leading_components(self.standard(first, last), self.count)) is None:
            return None
        scores = np.zeros((self.count, last + 1 - first))
        scores[:, self.usable[first : last + 1]] = found
        if len(self._kept) * self.count * len(self.usable) < _KEPT_VALUES:
            self._kept[first, last] = scores
        return scores

    def errors(
        self,
        target: Floats,
        predictors: Sequence[Floats],
        origins: Ints,
        windows: Ints,
        intercept: bool,
        progress: Progress | None = None,
    ) -> Floats:
        """The errors on the last pairs, of a regression on `predictors` and the components; NaN without enough.

        `windows` has a row a forecast: the first pair fitted, and the one after the last.
        """
        errors = np.full(len(windows), np.nan)
        for done, (start, stop) in enumerate(windows.tolist()):
            pair = len(target) - len(windows) + done
            if (scores := self.scores(int(origins[start]), int(origins[pair]))) is None:
                break
            rows = np.append(np.arange(start, stop), pair)
            columns = np.vstack([*(each[rows] for each in predictors), scores[:, origins[rows] - origins[start]]])
            columns = np.vstack([columns, target[rows]])
            if intercept:
                columns -= columns[:, :-1].mean(axis=-1, keepdims=True)
            slopes = least_squares(columns[-1, :-1], list(columns[:-1, :-1]), False)[0]
            errors[done] = columns[-1, -1] - slopes @ columns[:-1, -1]
            if progress is not None:
                progress((done + 1) / len(windows))
        return errors
