"""What forecasts of an excess return are worth to a mean–variance investor (Campbell and Thompson, 2008)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nestdash.core.arrays import Floats, Ints


def recent_variance(returns: Floats, origins: Ints, span: int) -> Floats:
    """The variance, with divisor `span`, of the latest `span` returns known at each origin; NaN if there are fewer."""
    known = np.flatnonzero(~np.isnan(returns))
    counts, variances = np.searchsorted(known, origins, side="right"), np.full(len(origins), np.nan)
    if len(known) >= span:
        windows = sliding_window_view(returns[known], span)
        for part in np.array_split(np.flatnonzero(counts >= span), 1 + len(origins) * span // 1_000_000):
            variances[part] = windows[counts[part] - span].var(axis=-1)
    return variances


def portfolio_returns(
    forecasts: Floats, excess: Floats, riskless: Floats, variances: Floats, gamma: float, bounds: tuple[float, float]
) -> Floats:
    """R = rf + w·r, where the share in the risky asset is w = f/(γ·v), held within `bounds`."""
    return riskless + np.clip(forecasts / (gamma * variances), *bounds) * excess


def utility(returns: Floats, gamma: float) -> Floats:
    """U = mean(R) − γ/2·var(R), with divisor n − 1."""
    return returns.mean(axis=-1) - gamma / 2 * returns.var(axis=-1, ddof=1)
