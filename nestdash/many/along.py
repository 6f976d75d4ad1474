"""The steps of a slider that one set of a table's draws is to serve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nestdash.core.arrays import Ints
from nestdash.core.beyond.benchmark import Settings
from nestdash.core.variances import best_lambda2, newey_west_lags
from nestdash.fitting.forecasting import MIN_ERRORS, Split, first_rows
from nestdash.many.blending import sample_behind
from nestdash.many.plans import Place
from nestdash.many.pooling import Pool
from nestdash.pair.result import Result


@dataclass(frozen=True, eq=False)
class Along:
    """Either these `tau0s`, or each cell's `splits`, the last of which it was fitted at. By default, one step.

    `lags` is the option of that name, from which the Newey–West lags at each split follow.
    """

    tau0s: Sequence[float] = ()
    splits: Mapping[Place, Sequence[Split]] | None = None
    lags: int | None = None

    @property
    def steps(self) -> int:
        return len(next(iter(self.splits.values()))) if self.splits else len(self.tau0s) or 1

    def of_cell(self, place: Place, result: Result) -> Settings:
        return self._settings(result, self._counts(place, result))

    def of_pool(self, pool: Pool, results: Mapping[Place, Result]) -> Settings:
        return self._settings(pool.mean, self._pooled_counts(pool, results))

    def usable(self, results: Mapping[Place, Result], pools: Mapping[int, Pool]) -> list[int]:
        """The steps at which every cell and every pool can be tested on the last of its errors."""
        counts = [(each, self._counts(place, each)) for place, each in results.items()]
        counts += [(pool.mean, self._pooled_counts(pool, results)) for pool in pools.values()]
        usable = np.ones(self.steps, dtype=bool)
        for result, wanted in counts:
            usable &= self._settings(result, wanted).n == wanted
        return np.flatnonzero(usable).tolist()

    def _counts(self, place: Place, result: Result) -> Ints:
        if not self.splits:
            return np.array([result.n])
        return result.n + result.forecasts.k0 - first_rows(sample_behind(result.forecasts), self.splits[place])

    def _pooled_counts(self, pool: Pool, results: Mapping[Place, Result]) -> Ints:
        """The mean starts when its last member does."""
        members = {(label, pool.mean.forecasts.horizon): at for label, at in pool.positions.items()}
        starts = [at.searchsorted(results[one].n - self._counts(one, results[one])) for one, at in members.items()]
        return pool.mean.n - np.max(starts, axis=0)

    def _settings(self, result: Result, counts: Ints) -> Settings:
        """A step that wants too few errors, or more than there are, gets them all."""
        tau0, own = np.array(self.tau0s or [result.tuning.tau0], dtype=float), result.tuning.lambda2_bar
        lags = np.array([result.lags])
        if self.splits:
            rule = [newey_west_lags(max(n, 0), result.forecasts.horizon, self.lags) for n in counts.tolist()]
            lags = np.array(rule) * (result.variance != "hom")
        possible = (counts >= MIN_ERRORS) & (counts > lags) & (counts <= result.n)
        counts, lags = np.where(possible, counts, result.n), np.where(possible, lags, result.lags)
        return Settings(counts, lags, tau0, best_lambda2(tau0) if own is None else np.full_like(tau0, own))
