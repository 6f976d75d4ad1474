"""Simulations for the pages, and the paper's tables: capped, and shared between visitors."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress, share_of
from nestdash.core.losses import SLIDER_FRACTIONS, kept_lengths
from nestdash.core.monte_carlo import Experiment
from nestdash.core.power import ornstein_uhlenbeck_integrals
from nestdash.core.statistics import Tuning
from nestdash.lab import paper
from nestdash.lab.calibration import PowerInputs
from nestdash.lab.simulation import BOOTSTRAP_DRAWS, Simulation
from nestdash.sliders import power_steps
from nestdash.sliders.power_steps import Family, Integrals, PowerSteps
from nestdash.ui.cached import slider_tables
from nestdash.ui.cached.once import Once

MAX_WORK = 45_000_000  # simulated dates in one request: about two seconds
CURVE_REPLICATIONS = 2000
MAX_BOOTSTRAP_WORK = 220_000  # simulated dates, each bootstrapped: about three seconds


@st.cache_resource(max_entries=6, show_spinner=False)
def _large(experiment: str) -> Once[Simulation]:  # up to 25 MB each
    return Once()


@st.cache_resource(max_entries=30, show_spinner=False)
def _small(experiment: str) -> Once[Simulation]:  # up to 5 MB each
    return Once()


def _one(experiment: Experiment, progress: Progress) -> Simulation:
    held = (_small if experiment.replications <= CURVE_REPLICATIONS else _large)(repr(experiment))
    lengths = kept_lengths(experiment.n, SLIDER_FRACTIONS)
    return held.get(lambda: Simulation(experiment, Tuning(), experiment.run(lengths, 2, progress)), progress)


def run(experiments: Sequence[Experiment], progress: Progress) -> list[Simulation]:
    """These runs, with fewer replications if together they would pass the cap."""
    work = sum(each.dgp.work(each.rows) for each in experiments)
    allowed = max(MAX_WORK // work // 100 * 100, 100)
    return [
        _one(replace(each, replications=min(each.replications, allowed)), share_of(progress, place, len(experiments)))
        for place, each in enumerate(experiments)
    ]


@st.cache_resource(max_entries=100, show_spinner=False)
def _bootstrapped(key: str) -> Once[dict[str, Floats]]:
    return Once()


def bootstrap_p_values(experiment: Experiment, tuning: Tuning, progress: Progress) -> dict[str, Floats]:
    """Each test's, in as many samples as the server can afford. They serve every α."""
    count = int(np.clip(MAX_BOOTSTRAP_WORK // experiment.dgp.work(experiment.rows) // 50 * 50, 100, 500))
    held = _bootstrapped(f"{replace(experiment, replications=count)} {tuning}")
    return held.get(lambda: experiment.bootstrap_p_values(tuning, count, BOOTSTRAP_DRAWS, progress), progress)


@st.cache_resource(max_entries=18, show_spinner=False)
def persistent_paths(c: float) -> Floats:  # 4 MB each, and enough for every step of c's slider
    return np.asfortranarray(ornstein_uhlenbeck_integrals(c), np.float32)  # they are read a date at a time


def family_power(inputs: PowerInputs, family: Family, grid: Floats, integrals: Integrals) -> dict[str, PowerSteps]:
    """With a persistent predictor, kept: a move of S⁰'s windows leaves S̄'s curves as they were, and the reverse."""
    compute = partial(power_steps.family_power, inputs, family, grid, integrals)
    return (
        compute()
        if not isinstance(integrals, np.ndarray) or len(family.scale) > 1
        else slider_tables.powers(f"{inputs} {family} {grid.tobytes()!r}", False, compute)
    )


@st.cache_resource(max_entries=8, show_spinner=False)
def _pair(first: int, reading: str) -> Once[pd.DataFrame]:
    return Once()


def simulated_cells(table: int, reading: str, progress: Progress) -> pd.DataFrame:
    """Tables 1 and 2 share their runs, as do 3 and 4, and so on."""
    first = table - (table + 1) % 2
    published = paper.published_cells([first, first + 1])
    both = _pair(first, reading).get(lambda: paper.recompute_cells(published, reading, progress=progress), progress)
    return both[both["table"] == table]
