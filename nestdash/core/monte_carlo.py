"""Monte Carlo: simulated samples through the same forecasts and losses as real data."""

from dataclasses import dataclass

import numpy as np

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import CHUNK_VALUES, Progress, fill_in_chunks
from nestdash.core.dgps import Dgp1, Dgp2
from nestdash.core.losses import Losses, kept_lengths, running_losses
from nestdash.core.null import multiple_testing
from nestdash.core.null.null_model import NullModel
from nestdash.core.ols.schemes import first_origin, forecast_errors
from nestdash.core.statistics import NAMES, Tuning, statistics
from nestdash.core.variables.design import Design, Variable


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

    def bootstrap_p_values(
        self, tuning: Tuning, replications: int, draws: int, progress: Progress | None = None
    ) -> dict[str, Floats]:
        """Each statistic's bootstrap p-value in new samples, each bootstrapped as a user's data would be."""
        k0, lengths = first_origin(self.rows, self.pi0), kept_lengths(self.n, tuning.fractions)
        losses, rng = Losses.empty(replications * (1 + draws), lengths), np.random.default_rng(self.seed)
        for number in range(replications):
            target, small, extra = self.dgp.draw(rng, 1, self.rows)
            outcome = Variable(target[0])
            shared, added = (
                tuple(outcome if each is target else Variable(each[0]) for each in group) for group in (small, extra)
            )
            design = Design(outcome, shared, added, np.arange(self.rows - 1), 1, self.intercept)
            paired, *predictors = design.pairs()
            observed = design.errors(paired, [*predictors[0], *predictors[1]], k0)
            first, seed = number * (1 + draws), int(rng.integers(2**62))
            losses.fill(slice(first, first + 1), running_losses(*observed, self.lags, lengths))
            null = NullModel.fit(design).losses(k0, self.lags, lengths, draws, seed, threads=1)
            losses.fill(slice(first + 1, first + 1 + draws), null)
            if progress is not None:
                progress((number + 1) / replications)
        values = {name: each.reshape(replications, -1).T for name, each in statistics(losses, tuning).items()}
        return {name: multiple_testing.p_values(values[name][0], values[name][1:]) for name in NAMES}
