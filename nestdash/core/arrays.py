"""Array types and the small numerical tools that the core shares."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

BLOCK = 16
_FEW_VALUES = 8192  # for fewer, the calls that blocks need cost more than they save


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


def autoregress(shocks: Floats, root: complex) -> Floats:
    """x(t) = root·x(t−1) + shock(t), from x(0) = shock(0).

    Time is cut into blocks. Each block takes in what the earlier ones carry over, and is then one product with a
    triangular matrix of powers. That is faster than a filter's loop, and frees the interpreter lock.
    """
    *batch, dates = shocks.shape
    powers = _powers(root)
    if dates <= BLOCK:
        return shocks @ powers[:dates, :dates]
    padded = np.empty((*batch, dates + -dates % BLOCK), np.result_type(shocks, powers))
    padded[..., :dates], padded[..., dates:] = shocks, 0.0
    blocks = padded.reshape(*batch, -1, BLOCK)
    blocks[..., 1:, 0] += root * autoregress(blocks[..., :-1, :] @ powers[:, -1].copy(), root**BLOCK)
    return (blocks @ powers).reshape(padded.shape)[..., :dates]


def less(values: Floats, centre: Floats | float) -> Floats:
    """`values` − `centre`, and then zeros up to a whole number of blocks."""
    *batch, dates = values.shape
    padded = np.empty((*batch, dates + -dates % BLOCK))
    np.subtract(values, centre, out=padded[..., :dates])
    padded[..., dates:] = 0.0
    return padded


def accumulate(values: Floats) -> Floats:
    """The cumulative sums over time of `values`, which are overwritten.

    A batch whose dates fill whole blocks goes as in `autoregress`, in half the time of NumPy's loop.
    """
    *batch, dates = values.shape
    if dates % BLOCK or dates < 4 * BLOCK or values.size < _FEW_VALUES or not batch:
        return np.cumsum(values, axis=-1, out=values)
    blocks = values.reshape(*batch, -1, BLOCK)
    totals = blocks[..., :-1, :] @ np.ones(BLOCK)
    blocks[..., 1:, 0] += np.cumsum(totals, axis=-1, out=totals)
    return (blocks @ _powers(1.0)).reshape(values.shape)


@lru_cache(maxsize=1024, typed=True)  # a table asks for a few for each of its rows, in turn
def _powers(root: complex) -> Floats:
    steps = np.arange(BLOCK)
    powers = np.triu((1.0 * root) ** np.maximum(steps - steps[:, None], 0))
    return np.where(np.abs(powers) < 1e-100, 0.0, powers)  # subnormal numbers are slow


def moving_total(values: Floats, periods: int) -> Floats:
    """The sum of the last `periods` values, counting those before the first as 0."""
    if periods == 1:
        return values
    totals = np.cumsum(values, axis=-1)
    return totals - shift(totals, periods, 0.0)


def filled(values: Floats) -> Floats:
    """A series with each missing value replaced by the last one before it, or else by the first there is."""
    present = np.flatnonzero(np.isfinite(values))
    return values[present[np.maximum(np.searchsorted(present, np.arange(len(values)), "right") - 1, 0)]]
