"""What two series of forecast errors show about the tests' assumptions. Nothing here depends on the tests' windows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nestdash.core.arrays import Floats, Ints
from nestdash.core.beyond.filters import autocorrelations
from nestdash.core.variances import long_run_variance, newey_west_lags

MOST_OUTLIERS = 5
OUTLIER_SIZE = 5  # times the root mean square of the other errors
VOLATILITY_RATIO = 3.3  # constant volatility exceeds it in about two samples in a hundred
CLUSTER_LAGS = 10


def cosine(left: Floats, right: Floats) -> float:
    """The correlation about zero, in any units; 0 if either series is zero."""
    if not (left.any() and right.any()):
        return 0.0
    left, right = left / np.abs(left).max(), right / np.abs(right).max()
    return float(left @ right / np.sqrt((left @ left) * (right @ right)))


def autocorrelation(values: Floats, lag: int = 1) -> float:
    """The correlation of a series with its own past; 0 if either stretch is constant or too short to tell."""
    now, before = values[lag:], values[:-lag]
    if len(now) < 3 or min(np.ptp(now), np.ptp(before)) == 0:
        return 0.0
    return cosine(now - now.mean(), before - before.mean())


@dataclass(frozen=True, eq=False)
class Symptoms:
    """The errors should be of order 1, since their fourth powers are taken."""

    small: Floats
    large: Floats
    horizon: int

    def t_ratio(self, values: Floats) -> float:
        """Of the mean, with a Newey–West variance; 0 if the values never vary."""
        n = len(values)
        variance = long_run_variance(values, min(newey_west_lags(n, self.horizon), n - 1))
        return float(values.mean() * np.sqrt(n / variance)) if variance > 0 else 0.0

    @cached_property
    def large_adds(self) -> float:
        """Clark and West's t-ratio: whether the second forecast knows something that the first does not."""
        return self.t_ratio(self.small * (self.small - self.large))

    @cached_property
    def small_adds(self) -> float:
        """The same in the other order. A model that is nested in another has nothing to add to it."""
        return self.t_ratio(self.large * (self.large - self.small))

    @cached_property
    def beyond_doubt(self) -> bool:
        """A gain that neither overlap nor a unit root produces by itself, by Clark–West or by ENC-NEW per horizon."""
        gain, error = self.small @ (self.small - self.large), np.mean(self.large**2)
        return bool(self.large_adds > 4 or gain > 10 * self.horizon * error)

    @cached_property
    def gap(self) -> float:
        """Diebold and Mariano's t-ratio."""
        return self.t_ratio(self.small**2 - self.large**2)

    @cached_property
    def outliers(self) -> Ints:
        """Where, in order of time, the few huge errors are that make most of either model's sum of squares."""
        most = int(np.clip(len(self.small) // 30, 1, MOST_OUTLIERS))
        for errors in (self.large, self.small):
            squares = errors**2
            largest = np.argpartition(-squares, np.arange(most))[:most]
            huge = largest[squares[largest] > OUTLIER_SIZE**2 * np.delete(squares, largest).mean()]
            huge = huge[squares[huge] > 0.05 * squares.sum()]
            if squares[huge].sum() > 0.5 * squares.sum():
                return np.sort(huge)
        return np.empty(0, dtype=np.int64)

    @cached_property
    def without_outliers(self) -> "Symptoms":
        return Symptoms(np.delete(self.small, self.outliers), np.delete(self.large, self.outliers), self.horizon)

    @cached_property
    def _slow_difference(self) -> bool:
        """Serially correlated errors mislead the tests only if the difference between the forecasts is so too."""
        return autocorrelation(self.small - self.large) > 0.5

    @cached_property
    def overlapping(self) -> bool:
        """Whether neighbouring errors share their shocks, as those of a change over several periods do."""
        return self.horizon > 1 and self._slow_difference and autocorrelation(self.large) > 0.45

    @cached_property
    def missed_correlation(self) -> float:
        """The larger model's errors' autocorrelation from the horizon on, where there should be none; 0 if slight."""
        found = max(autocorrelation(self.large, self.horizon + step) for step in range(3))
        overlap = 2 * self.horizon / 3 if self.overlapping else 1  # Bartlett's variance, for a moving sum
        clear = found > max(0.2, min(3.5 * np.sqrt(overlap / len(self.large)), 0.7))
        return found if clear and self._slow_difference else 0.0

    @cached_property
    def memory(self) -> int:
        """Over how many periods the errors, or the differences in their squares, stay correlated; 1 if they are not."""
        n, longest = len(self.small), 1
        for values in (self.small, self.large, self.small**2 - self.large**2):
            found = autocorrelations(values)[: n // 2]
            if len(found) > 1 and found[1] > max(0.25, 3 / np.sqrt(n)):
                longest = max(longest, int(np.append(found < 0.1, True).argmax()))
        return longest

    @cached_property
    def patient_gap(self) -> tuple[float, int]:
        """`gap`, with a variance that allows for the `memory`, and its degrees of freedom under Student's t.

        The variance is the mean square of the slowest cosine transforms (Lazarus, Lewis, Stock and Watson, 2018).
        """
        differences = self.small**2 - self.large**2
        n = len(differences)
        count = int(np.clip(n / (2 * self.memory), 2, max(0.4 * n ** (2 / 3), 2)))
        angles = np.pi * (np.arange(n) + 0.5) / n
        variance = np.mean([(np.cos(each * angles) @ differences) ** 2 for each in range(1, count + 1)]) * 2 / n
        return (float(differences.mean() * np.sqrt(n / variance)) if variance > 0 else 0.0), count

    @cached_property
    def changing_volatility(self) -> bool:
        """Whether the size of the small model's errors shifts at some date, or comes in clusters."""
        centred = self.small - self.small.mean()
        sizes = np.abs(centred[1:] - autocorrelation(centred) * centred[:-1])
        n, lags = len(sizes), self.horizon if self.horizon > 1 else 0
        if n < lags + 2 * CLUSTER_LAGS or np.ptp(sizes) == 0:
            return False
        before = np.arange(max(n // 20, 5), n - max(n // 20, 5) + 1)
        drift = np.cumsum(sizes - sizes.mean())[before - 1]
        shift = np.abs(drift / np.sqrt(long_run_variance(sizes, lags) * before * (n - before) / n)).max()
        clusters = sum(autocorrelation(sizes, lags + step) for step in range(1, CLUSTER_LAGS + 1))
        return bool(max(shift, clusters * np.sqrt(n / CLUSTER_LAGS)) > VOLATILITY_RATIO)
