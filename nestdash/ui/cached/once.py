"""Long computations, done once however many visitors ask, and no more than two at a time."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from nestdash.core.batches import Progress

_AT_ONCE = threading.Semaphore(2)

Value = TypeVar("Value")


@contextmanager
def turn(lock: "threading.Lock | threading.Semaphore", progress: Progress) -> Iterator[None]:
    """Hold the lock, reporting while it is waited for."""
    while not lock.acquire(timeout=0.1):
        progress(0.0)  # where a visitor who has moved on stops waiting
    try:
        yield
    finally:
        lock.release()


class Once(Generic[Value]):
    """A place for a result. Caches hold these, because a cached function cannot draw on a bar made outside it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._values: list[Value] = []

    @property
    def done(self) -> bool:
        return bool(self._values)

    def get(self, compute: Callable[[], Value], progress: Progress) -> Value:
        """The result. If the visitor computing it leaves, the next in line starts again."""
        if not self._values:
            with turn(self._lock, progress):
                if not self._values:
                    with turn(_AT_ONCE, progress):
                        self._values.append(compute())
        return self._values[0]
