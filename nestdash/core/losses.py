"""Running mean squared errors: all that the statistics need to know of two series of errors."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from nestdash.core.arrays import Floats, Ints, round_half_up
from nestdash.core.variances import best_lambda2, long_run_variance

# Every fraction a slider can reach: steps of 0.01, and the λ₂ that follows τ₀ from each.
SLIDER_FRACTIONS = np.concatenate([np.arange(1, 101) / 100, best_lambda2(np.arange(1, 100) / 100)])


@dataclass(frozen=True, eq=False)
class Losses:
    """Means of the first ℓ squared errors, for each ℓ in `lengths`, whose last is n."""

    lengths: Ints
    small: Floats  # m1(ℓ)
    large: Floats  # m2(ℓ)
    adjusted: Floats  # m2(ℓ) with the adjustment of eq. 33
    small_sums: Floats  # the sum of m1 over every ℓ after the previous kept length, up to this one
    sigma: Floats  # the (long-run) standard deviation of the unadjusted e2²
    dm: Floats
    cw: Floats

    @property
    def n(self) -> int:
        return int(self.lengths[-1])

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self._arrays())

    def keeps(self, fractions: ArrayLike) -> bool:
        """Whether windows of these fractions of n can be evaluated."""
        return bool(np.isin(kept_lengths(self.n, fractions), self.lengths).all())

    def at(self, means: Floats, length: Ints) -> Floats:
        """One of the running means at ℓ = `length`; NaN for an empty window."""
        values = means[..., np.searchsorted(self.lengths, length)].astype(float)
        return np.where(length > 0, values, np.nan)

    def spread(self, axes: int) -> Floats:
        """σ, to divide a grid of windows with this many axes."""
        return np.reshape(self.sigma, np.shape(self.sigma) + (1,) * axes)

    def small_beyond(self, length: Ints) -> Floats:
        """The mean of m1(ℓ) over ℓ = length + 1..n (eq. 9); NaN where there is no such ℓ."""
        starts = np.searchsorted(self.lengths, length, side="right")
        edges = sorted({*starts.ravel().tolist(), len(self.lengths)})
        tails = np.zeros((*self.sigma.shape, len(edges)))
        for place in reversed(range(len(edges) - 1)):
            # A batch builds on the next sum. One series does not, so that a map's cell has every digit of `compare`.
            after = place + 1 if self.sigma.ndim else -1
            stretch = self.small_sums[..., edges[place] : edges[after]]
            tails[..., place] = stretch.sum(axis=-1, dtype=float) + tails[..., after]
        total = tails[..., np.searchsorted(edges, starts)]
        return total / np.where(length < self.n, self.n - length, np.nan)

    @classmethod
    def empty(cls, draws: int, lengths: Ints, dtype: DTypeLike = float) -> "Losses":
        """Room for a batch that `fill` will write chunk by chunk."""
        small, large, adjusted = (np.empty((draws, len(lengths)), dtype) for _ in range(3))
        sums = small if len(lengths) == lengths[-1] else np.empty_like(small)
        return cls(lengths, small, large, adjusted, sums, np.empty(draws), np.empty(draws), np.empty(draws))

    def fill(self, rows: slice, chunk: "Losses") -> None:
        for whole, part in zip(self._arrays(), chunk._arrays(), strict=True):
            whole[rows] = part

    def _arrays(self) -> Iterable[Floats]:
        sums = [] if self.small_sums is self.small else [self.small_sums]
        return [self.small, self.large, self.adjusted, *sums, self.sigma, self.dm, self.cw]


def kept_lengths(n: int, fractions: ArrayLike | None = None) -> Ints:
    """The window lengths that these fractions of n call for, and n itself; without fractions, all."""
    if fractions is None:
        return np.arange(1, n + 1)
    lengths = np.unique(np.append(round_half_up(n * np.asarray(fractions)), n))
    return lengths[lengths > 0]


def _t_ratio(differences: Floats, lags: int) -> Floats:
    """√n·mean(d)/σ_d (eq. 4); NaN if d never varies."""
    variance = long_run_variance(differences, lags)
    return differences.mean(axis=-1) / np.sqrt(np.where(variance > 0, variance, np.nan) / differences.shape[-1])


def running_losses(small_errors: Floats, large_errors: Floats, lags: int, lengths: Ints | None = None) -> Losses:
    """Summarise two series of errors. `lags` = 0 is the homoskedastic estimator of σ²."""
    n = small_errors.shape[-1]
    lengths = kept_lengths(n) if lengths is None else lengths
    small, large = np.square(small_errors), np.square(large_errors)
    adjusted = small_errors - large_errors
    np.subtract(large, np.square(adjusted, out=adjusted), out=adjusted)  # eq. 33
    sigma = np.sqrt(long_run_variance(large, lags))
    dm, cw = _t_ratio(small - large, lags), _t_ratio(small - adjusted, lags)

    def means(squares: Floats, ends: Ints) -> Floats:
        totals = np.cumsum(squares, axis=-1, out=squares)
        totals *= 1 / ends
        return totals

    small = means(small, kept_lengths(n))
    if len(lengths) == n:
        return Losses(lengths, small, means(large, lengths), means(adjusted, lengths), small, sigma, dm, cw)
    starts = np.append(0, lengths[:-1])
    large, adjusted, sums = (np.add.reduceat(each, starts, axis=-1) for each in (large, adjusted, small))
    large, adjusted = means(large, lengths), means(adjusted, lengths)
    return Losses(lengths, small[..., lengths - 1], large, adjusted, sums, sigma, dm, cw)
