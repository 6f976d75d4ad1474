"""A simulation's rejection rates along a slider."""

from collections.abc import Sequence

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.statistics import S_NAMES, critical_value, s0, sbar
from nestdash.lab.simulation import Simulation

LEVELS = (np.arange(1, 21) / 100).tolist()  # the steps of α
_CRITICAL = np.array([critical_value(level) for level in LEVELS])


def _rates(values: Floats) -> Floats:
    """From a row a replication and a column a step, to a row a step and a column a level."""
    steps, rising = values.shape[1], _CRITICAL[::-1]
    cells = np.flatnonzero((values > rising[0]) & (values <= rising[-1]))  # the rest reject at no level, or at all
    passed = np.searchsorted(rising, values.ravel()[cells])
    counts = np.bincount(cells % steps * len(LEVELS) + len(LEVELS) - passed, minlength=steps * len(LEVELS))
    beyond = np.count_nonzero(values > rising[-1], axis=0)[:, None] + counts.reshape(steps, -1).cumsum(axis=1)
    return np.where(np.isnan(values).all(axis=0, keepdims=True).T, np.nan, beyond / len(values))


def rates(simulation: Simulation, name: str, windows: Sequence[Sequence[float]]) -> Floats:
    """A test's rate at each of `LEVELS` (across) as its two windows vary (down). NaN where it is undefined."""
    if name not in S_NAMES:
        return _rates(getattr(simulation.losses, name)[:, None])
    formula = s0 if name.startswith("s0") else sbar
    return _rates(formula(simulation.losses, windows[0], windows[1], name.endswith("_adj")).statistic)
