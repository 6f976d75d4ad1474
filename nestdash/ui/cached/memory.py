"""The memory that all visitors' uploads share. Past it, a file is refused and the server lives."""

import contextlib
import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

from nestdash.errors import InputError
from nestdash.imports import load

MB = 2**20
SMALL_READ = 25 * MB
UPLOADS_SHARE = 0.35  # of the limit, for the files and tables that are kept
# Past the first share an upload gets no new draws for every π₀, and past the second it gives up those that it has.
CROWDED, FULL = 0.65, 0.75
HEADROOM = 100 * MB  # for small reads, and for what other visitors do during a large one
PATIENCE_SECONDS = 60
_ANY_READ, _LARGE_READ = threading.Semaphore(2), threading.Lock()
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from malloc.h


class NoRoom(InputError):
    def __init__(self) -> None:
        super().__init__(
            "Sorry, this server has no memory to spare for a file of this size just now. Try again in a few minutes, "
            "upload only the columns and years that you need, or run nestdash on your own computer."
        )


def limit() -> int:
    given = os.environ.get("NESTDASH_MEMORY_MB", "")
    return (int(given) if given.isdecimal() else 1000) * MB


def in_use() -> int:
    """This process's memory. Only Linux tells it; shared servers run Linux."""
    if sys.platform != "linux":
        return 0
    return int(Path("/proc/self/statm").read_text("ascii").split()[1]) * os.sysconf("SC_PAGE_SIZE")


def is_short(share: float = 0.5) -> bool:
    """Whether more than this share of the limit is in use."""
    return in_use() > share * limit()


def check_kept(size: int, others: int) -> None:
    """Refuse to keep an upload beside the others. The last seventh of their share is for a class's small files."""
    if size + others > UPLOADS_SHARE * limit() * (1 if size <= 2 * MB else 6 / 7):
        raise NoRoom


def _tell_allocator(function: str, *arguments: int) -> None:
    with contextlib.suppress(AttributeError, OSError, TypeError):  # the GNU C library alone has these
        getattr(ctypes.CDLL(None), function)(*arguments)


def trim() -> None:
    """Allocators keep what a thread has freed, and the next work is in another thread."""
    _tell_allocator("malloc_trim", 0)


def economise() -> None:
    """Each of the allocator's arenas, eight a core, keeps up to 64 MB at its end, where `trim` does not reach.

    Reusing that makes a bootstrap up to twice as fast, so only a crowded server gives it up.
    """
    _tell_allocator("mallopt", _M_TRIM_THRESHOLD, (4 if is_short(CROWDED) else 64) * MB)
    _tell_allocator("mallopt", _M_MMAP_THRESHOLD, 32 * MB)  # it would rise to this, but the call above freezes it


def _give_back() -> None:
    load("pyarrow").default_memory_pool().release_unused()
    trim()


@contextlib.contextmanager
def reading(peak: int) -> Iterator[None]:
    """A turn to read a file that needs `peak` bytes. Large reads go one at a time, and only if there is room."""
    if peak <= SMALL_READ:
        with _ANY_READ:
            yield
        return
    if not _LARGE_READ.acquire(timeout=PATIENCE_SECONDS):
        raise NoRoom
    try:
        _give_back()
        if in_use() + peak + HEADROOM > limit():
            raise NoRoom
        with _ANY_READ:
            yield
    finally:
        _give_back()
        _LARGE_READ.release()
