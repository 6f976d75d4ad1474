"""A batch of recursive errors, kept so that their losses from any first forecast on cost little more than a look-up.

Recursive errors do not depend on π₀: those for a larger one are the tail of those for a smaller.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import CHUNK_VALUES, Progress
from nestdash.core.losses import Losses
from nestdash.core.variances import leading_moments

DOUBLE_BYTES = 30_000_000  # a batch that would take more is kept in single precision


def _to_the_end(values: Floats) -> Floats:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


@dataclass(frozen=True, eq=False)
class Tails:
    """Sums from each date to the last of e1² − `usual`, e1² − e2² and e1² less the adjusted e2².

    All three are small beside the losses themselves, so single precision moves a statistic by 1e-6 at most.
    """

    usual: Floats
    sums: Floats  # (3, draws, dates + 1)
    _moments: dict[tuple[int, int], Floats] = field(default_factory=dict)  # σ, DM and CW, by (n, lags)

    @staticmethod
    def size(draws: int, dates: int) -> int:
        """The bytes that the sums take."""
        return 24 * draws * dates // (1 if 24 * draws * dates <= DOUBLE_BYTES else 2)

    @classmethod
    def empty(cls, draws: int, small_errors: Floats) -> "Tails":
        """Room for draws like these observed errors."""
        dates = len(small_errors) + 1
        dtype = np.float64 if cls.size(draws, dates) == 24 * draws * dates else np.float32
        return cls(np.square(small_errors), np.zeros((3, draws, dates), dtype))

    @property
    def dates(self) -> int:
        return len(self.usual)

    def fill(self, rows: slice, small_errors: Floats, large_errors: Floats) -> None:
        gap = small_errors - large_errors
        parts = np.square(small_errors) - self.usual, gap * (small_errors + large_errors), 2 * gap * small_errors
        for sums, part in zip(self.sums, parts, strict=True):
            sums[rows, :-1] = _to_the_end(part)

    def prepare(self, tails: Iterable[tuple[int, int]], progress: Progress | None = None) -> None:
        """Work out what no window changes, for the last n errors under each (n, lags)."""
        if not (wanted := sorted(set(tails) - set(self._moments))):
            return
        (counts, lags), draws = np.transpose(wanted), self.sums.shape[1]
        found, size = np.empty((len(wanted), 3, draws)), max(1, CHUNK_VALUES // (3 * counts[-1]))
        for rows in (slice(start, start + size) for start in range(0, draws, size)):
            sums = self.sums[:, rows, ::-1]  # latest first
            with np.errstate(all="ignore"):
                series = np.subtract(sums[..., 1 : counts[-1] + 1], sums[..., : counts[-1]], dtype=float)
                series[0] += self.usual[::-1][: counts[-1]] - series[1]  # e2²
                means, variances = leading_moments(series, counts, lags)
                spreads = np.sqrt(np.where(variances > 0, variances, np.nan))
                ratios = np.sqrt(counts) * means[1:] / spreads[1:]
            found[..., rows] = np.moveaxis(np.concatenate([spreads[:1], ratios]), -1, 0)
            if progress is not None:
                progress(min(rows.stop / draws, 1))
        self._moments.update(zip(wanted, found, strict=True))

    def losses(self, lengths: Ints, lags: int, beyond: int = 0) -> Losses:
        """`running_losses` of the last `lengths[-1]` errors. Only windows past the length `beyond` can be averaged."""
        n = int(lengths[-1])
        self.prepare([(n, lags)])
        sums, usual = self.sums[..., self.dates - n :], np.cumsum(self.usual[self.dates - n :])
        with np.errstate(all="ignore"):
            small, gain, adjusted_gain = (sums[..., :1].astype(float) - sums[..., lengths]) / lengths
            small = small + usual[lengths - 1] / lengths  # a view would keep all three in memory
            shares, small_sums = 1 / np.arange(1, n + 1), np.full_like(small, np.nan)
            for column, (start, stop) in enumerate(pairwise([0, *lengths.tolist()])):
                if start >= beyond:
                    weights = shares[start:stop]
                    later = sums[0, :, start + 1 : stop + 1] @ weights.astype(sums.dtype)
                    small_sums[:, column] = usual[start:stop] @ weights + weights.sum() * sums[0, :, 0] - later
            return Losses(lengths, small, small - gain, small - adjusted_gain, small_sums, *self._moments[n, lags])

    def every(self, tails: Sequence[tuple[int, int]]) -> "EveryTail":
        """The last n errors under each (n, lags)."""
        self.prepare(tails)
        sigma = np.stack([self._moments[each][0] for each in tails], axis=-1)
        usual = np.append(_to_the_end(self.usual), 0.0)
        return EveryTail(np.array([n for n, _ in tails]), sigma, usual, *self.sums)


@dataclass(frozen=True, eq=False)
class EveryTail:
    """Stands in for `Losses` in an S statistic, with a column a tail in place of a grid of windows.

    `small`, `large` and `adjusted` are the three sums of `Tails`, which `at` turns into means.
    """

    n: Ints
    sigma: Floats
    usual: Floats
    small: Floats
    large: Floats
    adjusted: Floats

    @property
    def _starts(self) -> Ints:
        return len(self.usual) - 1 - self.n

    def spread(self, axes: int) -> Floats:
        return self.sigma

    def at(self, means: Floats, length: Ints) -> Floats:
        def over(sums: Floats) -> Floats:
            return np.subtract(sums[..., self._starts], sums[..., self._starts + length], dtype=float)

        total = over(self.usual) + over(self.small) - (0 if means is self.small else over(means))
        return total / np.where(length > 0, length, np.nan)

    def small_beyond(self, length: Ints) -> Floats:
        """One product of matrices weighs each later sum by 1/ℓ, for all the tails at once."""
        first = int(np.min(self._starts + length)) + 1
        lengths = np.arange(first, len(self.usual))[:, None] - self._starts
        weights = (lengths > length) / np.maximum(lengths, 1)
        whole = (self.usual[self._starts] + self.small[:, self._starts]) * weights.sum(axis=0)
        later = self.usual[first:] @ weights + self.small[:, first:] @ weights.astype(self.small.dtype)
        return (whole - later) / np.where(length < self.n, self.n - length, np.nan)
