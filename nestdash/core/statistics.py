"""The test statistics, from running losses."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats, Ints, round_half_up
from nestdash.core.losses import Losses
from nestdash.core.null.tails import EveryTail
from nestdash.core.variances import best_lambda2, v0, vbar

S_NAMES = ("s0", "s0_adj", "sbar", "sbar_adj")
NAMES = (*S_NAMES, "dm", "cw")


@dataclass(frozen=True)
class Tuning:
    """The windows, as fractions of the n errors. The defaults are the paper's advice (section 5.3)."""

    lambda1: float = 1.0
    lambda2: float = 0.9
    tau0: float = 0.8
    lambda2_bar: float | None = None

    @property
    def bar_lambda2(self) -> float:
        """S̄'s λ₂: `lambda2_bar` if set, else that of eq. 21."""
        return float(best_lambda2(self.tau0)) if self.lambda2_bar is None else self.lambda2_bar

    @property
    def fractions(self) -> tuple[float, float, float, float]:
        return self.lambda1, self.lambda2, self.tau0, self.bar_lambda2

    def lengths(self, n: int) -> list[int]:
        """The four fractions as numbers of errors."""
        return [math.floor(n * each + 0.5) for each in self.fractions]  # `round_half_up`, without an array's cost


class Split(NamedTuple):
    """An S statistic's two parts. Only `gain` compares the models; `window` compares two stretches of time."""

    window: Floats
    gain: Floats

    @property
    def statistic(self) -> Floats:
        return self.window + self.gain


def _lengths(n: int | Ints, *fractions: ArrayLike) -> list[Ints]:
    """Windows' lengths, with equally many axes, so that a grid of them can follow a batch's axes."""
    axes = max(map(np.ndim, fractions))
    return [round_half_up(n * np.array(each, ndmin=axes)) for each in fractions]


def _split(losses: Losses | EveryTail, small_mean: Floats, length2: Ints, variance: Floats, adjusted: bool) -> Split:
    """√n·(a − m2(ℓ2))/(σ·√v), as [a − m1(ℓ2)] + [m1(ℓ2) − m2(ℓ2)]."""
    scale = np.sqrt(losses.n / variance) / losses.spread(variance.ndim)
    same_window = losses.at(losses.small, length2)
    large_mean = losses.at(losses.adjusted if adjusted else losses.large, length2)
    return Split(scale * (small_mean - same_window), scale * (same_window - large_mean))


def s0(losses: Losses | EveryTail, lambda1: ArrayLike, lambda2: ArrayLike, adjusted: bool) -> Split:
    """Eqs. 6, 8 and 15; NaN where the windows coincide. The fractions may be grids."""
    length1, length2 = _lengths(losses.n, lambda1, lambda2)
    variance = np.where((length1 == length2) | (length1 == 0), np.nan, v0(lambda1, lambda2))
    return _split(losses, losses.at(losses.small, length1), length2, variance, adjusted)


def sbar_windows(n: int | Ints, tau0: ArrayLike, lambda2: ArrayLike) -> tuple[Ints, Ints, Floats]:
    """The length beyond which the small model's windows are averaged, the large model's length, and v̄.

    That is NaN where no window is left to average, or the only one is the large model's too.
    """
    start, length2 = _lengths(n, tau0, lambda2)
    degenerate = (start == n) | ((start == n - 1) & (length2 == n))
    return start, length2, np.where(degenerate, np.nan, vbar(tau0, lambda2))


def sbar(losses: Losses | EveryTail, tau0: ArrayLike, lambda2: ArrayLike, adjusted: bool) -> Split:
    """Eqs. 9 and 16. The fractions may be grids."""
    start, length2, variance = sbar_windows(losses.n, tau0, lambda2)
    return _split(losses, losses.small_beyond(start), length2, variance, adjusted)


def splits(losses: Losses, tuning: Tuning) -> dict[str, Split]:
    """The four S statistics."""
    return {
        "s0": s0(losses, tuning.lambda1, tuning.lambda2, adjusted=False),
        "s0_adj": s0(losses, tuning.lambda1, tuning.lambda2, adjusted=True),
        "sbar": sbar(losses, tuning.tau0, tuning.bar_lambda2, adjusted=False),
        "sbar_adj": sbar(losses, tuning.tau0, tuning.bar_lambda2, adjusted=True),
    }


def statistics(losses: Losses, tuning: Tuning) -> dict[str, Floats]:
    """The six statistics that are referred to the normal distribution."""
    values = {name: split.statistic for name, split in splits(losses, tuning).items()}
    return values | {"dm": losses.dm, "cw": losses.cw}


def nonstandard_statistics(losses: Losses) -> dict[str, Floats]:
    """McCracken's MSE-F, n·(MSE1 − MSE2)/MSE2, and Clark and McCracken's ENC-NEW, Σ e1·(e1 − e2)/MSE2."""
    small, large, adjusted = (means[..., -1] for means in (losses.small, losses.large, losses.adjusted))
    return {"mse_f": losses.n * (small - large) / large, "enc_new": losses.n * (small - adjusted) / (2 * large)}


def p_value(statistic: ArrayLike) -> Floats:
    """The normal survival function, from `math` so that a first verdict does not wait for SciPy to load."""
    values = np.asarray(statistic, dtype=float)
    tails = [0.5 * math.erfc(value / math.sqrt(2)) for value in values.ravel().tolist()]
    return np.reshape(tails, values.shape)


def critical_value(alpha: float) -> float:
    """q_α, the upper α-quantile of the standard normal distribution."""
    return -NormalDist().inv_cdf(alpha)


def holm(p_values: Floats) -> Floats:
    """Holm's step-down adjusted p-values. NaNs are kept, and not counted as tests."""
    adjusted = np.full(len(p_values), np.nan)
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    adjusted[order] = np.minimum(np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1)), 1)
    return adjusted
