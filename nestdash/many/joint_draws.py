"""The bootstrap of a whole table, in which every cell has the same signs at the same dates."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress
from nestdash.core.beyond.benchmark import Benchmark, Settings
from nestdash.core.beyond.other_statistics import gonzalo_pitarakis
from nestdash.core.null import multiple_testing
from nestdash.errors import InputError
from nestdash.inference import resampling
from nestdash.many import alike_rows
from nestdash.many.alike_rows import Row, Totals
from nestdash.many.along import Along
from nestdash.many.blending import MAX_POOLED
from nestdash.many.plans import Place
from nestdash.many.pooling import MU0, Pool
from nestdash.pair.result import Result

MAX_DRAWS = 5_000_000  # cells × draws, which are held for the step-down
MAX_WORK = 10**10  # draws × the cells' rows
MEAN, ANY = "mean", "any"
_BATCH = 256


@dataclass
class PValues:
    """By place: each test's own p-value, the one that allows for the others, and why a test has neither.

    The `doubted` are those whose bootstrap has a `resampling.caveat`.
    """

    own: dict[Place, float] = field(default_factory=dict)
    adjusted: dict[Place, float] = field(default_factory=dict)
    refusals: dict[Place, str] = field(default_factory=dict)
    doubted: frozenset[Place] = frozenset()

    def step_down(self, observed: Mapping[Place, float], draws: Mapping[Place, Floats]) -> None:
        if not draws:
            return
        tests = np.array([observed[place] for place in draws]), np.array([*draws.values()]).T
        found = zip(draws, multiple_testing.p_values(*tests), multiple_testing.step_down(*tests), strict=True)
        for place, own, value in found:
            self.adjusted[place] = float(np.maximum(value, self.own.setdefault(place, float(own))))


def check_size(cells: int, rows: int, replications: int) -> None:
    most = min(MAX_DRAWS // cells, MAX_WORK // (cells * rows))
    if replications > most:
        raise InputError(
            f"{replications:,} draws are too many for {cells:,} cells on {rows:,} rows: the limit is {most:,}. "
            "Use fewer draws, candidates or horizons, or a shorter date range."
        )


def _headline(result: Result, settings: Settings) -> Floats:
    """S̄ adjusted in the data. Forecasts that coincide have none."""
    small, large = result.forecasts.unit_errors
    same = np.cumsum((small != large)[::-1])[settings.n - 1] == 0
    return np.where(same, np.nan, Benchmark(small, replace(settings)).against(large)[0])


def _any_helps(pool: Pool, results: Mapping[Place, Result], settings: Settings) -> Floats:
    """Gonzalo and Pitarakis's statistic in the data."""
    horizon, members = pool.mean.forecasts.horizon, pool.positions.items()
    errors = np.stack([np.array(results[label, horizon].forecasts.unit_errors)[:, at] for label, at in members], 1)
    tails = zip(settings.n, settings.lags, strict=True)
    return np.array([gonzalo_pitarakis(errors[0, :, -n:], errors[1, :, -n:], MU0, lags).mean() for n, lags in tails])


def _rows(
    along: Along, results: Mapping[Place, Result], seed: int, refusals: dict[Place, str], progress: Progress | None
) -> tuple[list[Row], list[Row]]:
    """The cells with the table's signs, and again those few whose own bootstrap has other signs."""
    models = {}
    for place, result in results.items():
        if progress is not None:  # where a job can stop, or rest
            progress(0.0)
        try:
            models[place] = resampling.null_model(result.forecasts)
        except InputError as error:
            refusals[place] = str(error)
    own = {place: model.signs(seed) for place, model in models.items()}
    counts = Counter(own.values())
    places = sorted(own, key=lambda place: -counts[own[place]])
    common = resampling.common_signs([results[place].forecasts for place in places], seed) if places else []
    rows = [
        Row(place, results[place], models[place], signs, along.of_cell(place, results[place]))
        for place, signs in zip(places, common, strict=True)
    ]
    apart = (row for row in rows if row.signs.positions is not None or row.signs != own[row.place])
    return rows, [replace(row, signs=own[row.place]) for row in apart]


