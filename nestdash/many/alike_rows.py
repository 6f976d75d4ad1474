"""The draws of a table's cells. Those with one null model share its samples, and the small model's forecasts."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import Progress
from nestdash.core.beyond.benchmark import Benchmark, Settings
from nestdash.core.null.null_model import NullModel, Signs
from nestdash.many.plans import Place
from nestdash.many.pooling import MU0, Pool
from nestdash.pair.result import Result


@dataclass(frozen=True, eq=False)
class Row:
    """A cell to be drawn with these signs. If it is `pooled`, it counts in its horizon's totals."""

    place: Place
    result: Result
    model: NullModel
    signs: Signs
    settings: Settings
    pooled: bool = False


@dataclass(eq=False)
class Totals:
    """By draw, the means over a pool's members: of Gonzalo and Pitarakis's statistic, and of both models' errors."""

    pool: Pool
    settings: Settings
    replications: int
    any_helps: Floats = field(init=False)
    errors: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.any_helps = np.zeros((self.replications, len(self.settings.n)))
        self.errors = np.zeros((2, self.replications, self.pool.mean.n))


def _tails(settings: Settings) -> Ints:
    return np.array([settings.n, settings.lags])


def grouped(rows: Iterable[Row], totals: Totals | None) -> list[list[Row]]:
    groups: dict[object, list[Row]] = {}
    for row in rows:
        positions = row.signs.positions, totals.pool.positions[row.place[0]] if totals and row.pooled else None
        arrays = tuple(each if each is None else each.tobytes() for each in (*positions, *_tails(row.settings)))
        key = row.model.small_key, row.signs[:3], arrays, row.result.forecasts.k0, row.result.tuning
        groups.setdefault(key, []).append(row)
    return list(groups.values())


def draw(
    group: Sequence[Row], totals: Totals | None, replications: int, threads: int | None, progress: Progress
) -> tuple[Floats, Floats]:
    """By row and draw: S̄ adjusted at each setting, and σ, which is NaN if the draw could not be built."""
    first, caller, done = group[0], threading.current_thread(), 0
    forecasts, settings = first.result.forecasts, replace(first.settings)  # whose weights then go with this call
    statistics = np.empty((len(group), replications, len(settings.windows[0])))
    sigmas, totals = np.empty((len(group), replications)), totals if first.pooled else None
    # Most rows forecast just the pool's dates, and what is found for the cell then serves the pool too.
    whole = totals and np.array_equal(_tails(totals.settings), _tails(settings))
    at = totals.pool.positions[first.place[0]] if totals and not whole else slice(None)

    def take(rows: slice, errors: Iterator[tuple[Floats, Floats]]) -> None:
        nonlocal done
        for position, (small, large) in enumerate(errors):
            if position == 0:
                own = Benchmark(small, settings)
                shared = Benchmark(small[..., at], totals.settings) if totals and not whole else own
                parts = np.empty((2, len(group), len(small), len(shared.settings.n)))
                summed = np.zeros_like(shared.errors)
            found = own.against(large)
            statistics[position, rows], sigmas[position, rows] = found[0], found[2][:, -1]
            if totals:
                parts[:, position] = (found if whole else shared.against(large[..., at]))[1:]
                summed += large[..., at]
            if threading.current_thread() is caller:  # which it is on one thread, so that a job can stop at once
                progress((done := done + len(small)) / statistics[..., 0].size)
        if totals:
            members, scale = len(totals.pool.positions), forecasts.unit / totals.pool.mean.forecasts.unit
            totals.any_helps[rows] += shared.split_statistic(parts[0], parts[1], MU0) / members
            totals.errors[0, rows] += scale * len(group) / members * shared.errors
            totals.errors[1, rows] += scale / members * summed

    models = [row.model for row in group]
    first.model.run_with(models, take, forecasts.k0, forecasts.unit, replications, first.signs, threads, progress)
    return statistics, sigmas
