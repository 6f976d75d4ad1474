"""The traces that a filter leaves in a series: moving sums, period averages, and smoothing with later values."""

from typing import NamedTuple

import numpy as np

from nestdash.core.arrays import Floats

LONGEST_SUM = 370
# The leads and lags between which a smoother's weights are taken to be straight lines.
_KNOTS = np.array([1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 18, 26, 38, 56, 84])
_WEIGHTS = np.column_stack([np.interp(np.arange(_KNOTS[-1], 0, -1), _KNOTS, each) for each in np.eye(len(_KNOTS))])


def standard(values: Floats) -> Floats:
    """With mean 0 and variance 1, or all 0 if constant; 0 too where a value is missing."""
    present = np.isfinite(values)
    if not present.any() or not (unit := np.abs(values[present]).max()):
        return np.zeros(len(values))
    centred = np.where(present, values / unit - np.mean(values[present] / unit), 0)
    spread = np.sqrt(centred @ centred / present.sum())
    return centred / spread if spread > 1e-12 else np.zeros(len(values))


def _lagged_products(now: Floats, before: Floats) -> Floats:
    """At each lag from 0, the sum of `now` times `before` so much earlier."""
    size = 2 << len(now).bit_length()
    spectrum = np.fft.rfft(now, size)
    return np.fft.irfft(spectrum * (spectrum if before is now else np.fft.rfft(before, size)).conj())[: len(now)]


def autocorrelations(values: Floats) -> Floats:
    """At every lag from 0, with wild values pulled in, so that no two dates can make one."""
    tame, n = standard(standard(values).clip(-4, 4)), len(values)
    sums = _lagged_products(tame, tame)
    return sums / (sums[0] or 1) * n / (n - np.arange(n))


def moving_sum_length(values: Floats) -> int:
    """k, if the series looks like a sum or a change over k > 1 periods, or like the change in one; else 0.

    What enters such a sum leaves it k periods later. So its changes have an autocorrelation of −½ at that lag alone,
    or their own changes do, if what is summed is persistent. Seasons and cycles would show at 2k too.
    """
    values = values[-6 * LONGEST_SUM :]
    count = np.isfinite(values).sum()
    lags = np.arange(2, min(count // 4, LONGEST_SUM))
    if not len(lags):
        return 0
    for order in (1, 2, 0):
        changes = np.diff(values, order)
        found = autocorrelations(changes)
        at, beside = found[lags], (found[lags - 1] + found[lags + 1]) / 2
        error = np.sqrt((2 * np.cumsum(found**2)[lags - 1] - 1) / (count - lags))  # Bartlett's
        fits = (at < -np.maximum(0.35, 3.6 * error)) & (at - beside < -0.25)
        fits &= (np.abs(found[2 * lags]) < -0.55 * at) & ((lags > 3) | (order == 1))
        if fits.any() and _lacks_cycles(changes, length := int(lags[np.argmin(np.where(fits, at, 0))])):
            return length
    return 0


def _lacks_cycles(values: Floats, length: int) -> bool:
    """A sum over this many periods cancels each cycle that fits into them, which a short memory only weakens."""
    size = min(24 * length, len(values))
    tapered = np.lib.stride_tricks.sliding_window_view(standard(values), size)[:: size // 2] * np.hanning(size)
    by_phase = np.array([np.bincount(np.arange(size) % length, each) for each in tapered])
    power = np.mean(np.abs(np.fft.rfft(by_phase)[:, 1:]) ** 2) / np.mean(np.sum(tapered**2, axis=1))
    return bool(power < 0.04 + 60 * (length / size) ** 2)


def like_averaged_walk(changes: Floats) -> float:
    """The first autocorrelation, if it is near Working's (1960) ¼ and the second is not positive; else 0."""
    if (count := np.isfinite(changes).sum()) < 30:
        return 0.0
    first, second = autocorrelations(changes)[1:3]
    error = 1 / np.sqrt(count)
    fits = max(0.12, 2 * error) < first < 0.25 + max(2.5 * error, 0.1) and -0.25 < second < max(2.2 * error, 0.08)
    return float(first) if fits else 0.0


def detrended_whole(values: Floats) -> bool:
    """Whether a persistent series has no mean and no trend at all, as the Hodrick–Prescott gap has."""
    rows = np.flatnonzero(np.isfinite(values))
    if len(rows) < 30 or not (scaled := standard(values[rows])).any():
        return False
    level = values[rows] / np.abs(values[rows]).max()
    worst = max(abs(level.mean()) / level.std(), abs(np.mean(scaled * standard(rows.astype(float)))))
    return bool(worst < 5e-4 and np.mean(scaled[1:] * scaled[:-1]) > 0.4)


def _one_side(steps: Floats, count: int) -> Floats:
    """Sums of the values before each date, a column for each knot, whose weights fall away to the next knots."""
    weights = _WEIGHTS[-_KNOTS[count - 1] :, :count]
    padded = np.append(np.zeros(len(weights)), steps[:-1])
    return np.ascontiguousarray(np.lib.stride_tricks.sliding_window_view(padded, len(weights))) @ weights


def _left_over(values: Floats, *blocks: Floats) -> float:
    """The residual variance."""
    columns = np.column_stack(blocks)
    gram = columns.T @ columns
    slopes = np.linalg.solve(gram + 1e-11 * np.diag(np.diag(gram) + 1), columns.T @ values)
    return float(np.sum((values - columns @ slopes) ** 2) / (len(values) - columns.shape[1]))


def _strongest(changes: Floats, steps: Floats) -> Floats:
    """`steps` at the one lag, up to a fifth of the sample, at which they go most with `changes`."""
    n = len(steps)
    sums = _lagged_products(changes, steps)
    lag = int(np.abs(sums[1 : n // 5]).argmax()) + 1
    return np.append(np.zeros(lag), steps[:-lag])


class Fit(NamedTuple):
    """The shares of a series' variance that are left by the past of another, by its future, and by both."""

    past: float = 1.0
    future: float = 1.0
    both: float = 1.0


def two_sided_fit(values: Floats, source: Floats) -> Fit:
    """How nearly `values` are a filter of `source`. Every fit also has the present, and the previous value.

    That value keeps smooth series from fitting by chance, and a valuation ratio from being fitted by later returns.
    """
    rows = np.flatnonzero(np.isfinite(values) & np.isfinite(source))
    if len(rows) < 60:
        return Fit()
    values, source = (each[rows[0] : rows[-1] + 1] for each in (values, source))
    steps = standard(source)
    if np.mean(steps[1:] * steps[:-1]) > 0.8:
        steps = standard(np.diff(source, prepend=np.nan))
    knots, n = int(np.sum(len(rows) >= 6 * _KNOTS)), len(steps)
    changes = np.diff(values, prepend=np.nan)
    ends = n // 12  # where the filter may have read values that are not here
    kept = np.flatnonzero(np.isfinite(changes[ends : n - ends])) + ends
    if len(kept) < 4 * knots + 8:
        return Fit()
    values, changes = standard(values), standard(changes)
    now = np.column_stack([np.ones(n), np.arange(n) / n, steps, standard(steps.cumsum()), np.roll(values, 1)])[kept]
    past, future = (
        np.column_stack([_one_side(steps[::way], knots), _strongest(changes[::way], steps[::way])])[::way][kept]
        for way in (1, -1)
    )
    return Fit(*(max(_left_over(values[kept], now, *sides), 1e-9) for sides in ([past], [future], [past, future])))
