"""Is one forecast right in direction, and unbiased? The textbook statistics, and a block bootstrap of each."""

import math
from typing import NamedTuple

import numpy as np

from nestdash.core.arrays import Floats, autoregress
from nestdash.core.batches import CHUNK_VALUES, in_chunks
from nestdash.core.beyond.symptoms import autocorrelation, cosine
from nestdash.core.variances import long_run_variance

MIN_BLOCKS = 6
_ROUNDING = 1e-12


class Direction(NamedTuple):
    hit_rate: float
    expected_rate: float  # if the two directions were independent
    statistic: float


def pesaran_timmermann(actual: Floats, forecast: Floats) -> Direction:
    """Pesaran and Timmermann (1992). Zero is down. The statistic is NaN if either series never changes side."""
    a, b, hits = (float(np.mean(each)) for each in (actual > 0, forecast > 0, (actual > 0) == (forecast > 0)))
    expected, variance = a * b + (1 - a) * (1 - b), 4 * a * (1 - a) * b * (1 - b)
    return Direction(hits, expected, (hits - expected) * math.sqrt(len(actual) / variance) if variance else math.nan)


class Line(NamedTuple):
    intercept: float
    slope: float
    se_intercept: float
    se_slope: float
    r2: float
    statistic: float  # Wald's, for intercept 0 and slope 1


def mincer_zarnowitz(actual: Floats, forecast: Floats, lags: int) -> Line:
    """Mincer and Zarnowitz's (1969) regression, with Bartlett weights and no small-sample correction.

    On the centred forecast, each coefficient's error is the mean of one series, so no matrix is inverted.
    """
    n, errors, centred = len(actual), actual - forecast, forecast - forecast.mean()
    if np.ptp(forecast) <= _ROUNDING * max(np.abs(forecast).max(), np.abs(actual).max()) or not np.ptp(actual):
        return Line(*[math.nan] * len(Line._fields))
    bias, excess = errors.mean(), centred @ errors / (centred @ centred)
    level = errors - bias - excess * centred
    tilt = level * centred / np.mean(centred**2)

    def variance(values: Floats) -> float:
        return float(long_run_variance(values, lags)) / n

    # With d = (bias, excess) and V their covariance, d′V⁻¹d = d′·adj(V)·d/det(V).
    first, second = variance(level), variance(tilt)
    if min(first, second) > 0:
        together = variance(level / math.sqrt(first) + tilt / math.sqrt(second)) / 2 - 1
    defined = min(first, second) > 0 and 1 - together**2 > _ROUNDING and np.ptp(level) > _ROUNDING * np.ptp(actual)
    wald = variance(excess * level - bias * tilt) / (first * second * (1 - together**2)) if defined else math.nan
    spreads = math.sqrt(variance(level - forecast.mean() * tilt)), math.sqrt(second)
    r2 = 1 - level.var() / actual.var()
    return Line(float(bias - excess * forecast.mean()), float(1 + excess), *spreads, float(r2), wald)


def direction_scores(actual: Floats, forecast: Floats) -> Floats:
    """Terms with mean 0 if the forecast's side says nothing of the outcome's.

    The forecast's side is centred on its recent past alone. Its whole-sample share would depend on later outcomes,
    which biases the test of any slow forecast that follows them, as in Stambaugh (1999).
    """
    ups, calls, root = 1.0 * (actual > 0), (forecast > 0).astype(np.float64), 1 - len(actual) ** -0.6
    news = calls - autoregress(calls, root) / autoregress(np.ones_like(calls), root)
    return ((ups - ups.mean()) * news)[None]


def bias_scores(actual: Floats, forecast: Floats) -> Floats:
    """Two rows of terms with mean 0 if the intercept is 0 and the slope 1."""
    return (actual - forecast) * np.stack([np.ones_like(forecast), forecast - forecast.mean()])


def memory(values: Floats, horizon: int) -> float:
    """About how many periods one value's influence lasts: the horizon, or longer if the series shows it."""
    root = min(autocorrelation(values, horizon), 0.999)
    return horizon * (1 + root) / (1 - root) if root > 2 * math.sqrt(horizon / len(values)) else horizon


def block_count(n: int, span: float) -> int:
    """Blocks of √n periods or three `span`s, whichever is longer, but no fewer than `MIN_BLOCKS`."""
    return min(max(int(n / max(math.isqrt(n), 3 * span)), MIN_BLOCKS), n)


def flipped_p_value(scores: Floats, blocks: int, replications: int, seed: int) -> float:
    """A wild block bootstrap: each block's sum keeps its size and takes a random sign (Shao, 2010).

    One row of scores is tested on the right. Several are tested by the Wald form of the blocks' sums.
    """
    sums = np.add.reduceat(scores, np.arange(blocks) * scores.shape[-1] // blocks, axis=-1).T
    basis, beyond = sums if len(scores) == 1 else np.linalg.qr(sums)[0], np.empty(replications, dtype=bool)

    def statistic(signs: Floats) -> Floats:
        return (signs @ basis)[..., 0] if len(scores) == 1 else np.square(signs @ basis).sum(axis=-1)

    def draw(rng: np.random.Generator, rows: slice) -> None:
        signs = 2.0 * rng.integers(0, 2, (rows.stop - rows.start, blocks)) - 1
        beyond[rows] = statistic(signs) >= statistic(np.ones(blocks)) - 1e-9

    in_chunks(replications, draw, max(1, CHUNK_VALUES // blocks), seed, 1)
    return (1 + int(beyond.sum())) / (1 + replications)


def follows_its_errors(actual: Floats, forecast: Floats, horizon: int) -> bool:
    """Whether the forecast is slow and moves with its own errors, which biases the slope as a unit root's is."""
    n, root = len(forecast), autocorrelation(forecast, horizon)
    if n <= 2 * horizon + 2:
        return False
    news, errors = forecast[horizon:] - root * forecast[:-horizon], (actual - forecast)[:-horizon]
    together = abs(cosine(news - news.mean(), errors - errors.mean()))
    return together > max(0.3, 2 * math.sqrt(horizon / n)) and n / horizon * (1 - root) < 50 * together**2
