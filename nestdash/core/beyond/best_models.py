"""Which of several forecasts are the best: the model confidence set and the test of superior predictive ability.

`losses` has a row a model. Both tests resample its columns by the stationary bootstrap (Politis and Romano, 1994).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import CHUNK_VALUES, Progress, in_chunks

_ROUNDING = 1e-11
_TIE = 1e-9  # so that a draw which equals the data counts against a rejection


def first_identical(losses: Floats) -> Ints:
    """For each model, the first whose losses are the same but for rounding."""
    first, sizes = np.arange(len(losses)), np.abs(losses).max(axis=-1)
    for model in range(1, len(losses)):
        same = np.abs(losses[:model] - losses[model]).max(axis=-1) <= _ROUNDING * sizes[model]
        first[model] = first[same.argmax()] if same.any() else model
    return first


def _blocks(rng: np.random.Generator, draws: int, n: int, block: int) -> tuple[Ints, Ints]:
    """Where each draw's blocks start and stop, on two laps of the dates. The geometric lengths add up to n."""
    rate, usual = -math.log1p(-1 / block) if block > 1 else math.inf, n / block
    ends = np.zeros((draws, 1), dtype=np.int64)
    while ends[:, -1].min() < n:
        lengths = 1 + (rng.standard_exponential((draws, math.ceil(usual + 4 * math.sqrt(usual)))) / rate).astype(int)
        ends, usual = np.hstack([ends, ends[:, -1:] + lengths.cumsum(axis=-1)]), 1
    lengths = np.diff(np.minimum(ends, n))
    starts = rng.integers(0, n, lengths.shape)
    return starts, starts + lengths


