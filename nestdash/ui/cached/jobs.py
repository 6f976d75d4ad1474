"""Work done in the background, and dropped when nobody is waiting for it. That on public data is shared.

Long jobs have a worker to themselves, which takes them in turn and rests while the others have work. So a server's load
decides how soon one is done, and it never holds up a short one.
"""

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
from nestdash.ui.cached import memory

PATIENCE_SECONDS = 2.5  # a job that nobody has asked about for this long is dropped
LONG_PATIENCE_SECONDS = 90  # for a long job with none behind it, since a hidden tab asks only once a minute
HEAD_START_SECONDS = 0.3  # the page paints first
IDLE_SECONDS = 30  # after this, a large result gives way to a newer one
OWN_JOBS = 5
LARGE_BYTES = 200_000_000  # for the large results of all visitors together
_WORKERS, _LONG_WORKER = ThreadPoolExecutor(2, "job"), ThreadPoolExecutor(1, "long job")
_UNFINISHED: "dict[Job[Any], bool]" = {}  # whether each is long
_POLL_SECONDS = 0.05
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
        self._wanted = self._long = False
        self.done = 0.0
        self.held_up = False  # by other jobs, if this one is long

    def running(self) -> bool:
        """Asking keeps the job alive."""
        self._asked, self._wanted, future = time.monotonic(), True, self._future
        return future is not None and not future.done()

    def leave(self) -> None:
        """A visitor no longer waits. Unless another does, even a long job is soon dropped."""
        self._wanted = False

    def outcome(self, compute: Callable[[Progress], Value], long: bool = False) -> Value | str | None:
        """The value, or why there can be none; None while it is being made."""
        with self._lock:
            if self.running():
                return None
            finished, self._future = self._future, None  # so that one failure is not every later visitor's
            if finished is not None and (found := finished.result()) is not None:
                self._future = finished
                return found
            self.done, self.held_up, self._long = 0.0, long and bool(_UNFINISHED), long
            _UNFINISHED[self] = long
            workers = _LONG_WORKER if long else _WORKERS
            self._future = workers.submit(self._run, compute, self._asked + HEAD_START_SECONDS)
            return None

    def result(self, compute: Callable[[Progress], Value]) -> Value | str:
        """`outcome`, waited for. It serves a download, which has a thread of its own and no page to rerun."""
        while (found := self.outcome(compute)) is None:
            time.sleep(_POLL_SECONDS)
        return found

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

    def gives_way(self) -> bool:
        """Whether memory is too short for a large value that its visitor can do without. It is then dropped."""
        with _LARGE_LOCK, self._lock:
            if not memory.is_short(memory.FULL if self in _LARGE else memory.CROWDED):
                return False
            self._future = None
            _LARGE.pop(self, None)
        return True

    def _run(self, compute: Callable[[Progress], Value], start: float) -> Value | str | None:
        time.sleep(max(start - time.monotonic(), 0))
        try:
            self._report(0.0)
            return compute(self._report)
        except InputError as refusal:
            return str(refusal)
        except _Abandoned:
            return None
        finally:
            if memory.is_short():
                memory.trim()
            del _UNFINISHED[self]

    def _report(self, done: float) -> None:
        self.done = done
        while True:
            others = [long for job, long in _UNFINISHED.copy().items() if job is not self]
            patient = self._long and self._wanted
            patience = (4 * PATIENCE_SECONDS if any(others) else LONG_PATIENCE_SECONDS) if patient else PATIENCE_SECONDS
            if time.monotonic() - self._asked > patience:
                raise _Abandoned
            self.held_up = self._long and not all(others)
            if not self.held_up:
                return
            time.sleep(_POLL_SECONDS)


@st.cache_resource(max_entries=20, show_spinner=False)
def _shared_job(key: str) -> Job[Any]:
    return Job()


@st.cache_resource(scope="session", show_spinner=False)
def _own_jobs() -> dict[str, tuple[Job[Any], threading.Thread]]:
    """A visitor's jobs, the last asked for last, each with the run that asked."""
    return {}


def job(key: str, private: bool) -> Job[Any]:
    """A visitor keeps a few of their own. Once memory is short, a new one replaces all that its run has not used."""
    if not private:
        return _shared_job(key)
    own, run = _own_jobs(), threading.current_thread()
    if (found := own.pop(key, None)) is None:
        short = memory.is_short()
        for place, (other, (_, asker)) in enumerate(reversed(own.copy().items()), 1):
            if place >= OWN_JOBS or (short and asker is not run):
                own.pop(other, None)
    own[key] = kept = found[0] if found else Job(), run
    return kept[0]


def at_one_split(result: Result) -> Callable[[Progress], NullDraws]:
    return lambda progress: null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, threads=1, progress=progress)


def at_all_splits(result: Result) -> Callable[[Progress], AllSplits]:
    return lambda progress: AllSplits.of(result, threads=1, progress=progress)
