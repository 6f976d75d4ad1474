"""The bootstrap of one comparison: where it can be done, and its draws."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress
from nestdash.core.losses import Losses, kept_lengths
from nestdash.core.null.null_model import NullModel, Signs
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts
from nestdash.spec import checks

REPLICATIONS = 999
MAX_REPLICATIONS = 100_000
MIN_HORIZONS = 10
MAX_FAILED_SHARE = 0.01
DOUBTFUL_ENDOGENEITY, FATAL_ENDOGENEITY = 0.6, 0.9
NO_SAMPLE = (
    "The bootstrap refits both models on new samples, so forecasts made elsewhere are not enough. "
    "Load the series themselves to get one."
)
NO_PANEL = (
    "Principal components have no bootstrap: it would have to redraw the whole panel along with the target. The "
    "paper's normal p-value stands alone, and can reject too often."
)


class NullDraws(NamedTuple):
    """The bootstrap samples' losses, and a reason (if any) to doubt a narrow rejection."""

    losses: Losses
    caveat: str
    seed: int = 0


def null_model(forecasts: Forecasts) -> NullModel:
    """The model that the draws come from, or an `InputError` that says why there can be none."""
    if (sample := forecasts.sample) is None:
        raise InputError(NO_SAMPLE)
    if sample.design.factors is not None:
        raise InputError(NO_PANEL)
    model = NullModel.fit(sample.design)
    for position, term in enumerate((*sample.small, *sample.extra)):
        if model.looks_ahead(position):
            raise InputError(
                f"The bootstrap cannot be done: “{term}” is dated no earlier than the value it forecasts. "
                "Remove the target's lag, or lag this predictor more."
            )
    return model


def caveat(forecasts: Forecasts, model: NullModel | None = None) -> str:
    """Why a narrow rejection deserves doubt, in the one case where simulations found too many rejections."""
    sample = forecasts.sample
    if sample is None or len(sample.small) == sample.own_lags or not sample.extra:
        return ""
    model = model or NullModel.fit(sample.design)
    found = [(model.endogeneity(position), term.label) for position, term in enumerate((*sample.small, *sample.extra))]
    (shared, first), (added, second) = max(found[: len(sample.small)]), max(found[len(sample.small) :])
    if min(shared, added) <= DOUBTFUL_ENDOGENEITY:
        return ""
    closely = "closely " * (min(shared, added) > FATAL_ENDOGENEITY)
    return (
        f"Doubt a narrow rejection: both “{first}” in the small model and “{second}” are close to random walks whose "
        f"shocks move {closely}with the target's. In simulations of that case the bootstrap rejected a true null about "
        "one and a half times as often as it should."
    )


def check_draws(forecasts: Forecasts, values: Floats) -> None:
    """Refuse a bootstrap of which too many samples, one value each, could not be built."""
    if forecasts.sample is not None and np.mean(~np.isfinite(values)) > MAX_FAILED_SHARE:
        raise InputError(
            f"The bootstrap cannot be done: rebuilt from “{forecasts.sample.target}”, the series turns negative or "
            "explodes, and its predictors cannot be formed. Forecast its log change (dlog), or use the level as "
            "predictor."
        )


def checked(replications: object, seed: object) -> tuple[int, int]:
    return checks.whole("replications", replications, 1, MAX_REPLICATIONS), checks.seed(seed)


def common_signs(rivals: Sequence[Forecasts], seed: int) -> list[Signs]:
    """For each of several comparisons on one table, signs that are the same at the same date.

    Where they share a calendar, the first one's are those of its own bootstrap.
    """
    calendars = [each.sample.calendar for each in rivals if each.sample is not None]
    every = calendars[0].append(calendars[1:]).unique().sort_values()
    signs = null_model(rivals[0]).signs(seed, len(every))
    return [
        signs._replace(positions=None if len(each) == len(every) else every.get_indexer(each)) for each in calendars
    ]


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
    (replications, seed), model = checked(replications, seed), null_model(forecasts)
    draws = model.losses(
        forecasts.k0, lags, kept_lengths(forecasts.n, fractions), replications, seed, threads, progress
    )
    check_draws(forecasts, draws.sigma + draws.small[:, -1])
    return NullDraws(draws, caveat(forecasts, model), seed)


def null_statistics(
    forecasts: Forecasts,
    statistic: Callable[[Floats, Floats], Floats],
    replications: int = REPLICATIONS,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    signs: Signs | None = None,
) -> Floats:
    """Any statistic in each bootstrap sample, a row a draw.

    It is given batches of both models' errors, in units of `forecasts.unit`. `signs` are from `common_signs`.
    """
    (replications, seed), model = checked(replications, seed), null_model(forecasts)
    parts, built = {}, np.empty(replications)

    def take(rows: slice, small: Floats, large: Floats) -> None:
        parts[rows.start], built[rows] = statistic(small, large), np.square(large).sum(axis=-1)

    model.run(take, forecasts.k0, forecasts.unit, replications, signs or model.signs(seed), threads, progress)
    check_draws(forecasts, built)
    return np.concatenate([parts[start] for start in sorted(parts)])
