"""What each step of each slider shows."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.lab.simulation import Simulation
from nestdash.sliders import rate_steps
from nestdash.ui.cached.once import turn

Value = TypeVar("Value")
# Tables are made one at a time. On a busy server pages then paint first, and a visitor who moves on leaves the queue.
one_at_a_time = partial(turn, threading.Lock())


def _cache(name: str, shared: int, private: int) -> Callable[[str, bool, Callable[[], Any]], Any]:
    """A cache of so many entries for public data, and so many for each visitor's own."""

    def held(key: str, _compute: Callable[[], Value]) -> Value:
        return _compute()

    held.__qualname__ = name  # by which Streamlit tells caches apart
    everyones = st.cache_resource(max_entries=shared, show_spinner=False)(held)
    ones_own = st.cache_resource(max_entries=private, scope="session", show_spinner=False)(held)
    return lambda key, is_private, compute: (ones_own if is_private else everyones)(key=key, _compute=compute)


packed = _cache("packed", 400, 12)  # up to 50 kB each
results_by_pi0 = _cache("results_by_pi0", 3, 1)  # 2 kB a row of data
values_by_pi0 = _cache("values_by_pi0", 1000, 4)  # 2 kB each
powers = _cache("powers", 100, 1)  # 100 kB each
_rates = _cache("rates", 600, 1)  # 15 kB each


def rates(simulation: Simulation, name: str, windows: tuple[tuple[float, ...], ...]) -> Floats:
    compute = partial(rate_steps.rates, simulation, name, windows)
    return _rates(f"{simulation.experiment} {name} {windows}", False, compute)
