"""The transforms of a column, and how to undo them."""

import numpy as np

from nestdash.core.arrays import Floats, shift

TRANSFORMS = ("level", "log", "diff", "dlog", "pct")
CHANGES = ("diff", "dlog", "pct")


def step(transform: str, now: Floats, before: Floats) -> Floats:
    """The transform, from a column's value and its previous one. `pct` is in per cent."""
    if transform == "level":
        return now
    if transform == "log":
        return np.log(now)
    if transform == "diff":
        return now - before
    if transform == "dlog":
        return np.log(now / before)
    return 100 * (now - before) / before


def apply(transform: str, column: Floats) -> Floats:
    """The transform at every date; a change is NaN at the first."""
    return step(transform, column, shift(column, 1) if transform in CHANGES else column)


def undo_step(transform: str, value: Floats, before: Floats) -> Floats:
    """The column's value at which `step` gives `value`."""
    if transform == "level":
        return value
    if transform == "log":
        return np.exp(value)
    if transform == "diff":
        return before + value
    return before * (np.exp(value) if transform == "dlog" else 1 + value / 100)


def undo(transform: str, values: Floats, first: float) -> Floats:
    """The column that starts at `first` and whose transform is `values` (a change's first value is 0)."""
    if transform == "diff":
        return first + np.cumsum(values, axis=-1)
    if transform == "dlog":
        return first * np.exp(np.cumsum(values, axis=-1))
    if transform == "pct":
        return first * np.cumprod(1 + values / 100, axis=-1)
    return undo_step(transform, values, values)
