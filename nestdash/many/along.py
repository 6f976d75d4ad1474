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
    """Either these `tau0s`, or each cell's `splits`, which fall to the one that it was fitted at. By default, one step.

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
        """The mean starts when its last member does."""
        members = {(label, pool.mean.forecasts.horizon): at for label, at in pool.positions.items()}
        starts = [at.searchsorted(results[one].n - self._counts(one, results[one])) for one, at in members.items()]
        return self._settings(pool.mean, pool.mean.n - np.max(starts, axis=0))

    def _counts(self, place: Place, result: Result) -> Ints:
        if not self.splits:
            return np.array([result.n])
        return result.n + result.forecasts.k0 - first_rows(sample_behind(result.forecasts), self.splits[place])

    def _settings(self, result: Result, counts: Ints) -> Settings:
        """Steps that leave too few errors are left out. They are the first."""
        tau0, own = np.array(self.tau0s or [result.tuning.tau0], dtype=float), result.tuning.lambda2_bar
        counts, lags = counts[counts >= MIN_ERRORS], np.array([result.lags])
        if self.splits:
            rule = [newey_west_lags(n, result.forecasts.horizon, self.lags) for n in counts.tolist()]
            lags = np.array(rule) * (result.variance != "hom")
        counts, lags = counts[lags < counts], lags[lags < counts]
        return Settings(counts, lags, tau0, best_lambda2(tau0) if own is None else np.full_like(tau0, own))
