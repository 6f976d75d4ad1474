"""Choosing a number of lags."""

import math
from collections.abc import Sequence

import numpy as np

from nestdash.core.arrays import Floats


def order_by_bic(
    target: Floats, given: Sequence[Floats], offered: Sequence[Floats], intercept: bool, penalty: float | None = None
) -> int:
    """How many of the `offered` regressors, from the first, minimise N·log(RSS) + k·log(N) beside the `given` ones.

    One that those before it already explain changes neither term, and ties go to the smaller number. A `penalty`
    replaces log(N); 2 gives AIC.
    """
    rows = len(target)
    if rows <= 2 * (len(given) + len(offered) + 1):
        return 0
    columns = np.stack([*given, *offered, target])
    if intercept:
        columns -= columns.mean(axis=1, keepdims=True)
    columns /= np.maximum(np.abs(columns).max(axis=1, keepdims=True), np.finfo(float).tiny)
    spreads = np.linalg.norm(columns, axis=1)
    criteria, coefficients = [], 0
    for position, pivot in enumerate(columns):  # Gram–Schmidt, which leaves the residuals in the last row
        criteria.append(rows * math.log(columns[-1] @ columns[-1] + 1e-20) + coefficients * (penalty or math.log(rows)))
        if position < len(columns) - 1 and (size := np.linalg.norm(pivot)) > 1e-7 * spreads[position]:
            later = columns[position + 1 :]
            later -= np.outer(later @ pivot / size**2, pivot)
            coefficients += 1
    return int(np.argmin(criteria[len(given) :]))
