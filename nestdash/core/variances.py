"""The variances that standardise the statistics: estimated (σ²) and known (v⁰ and v̄)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats, Ints, accumulate, dot, less


def newey_west_lags(n: int, horizon: int = 1, lags: int | None = None) -> int:
    """`lags`, or else floor(1.2·n^(1/3)); at least horizon − 1, the overlap of the forecasts."""
    return max(math.floor(1.2 * n ** (1 / 3)) if lags is None else lags, horizon - 1)


def long_run_variance(values: Floats, lags: int) -> Floats:
    """γ(0) + 2·Σ (1 − j/(lags + 1))·γ(j), each autocovariance divided by n; with no lags, the variance.

    Bartlett's weights make this the mean square of all moving sums of lags + 1 values, partial ones at both
    ends included, so its cost does not grow with `lags` and it is never negative.
    """
    n = values.shape[-1]
    centred = less(values, values.mean(axis=-1, keepdims=True))
    if lags == 0:
        return dot(centred[..., :n], centred[..., :n]) / n
    totals = accumulate(centred)[..., :n]
    width = lags + 1
    opening, closing = totals[..., :width], totals[..., n - width :]  # the grand total is zero
    moving = totals[..., width:] - totals[..., : n - width]
    return (dot(opening, opening) + dot(moving, moving) + dot(closing, closing)) / (n * width)


def leading_moments(values: Floats, counts: Ints, lags: Ints) -> tuple[Floats, Floats]:
    """The mean and `long_run_variance` of the first `counts` values, each with its `lags`, at once."""
    centre = values[..., : counts.min()].mean(axis=-1, keepdims=True)
    totals = np.zeros((*values.shape[:-1], counts.max() + 1))
    np.cumsum(values[..., : counts.max()] - centre, axis=-1, out=totals[..., 1:])
    means = totals[..., counts] / counts
    variances = np.empty_like(means)
    for width in np.unique(lags + 1):
        chosen, steps = lags + 1 == width, np.arange(width)
        ends, mean = counts[chosen], means[..., chosen]
        first, last = totals[..., None, steps], totals[..., ends[:, None] - steps]
        moving = totals[..., width : ends.max() + 1] - totals[..., : ends.max() + 1 - width]
        edges, at = np.unique(ends + 1 - width, return_inverse=True)
        squares = np.add.reduceat(np.square(moving, out=moving), [0, *edges[:-1]], axis=-1).cumsum(axis=-1)[..., at]
        squares += width * mean * ((ends + 1 - width) * width * mean - 2 * (last - first).sum(axis=-1))  # centres them
        opening, closing = (each - mean[..., None] * steps for each in (first, last[..., :1] - last))
        variances[..., chosen] = (squares + dot(opening, opening) + dot(closing, closing)) / (ends * width)
    return centre + means, variances


def v0(lambda1: ArrayLike, lambda2: ArrayLike) -> Floats:
    """Eq. 11, |λ₁ − λ₂|/(λ₁λ₂); NaN where λ₁ = λ₂, since S⁰ then has no variance to divide by."""
    gap = np.abs(np.subtract(lambda1, lambda2))
    return np.where(gap > 1e-12, gap / np.multiply(lambda1, lambda2), np.nan)


def vbar(tau0: ArrayLike, lambda2: ArrayLike) -> Floats:
    """Eq. 13 where λ₂ ≤ τ₀, and eq. 14 where λ₂ > τ₀."""
    tau, lam = np.asarray(tau0, dtype=float), np.asarray(lambda2, dtype=float)
    below = (1 - tau) ** 2 + 2 * lam * (1 - tau + np.log(tau))
    above = (1 - tau) * (1 + tau) + 2 * lam * ((1 - tau) * np.log(lam) + tau * np.log(tau))
    return np.where(lam <= tau, below, above) / (lam * (1 - tau) ** 2)


def best_lambda2(tau0: ArrayLike) -> Floats:
    """Eq. 21: the λ₂ at which S̄ has the most local power."""
    return 0.5 * np.asarray(tau0, dtype=float) + 0.5
