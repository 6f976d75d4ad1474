"""Work done in the background, and dropped when nobody is waiting for it. That on public data is shared.

Long jobs have a worker to themselves, which takes them in turn and rests while the others have work. So a server's load
decides how soon one is done, and it never holds up a short one. Spare work is what nobody has asked for yet. It rests
for every other job and for every page, and only the latest goes on.
"""

import threading
import time
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from enum import IntEnum
from typing import Any, ClassVar, Generic, TypeVar

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.errors import InputError
from nestdash.inference.resampling import NullDraws, null_draws
from nestdash.pair.all_splits import AllSplits
from nestdash.pair.result import Result
from nestdash.ui.cached import memory, traffic

PATIENCE_SECONDS = 2.5  # a job that nobody has asked about for this long is dropped
LONG_PATIENCE_SECONDS = 90  # for a long job with none behind it, since a hidden tab asks only once a minute
HEAD_START_SECONDS = 0.3  # the page paints first
PAUSE_SECONDS = 1.0  # before spare work, since a visitor who is still moving would only make it useless
IDLE_SECONDS = 30  # after this, a large result gives way to a newer one
OWN_JOBS = 5
LARGE_BYTES = 200_000_000  # for the large results of all visitors together
_WORKERS, _LONG_WORKER = ThreadPoolExecutor(2, "job"), ThreadPoolExecutor(1, "long job")
_UNFINISHED: "set[Job[Any]]" = set()
_POLL_SECONDS = 0.05
_LARGE: "weakref.WeakKeyDictionary[Job[Any], int]" = weakref.WeakKeyDictionary()
_LARGE_LOCK = threading.Lock()

Value = TypeVar("Value")


class _Abandoned(Exception):
    pass


class _Rank(IntEnum):
    """A job rests while one of a lower rank is unfinished."""

    SHORT, LONG, SPARE = range(3)


class Job(Generic[Value]):
    """One computation, which any number of visitors may ask about at once."""

    _latest_spare: "ClassVar[weakref.ref[Job[Any]] | None]" = None

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._future: Future[Value | str | None] | None = None
        self._asked = self._start = 0.0
        self._wanted, self._rank = False, _Rank.SHORT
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
        rank = _Rank.LONG if long else _Rank.SHORT
        with self._lock:
            if self.running():
                if self._rank is _Rank.SPARE:
                    self._rank, self._start = rank, 0.0
                return None
            finished, self._future = self._future, None  # so that one failure is not every later visitor's
            if finished is not None and (found := finished.result()) is not None:
                self._future = finished
                return found
            self._enter(rank, HEAD_START_SECONDS)
            self._future = (_LONG_WORKER if long else _WORKERS).submit(self._run, compute)
            return None

    def ready(self) -> Value | str | None:
        """The `outcome` if there is one already. Nothing is started."""
        future = self._future
        return None if self.running() or future is None or not future.done() or future.exception() else future.result()

    def spare(self, compute: Callable[[Progress], Value]) -> None:
        """Have the value made if the server is idle. Asking for its `outcome` makes this an ordinary job."""

        def run() -> None:
            try:
                future.set_result(self._run(compute))
            except BaseException as fault:
                future.set_exception(fault)
                raise

        with self._lock:
            before = self._future
            if self.running() or (before and (before.exception() or before.result() is not None)):
                return
            Job._latest_spare = weakref.ref(self)
            self._enter(_Rank.SPARE, PAUSE_SECONDS)
            self._future = future = Future[Value | str | None]()
            threading.Thread(target=run, name="spare job", daemon=True).start()  # which never delays the server's exit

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

    def _others(self) -> set[_Rank]:
        return {job._rank for job in _UNFINISHED.copy() if job is not self}

    def _enter(self, rank: _Rank, delay: float) -> None:
        self.done, self._rank, self._start = 0.0, rank, self._asked + delay
        self.held_up = rank is _Rank.LONG and bool(self._others() - {_Rank.SPARE})
        _UNFINISHED.add(self)

    def _run(self, compute: Callable[[Progress], Value]) -> Value | str | None:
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
            _UNFINISHED.discard(self)

    def _report(self, done: float) -> None:
        self.done = done
        while True:
            others, now, spare = self._others(), time.monotonic(), self._rank is _Rank.SPARE
            patience = LONG_PATIENCE_SECONDS if spare or _Rank.LONG not in others else 4 * PATIENCE_SECONDS
            if now - self._asked > (patience if self._rank and self._wanted else PATIENCE_SECONDS):
                raise _Abandoned
            if spare and (Job._latest_spare != weakref.ref(self) or memory.is_short(memory.CROWDED)):
                raise _Abandoned
            self.held_up = any(rank < self._rank for rank in others)
            if now >= self._start and not self.held_up and not (spare and traffic.is_busy()):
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
