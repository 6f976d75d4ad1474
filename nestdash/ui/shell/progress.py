"""A progress bar for long computations."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.ui.shell import state


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Shown once the work has taken a moment.

    Each report touches the session, which is where Streamlit stops a run that a new one has replaced.
    """
    place, began, shown = st.empty(), time.monotonic(), 0.0

    def report(done: float) -> None:
        nonlocal shown
        state.settings()
        now = time.monotonic()
        if now - began > 0.4 and now - shown > 0.1:
            place.progress(done, label)
            shown = now

    yield report
    place.empty()