def resampled_means(
    losses: Floats, block: int, replications: int, seed: int, progress: Progress | None = None
) -> Floats:
    """z, each model's mean loss in each draw less its mean. A block's sum is a difference of two running totals."""
    n = losses.shape[-1]
    totals = np.zeros((len(losses), 2 * n + 1))
    np.cumsum(np.tile(losses - losses.mean(axis=-1, keepdims=True), 2) / n, axis=-1, out=totals[:, 1:])
    means = np.empty((len(losses), replications))

    def draw(rng: np.random.Generator, rows: slice) -> None:
        starts, stops = _blocks(rng, rows.stop - rows.start, n, block)
        for model, running in enumerate(totals):
            means[model, rows] = (running[stops] - running[starts]).sum(axis=-1)

    in_chunks(replications, draw, max(1, CHUNK_VALUES * block // (8 * n)), seed, 1, progress)
    return means


def _ratio(values: Floats, spread: Floats) -> Floats:
    """A difference that never varies is infinitely far from 0, unless it is 0."""
    with np.errstate(all="ignore"):
        return np.where(values == 0, 0.0, values / spread)


def _spread(draws: Floats) -> Floats:
    return np.sqrt(np.square(draws).mean(axis=-1))


def _by_range(means: Floats, draws: Floats) -> Iterator[tuple[int, float]]:
    """A pair's ratio is the same at every step. So the order comes first, and the draws' maxima in reverse."""
    spreads = np.array([_spread(draws - each) for each in draws])
    ratios, left, steps = _ratio(means[:, None] - means, spreads), list(range(len(means))), []
    while len(left) > 1:
        worst = ratios[np.ix_(left, left)].max(axis=1)
        steps.append((left.pop(int(worst.argmax())), worst.max()))
    largest, found = np.zeros(draws.shape[-1]), []
    for model, statistic in reversed(steps):
        added = _ratio(np.abs(draws[left] - draws[model]), spreads[model, left, None])
        largest = np.maximum(largest, added.max(axis=0))
        found.append((model, float(np.mean(largest > statistic))))
        left.append(model)
    return reversed(found)


def _by_max(means: Floats, draws: Floats) -> Iterator[tuple[int, float]]:
    left = list(range(len(means)))
    while len(left) > 1:
        centred = draws[left] - draws[left].mean(axis=0)
        spreads = _spread(centred)
        ratios = _ratio(means[left] - means[left].mean(), spreads)
        beyond = _ratio(centred, spreads[:, None]).max(axis=0) > ratios.max()
        yield left.pop(int(ratios.argmax())), float(beyond.mean())


def set_p_values(means: Floats, draws: Floats, rule: str) -> tuple[Floats, Ints]:
    """Each model's p-value, and its place from 1 in the order of removal (Hansen, Lunde and Nason, 2011).

    `draws` are the `resampled_means`. The set at level α holds the models with p ≥ α.
    """
    p_values, order, largest = np.ones(len(means)), np.full(len(means), len(means)), 0.0
    for place, (model, p_value) in enumerate((_by_range if rule == "range" else _by_max)(means, draws), 1):
        p_values[model] = largest = max(largest, p_value)
        order[model] = place
    return p_values, order


def stationary_variance(values: Floats, block: int) -> Floats:
    """ω², the variance of √n times the mean under the stationary bootstrap (Hansen, 2005, section 3.1)."""
    n, stay = values.shape[-1], 1 - 1 / block
    spectrum = np.fft.rfft(values - values.mean(axis=-1, keepdims=True), 2 * n)
    covariances, lags = np.fft.irfft(np.square(np.abs(spectrum)))[..., :n] / n, np.arange(1, n)
    weights = (1 - lags / n) * stay**lags + lags / n * stay ** (n - lags)
    return np.maximum(covariances[..., 0] + 2 * covariances[..., 1:] @ weights, 0)


class Superiority(NamedTuple):
    """Each rival's t-ratio, positive if it beat the benchmark, and the three p-values of the largest."""

    ratios: Floats
    lower: float
    consistent: float
    upper: float


def _hopeless(ratios: Floats, n: int) -> NDArray[np.bool_]:
    return ratios < -math.sqrt(2 * math.log(math.log(n)))


def superior_ability(losses: Floats, draws: Floats, block: int) -> Superiority:
    """Hansen's (2005) test that no rival beats the first model. ω is not estimated again in the draws."""
    n, gains = losses.shape[-1], losses[0] - losses[1:]
    errors = np.sqrt(stationary_variance(gains, block) / n)
    ratios = _ratio(gains.mean(axis=-1), errors)
    centred = np.where(errors[:, None] > 0, _ratio(draws[0] - draws[1:], errors[:, None]), 0.0)
    shifts = np.minimum(ratios, 0), np.where(_hopeless(ratios, n), ratios, 0), np.zeros_like(ratios)
    lower, consistent, upper = (float(np.mean((centred + each[:, None]).max(axis=0) > ratios.max())) for each in shifts)
    return Superiority(ratios, lower, consistent, upper)


def flipped_means(losses: Floats, blocks: int, replications: int, seed: int) -> Floats:
    """In place of `resampled_means`: each block's departures from the models' average take one random sign.

    The stationary bootstrap treats a noisy variance as known, and so rejects too often. Here the divisor is the same in
    every draw as in the data, which makes a randomisation test (Canay, Romano and Shaikh, 2017).
    """
    n, means = losses.shape[-1], np.empty((len(losses), replications))
    sums = np.add.reduceat(losses - losses.mean(axis=0), np.arange(blocks) * n // blocks, axis=-1) / n

    def draw(rng: np.random.Generator, rows: slice) -> None:
        means[:, rows] = sums @ (2.0 * rng.integers(0, 2, (blocks, rows.stop - rows.start), dtype=np.int8) - 1)

    in_chunks(replications, draw, max(1, CHUNK_VALUES // blocks), seed, 1)
    return means * (1 + _TIE)


def flipped_superiority(means: Floats, flipped: Floats, ratios: Floats, n: int) -> float:
    """The same null as `superior_ability`, against `flipped_means`. Hopeless rivals count only if all are."""
    hopeful = ~_hopeless(ratios, n)
    rivals = 1 + np.flatnonzero(hopeful | ~hopeful.any())
    spreads = _spread(draws := flipped[0] - flipped[rivals])
    largest = _ratio(draws, spreads[:, None]).max(axis=0)
    return float(np.mean(largest >= _ratio(means[0] - means[rivals], spreads).max() - 1e3 * _TIE))
