"""A table fitted from the earliest of several π₀, whose draws then serve the later ones too."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from nestdash.core.batches import Progress
from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Split, forecast
from nestdash.inference.resampling import REPLICATIONS
from nestdash.many.along import Along
from nestdash.many.blending import MAX_POOLED, sample_behind
from nestdash.many.cells import Cells
from nestdash.many.plans import Place, Plan
from nestdash.many.pooling import Pool
from nestdash.many.shared_dates import splits_at
from nestdash.pair import comparing
from nestdash.pair.result import Result
from nestdash.verdicts.challenges import challenges_of


class Earliest(NamedTuple):
    """`steps` gives the place, along the splits, of the table that has each `signature`."""

    results: dict[Place, Result]
    pools: dict[int, Pool]
    along: Along
    steps: dict[Hashable, int]


def serves(plan: Plan) -> bool:
    """Whether π₀ decides only where the errors start, and not what they are."""
    base = plan.base
    return base.scheme == "recursive" and base.own_lags != "bic" and base.first_forecast is None


def _signature(table: Cells, splits: Iterable[Split | None]) -> Hashable:
    lengths = (len(sample_behind(each.forecasts).calendar) for each in table.results.values())
    return tuple(table.results), tuple(lengths), tuple(splits), tuple(table.pools)


def signature(table: Cells) -> Hashable:
    """Its cells, their samples' lengths, where each starts, and its pools. With others, a table has no step.

    Another π₀ may lose or gain a cell. Without dates it may also cut a sample's end, which changes its draws.
    """
    results = table.results.values()
    return _signature(table, (each.comparison.first_forecast or each.forecasts.pi0 for each in results))


def _keywords(split: Split) -> dict[str, Any]:
    return {"pi0": split, "first_forecast": None} if isinstance(split, float) else {"pi0": 0.5, "first_forecast": split}


def _fits(sample: Sample, split: Split, pooled: bool) -> bool:
    try:
        n = forecast(sample, **_keywords(split)).n
    except InputError:
        return False
    return not pooled or n * REPLICATIONS <= MAX_POOLED


def earliest(table: Cells, pi0s: Sequence[float], progress: Progress) -> Earliest:
    """At the last of these falling π₀ that lets every cell, and every challenge of one, be fitted."""
    plan, usable = table.plan, len(pi0s)
    samples = {place: sample_behind(each.forecasts) for place, each in table.results.items()}
    splits: dict[Place, list[Split]] = {}
    for horizon in {step for _, step in samples}:
        column = {label: each for (label, step), each in samples.items() if step == horizon}
        splits |= {(label, horizon): each for label, each in splits_at(column, pi0s, plan.common_dates).items()}
    for done, (place, own) in enumerate(samples.items()):
        progress(done / len(samples))
        for sample in (own, *(each.sample for each in challenges_of(own) if isinstance(each.sample, Sample))):
            while usable and not _fits(sample, splits[place][usable - 1], place[1] in table.pools):
                usable -= 1
    if not usable:
        raise InputError("No π₀ lets every cell be fitted and challenged.")
    splits = {place: splits[place][:usable] for place in samples}
    results = {
        place: comparing.fit(samples[place], replace(each.comparison, **_keywords(splits[place][-1])))
        for place, each in table.results.items()
    }
    pools = {
        horizon: Pool.of({label: each for (label, step), each in results.items() if step == horizon}, plan.base)
        for horizon in table.pools
    }
    steps = {_signature(table, (each[step] for each in splits.values())): step for step in range(usable)}
    return Earliest(results, pools, Along(splits=splits, lags=plan.base.lags), steps)
