"""Simulations for the pages: capped, queued, shared between visitors, and abandoned when a control changes."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

import numpy as np
import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress, share_of
from nestdash.core.losses import SLIDER_FRACTIONS, kept_lengths
from nestdash.core.simulation import Experiment
from nestdash.core.statistics import NAMES, Tuning
from nestdash.simulation import Simulation
from nestdash.ui import state

MAX_WORK = 45_000_000  # simulated dates in one request: about two seconds
CURVE_REPLICATIONS = 2000
_AT_ONCE = threading.Semaphore(2)

Value = TypeVar("Value")


@contextmanager
def working(label: str) -> Iterator[Progress]:
    """A progress bar, shown once the work has taken a moment.

    Each report touches the session, which is where Streamlit stops a run that a new one has replaced.
    """
    place, began, shown = st.empty(), time.monotonic(), 0.0

    def report(done: float) -> None:
        nonlocal shown
        state.settings()
        now = time.monotonic()
        if now - began > 0.4 and now - shown > 0.1:
            place.progress(done, label)
            shown = now

    yield report
    place.empty()


def fill(slot: list[Value], compute: Callable[[], Value], progress: Progress) -> Value:
    """The value in a cached slot, computed in turn with other visitors' work if it is not there yet.

    The caches hold slots, not results, because a cached function cannot draw on a bar made outside it.
    """
    while not slot:
        if not _AT_ONCE.acquire(timeout=0.1):
            progress(0.0)
            continue
        try:
            if not slot:
                slot[:] = [compute()]
        finally:
            _AT_ONCE.release()
    return slot[0]


@st.cache_resource(max_entries=6, show_spinner=False)
def _large_slot(experiment: str) -> list[Simulation]:  # up to 25 MB each
    return []


@st.cache_resource(max_entries=30, show_spinner=False)
def _small_slot(experiment: str) -> list[Simulation]:  # up to 5 MB each
    return []


def run(experiments: Sequence[Experiment]) -> list[Simulation]:
    """These runs, with fewer replications if together they would pass the cap."""
    work = sum(each.dgp.work(each.rows) for each in experiments)
    allowed = max(MAX_WORK // work // 100 * 100, 100)

    def one(experiment: Experiment, progress: Progress) -> Simulation:
        slot = (_small_slot if experiment.replications <= CURVE_REPLICATIONS else _large_slot)(repr(experiment))
        lengths = kept_lengths(experiment.n, SLIDER_FRACTIONS)
        return fill(slot, lambda: Simulation(experiment, Tuning(), experiment.run(lengths, 2, progress)), progress)

    with working("Simulating…") as report:
        return [
            one(
                replace(each, replications=min(each.replications, allowed)),
                share_of(report, position, len(experiments)),
            )
            for position, each in enumerate(experiments)
        ]


def rates_along(points: Sequence[tuple[Simulation, Tuning]], alpha: float) -> dict[str, Floats]:
    """Each statistic's rejection rate at each point of a curve."""
    rates = [simulation.rates(tuning, alpha) for simulation, tuning in points]
    return {name: np.array([each[name] for each in rates]) for name in NAMES}
