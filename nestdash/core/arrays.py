"""Array types and the small numerical tools that the core shares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]


def round_half_up(value: ArrayLike) -> Ints:
    """floor(z + 0.5), as the published implementations round. Python's `round` differs at ties."""
    return np.floor(np.asarray(value) + 0.5).astype(np.int64)


def dot(left: Floats, right: Floats) -> Floats:
    """The inner product over time."""
    return np.einsum("...t,...t->...", left, right)


def shift(values: Floats, steps: int, fill: float = np.nan) -> Floats:
    """The series `steps` periods earlier (later if negative)."""
    if steps == 0:
        return values
    shifted = np.full_like(values, fill)
    if steps > 0:
        shifted[..., steps:] = values[..., :-steps]
    else:
        shifted[..., :steps] = values[..., -steps:]
    return shifted


def autoregress(shocks: Floats, root: float) -> Floats:
    """x(t) = root·x(t−1) + shock(t), from x(0) = shock(0)."""
    from scipy.signal import lfilter  # slow to import, and a first verdict does not need it

    return lfilter([1.0], [1.0, -root], shocks)
