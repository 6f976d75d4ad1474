"""Many random draws, worked through in chunks on threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from nestdash.core.losses import Losses

Progress = Callable[[float], None]

# Dates in a chunk, for one predictor. Its arrays stay in the last-level cache, and at T = 500 it holds over 500
# draws, the number from which NumPy frees the interpreter lock during a cumulative sum.
CHUNK_VALUES = 260_000
MAX_THREADS = 3  # beyond this the interpreter lock and memory, not the cores, set the pace


def in_chunks(
    total: int,
    draw: Callable[[np.random.Generator, slice], None],
    size: int,
    seed: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> None:
    """Make `total` draws, `size` at a time.

    Each chunk has its own random stream, fixed by the seed and its position, so the number of threads
    changes nothing. `progress` is called on the caller's thread; if it raises, the run is abandoned. With one
    thread, that is the caller's.
    """

    def work(start: int) -> int:
        rows, stream = slice(start, min(start + size, total)), np.random.SeedSequence(seed, spawn_key=(start,))
        draw(np.random.Generator(np.random.SFC64(stream)), rows)
        return rows.stop

    # Freeing one large block makes glibc keep freed memory, where it would otherwise return every chunk's
    # arrays to the system and fault them in again.
    np.empty(4_000_000)
    starts = range(0, total, size)
    pool = ThreadPoolExecutor(min(threads or os.cpu_count() or 1, MAX_THREADS))
    each = map if threads == 1 else pool.map
    try:
        for first in range(0, len(starts), 256):  # a queue of every chunk at once could outweigh the results
            for done in each(work, starts[first : first + 256]):
                if progress is not None:
                    progress(done / total)
    finally:
        pool.shutdown(cancel_futures=True)


def fill_in_chunks(
    whole: Losses,
    draw: Callable[[np.random.Generator, int], Losses],
    size: int,
    seed: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Losses:
    """Fill `whole` with draws made `in_chunks`."""

    def fill(rng: np.random.Generator, rows: slice) -> None:
        whole.fill(rows, draw(rng, rows.stop - rows.start))

    in_chunks(len(whole.sigma), fill, size, seed, threads, progress)
    return whole


def share_of(progress: Progress | None, position: int, parts: int) -> Progress:
    """The progress of one of several equal runs, as progress of them all."""
    return lambda done: None if progress is None else progress((position + done) / parts)
