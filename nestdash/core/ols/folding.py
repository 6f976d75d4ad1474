"""A layout in which a batch's running sums are quick.

NumPy's cumulative sum adds one number at a time. Here time is folded into `depth` rows: date b·depth + j lies at
[j, …, b]. A running sum is then one addition of whole rows for each j, and a short cumulative sum over b.
"""

from itertools import pairwise

import numpy as np

from nestdash.core.arrays import Floats

DEPTH = 16
_FEW_VALUES = 20_000  # for fewer, the calls that rows need cost more than they save


def depth_for(values: Floats) -> int:
    """A single series is never folded, so its digits do not depend on its length."""
    return DEPTH if values.ndim > 1 and values.size >= _FEW_VALUES else 1


def fold(values: Floats, centre: Floats | float, depth: int, dates: int) -> Floats:
    """`values` − `centre`, and then zeros up to `dates`, which `depth` divides."""
    *batch, given = values.shape
    folded, whole = np.empty((depth, *batch, dates // depth)), given // depth
    rows = np.moveaxis(folded, 0, -2)  # in this order, each draw is read while it is in the cache
    blocks = values[..., : whole * depth].reshape(*batch, whole, depth)
    np.subtract(blocks.mT, np.asarray(centre)[..., None], out=rows[..., :whole])
    rows[..., whole:] = 0.0
    if rest := given % depth:
        rows[..., :rest, whole] = values[..., -rest:] - centre
    return folded


def unfold(folded: Floats, dates: int) -> Floats:
    """The first `dates` values, with time on the last axis again."""
    return np.moveaxis(folded, 0, -1).reshape(*folded.shape[1:-1], -1)[..., :dates]


def sum_before(start: Floats | float, values: Floats, weights: Floats | None = None) -> Floats:
    """At each folded date, `start` plus the weighted sum of all strictly earlier values."""
    shape = values.shape if weights is None else np.broadcast(values, weights).shape
    total = np.empty((shape[0] + 1, *shape[1:]))
    if weights is None:
        total[1:] = values
    else:
        np.multiply(values, weights, out=total[1:])
    rows = list(total[:-1])
    rows[0][..., 0] = start
    rows[0][..., 1:] = np.add.reduce(total[1:])[..., :-1]
    np.add.accumulate(rows[0], axis=-1, out=rows[0])
    for above, row in pairwise(rows):
        row += above
    return total[:-1]
