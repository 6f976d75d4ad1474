"""The bootstrap of one comparison: where it can be done, and its draws."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nestdash import checks
from nestdash.core.batches import Progress
from nestdash.core.bootstrap import NullModel
from nestdash.core.losses import Losses, kept_lengths
from nestdash.core.rebuilding import Link
from nestdash.data.terms import Term
from nestdash.errors import InputError
from nestdash.forecasting import Forecasts

REPLICATIONS = 999
MAX_REPLICATIONS = 100_000
MIN_HORIZONS = 10
MAX_FAILED_SHARE = 0.01
DOUBTFUL_ENDOGENEITY, FATAL_ENDOGENEITY = 0.6, 0.9
NO_SAMPLE = (
    "The bootstrap refits both models on new samples, so forecasts made elsewhere are not enough. "
    "Load the series themselves to get one."
)


class NullDraws(NamedTuple):
    """The bootstrap samples' losses, and a reason (if any) to doubt a narrow rejection."""

    losses: Losses
    caveat: str


def _caveat(model: NullModel, terms: tuple[Term, ...]) -> str:
    strength, term = max(((model.endogeneity(i), str(each)) for i, each in enumerate(terms)))
    cause = f"“{term}” is close to a random walk and its shocks move with the target's (correlation ±{strength:.2f})"
    if strength > FATAL_ENDOGENEITY:
        raise InputError(
            f"The bootstrap cannot hold its size here: {cause}. It would reject a true null about twice as often "
            "as it should, and so would the paper's test. If the predictor is computed from the target's level, "
            "write both as terms of that one column."
        )
    return (
        f"Doubt a narrow rejection: {cause}, and both p-values can then be half what they should be."
        if strength > DOUBTFUL_ENDOGENEITY
        else ""
    )


def null_draws(
    forecasts: Forecasts,
    lags: int,
    fractions: ArrayLike,
    replications: int = REPLICATIONS,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> NullDraws:
    """The bootstrap samples' losses for windows of these fractions, or an `InputError` that says why not."""
    replications, seed = checks.whole("replications", replications, 1, MAX_REPLICATIONS), checks.seed(seed)
    sample = forecasts.sample
    if sample is None:
        raise InputError(NO_SAMPLE)
    needed = MIN_HORIZONS * forecasts.horizon
    if forecasts.n < needed:
        raise InputError(
            f"At horizon {forecasts.horizon} the bootstrap cannot hold its size with fewer than {needed} forecast "
            f"errors, and there are {forecasts.n}. Lower π₀ (pi0) or the horizon, or use more data."
        )
    model = NullModel.fit(sample.design)
    for term, recipe in zip((*sample.small, *sample.extra), model.recipes, strict=True):
        if isinstance(recipe, Link) and recipe.delay + term.lag + forecasts.horizon < 1:
            raise InputError(
                f"The bootstrap cannot be done: “{term}” is dated no earlier than the value it forecasts. "
                "Remove the target's lag, or lag this predictor more."
            )
    caveat = _caveat(model, (*sample.small, *sample.extra))
    lengths = kept_lengths(forecasts.n, fractions)
    draws = model.losses(forecasts.k0, lags, lengths, replications, seed, threads, progress)
    if np.mean(~np.isfinite(draws.sigma + draws.dm)) > MAX_FAILED_SHARE:
        raise InputError(
            f"The bootstrap cannot be done: rebuilt from “{sample.target}”, the series turns negative or explodes, "
            "and its predictors cannot be formed. Forecast its log change (dlog), or use the level as predictor."
        )
    return NullDraws(draws, caveat)
