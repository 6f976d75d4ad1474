"""Who has the processor: pages first, and the sliders' tables in the lulls between them."""

import threading
import time
from collections.abc import Callable

PATIENCE_SECONDS = 0.3  # a table that has found no lull by then is refused
LONG_SECONDS = 1.0  # work that has lasted this long is not about to end, and is not waited for
_POLL_SECONDS = 0.015
_LOCK = threading.Lock()
_BEGUN: dict[threading.Thread, float] = {}  # a run's thread ends with it, however the run does


class Busy(Exception):
    """The server has had no lull for a table."""


def _others() -> int:
    """How many other visitors' pages or tables are being made. Call it with the lock held."""
    recently = time.monotonic() - LONG_SECONDS
    for thread in [each for each, began in _BEGUN.items() if began < recently or not each.is_alive()]:
        del _BEGUN[thread]
    return len(_BEGUN.keys() - {threading.current_thread()})


def is_busy() -> bool:
    with _LOCK:
        return bool(_others())


def begin_page() -> None:
    """A page never waits."""
    with _LOCK:
        _others()
        _BEGUN[threading.current_thread()] = time.monotonic()


def end_page() -> None:
    """For a thread that goes on to other work."""
    with _LOCK:
        _BEGUN.pop(threading.current_thread(), None)


class Turn:
    """The right to make tables, once taken, until the block ends. `waiting` is called while it is waited for."""

    def __init__(self, waiting: Callable[[], None]) -> None:
        self._waiting, self._taken = waiting, False

    def __enter__(self) -> "Turn":
        return self

    def __exit__(self, *_: object) -> None:
        end_page()

    def take(self) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self._taken:
            with _LOCK:
                if not _others():
                    _BEGUN[threading.current_thread()], self._taken = time.monotonic(), True
                    return
            if time.monotonic() > deadline:
                raise Busy
            time.sleep(_POLL_SECONDS)
            self._waiting()
