"""The bootstrap, in the background. Its draws serve every position of λ₁, λ₂ and τ₀, and where they can, of π₀.

A bootstrap of public data is shared between visitors.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from nestdash.all_splits import AllSplits
from nestdash.core.batches import Progress
from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.resampling import NullDraws, null_draws
from nestdash.result import Result
from nestdash.ui.cached.jobs import Job


@st.cache_resource(max_entries=20, show_spinner=False)
def _shared_job(key: str) -> Job[Any]:
    return Job()


@st.cache_resource(max_entries=3, scope="session", show_spinner=False)
def _private_job(key: str) -> Job[Any]:
    return Job()


def job(key: str, private: bool) -> Job[Any]:
    return (_private_job if private else _shared_job)(key)


def at_one_split(result: Result) -> Callable[[Progress], NullDraws]:
    return lambda progress: null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, threads=1, progress=progress)


def at_all_splits(result: Result) -> Callable[[Progress], AllSplits]:
    return lambda progress: AllSplits.of(result, threads=1, progress=progress)