def _mean_draws(settings: Settings, small: Floats, large: Floats) -> Floats:
    batches = (slice(start, start + _BATCH) for start in range(0, len(small), _BATCH))
    with np.errstate(all="ignore"):  # a draw that could not be built is NaN
        return np.concatenate([Benchmark(small[rows], settings).against(large[rows])[0] for rows in batches])


def _why_not_pooled(pool: Pool, horizon: int, refusals: Mapping[Place, str], replications: int) -> str:
    if replications * pool.mean.n > MAX_POOLED:
        return f"The mean of {pool.mean.n:,} forecasts can have at most {MAX_POOLED // pool.mean.n:,} draws."
    refused = [label for label in pool.positions if (label, horizon) in refusals]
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
    return resample_along(Along(), results, pools, replications, seed, threads, progress)[0]


def resample_along(
    along: Along,
    results: Mapping[Place, Result],
    pools: Mapping[int, Pool],
    replications: int,
    seed: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> dict[int, tuple[PValues, PValues]]:
    """`resample` at each usable step, from one set of draws."""
    refusals: dict[Place, str] = {}
    unpooled: dict[Place, str] = {}
    rows, apart = _rows(along, results, seed, refusals, progress)
    draws: dict[Place, Floats] = {}  # with a column a step
    means: dict[Place, Floats] = {}
    helps: dict[Place, Floats] = {}
    observed = {row.place: _headline(row.result, row.settings) for row in rows}
    done = 0
    passes = len(rows) + len(apart) + sum(len(pool.positions) for pool in pools.values() if pool.restricted)

    def share(cells: int) -> Progress:
        nonlocal done
        before, done = done, done + cells
        return lambda part: None if progress is None else progress((before + part * cells) / passes)

    def draw(some: list[Row], totals: Totals | None) -> Iterator[tuple[Place, Floats]]:
        for group in alike_rows.grouped(some, totals):
            found = alike_rows.draw(group, totals, replications, threads, share(len(group)))
            for row, values, sigmas in zip(group, *found, strict=True):
                try:
                    resampling.check_draws(row.result.forecasts, sigmas)
                    yield row.place, values
                except InputError as error:
                    refusals[row.place] = str(error)

    # So that each cell's own p-value is that of `compare`, to the digit.
    own = {place: multiple_testing.p_values(observed[place], values) for place, values in draw(apart, None)}
    for horizon in sorted({step for _, step in results}):
        pool, column = pools.get(horizon), [row for row in rows if row.place[1] == horizon]
        if pool is None or _why_not_pooled(pool, horizon, refusals, replications):
            draws.update(draw(column, None))
        else:
            totals = Totals(pool, along.of_pool(pool, results), replications)
            draws.update(draw([replace(row, pooled=row.place[0] in pool.positions) for row in column], totals))
        if pool is not None and (reason := _why_not_pooled(pool, horizon, refusals, replications)):
            unpooled |= {(name, horizon): reason for name in (MEAN, ANY)}
        elif pool is not None:
            small, large = totals.errors
            if pool.restricted:  # a second pass, for the unrestricted forecasts
                signs = {row.place[0]: row.signs for row in column}
                small, large = pool.mean.blend.draws(replications, seed, threads, share(len(pool.positions)), signs)
            means[MEAN, horizon], helps[ANY, horizon] = _mean_draws(totals.settings, small, large), totals.any_helps
            observed[MEAN, horizon] = _headline(pool.mean, totals.settings)
            observed[ANY, horizon] = _any_helps(pool, results, totals.settings)
    draws = {row.place: draws[row.place] for row in rows if row.place not in refusals}
    doubted = frozenset(row.place for row in rows if resampling.caveat(row.result.forecasts, row.model))

    def at(step: int) -> tuple[PValues, PValues]:
        def column(values: Mapping[Place, Floats]) -> dict[Place, Any]:
            """What τ₀ does not move has one column."""
            return {place: each[..., min(step, each.shape[-1] - 1)] for place, each in values.items()}

        alone = {place: float(each) for place, each in column(own).items() if place in draws}
        cells, pooled, statistics = PValues(alone, {}, refusals, doubted), PValues(refusals=unpooled), column(observed)
        for found, tests in ((cells, draws), (pooled, means), (pooled, helps)):
            found.step_down(statistics, column(tests))
        return cells, pooled

    return {step: at(step) for step in along.usable(results, pools)}
