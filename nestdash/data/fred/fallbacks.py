"""Where each series comes from: FRED, else the last copy on disk, else the ECB."""

import os
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Literal
from uuid import uuid4

import pandas as pd

from nestdash.data.fred import copies, download
from nestdash.data.fred.currencies import CREDIT, CURRENCIES, ecb_cross_rate, series_name
from nestdash.data.fred.replies import Unavailable, UnknownSeries, parse
from nestdash.errors import InputError

WAIT_SECONDS = 4.4  # for all series together; with the fallback, an answer comes within 5 s
REQUEST_SPACING = 0.55  # seconds, across all visitors
FAILURE_SECONDS = 300
FRESH_FOR = timedelta(hours=6)


@dataclass(frozen=True, eq=False)
class Source:
    """One series and its origin. `problem` says why FRED itself did not supply it."""

    series: "pd.Series[float]"
    origin: Literal["fred", "copy", "ecb"]
    saved: datetime | None = None
    problem: str = ""
    token: str = field(default_factory=lambda: uuid4().hex, repr=False)  # tells this download from any other

    @property
    def provider(self) -> str:
        if self.origin == "ecb":
            return "ECB reference rates, as dollar cross rates"
        return "FRED" if self.saved is None else f"FRED, a cached copy saved {self.saved:%Y-%m-%d %H:%M} UTC"

    def __str__(self) -> str:
        name = series_name(str(self.series.name))
        credit = f" {CREDIT}" if self.origin != "ecb" and self.series.name in CURRENCIES else ""
        return f"{name}: {self.provider}; last date {self.series.index[-1]:%Y-%m-%d}.{credit}"


class _Manners:
    """The pace of requests, those under way, and the failures of the last few minutes. Shared by every visitor."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._next_request = 0.0
        self._failures: dict[tuple[str | None, str], tuple[float, Exception]] = {}
        self._under_way: dict[tuple[str | None, str], tuple[float, Future]] = {}

    def join(self, address: str | None, series_id: str, deadline: float) -> tuple[Future, bool]:
        """The reply to wait for, and whether the caller must ask for it: visitors who arrive together share one."""
        with self._lock:
            now = time.monotonic()
            self._under_way = {
                key: each for key, each in self._under_way.items() if each[0] > now and not each[1].done()
            }
            first = (address, series_id) not in self._under_way
            return self._under_way.setdefault((address, series_id), (deadline, Future()))[1], first

    def take_turn(self, deadline: float) -> None:
        with self._lock:
            turn = max(time.monotonic(), self._next_request)
            if turn > deadline - 1:
                raise Unavailable("was not asked, as it takes only two series a second")
            self._next_request = turn + REQUEST_SPACING
        time.sleep(max(turn - time.monotonic(), 0))

    def remember(self, address: str | None, series_id: str, failure: Exception) -> None:
        general = isinstance(failure, Unavailable) and failure.general
        with self._lock:
            now = time.monotonic()
            self._failures = {key: entry for key, entry in self._failures.items() if entry[0] > now}
            self._failures[address, "" if general else series_id] = now + FAILURE_SECONDS, failure

    def recall(self, address: str | None, series_id: str) -> Exception | None:
        with self._lock:
            entries = [self._failures.get((address, key)) for key in (series_id, "")]
        return next((entry[1] for entry in entries if entry and entry[0] > time.monotonic()), None)

    def forget(self) -> None:
        with self._lock:
            self._failures = {}


MANNERS = _Manners()


def _request(series_id: str, address: str | None, deadline: float, copy: copies.Copy | None) -> "pd.Series[float]":
    fetch = download.download  # loaded before the turn, which it would use up
    MANNERS.take_turn(deadline)
    try:
        text = fetch(series_id, address, deadline)
        series = parse(text, series_id)
        if copy is not None and series.index[-1] < copy.series.index[-1]:
            raise Unavailable("sent a reply that ends before the saved copy does")
    except (Unavailable, UnknownSeries) as failure:
        MANNERS.remember(address, series_id, failure)
        raise
    copies.save(series_id, text)
    return series


def _start(series_id: str, address: str | None, deadline: float, copy: copies.Copy | None) -> Future:
    """Ask on a daemon thread: a name lookup or a dripping header heeds no timeout, and must not hold us."""
    if known := MANNERS.recall(address, series_id):
        failed: Future = Future()
        failed.set_exception(known)
        return failed
    future, first = MANNERS.join(address, series_id, deadline)

    def run() -> None:
        try:
            future.set_result(_request(series_id, address, deadline, copy))
        except Exception as failure:
            future.set_exception(failure)

    if first:
        threading.Thread(target=run, daemon=True).start()
    return future


def from_ecb(series_id: str, problem: str = "") -> Source:
    series = ecb_cross_rate(series_id)
    if series is None:
        cause = f"{problem} There is no saved copy of" if problem else "The ECB has no stand-in for"
        raise InputError(f"{cause} “{series_id}”. Try again in a moment, upload its file, or use an example.")
    return Source(series, "ecb", problem=problem)


def fetch(series_ids: Sequence[str], refresh: bool = False) -> dict[str, Source]:
    """The series with these checked ids. `refresh` asks FRED even after a recent copy or failure."""
    deadline = time.monotonic() + WAIT_SECONDS
    address = os.environ.get("NESTDASH_FRED_URL")
    if refresh:
        MANNERS.forget()
    saved = {each: copies.load(each) for each in series_ids}
    asked = {
        each: _start(each, address, deadline, copy)
        for each, copy in saved.items()
        if refresh or copy is None or datetime.now(UTC) - copy.saved > FRESH_FOR
    }
    wait(asked.values(), timeout=max(deadline - time.monotonic(), 0))

    sources = {}
    for each, copy in saved.items():
        failure: BaseException | None = None
        if each in asked and not asked[each].done():
            failure = late = Unavailable("did not answer in time", general=True)
            MANNERS.remember(address, each, late)
        elif each in asked and (failure := asked[each].exception()) is None:
            sources[each] = Source(asked[each].result(), "fred")
            continue
        if isinstance(failure, UnknownSeries):
            if copy is None and each not in CURRENCIES:
                raise UnknownSeries(each)
            failure = Unavailable("seems to have moved (HTTP 404)")  # the series is known to exist
        reason = failure if isinstance(failure, Unavailable) else "sent a reply that could not be read"
        problem = "" if failure is None else f"FRED {reason}."
        sources[each] = from_ecb(each, problem) if copy is None else Source(copy.series, "copy", copy.saved, problem)
    return sources
