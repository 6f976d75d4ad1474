"""One small model's errors, against which many large models are tested. What depends on it alone is worked out once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nestdash.core.arrays import Floats, Ints, round_half_up
from nestdash.core.beyond.other_statistics import split_variance
from nestdash.core.statistics import sbar_windows
from nestdash.core.variances import leading_moments, long_run_variance


@dataclass(frozen=True, eq=False)
class Settings:
    """Where S̄ is wanted: on the last `n` errors with their `lags`, and at `tau0` with its `lambda2`.

    The errors from a later first forecast are the last of those from an earlier one. Either pair has a single entry.
    """

    n: Ints
    lags: Ints
    tau0: Floats
    lambda2: Floats

    @cached_property
    def windows(self) -> tuple[Ints, Ints, Floats]:
        return sbar_windows(self.n, self.tau0, self.lambda2)

    @cached_property
    def weights(self) -> Floats:
        """A row a setting: each squared error's share in the mean of the running means beyond τ₀ (eq. 9)."""
        n, starts = self.n[:, None], self.windows[0][:, None]
        harmonic, places = np.append(0.0, np.cumsum(1 / np.arange(1, n.max() + 1))), np.arange(-n.max(), 0) + n
        return (harmonic[n] - harmonic[np.maximum(places, starts)]) * (places >= 0) / np.maximum(n - starts, 1)


def _sums(values: Floats, n: Ints, lengths: Ints) -> tuple[Floats, Floats]:
    """Of the last `n` values, the sum of the first `lengths`, and of all. Earlier values leave no rounding error."""
    counts = np.unique(np.concatenate([[0], n, n - lengths]))
    totals = np.zeros((*values.shape[:-1], len(counts)))
    np.cumsum(np.add.reduceat(values, values.shape[-1] - counts[:0:-1], axis=-1)[..., ::-1], -1, out=totals[..., 1:])
    whole = totals[..., counts.searchsorted(n)]
    return whole - totals[..., counts.searchsorted(n - lengths)], whole


class Benchmark:
    """A batch of the small model's errors, as many as the longest of the `settings` takes."""

    def __init__(self, errors: Floats, settings: Settings) -> None:
        self.errors, self.settings = errors, settings

    @cached_property
    def _beyond(self) -> Floats:
        return np.square(self.errors) @ self.settings.weights.T

    @cached_property
    def _squares(self) -> tuple[Floats, Floats]:
        return _sums(np.square(self.errors), self.settings.n, self.settings.windows[1])

    def against(self, large_errors: Floats) -> tuple[Floats, Floats, Floats]:
        """S̄ adjusted, with a column a setting. With a column an n: the mean adjusted loss (eq. 33), and σ."""
        n, lags, (_, lengths, variance) = self.settings.n, self.settings.lags, self.settings.windows
        if len(n) == 1:
            sigma = np.sqrt(long_run_variance(np.square(large_errors), lags[0]))[..., None]
        else:
            sigma = np.sqrt(leading_moments(np.square(large_errors[..., ::-1]), n, lags)[1])
        products = _sums(self.errors * large_errors, n, lengths)
        window, whole = (2 * product - square for product, square in zip(products, self._squares, strict=True))
        means = window / np.where(lengths > 0, lengths, np.nan)
        return np.sqrt(n / variance) * (self._beyond - means) / sigma, whole / n, sigma

    def split_statistic(self, adjusted: Floats, sigma: Floats, mu0: float) -> Floats:
        """`gonzalo_pitarakis`, summed over the rivals on the first axis, from what `against` found for each."""
        n, split = self.settings.n, round_half_up(self.settings.n * mu0)
        early, whole = _sums(np.square(self.errors), n, split)
        halves = (early / split + (whole - early) / (n - split)) / 2
        return np.sum((halves - adjusted) / sigma, axis=0) / np.sqrt(split_variance(mu0) / n)
