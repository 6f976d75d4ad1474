"""What each step of each slider shows."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np
import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.core.statistics import S_NAMES
from nestdash.lab.simulation import Simulation
from nestdash.sliders import rate_steps
from nestdash.sliders.track import WINDOWS, Track

Value = TypeVar("Value")


def _cache(name: str, shared: int, private: int) -> Callable[[str, bool, Callable[[], Any]], Any]:
    """A cache of so many entries for public data, and so many for each visitor's own."""

    def held(key: str, _compute: Callable[[], Value]) -> Value:
        return _compute()

    held.__qualname__ = name  # by which Streamlit tells caches apart
    everyones = st.cache_resource(max_entries=shared, show_spinner=False)(held)
    ones_own = st.cache_resource(max_entries=private, scope="session", show_spinner=False)(held)
    return lambda key, is_private, compute: (ones_own if is_private else everyones)(key=key, _compute=compute)


packed = _cache("packed", 400, 12)  # up to 50 kB each
drawings = _cache("drawings", 200, 4)  # 100 kB each
recent_draws = _cache("recent_draws", 16, 1)  # 5 MB each: those of the π₀ at which a class now stands
results_by_pi0 = _cache("results_by_pi0", 3, 1)  # 2 kB a row of data
values_by_pi0 = _cache("values_by_pi0", 1000, 4)  # 2 kB each
powers = _cache("powers", 100, 1)  # 100 kB each
_rates = _cache("rates", 600, 1)  # 15 kB each


@st.cache_resource(scope="session", show_spinner=False)
def on_offer() -> dict[str, Any]:
    """What a visitor's last run left for making tables from. It may hold their data, so it goes when they do."""
    return {}


def rates(simulation: Simulation, name: str, windows: tuple[tuple[float, ...], ...]) -> Floats:
    compute = partial(rate_steps.rates, simulation, name, windows)
    return _rates(f"{simulation.experiment} {name} {windows}", False, compute)


def rates_on(simulation: Simulation, name: str, track: Track) -> Floats:
    """A test's rejection rate at each step."""
    names = () if name not in S_NAMES else WINDOWS[:2] if name.startswith("s0") else WINDOWS[2:]
    windows = tuple(tuple(track[each][: None if track.moves(name) else 1].tolist()) for each in names)
    table = rates(simulation, name, windows)
    return table[np.arange(len(table)), [rate_steps.LEVELS.index(alpha) for alpha in track["alpha"].tolist()]]
