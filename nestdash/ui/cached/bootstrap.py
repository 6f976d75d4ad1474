"""The bootstrap, in the background. Its draws serve every position of λ₁, λ₂ and τ₀."""

import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor

import streamlit as st

from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.errors import InputError
from nestdash.resampling import NullDraws, null_draws
from nestdash.result import Result

PATIENCE_SECONDS = 2.5  # a job that nobody has asked about for this long is dropped
HEAD_START_SECONDS = 0.3  # the page paints first
_WORKERS = ThreadPoolExecutor(2, "bootstrap")


class _Abandoned(Exception):
    pass


class Job:
    """One bootstrap, which any number of visitors may ask about at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._future: Future[NullDraws | str | None] | None = None
        self._asked = 0.0

    def running(self) -> bool:
        """Asking keeps the job alive."""
        self._asked, future = time.monotonic(), self._future
        return future is not None and not future.done()

    def outcome(self, result: Result) -> NullDraws | str | None:
        """The draws, or why there can be none; None while they are being made."""
        with self._lock:
            if self.running():
                return None
            finished, self._future = self._future, None  # so that one failure is not every later visitor's
            if finished is not None and (found := finished.result()) is not None:
                self._future = finished
                return found
            self._future = _WORKERS.submit(self._run, result, self._asked + HEAD_START_SECONDS)
            return None

    def _run(self, result: Result, start: float) -> NullDraws | str | None:
        time.sleep(max(start - time.monotonic(), 0))
        try:
            self._check(0.0)
            return null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, threads=1, progress=self._check)
        except InputError as refusal:
            return str(refusal)
        except _Abandoned:
            return None

    def _check(self, _done: float) -> None:
        if time.monotonic() - self._asked > PATIENCE_SECONDS:
            raise _Abandoned


@st.cache_resource(max_entries=32, show_spinner=False)
def _shared_job(key: str) -> Job:
    return Job()


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def _private_job(key: str) -> Job:
    return Job()


def job(key: str, private: bool) -> Job:
    """`key` names the forecast errors. A bootstrap of public data is shared between visitors."""
    return (_private_job if private else _shared_job)(key)
