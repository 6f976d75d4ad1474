"""Asymptotic local power (Corollaries 1 to 3) and relative efficiency (eqs. 22–24)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats, autoregress
from nestdash.core.statistics import Tuning, critical_value
from nestdash.core.variances import best_lambda2, v0, vbar
from nestdash.imports import load

STATIONARY_RATE = 0.25  # β = γ/T^rate
PERSISTENT_RATE = 0.75


@dataclass(frozen=True, eq=False)
class LocalPower:
    """Each S statistic is N(0, 1) + γ²·drift. The drift is one number, or a sample of it if it is random."""

    drifts: dict[str, Floats]
    rate: float

    def power(self, name: str, gamma: ArrayLike, alpha: float) -> Floats:
        """Φ(γ²·drift − q_α), averaged over the drift."""
        shifts = np.multiply.outer(np.square(gamma), self.drifts[name])
        return load("scipy.special").ndtr(shifts - critical_value(alpha)).mean(axis=-1)

    def detectable_gamma(self, name: str, alpha: float, power: float = 0.8) -> float:
        """The smallest γ that is detected with this power."""
        drift = self.drifts[name]
        needed = critical_value(alpha) - critical_value(power)
        low, high = math.sqrt(needed / drift.max()), math.sqrt(needed / drift.min())
        if not low < high:  # a known drift, or an undefined statistic
            return low
        brentq = load("scipy.optimize").brentq
        return math.exp(brentq(lambda x: self.power(name, math.exp(x), alpha) - power, *np.log([low, high])))

    def rows_needed(self, name: str, beta: float, alpha: float, power: float = 0.8) -> float:
        """The T at which a slope of β is detected with this power."""
        return (self.detectable_gamma(name, alpha, power) / abs(beta)) ** (1 / self.rate)


def _scales(pi0: float, tuning: Tuning, sigma: float) -> tuple[float, float]:
    """√(1 − π₀)/(σ·√v), for S⁰ and for S̄."""
    factor = math.sqrt(1 - pi0) / sigma
    return (
        factor / math.sqrt(v0(tuning.lambda1, tuning.lambda2)),
        factor / math.sqrt(vbar(tuning.tau0, tuning.bar_lambda2)),
    )


def stationary_power(pi0: float, tuning: Tuning, sigma: float, signal: float) -> LocalPower:
    """Corollaries 1 and 3(i).

    `signal` is the quadratic form of eqs. 17–18 at unit γ; with two predictors, (1 − ρ₁₂²)·E[x₂²].
    """
    plain, averaged = (np.array([scale * signal]) for scale in _scales(pi0, tuning, sigma))
    drifts = {"s0": plain, "s0_adj": 2 * plain, "sbar": averaged, "sbar_adj": 2 * averaged}
    return LocalPower(drifts, STATIONARY_RATE)


def ornstein_uhlenbeck_integrals(c: float, paths: int = 2000, steps: int = 500, seed: int = 0) -> Floats:
    """∫₀ˢ J*², at s = 0, 1/steps, …, 1. J* is a unit Ornstein–Uhlenbeck path from 0, less its running mean."""
    step_variance = -math.expm1(-2 * c / steps) / (2 * c) if c else 1 / steps
    shocks = np.random.default_rng(seed).standard_normal((paths, steps + 1)) * math.sqrt(step_variance)
    shocks[:, 0] = 0.0
    path = autoregress(shocks, math.exp(-c / steps))

    def integral(values: Floats) -> Floats:  # the trapezium rule, for values that start at 0
        return (np.cumsum(values, axis=-1) - values / 2) / steps

    path[:, 1:] -= integral(path)[:, 1:] / (np.arange(1, steps + 1) / steps)
    return integral(path**2)


def persistent_drifts(
    family: str, pi0: ArrayLike, first: ArrayLike, lambda2: ArrayLike, integrals: Floats
) -> dict[str, Floats]:
    """ξ of eqs. 28–29 and 36–37 at unit variances: a column a path, and a row for each value of the inputs.

    `family` is "s0", for which `first` is λ₁, or "sbar", for which it is τ₀.
    """
    steps, start = integrals.shape[-1] - 1, np.reshape(pi0, (-1, 1))
    own, large = (np.reshape(each, (-1, 1)) for each in (first, lambda2))

    def mean_square(shares: Floats) -> Floats:
        """Over each row's windows. The integrals are interpolated, so this is a weighted sum of them."""
        spans = (1 - start) * shares
        weights, rows = np.zeros((len(spans), steps + 1)), np.arange(len(spans))[:, None]
        for time, weight in ((start + spans, 1 / spans), (start + 0 * spans, -1 / spans)):
            below = np.minimum((time * steps).astype(int), steps - 1)
            np.add.at(weights, (rows, below), weight * (1 - (time * steps - below)))
            np.add.at(weights, (rows, below + 1), weight * (time * steps - below))
        used = np.flatnonzero(weights.any(axis=0))
        return weights[:, used] @ integrals.T[used] / spans.shape[1]

    scale = np.sqrt((1 - start) / (v0 if family == "s0" else vbar)(own, large))
    small = mean_square(own if family == "s0" else own + (1 - own) * (np.arange(40) + 0.5) / 40)
    return {family: scale * small, f"{family}_adj": scale * (small + mean_square(large))}


def persistent_power(pi0: float, tuning: Tuning, sigma: float, shock_variance: float, integrals: Floats) -> LocalPower:
    """Corollaries 2 and 3(ii), on paths from `ornstein_uhlenbeck_integrals`."""
    drifts = persistent_drifts("s0", pi0, tuning.lambda1, tuning.lambda2, integrals)
    drifts |= persistent_drifts("sbar", pi0, tuning.tau0, tuning.bar_lambda2, integrals)
    return LocalPower({name: shock_variance / sigma * rows[0] for name, rows in drifts.items()}, PERSISTENT_RATE)


def relative_efficiency(
    lambda1: ArrayLike, lambda2: ArrayLike, tau0: ArrayLike, lambda2_bar: ArrayLike | None = None
) -> Floats:
    """Eqs. 22–23: ARE(S⁰, S̄) = v̄/v⁰. Above 1 favours S⁰."""
    return vbar(tau0, best_lambda2(tau0) if lambda2_bar is None else lambda2_bar) / v0(lambda1, lambda2)


def break_even_lambda2(
    tau0: ArrayLike, lambda1: ArrayLike = 1.0, lambda2_bar: ArrayLike | None = None, level: ArrayLike = 1.0
) -> tuple[Floats, Floats]:
    """The λ₂ below λ₁ and the one above it (NaN if over 1) at which ARE = `level`.

    With the defaults, the first is eq. 24.
    """
    variance = vbar(tau0, best_lambda2(tau0) if lambda2_bar is None else lambda2_bar) / np.asarray(level, dtype=float)
    inverse = 1 / np.asarray(lambda1, dtype=float)
    return 1 / (inverse + variance), 1 / np.where(inverse - variance >= 1, inverse - variance, np.nan)
