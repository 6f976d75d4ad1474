"""Tables that stand side by side, each with its own column of dates."""

import re

import numpy as np

from .grid import DATE, Grid, is_filled, is_number
from .header import Header
from .keywords import is_date_name
from .overrides import Log, listing, quote
from .patterns import Integers, to_numpy


def own_columns(grid: Grid, header: Header, rows: Integers, used: tuple[int, ...], log: Log) -> list[int]:
    """The columns that the dates in the `used` columns apply to."""
    kinds = grid.kinds[header.rows]
    numeric = is_number(kinds).sum(axis=0) > 0
    written = 2 * (kinds == DATE).sum(axis=0) > is_filled(kinds).sum(axis=0)
    stems = [re.sub(r" \(\d+\)$|[._ ]?\d+$", "", name) for name in header.names]
    chosen = used[0]
    same_name = [stem == stems[chosen] and is_date_name(stem) for stem in stems]
    # Another table starts at a column of dates with numbers of its own, past the numbers of the table before.
    starts = [j for j in range(grid.width - 1) if j == chosen or ((written[j] or same_name[j]) and numeric[j + 1])]
    foreign: list[int] = []
    for start, stop in zip(starts, [*starts[1:], grid.width], strict=False):
        low, high = sorted((start, chosen))
        if not numeric[low + 1 : high].any() or start in used:
            continue
        ours, theirs = (to_numpy(grid.cells(rows, j)) for j in (chosen, start))
        filled = theirs != ""
        if np.array_equal(theirs[filled], ours[filled]) or len(set(theirs[filled])) < 0.9 * filled.sum():
            continue
        if stems[start] == stems[chosen] or is_date_name(stems[start]):
            foreign += range(start, stop)
        else:
            log.warn(
                f"Column {quote(header.names[start])} holds other dates. The columns after it were still "
                f"dated by {quote(header.names[chosen])}.",
                header.names[start + 1 : stop],
                "any",
            )
    if lost := [quote(header.names[j]) for j in foreign if numeric[j]]:
        log.warn(
            f"Tables with different dates stand side by side, so these were left out: {listing(lost)}. "
            "Choose their date column to read them instead."
        )
    skipped = {*used, *foreign}
    return [j for j in range(grid.width) if j not in skipped]
