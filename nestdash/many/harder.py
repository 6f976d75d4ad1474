"""A table's challenges. It is tested again as a whole, so that of many useless candidates none survives by luck."""

import contextlib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nestdash.core.batches import Progress, share_of
from nestdash.core.statistics import holm, p_value
from nestdash.errors import InputError
from nestdash.labels import HEADLINE
from nestdash.many import joint_draws
from nestdash.many.along import Along
from nestdash.many.joint_draws import ANY, MEAN, PValues
from nestdash.many.plans import Place, Plan
from nestdash.many.pooling import Pool
from nestdash.pair.result import Result
from nestdash.pair.retesting import refit
from nestdash.spec.description import Reporting
from nestdash.verdicts.challenges import FAIR, WILD, Challenge, challenges_of
from nestdash.verdicts.survival import Trial

STARRED = 0.10  # the largest p-value that an exported table gives a star


class Subject(NamedTuple):
    """A cell or, if `overall`, a test of its candidates together; by its own p-value or by the `adjusted` one."""

    place: Place
    adjusted: bool = False
    overall: bool = False


def normal_p_values(results: Mapping[Place, Result], pools: Mapping[int, Pool]) -> tuple[PValues, PValues]:
    """What stands in for the bootstrap's: the paper's, with Holm's adjustment."""

    def family(own: dict[Place, float]) -> PValues:
        return PValues(own, dict(zip(own, holm(np.array(list(own.values()))).tolist(), strict=True)))

    means = family({(MEAN, step): pool.mean.p_values[HEADLINE] for step, pool in pools.items()})
    others = family({(ANY, step): float(p_value(pool.any_helps)) for step, pool in pools.items()})
    cells = family({place: each.p_values[HEADLINE] for place, each in results.items()})
    return cells, PValues(means.own | others.own, means.adjusted | others.adjusted)


def _pools(results: Mapping[Place, Result], plan: Plan, horizons: Mapping[int, Pool]) -> dict[int, Pool]:
    pools = {}
    for horizon in horizons:
        with contextlib.suppress(InputError):
            if members := {label: each for (label, step), each in results.items() if step == horizon}:
                pools[horizon] = Pool.of(members, plan.base)
    return pools


def _refits(
    plan: Plan, results: Mapping[Place, Result]
) -> Iterator[tuple[dict[Place, Challenge], dict[Place, Result]]]:
    """For each kind of challenge that any cell has: the cells' challenges, and every cell that can be fitted so."""
    planned = [(place, each) for place in results for each in challenges_of(results[place].forecasts.sample)]
    credits = plan.kind == "predictors"  # whose verdict names the candidate, and not the larger model
    for kind in (FAIR, WILD):
        fits = {place: refit(results[place], each) for place, each in planned if each.kind == kind}
        again = {place: each for place, each in results.items() if place not in fits}
        again |= {place: Result(**vars(each)) for place, each in fits.items() if not isinstance(each, str)}
        if fits:
            ones = ((place, each) for place, each in planned if each.kind == kind)
            yield {place: replace(each, sample="", joint=each.joint and not credits) for place, each in ones}, again


def of_weighted(plan: Plan, members: Mapping[Place, Result], asked: Reporting, draws: int, seed: int) -> list[Trial]:
    """The trials of one horizon's forecasts, pooled by their discounted errors."""
    found = []
    for challenges, again in _refits(plan, members):
        challenge = next(iter(challenges.values()))
        try:
            if not again:
                raise InputError("No candidate can be fitted so.")
            pool = Pool.of({label: each for (label, _), each in again.items()}, plan.base)
            mean = pool.weighted(plan.base, asked.theta, asked.holdout)
            own = mean.bootstrap(draws, seed)[HEADLINE] if draws else mean.p_values[HEADLINE]
            found.append(Trial(challenge, own, "bootstrap " * bool(draws)))
        except InputError as error:
            found.append(Trial(challenge, math.nan, refusal=str(error)))
    return found


def retested(first: tuple[PValues, PValues], level: float) -> tuple[Place, ...] | None:
    """The cells that reject alone, if nothing rejects that rests on the whole table. Otherwise None, for them all."""
    cells, pooled = first
    if any(each <= level for each in (*cells.adjusted.values(), *pooled.own.values())):
        return None
    return tuple(sorted(place for place, each in cells.own.items() if each <= level))


def together(wanted: Iterable[tuple[Place, ...] | None]) -> tuple[Place, ...] | None:
    """What to challenge so as to serve each of these `retested`. A cell's own p-value does not depend on the others."""
    every = set[Place]()
    for places in wanted:
        if places is None:
            return None
        every.update(places)
    return tuple(sorted(every))


class Rerun(NamedTuple):
    """One kind of challenge: each cell's, the horizons that have pools, and the p-values at each step."""

    challenges: dict[Place, Challenge]
    horizons: list[int]
    p_values: dict[int, tuple[PValues, PValues]]
    resampled: bool


def reruns(
    plan: Plan,
    results: Mapping[Place, Result],
    pools: Mapping[int, Pool],
    places: tuple[Place, ...] | None,
    replications: int,
    seed: int,
    threads: int | None = None,
    progress: Progress | None = None,
    along: Along | None = None,
) -> list[Rerun]:
    """The challenges of the `retested` places. With no draws, they have normal p-values, and a single step."""
    if places is not None:
        results, pools = {place: each for place, each in results.items() if place in places}, {}
    found = []
    for turn, (challenges, again) in enumerate(_refits(plan, results)):
        table, report = (again, _pools(again, plan, pools)), share_of(progress, turn, 2)
        if replications:
            second = joint_draws.resample_along(along or Along(), *table, replications, seed, threads, report)
        else:
            second = {0: normal_p_values(*table)}
        found.append(Rerun(challenges, list(pools), second, bool(replications)))
    return found


def trials(runs: Sequence[Rerun], step: int = 0) -> dict[Subject, list[Trial]]:
    """What the challenges found at one of their steps."""
    found: dict[Subject, list[Trial]] = {}
    for challenges, horizons, along, resampled in runs:
        shared = {(test, at): each for (_, at), each in challenges.items() for test in (MEAN, ANY) if at in horizons}
        for overall, subjects, p_values in zip((False, True), (challenges, shared), along[step], strict=True):
            for place, challenge in subjects.items():
                for adjusted, values in ((False, p_values.own), (True, p_values.adjusted)):
                    name = "adjusted " if adjusted else "bootstrap " * resampled
                    trial = Trial(challenge, values.get(place, math.nan), name)
                    found.setdefault(Subject(place, adjusted, overall), []).append(trial)
    return found
