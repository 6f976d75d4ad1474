"""A table's challenges. It is tested again as a whole, so that of many useless candidates none survives by luck."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nestdash.core.batches import Progress, share_of
from nestdash.core.statistics import holm, p_value
from nestdash.errors import InputError
from nestdash.labels import HEADLINE
from nestdash.many import joint_draws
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


def trials(
    plan: Plan,
    results: Mapping[Place, Result],
    pools: Mapping[int, Pool],
    first: tuple[PValues, PValues],
    level: float,
    replications: int,
    seed: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> dict[Subject, list[Trial]]:
    """The trials of whatever rejects at `level` by the `first` p-values. With no draws, they have normal ones too."""
    cells, pooled = first
    if not any(each <= level for each in (*cells.adjusted.values(), *pooled.own.values())):
        results, pools = {place: each for place, each in results.items() if cells.own.get(place, 1) <= level}, {}
    found: dict[Subject, list[Trial]] = {}
    for turn, (challenges, again) in enumerate(_refits(plan, results)):
        together = _pools(again, plan, pools)
        if replications:
            second = joint_draws.resample(again, together, replications, seed, threads, share_of(progress, turn, 2))
        else:
            second = normal_p_values(again, together)
        shared = {(test, step): each for (_, step), each in challenges.items() for test in (MEAN, ANY) if step in pools}
        for overall, subjects, p_values in ((False, challenges, second[0]), (True, shared, second[1])):
            for place, challenge in subjects.items():
                for adjusted, values in ((False, p_values.own), (True, p_values.adjusted)):
                    name = "adjusted " if adjusted else "bootstrap " * bool(replications)
                    trial = Trial(challenge, values.get(place, math.nan), name)
                    found.setdefault(Subject(place, adjusted, overall), []).append(trial)
    return found
