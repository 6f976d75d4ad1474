"""A table of many comparisons: its fits for the visitor, and its bootstrap in the background."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd
import streamlit as st

from nestdash.core.batches import Progress, share_of
from nestdash.errors import InputError
from nestdash.inference.exhibits import Exhibit
from nestdash.inference.resampling import REPLICATIONS
from nestdash.many import earliest, harder, joint_draws
from nestdash.many.along import Along
from nestdash.many.cells import size_of
from nestdash.many.harder import Rerun
from nestdash.many.joint_draws import PValues
from nestdash.many.plans import Place, Plan
from nestdash.many.screen import Screen
from nestdash.many.shared_dates import Samples
from nestdash.pair.retesting import fewer
from nestdash.spec.description import Reporting
from nestdash.ui.cached import memory
from nestdash.ui.cached.once import Once

HIGHEST_LEVEL = 0.2  # the end of α's slider
MAX_HELD = 7_500_000  # cells × draws × steps of a slider, which a job holds until it has their p-values
_VALUE_BYTES, _CELL_BYTES = 100, 100_000  # for the fits, their challenges and their null models
_WINDOWS, _SPLIT = ("tau0", "lambda2_bar"), ("pi0", "first_forecast")

Places = tuple[Place, ...] | None


class Drawn(NamedTuple):
    """The p-values at each step of a slider, and the challenges of these `places`. A shared job thus keeps no samples.

    Along π₀, `steps` gives the step for a table's signature.
    """

    p_values: dict[int, tuple[PValues, PValues]]
    places: Places
    reruns: list[Rerun]
    steps: Mapping[Hashable, int] = {}

    def wanted(self, step: int) -> Places:
        return harder.retested(self.p_values[step], HIGHEST_LEVEL)

    def given_to(self, screen: Screen, step: int) -> Screen:
        """With only the challenges that this step calls for, so that no remark depends on where the slider has been."""
        (cells, pooled), places, trials = self.p_values[step], self.wanted(step), harder.trials(self.reruns, step)
        if places is not None:
            trials = {one: each for one, each in trials.items() if one.place in places and not one.overall}
        challenged = {HIGHEST_LEVEL: trials}
        return replace(screen, replications=REPLICATIONS, resampled=cells, pooled=pooled, challenged=challenged)


def key_of(data: str, plan: Plan, *without: str) -> str:
    """Names the data and the plan, but for these options."""
    return f"{data} {plan.function} {[each for each in plan.arguments.items() if each[0] not in without]}"


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def _samples(key: str) -> Samples:
    return {}


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def _fitted(key: str) -> Once[Screen]:
    return Once()


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def _retuned(key: str, _screen: Screen, _plan: Plan) -> Screen:
    return _screen.retuned(_plan)


def _check_room(plan: Plan, rows: int) -> None:
    need = _VALUE_BYTES * size_of(plan, rows) + _CELL_BYTES * len(plan.cells)
    if need > 2 * memory.SMALL_READ and memory.in_use() + need + memory.HEADROOM > memory.limit():
        raise InputError(
            f"{len(plan.cells):,} cells on {rows:,} rows are too much for the memory that this server has to spare "
            "just now. Choose fewer rows or horizons, or use nestdash.screen. On your own computer, "
            "NESTDASH_MEMORY_MB raises the limit."
        )


def fitted(data: str, frame: pd.DataFrame, plan: Plan, progress: Progress) -> Screen:
    """`data` names the frame. Another τ₀ refits nothing, and another π₀ builds no sample, unless that chooses lags."""

    def fit() -> Screen:
        _check_room(plan, len(frame))
        samples = None if plan.base.own_lags == "bic" else _samples(key_of(data, plan, *_WINDOWS, *_SPLIT))
        return Screen.of(frame, plan, progress, samples)

    return _retuned(key_of(data, plan), _fitted(key_of(data, plan, *_WINDOWS)).get(fit, progress), plan)


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def _exhibits(key: str) -> Once[list[Exhibit]]:
    return Once()


def exhibits(key: str, screen: Screen, alpha: float, asked: Reporting) -> Callable[[Progress], list[Exhibit]]:
    """`key` names the table. They are made once for the page and its downloads, whose threads have no session."""
    once = _exhibits(f"{key} {asked} {alpha if screen.plan.kind == 'forecasts' else ''}")
    return lambda progress: once.get(lambda: screen.exhibits(alpha, progress=progress, **asked.changes()), progress)


def served(screen: Screen, slider: str, steps: Sequence[float]) -> tuple[float, ...]:
    """The values that one job draws for: the whole slider or, for a large table, the stretch around its own."""
    value, falling = getattr(screen.plan.base, slider), tuple(reversed(steps))
    if value not in falling:
        return (value,)
    size = max(1, MAX_HELD // (len(screen.results) * REPLICATIONS))
    return falling[falling.index(value) // size * size :][:size]


def challenging(screen: Screen, tau0s: Sequence[float], places: Places) -> Callable[[Progress], list[Rerun]]:
    table = screen.plan, screen.results, screen.pools, places
    return lambda progress: harder.reruns(*table, fewer(REPLICATIONS), 0, 1, progress, Along(tau0s))


def drawing(screen: Screen, tau0s: Sequence[float]) -> Callable[[Progress], Drawn]:
    """The bootstrap along τ₀, and then the challenges that the table's own τ₀ calls for."""

    def draw(progress: Progress) -> Drawn:
        table = screen.results, screen.pools
        found = joint_draws.resample_along(Along(tau0s), *table, REPLICATIONS, 0, 1, share_of(progress, 0, 2))
        places = harder.retested(found[tau0s.index(screen.plan.base.tau0)], HIGHEST_LEVEL)
        return Drawn(found, places, challenging(screen, tau0s, places)(share_of(progress, 1, 2)))

    return draw


def splitting(screen: Screen, pi0s: Sequence[float]) -> Callable[[Progress], Drawn]:
    """The bootstrap along π₀, and the challenges that any of its steps calls for."""

    def draw(progress: Progress) -> Drawn:
        results, pools, along, steps = earliest.earliest(screen, pi0s, share_of(progress, 0, 3))
        found = joint_draws.resample_along(along, results, pools, REPLICATIONS, 0, 1, share_of(progress, 1, 3))
        places = harder.together(harder.retested(each, HIGHEST_LEVEL) for each in found.values())
        table = screen.plan, results, pools, places
        reruns = harder.reruns(*table, fewer(REPLICATIONS), 0, 1, share_of(progress, 2, 3), along)
        complete = set(found).intersection(*(each.p_values for each in reruns))
        return Drawn(found, places, reruns, {key: step for key, step in steps.items() if step in complete})

    return draw
