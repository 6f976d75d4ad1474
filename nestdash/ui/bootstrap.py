"""The bootstrap, in the background. Its draws serve every position of λ₁, λ₂ and τ₀."""

import time
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import streamlit as st

from nestdash.analysis import Analysis, Dataset
from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.errors import InputError
from nestdash.resampling import NO_SAMPLE, NullDraws, null_draws
from nestdash.result import Result
from nestdash.ui import models, state

MAX_COST = 4_000_000  # about 80 times the euro's
POLL_SECONDS = 0.5
PATIENCE_SECONDS = 2.5  # a job that nobody has asked about for this long is dropped
HEAD_START_SECONDS = 0.3  # the page paints first
RUNNING = "The bootstrap is still running."
_WORKERS = ThreadPoolExecutor(2, "bootstrap")


class _Unwanted(Exception):
    pass


@dataclass(eq=False)
class _Job:
    future: "Future[NullDraws | str | None] | None" = None
    asked: float = 0.0

    def outcome(self, result: Result) -> NullDraws | str | None:
        """The draws, or why there can be none; None while they are being made."""
        self.asked = time.monotonic()
        if self.future is None or (self.future.done() and self.future.result() is None):
            self.future = _WORKERS.submit(self._run, result, self.asked + HEAD_START_SECONDS)
        return self.future.result() if self.future.done() else None

    def _run(self, result: Result, start: float) -> NullDraws | str | None:
        time.sleep(max(start - time.monotonic(), 0))
        try:
            self._check(0.0)
            return null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, threads=1, progress=self._check)
        except InputError as refusal:
            return str(refusal)
        except _Unwanted:
            return None

    def _check(self, _done: float) -> None:
        if time.monotonic() - self.asked > PATIENCE_SECONDS:
            raise _Unwanted


@st.cache_resource(max_entries=32, show_spinner=False)
def _shared_job(key: str) -> _Job:
    return _Job()


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def _private_job(key: str) -> _Job:
    return _Job()


@st.fragment(run_every=POLL_SECONDS)
def _rerun_when_ready(key: str, private: bool) -> None:
    job = (_private_job if private else _shared_job)(key)
    job.asked = time.monotonic()
    if job.future is None or job.future.done():
        st.rerun()


def analyse(dataset: Dataset, model: models.Model) -> Analysis:
    """The analysis as far as it has got. The page is rerun when the bootstrap is ready."""
    result, key = models.result_of(dataset, model), models.errors_key(dataset, model)
    sample = result.forecasts.sample
    outcome: NullDraws | str | None
    if sample is None:
        outcome = NO_SAMPLE
    elif sample.design.cost > MAX_COST:
        outcome = "This sample is too large to bootstrap on a shared server. In Python, result.bootstrap() will do it."
    else:
        outcome = (_private_job if dataset.private else _shared_job)(key).outcome(result)
    with st.sidebar:  # out of the way of the page's own elements
        if outcome is None:
            _rerun_when_ready(key, dataset.private)
    if isinstance(outcome, NullDraws):
        return Analysis(dataset, result, state.get("alpha"), model.columns, result.p_values_against(outcome))
    return Analysis(dataset, result, state.get("alpha"), model.columns, None, outcome or RUNNING)
