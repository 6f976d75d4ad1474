"""Work done in the background, and dropped when nobody is waiting for it. That on public data is shared."""

import threading
import time
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Generic, TypeVar

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.errors import InputError
from nestdash.inference.resampling import NullDraws, null_draws
from nestdash.pair.all_splits import AllSplits
from nestdash.pair.result import Result

PATIENCE_SECONDS = 2.5  # a job that nobody has asked about for this long is dropped
HEAD_START_SECONDS = 0.3  # the page paints first
IDLE_SECONDS = 30  # after this, a large result gives way to a newer one
LARGE_BYTES = 200_000_000  # for the large results of all visitors together
_WORKERS = ThreadPoolExecutor(2, "job")
_LARGE: "weakref.WeakKeyDictionary[Job[Any], int]" = weakref.WeakKeyDictionary()
_LARGE_LOCK = threading.Lock()

Value = TypeVar("Value")


class _Abandoned(Exception):
    pass


class Job(Generic[Value]):
    """One computation, which any number of visitors may ask about at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._future: Future[Value | str | None] | None = None
        self._asked = 0.0
        self.done = 0.0

    def running(self) -> bool:
        """Asking keeps the job alive."""
        self._asked, future = time.monotonic(), self._future
        return future is not None and not future.done()

    def outcome(self, compute: Callable[[Progress], Value]) -> Value | str | None:
        """The value, or why there can be none; None while it is being made."""
        with self._lock:
            if self.running():
                return None
            finished, self._future = self._future, None  # so that one failure is not every later visitor's
            if finished is not None and (found := finished.result()) is not None:
                self._future = finished
                return found
            self._future = _WORKERS.submit(self._run, compute, self._asked + HEAD_START_SECONDS)
            return None

    def reserve(self, size: int, insist: bool = False) -> bool:
        """Make room for a large value by dropping those that lie idle or, with `insist`, the least recently used."""
        with _LARGE_LOCK:
            self._asked = time.monotonic()
            if self in _LARGE:
                return True
            for other in sorted(_LARGE, key=lambda job: job._asked):
                if sum(_LARGE.values()) + size <= LARGE_BYTES:
                    break
                with other._lock:
                    if other._future is not None and not other._future.done():
                        continue
                    if insist or self._asked - other._asked > IDLE_SECONDS:
                        other._future = None
                        del _LARGE[other]
            if fits := not _LARGE or sum(_LARGE.values()) + size <= LARGE_BYTES:
                _LARGE[self] = size
            return fits

    def _run(self, compute: Callable[[Progress], Value], start: float) -> Value | str | None:
        time.sleep(max(start - time.monotonic(), 0))
        try:
            self._report(0.0)
            return compute(self._report)
        except InputError as refusal:
            return str(refusal)
        except _Abandoned:
            return None

    def _report(self, done: float) -> None:
        self.done = done
        if time.monotonic() - self._asked > PATIENCE_SECONDS:
            raise _Abandoned


@st.cache_resource(max_entries=20, show_spinner=False)
def _shared_job(key: str) -> Job[Any]:
    return Job()


@st.cache_resource(max_entries=5, scope="session", show_spinner=False)
def _private_job(key: str) -> Job[Any]:
    return Job()


def job(key: str, private: bool) -> Job[Any]:
    return (_private_job if private else _shared_job)(key)


def at_one_split(result: Result) -> Callable[[Progress], NullDraws]:
    return lambda progress: null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, threads=1, progress=progress)


def at_all_splits(result: Result) -> Callable[[Progress], AllSplits]:
    return lambda progress: AllSplits.of(result, threads=1, progress=progress)
