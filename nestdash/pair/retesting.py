"""Running a rejection's challenges, once for all λ, τ₀ and α."""

import contextlib
import math
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress, share_of
from nestdash.core.losses import SLIDER_FRACTIONS, Losses
from nestdash.core.null import multiple_testing
from nestdash.core.statistics import Tuning, p_value, sbar
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts, first_row, forecast
from nestdash.inference.resampling import null_draws
from nestdash.pair.scores import Scores
from nestdash.verdicts.challenges import Challenge, challenges_of
from nestdash.verdicts.survival import Trial


@dataclass(frozen=True, eq=False)
class Retest:
    """A challenge's errors, or why there are none, and its bootstrap's draws if it has any."""

    challenge: Challenge
    scores: Scores | str
    draws: Losses | None = None

    def p_values(self, tau0: ArrayLike, lambda2_bar: ArrayLike) -> Floats:
        """The headline statistic's, at windows that may be grids."""
        if isinstance(self.scores, str):
            return np.full(np.broadcast(tau0, lambda2_bar).shape, math.nan)
        observed = sbar(self.scores.losses, tau0, lambda2_bar, adjusted=True).statistic
        if self.draws is None:
            return p_value(observed)
        with np.errstate(all="ignore"):  # a draw that could not be built
            return multiple_testing.p_values(observed, sbar(self.draws, tau0, lambda2_bar, adjusted=True).statistic)

    def trial(self, p_value: float) -> Trial:
        refusal = self.scores if isinstance(self.scores, str) else ""
        return Trial(self.challenge, p_value, "" if self.draws is None else "bootstrap ", refusal)

    def at(self, tuning: Tuning) -> Trial:
        return self.trial(float(self.p_values([tuning.tau0], [tuning.bar_lambda2])[0]))


def fewer(replications: int, alpha: float = 0.05) -> int:
    """The draws that a challenge takes after a bootstrap of so many: half, where that leaves enough for the level."""
    half = replications // 2
    return half if half >= 199 and alpha * half >= 4 else replications


def refit(result: Scores, challenge: Challenge, progress: Progress | None = None) -> Scores | str:
    """The comparison under a challenge, as `compare` would make it from the challenge's `changes`."""
    if isinstance(sample := challenge.sample, str):
        return sample
    asked, before = result.comparison, result.forecasts
    split: dict[str, Any] = {"pi0": before.pi0, "first_forecast": asked.first_forecast}
    try:
        window = asked.window and min(asked.window, first_row(sample, **split) - before.horizon)
        forecasts = forecast(sample, **split, scheme=asked.scheme, window=window, progress=progress)
        return Scores.of(forecasts, result.tuning, asked.variance, asked.lags)
    except InputError as error:
        return str(error)


_DONE: WeakKeyDictionary[Forecasts, dict[object, tuple[Retest, ...]]] = WeakKeyDictionary()
_KEPT = 4


def retests(
    result: Scores, replications: int = 0, seed: int = 0, threads: int | None = None, progress: Progress | None = None
) -> tuple[Retest, ...]:
    """Each challenge, with a bootstrap unless `replications` is 0. The latest are kept while the forecasts are."""
    fractions = np.union1d(SLIDER_FRACTIONS, result.tuning.fractions[2:] if replications else ())
    done, key = _DONE.setdefault(result.forecasts, {}), (result.lags, replications, seed, fractions.tobytes())
    if (found := done.get(key)) is not None:
        return found
    every = challenges_of(result.forecasts.sample)
    made = [Retest(each, refit(result, each, share_of(progress, at, len(every)))) for at, each in enumerate(every)]
    for place, each in enumerate(made if replications else ()):
        if isinstance(scores := each.scores, Scores):
            report = share_of(progress, place, len(made))
            with contextlib.suppress(InputError):  # where there can be no bootstrap, the paper's p-value stands
                draws = null_draws(scores.forecasts, scores.lags, fractions, replications, seed, threads, report)
                made[place] = replace(each, draws=draws.losses)
    if len(done) >= _KEPT:
        done.clear()
    return done.setdefault(key, tuple(made))
