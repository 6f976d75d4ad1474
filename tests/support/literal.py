"""The formulas written out slowly, as the paper prints them. Shares no code with the product."""

import math
from fractions import Fraction

import numpy as np


def nearest(value):
    return math.floor(value + 0.5)


def float_error(x, y, query, outcome):
    return outcome - query @ np.linalg.lstsq(x, y, rcond=None)[0]


def exact_error(x, y, query, outcome):
    """The same by the normal equations in rational arithmetic, where nothing is rounded until the end."""
    exact = np.vectorize(Fraction, otypes=[object])
    rows = exact(np.column_stack([x, y]))
    system, left = rows[:, :-1].T @ rows, exact(np.append(query, outcome))
    for j, row in enumerate(system):
        left = left - left[j] / row[j] * row
        for later in system[j + 1 :]:
            later -= later[j] / row[j] * row
    return float(left[-1])


def refit_errors(y, predictors, k0, horizon, intercept, scheme="recursive", window=None, error=float_error):
    """One regression for each origin s = k0..T−h, on the complete pairs with t + h ≤ s (rows count from 1).

    "rolling" keeps the last `window` of those pairs, and "fixed" the first k0 − h.
    """
    x = np.column_stack([np.ones(len(y))] * intercept + list(predictors) + [np.empty((len(y), 0))])
    pairs = [t for t in range(len(y) - horizon) if np.isfinite(x[t].sum() + y[t + horizon])]
    first = k0 - horizon
    kept = {"recursive": slice(None), "rolling": slice(-(window or first), None), "fixed": slice(first)}[scheme]
    errors = []
    for origin in pairs[k0 - 1 :]:
        known = np.array([t for t in pairs if t + horizon <= origin])[kept]
        errors.append(error(x[known], y[known + horizon], x[origin], y[origin + horizon]))
    return np.array(errors)


def bartlett(values, lags):
    centred, n = values - values.mean(), len(values)
    later = sum((1 - j / (lags + 1)) * (centred[j:] @ centred[:-j]) / n for j in range(1, lags + 1))
    return centred @ centred / n + 2 * later


def vbar(tau, lam):
    if lam <= tau:
        return ((1 - tau) ** 2 + 2 * lam * (1 - tau + math.log(tau))) / (lam * (1 - tau) ** 2)
    return (1 - tau**2 + 2 * lam * ((1 - tau) * math.log(lam) + tau * math.log(tau))) / (lam * (1 - tau) ** 2)


def statistics(e1, e2, lambda1, lambda2, tau0, lambda2_bar, lags):
    n, sigma, found = len(e1), math.sqrt(bartlett(e2**2, lags)), {}
    averaged = np.mean([np.mean(e1[:length] ** 2) for length in range(nearest(n * tau0) + 1, n + 1)])
    for suffix, other, large in (("", "dm", e2**2), ("_adj", "cw", e2**2 - (e1 - e2) ** 2)):
        spread = np.mean(e1[: nearest(n * lambda1)] ** 2) - np.mean(large[: nearest(n * lambda2)])
        found["s0" + suffix] = math.sqrt(n * lambda1 * lambda2 / abs(lambda1 - lambda2)) * spread / sigma
        spread = averaged - np.mean(large[: nearest(n * lambda2_bar)])
        found["sbar" + suffix] = math.sqrt(n / vbar(tau0, lambda2_bar)) * spread / sigma
        found[other] = math.sqrt(n / bartlett(e1**2 - large, lags)) * np.mean(e1**2 - large)
    return found
