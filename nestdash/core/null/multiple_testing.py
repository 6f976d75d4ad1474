"""p-values that allow for having tried many comparisons, from draws that share their signs (Romano and Wolf, 2005).

`observed` has a value for each comparison, in any shape, and `draws` a row of the same shape for each bootstrap sample.
"""

import numpy as np

from nestdash.core.arrays import Floats


def p_values(observed: Floats, draws: Floats) -> Floats:
    """Each comparison's own bootstrap p-value; NaN where its statistic is undefined."""
    usable = np.isfinite(draws)
    beyond = np.count_nonzero(usable & (draws >= observed), axis=0)
    return np.where(np.isnan(observed), np.nan, (1 + beyond) / (1 + np.count_nonzero(usable, axis=0)))


def standardised(observed: Floats, draws: Floats) -> Floats:
    """The observed row and then the draws, flat, each comparison centred and scaled over them all; −∞ if undefined.

    A statistic's window part hardly varies over the draws and differs between comparisons, so raw values would not do.
    """
    values = np.concatenate([np.reshape(observed, (1, -1)), draws.reshape(len(draws), -1)])
    failed = np.nonzero(~np.isfinite(values))
    counts = len(values) - np.bincount(failed[1], minlength=values.shape[1])
    undefined = ~np.isfinite(values[0])
    with np.errstate(all="ignore"):
        values[failed] = 0.0
        values -= values.sum(axis=0) / counts
        values[failed] = 0.0
        spreads = np.sqrt(np.einsum("ij,ij->j", values, values) / counts)
        values /= spreads
    values[failed] = values[:, undefined | ~(spreads > 0)] = -np.inf
    return values


def largest(observed: Floats, draws: Floats) -> Floats:
    """The largest `standardised` statistic in the data, and then in each draw."""
    return standardised(observed, draws).max(axis=1, initial=-np.inf)


def step_down(observed: Floats, draws: Floats) -> Floats:
    """A p-value each: the best is compared with every draw's best, the next with the best of the rest, and so on."""
    values = standardised(observed, draws)
    order = np.argsort(-values[0], kind="stable")
    rest = np.maximum.accumulate(values[:, order[::-1]], axis=1)[:, ::-1]
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.mean(rest >= rest[0], axis=0))
    return np.maximum(adjusted.reshape(np.shape(observed)), p_values(observed, draws))
