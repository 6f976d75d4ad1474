"""Monte Carlo: simulated samples through the same forecasts and losses as real data."""

from dataclasses import dataclass

import numpy as np

from nestdash.core.arrays import Ints
from nestdash.core.batches import CHUNK_VALUES, Progress, fill_in_chunks
from nestdash.core.dgps import Dgp1, Dgp2
from nestdash.core.forecasts import first_origin, forecast_errors
from nestdash.core.losses import Losses, running_losses


@dataclass(frozen=True)
class Experiment:
    """Everything that fixes a run's forecast errors and their σ."""

    dgp: Dgp1 | Dgp2
    rows: int
    pi0: float
    intercept: bool
    lags: int
    replications: int
    seed: int

    @property
    def n(self) -> int:
        return self.rows - first_origin(self.rows, self.pi0)

    def run(self, lengths: Ints, threads: int | None = None, progress: Progress | None = None) -> Losses:
        """Each replication's losses at these window lengths.

        The arithmetic is in double precision; the results are stored in single, which moves a statistic by
        about 1e-5 and halves the memory.
        """
        k0 = first_origin(self.rows, self.pi0)

        def draw(rng: np.random.Generator, draws: int) -> Losses:
            target, small, extra = self.dgp.draw(rng, draws, self.rows)
            small, extra = ([values[..., :-1] for values in group] for group in (small, extra))
            errors = forecast_errors(target[..., 1:], small, extra, k0, intercept=self.intercept)
            return running_losses(*errors, self.lags, lengths)

        whole = Losses.empty(self.replications, lengths, np.float32)
        size = max(1, CHUNK_VALUES // self.dgp.work(self.rows))
        return fill_in_chunks(whole, draw, size, self.seed, threads, progress)
