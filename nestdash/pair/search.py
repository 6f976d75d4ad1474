"""What trying many settings of one comparison is worth: the bootstrap's maps, and one p-value for the whole search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress
from nestdash.core.losses import SLIDER_FRACTIONS, Losses
from nestdash.core.null import multiple_testing
from nestdash.core.statistics import Tuning, p_value
from nestdash.inference.resampling import REPLICATIONS, null_draws
from nestdash.labels import ADJUSTED
from nestdash.pair.all_splits import COARSE_SPLITS, SLIDER_SPLITS, AllSplits, adjusted_statistics
from nestdash.pair.scores import Scores

CURVE_SPLITS = SLIDER_SPLITS[5:-5:2]
COARSE_FRACTIONS = np.arange(50, 101, 5) / 100


def map_axes(tuning: Tuning, name: str) -> tuple[Floats, Floats]:
    """λ₁ or τ₀, and λ₂: the 50 slider positions nearest 1; every other position, if the user's lies outside those."""
    point = tuning.fractions[:2] if name == "s0_adj" else tuning.fractions[2:]
    across = np.arange(51, 101) if min(point) > 0.5 else np.arange(6, 101, 2)
    return (across if name == "s0_adj" else across - 1) / 100, across / 100


@dataclass(frozen=True, eq=False)
class Trials:
    """Both adjusted statistics at some settings: their p-values, and the `multiple_testing.largest` of them all."""

    paper: dict[str, Floats]
    bootstrap: dict[str, Floats]
    largest: Floats

    @classmethod
    def at(cls, observed: Losses, draws: Losses, fractions: Sequence[ArrayLike]) -> "Trials":
        ours, theirs = (adjusted_statistics(each, fractions) for each in (observed, draws))
        return cls(
            {name: p_value(ours[name]) for name in ADJUSTED},
            {name: multiple_testing.p_values(ours[name], theirs[name]) for name in ADJUSTED},
            np.maximum(*(multiple_testing.largest(ours[name], theirs[name]) for name in ADJUSTED)),
        )


def maps(result: Scores, draws: Losses) -> Trials:
    """Both maps, at the result's own first forecast."""
    (lambda1, lambda2), (tau0, lambda2_bar) = (map_axes(result.tuning, name) for name in ("s0_adj", "sbar_adj"))
    return Trials.at(result.losses, draws, (lambda1[:, None], lambda2, tau0[:, None], lambda2_bar))


def curve(runs: AllSplits, tuning: Tuning) -> dict[float, Trials]:
    """These windows along π₀. Separate runs know only the sliders' steps, and take the nearest."""
    fractions = tuning.fractions
    if isinstance(runs.kept, dict):
        fractions = tuple(SLIDER_FRACTIONS[np.abs(SLIDER_FRACTIONS - each).argmin()] for each in fractions)
    return {pi0: Trials.at(*runs.losses(pi0, fractions), fractions) for pi0 in CURVE_SPLITS if pi0 in runs.points}


def all_sliders(runs: AllSplits) -> list[Trials]:
    """Coarse maps at a few π₀, for moving every slider at once."""
    grid = COARSE_FRACTIONS[:, None], COARSE_FRACTIONS, COARSE_FRACTIONS[:-1, None], COARSE_FRACTIONS
    return [Trials.at(*runs.losses(pi0, grid), grid) for pi0 in COARSE_SPLITS if pi0 in runs.points]


@dataclass(frozen=True, eq=False)
class Search:
    """All that is tried: the user's settings, both maps, the curve along π₀, and a coarse grid of all the sliders."""

    own: Trials
    maps: Trials
    curve: dict[float, Trials]
    coarse: list[Trials]

    @classmethod
    def of(
        cls,
        result: Scores,
        replications: int = REPLICATIONS,
        seed: int = 0,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> "Search":
        runs = AllSplits.of(result, replications, seed, threads, progress)
        fractions = np.append(SLIDER_FRACTIONS, result.tuning.fractions)
        draws = runs.draws(result, fractions) or null_draws(
            result.forecasts, result.lags, fractions, replications, seed, threads, progress
        )
        own = Trials.at(result.losses, draws.losses, result.tuning.fractions)
        return cls(own, maps(result, draws.losses), curve(runs, result.tuning), all_sliders(runs))

    @property
    def trials(self) -> list[Trials]:
        return [self.own, self.maps, *self.curve.values(), *self.coarse]

    def _all(self, kind: str) -> Floats:
        values = np.concatenate([np.ravel(each) for trials in self.trials for each in getattr(trials, kind).values()])
        return values[~np.isnan(values)]

    @property
    def count(self) -> int:
        """How many tests were tried."""
        return len(self._all("paper"))

    def best(self, kind: str = "bootstrap") -> float:
        """The smallest "paper" or "bootstrap" p-value, which is no longer a p-value."""
        return float(self._all(kind).min(initial=1.0))

    @property
    def p_value(self) -> float:
        """How often the best statistic of a bootstrap sample is as good as the best of the data."""
        largest = np.max([each.largest for each in self.trials], axis=0)
        return max(float(np.mean(largest >= largest[0])), self.best())


def search_adjusted(result: Scores, replications: int = REPLICATIONS, seed: int = 0) -> float:
    return Search.of(result, replications, seed).p_value
