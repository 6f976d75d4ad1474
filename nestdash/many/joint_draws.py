"""The bootstrap of a whole table, in which every cell has the same signs at the same dates."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress, share_of
from nestdash.core.losses import kept_lengths, running_losses
from nestdash.core.null import multiple_testing
from nestdash.core.null.null_model import Signs, bootstrap_p_value
from nestdash.core.statistics import sbar
from nestdash.errors import InputError
from nestdash.inference import resampling
from nestdash.labels import HEADLINE
from nestdash.many.blending import MAX_POOLED
from nestdash.many.plans import Place
from nestdash.many.pooling import Pool
from nestdash.pair.result import Result

MAX_DRAWS = 5_000_000  # cells × draws, which are held for the step-down
MAX_WORK = 10**10  # draws × the cells' rows
MEAN, ANY = "mean", "any"
_BATCH = 256


@dataclass
class PValues:
    """By place: each test's own p-value, the one that allows for the others, and why a test has neither."""

    own: dict[Place, float] = field(default_factory=dict)
    adjusted: dict[Place, float] = field(default_factory=dict)
    refusals: dict[Place, str] = field(default_factory=dict)

    def step_down(self, observed: Mapping[Place, float], draws: Mapping[Place, Floats]) -> None:
        if not draws:
            return
        values = multiple_testing.step_down(
            np.array([observed[place] for place in draws]), np.column_stack([*draws.values()])
        )
        for place, value in zip(draws, values, strict=True):
            self.own.setdefault(place, bootstrap_p_value(observed[place], draws[place]))
            self.adjusted[place] = float(np.maximum(value, self.own[place]))


def check_size(cells: int, rows: int, replications: int) -> None:
    most = min(MAX_DRAWS // cells, MAX_WORK // (cells * rows))
    if replications > most:
        raise InputError(
            f"{replications:,} draws are too many for {cells:,} cells on {rows:,} rows: the limit is {most:,}. "
            "Use fewer draws, candidates or horizons, or a shorter date range."
        )


def _headline(result: Result, small: Floats, large: Floats) -> Floats:
    tuning = result.tuning
    losses = running_losses(small, large, result.lags, kept_lengths(result.n, tuning.fractions))
    return sbar(losses, tuning.tau0, tuning.bar_lambda2, adjusted=True).statistic


def _with_share(result: Result, pool: Pool | None, label: str, small: Floats, large: Floats) -> Floats:
    statistic = _headline(result, small, large)[:, None]
    return (
        statistic if pool is None else np.hstack([statistic, pool.share_of(label, result.forecasts.unit, small, large)])
    )


def _signs(results: Mapping[Place, Result], seed: int, found: PValues) -> dict[Place, tuple[Signs, bool]]:
    """Each cell's signs, and whether they are also those of its own bootstrap. Most cells' are."""
    own = {}
    for place, result in results.items():
        try:
            own[place] = resampling.null_model(result.forecasts).signs(seed)
        except InputError as error:
            found.refusals[place] = str(error)
    counts = Counter(own.values())
    places = sorted(own, key=lambda place: -counts[own[place]])
    common = resampling.common_signs([results[place].forecasts for place in places], seed) if places else []
    return {
        place: (each, each.positions is None and each == own[place]) for place, each in zip(places, common, strict=True)
    }


def _pooled_draws(pool: Pool, total: Floats, blended: tuple[Floats, Floats] | None) -> dict[str, Floats]:
    small, large = blended or np.split(total[:, 1:], 2, axis=1)
    batches = (slice(start, start + _BATCH) for start in range(0, len(total), _BATCH))
    with np.errstate(all="ignore"):  # a draw that could not be built is NaN
        means = [_headline(pool.mean, small[rows], large[rows]) for rows in batches]
    return {MEAN: np.concatenate(means), ANY: total[:, 0].copy()}


def _why_not_pooled(pool: Pool, horizon: int, cells: PValues, replications: int) -> str:
    if replications * pool.mean.n > MAX_POOLED:
        return f"The mean of {pool.mean.n:,} forecasts can have at most {MAX_POOLED // pool.mean.n:,} draws."
    refused = [label for label in pool.positions if (label, horizon) in cells.refusals]
    return f"The bootstrap cannot be done for “{refused[0]}”, which is one of the candidates." if refused else ""


def resample(
    results: Mapping[Place, Result],
    pools: Mapping[int, Pool],
    replications: int,
    seed: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> tuple[PValues, PValues]:
    """The cells' p-values, and the pools' at the places (`MEAN` or `ANY`, horizon)."""
    cells, pooled = PValues(), PValues()
    signs = _signs(results, seed, cells)
    draws: dict[Place, Floats] = {}
    together: dict[str, dict[Place, Floats]] = {MEAN: {}, ANY: {}}
    passes = sum(2 - own for _, own in signs.values()) + sum(pool.restricted for pool in pools.values())
    turns = (share_of(progress, turn, passes) for turn in range(passes))

    def draw(place: Place, pool: Pool | None, given: Signs | None) -> Floats:
        statistic = partial(_with_share, results[place], pool, place[0])
        forecasts = results[place].forecasts
        return resampling.null_statistics(forecasts, statistic, replications, seed, threads, next(turns), given)

    for horizon in sorted({step for _, step in results}):
        pool = pools.get(horizon)
        members = {} if pool is None or _why_not_pooled(pool, horizon, cells, replications) else pool.positions
        total = np.zeros((replications, 1 + 2 * pool.mean.n if pool and members else 0))
        for place in (place for place in signs if place[1] == horizon):
            common, is_own = signs[place]
            try:
                if not is_own:  # so that the cell's own p-value is that of `compare`, to the digit
                    cells.own[place] = bootstrap_p_value(results[place].statistics[HEADLINE], draw(place, None, None))
                values = draw(place, pool if place[0] in members else None, common)
            except InputError as error:
                cells.own.pop(place, None)
                cells.refusals[place] = str(error)
                continue
            draws[place] = values[:, 0].copy()
            if place[0] in members:
                total += values[:, 1:]
        if pool is not None and (reason := _why_not_pooled(pool, horizon, cells, replications)):
            pooled.refusals |= {(name, horizon): reason for name in together}
        elif pool is not None:
            blended, shared = None, {label: signs[label, horizon][0] for label in members}
            if pool.restricted:  # a second pass, for the unrestricted forecasts
                blended = pool.mean.blend.draws(replications, seed, threads, next(turns), shared)
            for name, each in _pooled_draws(pool, total, blended).items():
                together[name][name, horizon] = each
    cells.step_down({place: results[place].statistics[HEADLINE] for place in draws}, draws)
    pooled.step_down({(MEAN, step): pool.mean.statistics[HEADLINE] for step, pool in pools.items()}, together[MEAN])
    pooled.step_down({(ANY, step): pool.any_helps for step, pool in pools.items()}, together[ANY])
    return cells, pooled
