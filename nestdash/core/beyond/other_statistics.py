"""The field's other tests of predictive accuracy. None depends on the errors' unit; an undefined statistic is NaN."""

import math

import numpy as np

from nestdash.core.arrays import Floats, dot, round_half_up
from nestdash.core.variances import long_run_variance

# Giacomini and Rossi (2010, Table 1): two-sided critical values by level, for windows of these shares of n.
FLUCTUATION_SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_FLUCTUATION_CRITICAL_VALUES = {
    0.05: (3.393, 3.179, 3.012, 2.890, 2.779, 2.634, 2.560, 2.433, 2.248),
    0.10: (3.170, 2.948, 2.766, 2.626, 2.500, 2.356, 2.252, 2.130, 1.950),
}
_ROUNDING = 1e-12


def loss_differences(small_errors: Floats, large_errors: Floats, power: int = 2) -> Floats:
    """d = |e1|^power − |e2|^power, which is positive where the larger model did better."""
    return np.abs(small_errors) ** power - np.abs(large_errors) ** power


def _deviation(values: Floats, lags: int) -> Floats:
    """The long-run standard deviation; NaN if the values vary by rounding alone."""
    variance = long_run_variance(values, lags)
    return np.sqrt(np.where(variance > (_ROUNDING * values.mean(axis=-1)) ** 2, variance, np.nan))


def _moving_sums(values: Floats, width: int) -> Floats:
    """Every sum of `width` neighbours, with the width − 1 partial sums at each end."""
    totals = np.cumsum(np.pad(values, [(0, 0)] * (values.ndim - 1) + [(width, width - 1)]), axis=-1)
    return totals[..., width:] - totals[..., :-width]


def _bartlett_sum(left: Floats, right: Floats, lags: int) -> Floats:
    """Σ (1 − |j|/(lags + 1))·Σ left(t)·right(t−j), over |j| ≤ lags, with no mean removed."""
    return dot(_moving_sums(left, lags + 1), _moving_sums(right, lags + 1)) / (lags + 1)


def dm_hln(differences: Floats, horizon: int, lags: int) -> Floats:
    """Diebold and Mariano's (1995) t-ratio, with the correction of Harvey, Leybourne and Newbold (1997, eq. 9)."""
    n = differences.shape[-1]
    corrected_n = n + 1 - 2 * horizon + horizon * (horizon - 1) / n if n > horizon else math.nan
    return math.sqrt(corrected_n) * differences.mean(axis=-1) / _deviation(differences, lags)


def gw_conditional(differences: Floats, horizon: int) -> Floats:
    """Giacomini and White's (2006) N·Z̄′Ω⁻¹Z̄, with Z(t) = d(t)·(1, d(t−h)); χ²(2).

    As in Giacomini's program, Ω is Z′Z/N one step ahead, and beyond that Z's long-run variance with h − 1 lags.
    """
    if differences.shape[-1] - horizon < 3:
        return np.full(differences.shape[:-1], np.nan)
    level = differences[..., horizon:]
    product = level * differences[..., :-horizon]
    level_sum, product_sum = level.sum(axis=-1), product.sum(axis=-1)
    if horizon > 1:
        level, product = (each - each.mean(axis=-1, keepdims=True) for each in (level, product))
    pairs = (level, level), (level, product), (product, product)
    first, cross, second = (_bartlett_sum(left, right, horizon - 1) for left, right in pairs)
    determinant = first * second - cross**2
    form = second * level_sum**2 - 2 * cross * level_sum * product_sum + first * product_sum**2
    return form / np.where(determinant > _ROUNDING * first * second, determinant, np.nan)


def fluctuation(differences: Floats, width: int, lags: int) -> Floats:
    """Giacomini and Rossi's (2010) path F(j) = √m·mean(d(j−m+1..j))/σ, for j = m..n, where m is `width`.

    As in R's murphydiagram, σ² is the Bartlett sum of d with no mean removed, over n − 1.
    """
    n = differences.shape[-1]
    variance = _bartlett_sum(differences, differences, lags) / (n - 1)
    scale = np.sqrt(width * np.where(variance > 0, variance, np.nan))
    return _moving_sums(differences, width)[..., width - 1 : n] / scale[..., None]


def fluctuation_critical_values(share: float) -> dict[float, float]:
    """For the largest |F|, by level; linear between the published shares."""
    table = _FLUCTUATION_CRITICAL_VALUES
    return {level: float(np.interp(share, FLUCTUATION_SHARES, values)) for level, values in table.items()}


def split_variance(mu0: float) -> float:
    """κ, which splitting the sample after this share creates."""
    return (1 - 2 * mu0) ** 2 / (4 * mu0 * (1 - mu0))


def _split_scale(large_errors: Floats, mu0: float, lags: int) -> Floats:
    """The standard error √(κ·LRV(e2²)/n)."""
    return math.sqrt(split_variance(mu0) / large_errors.shape[-1]) * _deviation(np.square(large_errors), lags)


def encompassing(small_errors: Floats, large_errors: Floats, mu0: float, lags: int) -> Floats:
    """Pitarakis's (arXiv 2312.16099) statistic; normal and right-tailed.

    It is the mean of (e1² − s²) − w(t)·(e1·e2 − s²) over its standard error. Here s² = mean(e2²), and w is 1/(2μ₀)
    for the first round(n·μ₀) errors and 1/(2(1 − μ₀)) after.
    """
    n = large_errors.shape[-1]
    weights = np.where(np.arange(n) < round_half_up(n * mu0), 0.5 / mu0, 0.5 / (1 - mu0))
    variance = np.square(large_errors).mean(axis=-1, keepdims=True)
    moments = np.square(small_errors) - variance - weights * (small_errors * large_errors - variance)
    return moments.mean(axis=-1) / _split_scale(large_errors, mu0, lags)


def gonzalo_pitarakis(small_errors: Floats, large_errors: Floats, mu0: float, lags: int = 0) -> Floats:
    """Gonzalo and Pitarakis's (2024) adjusted Dj, for each candidate on the batch axes of `large_errors`.

    Their test that any candidate helps is the mean of the Dj; normal and right-tailed.
    """
    squares, split = np.square(small_errors), int(round_half_up(small_errors.shape[-1] * mu0))
    halves = (squares[..., :split].mean(axis=-1) + squares[..., split:].mean(axis=-1)) / 2
    adjusted = np.square(large_errors) - np.square(small_errors - large_errors)
    return (halves - adjusted.mean(axis=-1)) / _split_scale(large_errors, mu0, lags)
