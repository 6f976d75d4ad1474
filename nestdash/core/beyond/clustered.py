"""A t-ratio for values that move together in runs, as the errors of forecasts from one origin do."""

import numpy as np

from nestdash.core.arrays import Floats


def clustered_t(values: Floats, runs: int) -> Floats:
    """The mean over its standard error, clustered on `runs` stretches of equal length; Student's t with runs − 1."""
    n = values.shape[-1]
    mean = values.mean(axis=-1, keepdims=True)
    sums = np.add.reduceat(values - mean, np.arange(runs) * n // runs, axis=-1)
    error = np.sqrt(runs / (runs - 1) * (sums**2).sum(axis=-1)) / n
    return mean[..., 0] / np.where(error > 1e-12 * np.abs(mean[..., 0]), error, np.nan)
