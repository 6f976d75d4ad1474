"""One small model's errors, against which many large models are tested. What depends on it alone is worked out once."""

import math
from functools import cached_property

import numpy as np

from nestdash.core.arrays import Floats, round_half_up
from nestdash.core.beyond.other_statistics import split_variance
from nestdash.core.statistics import sbar_windows
from nestdash.core.variances import long_run_variance


class Benchmark:
    """A batch of the small model's errors. `tau0` and `lambda2` list the settings of S̄ that are wanted."""

    def __init__(self, errors: Floats, lags: int, tau0: Floats, lambda2: Floats) -> None:
        self.errors, self.lags, self.n = errors, lags, errors.shape[-1]
        self._starts, self._lengths, variance = sbar_windows(self.n, tau0, lambda2)
        self._scale = np.sqrt(self.n / variance)
        self._edges = np.unique(np.append(self._lengths[self._lengths < self.n], 0))
        self._squares = self._products(errors)

    def _products(self, others: Floats) -> Floats:
        """The sums of these errors times the `others`, from each edge to the next."""
        return np.add.reduceat(self.errors * others, self._edges, axis=-1)

    @cached_property
    def _beyond(self) -> Floats:
        """The mean of the running mean squared errors beyond each start (eq. 9)."""
        first = min(int(self._starts.min()), self.n - 1)
        means = np.cumsum(np.square(self.errors), axis=-1)[..., first:] / np.arange(first + 1, self.n + 1)
        counts = np.maximum(self.n - self._starts, 1)
        return np.cumsum(means[..., ::-1], axis=-1)[..., counts - 1] / counts

    def against(self, large_errors: Floats) -> tuple[Floats, Floats, Floats]:
        """S̄ adjusted, with a column a setting; the mean of all the adjusted losses (eq. 33); and σ."""
        sigma = np.sqrt(long_run_variance(np.square(large_errors), self.lags))
        totals = (2 * self._products(large_errors) - self._squares).cumsum(axis=-1)
        lengths = np.where(self._lengths > 0, self._lengths, np.nan)
        means = totals[..., np.searchsorted(self._edges, self._lengths) - 1] / lengths
        return self._scale * (self._beyond - means) / sigma[..., None], totals[..., -1] / self.n, sigma

    def split_statistic(self, adjusted: Floats, sigma: Floats, mu0: float) -> Floats:
        """`gonzalo_pitarakis`, summed over the rivals on the first axis, from what `against` found for each."""
        parts = np.split(np.square(self.errors), [int(round_half_up(self.n * mu0))], axis=-1)
        halves = sum(part.mean(axis=-1) for part in parts) / 2
        return np.sum((halves - adjusted) / sigma, axis=0) / math.sqrt(split_variance(mu0) / self.n)
