"""A table of many comparisons: its fits for the visitor, and its bootstrap in the background."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from nestdash.core.batches import Progress, share_of
from nestdash.inference.exhibits import Exhibit
from nestdash.many.plans import Plan
from nestdash.many.screen import Screen
from nestdash.spec.description import Reporting
from nestdash.ui.cached.once import Once

HIGHEST_LEVEL = 0.2  # the end of α's slider
Drawn = dict[str, Any]  # the fields that a bootstrap gives a table


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def _fitted(key: str) -> Once[Screen]:
    return Once()


def fitted(key: str, frame: pd.DataFrame, plan: Plan, progress: Progress) -> Screen:
    """`key` names the data and the plan."""
    return _fitted(key).get(lambda: Screen.of(frame, plan, progress), progress)


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def _exhibits(key: str) -> Once[list[Exhibit]]:
    return Once()


def exhibits(key: str, screen: Screen, alpha: float, asked: Reporting, progress: Progress) -> list[Exhibit]:
    """`key` names the table, the level and the options."""
    return _exhibits(key).get(lambda: screen.exhibits(alpha, progress=progress, **asked.changes()), progress)


def drawing(screen: Screen) -> Callable[[Progress], Drawn]:
    """A job keeps the p-values alone, so that a shared one holds no samples."""

    def draw(progress: Progress) -> Drawn:
        found = screen.bootstrapped(threads=1, progress=share_of(progress, 0, 2))
        found.trials(HIGHEST_LEVEL, 1, share_of(progress, 1, 2))
        return {name: getattr(found, name) for name in ("replications", "seed", "resampled", "pooled", "challenged")}

    return draw
