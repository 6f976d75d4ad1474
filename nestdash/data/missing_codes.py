"""Numbers such as −999 that stand for a missing value."""

from collections.abc import Iterator

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.data.caution import Alert, Caution

MISSING_CODES = (-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0)
_OFTEN = 3


def kept_code(code: float, where: str, columns: tuple[str, ...] = ()) -> Caution:
    message = f"{code:g} was kept as a number in {where}. If it means missing, empty those cells."
    return Alert(message, columns).but(code="missing_code")


def codes_in(values: Floats) -> Iterator[float]:
    """The codes that lie below all the real values, or come too often to be among them."""
    low = values[values < max(MISSING_CODES) + 1]
    if not len(low):
        return
    found = np.isclose(low[:, None], MISSING_CODES, rtol=1e-7, atol=0)  # single precision, in a Stata file
    real = low[~found.any(axis=1)]
    for code, count in zip(MISSING_CODES, found.sum(axis=0), strict=True):
        if count and (code < real.min(initial=0) or count >= max(_OFTEN, 0.01 * len(values))):
            yield code
