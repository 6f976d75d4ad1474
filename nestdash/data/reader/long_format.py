"""From one row for each date and id to one column for each id."""

import numpy as np
import pandas as pd

from . import limits
from .arrays import Floats, Integers, distinct, matches
from .grid import DATE, Grid, is_number
from .options import Log, listing, quote
from .stamps import Stamps

_MOST_CANDIDATES = 40


def find_id_columns(grid: Grid, rows: Integers, columns: list[int], stamps: Stamps) -> list[int]:
    """The fewest columns of labels that tell apart the rows of each date; none if dates seldom repeat."""
    groups, dates = pd.factorize(stamps)
    if np.mean(np.bincount(groups)[groups] > 1) < 0.2:
        return []
    labels, numbered = {}, {}
    for j in columns:
        numeric = is_number(grid.kinds[rows, j]).mean() > 0.5
        if len(labels) + len(numbered) >= _MOST_CANDIDATES or (grid.kinds[rows, j] == DATE).all():
            continue
        if numeric and not matches(grid.cells(rows[:200], j), r"\d+[A-Z]?").all():
            continue
        words, codes = distinct(grid.cells(rows, j))
        if not numeric and 1 < len(words) <= len(rows) / 2:
            labels[j] = codes
        elif numeric and len(words) > 1 and len(words) * len(dates) <= 2 * len(rows) and len(dates) > 2:
            numbered[j] = codes
    candidates = labels | numbered
    chosen: list[int] = []
    count = len(dates)
    while candidates and count < len(rows):
        splits = {j: pd.factorize(groups * (codes.max() + 1) + codes)[0] for j, codes in candidates.items()}
        best = max(splits, key=lambda j: (splits[j].max(), -candidates[j].max()))
        if splits[best].max() + 1 < 1.1 * count:
            break
        chosen.append(best)
        groups, count = splits[best], splits[best].max() + 1
        del candidates[best]
    return sorted(chosen) if count >= 0.9 * len(rows) else []


def id_labels(grid: Grid, rows: Integers, columns: list[int]) -> tuple[list[str], Integers]:
    """The distinct ids, and each row's position among them."""
    codes = np.zeros(len(rows), dtype=np.int64)
    for j in columns:
        words, part = distinct(grid.cells(rows, j))
        codes = pd.factorize(codes * len(words) + part)[0].astype(np.int64)
    limits.check_shape(1, int(codes.max()) + 1)
    firsts = rows[np.unique(codes, return_index=True)[1]]
    return [" ".join(grid.cell(row, j) or "(blank)" for j in columns) for row in firsts], codes


def spread(
    stamps: Stamps, values: Floats, names: list[str], ids: list[str], codes: Integers, log: Log
) -> tuple[Stamps, Floats, list[str]]:
    """One sorted row a date, given rows that are distinct in date and id."""
    varies = pd.DataFrame(values).groupby(codes).nunique().max().to_numpy() > 1
    if varies.any() and not varies.all():
        fixed = (quote(name) for name, keep in zip(names, varies, strict=True) if not keep)
        log.note(f"Columns that never change within an id were left out: {listing(fixed)}.")
        values, names = values[:, varies], [name for name, keep in zip(names, varies, strict=True) if keep]
    dates, positions = np.unique(stamps, return_inverse=True)
    limits.check_shape(len(dates), len(ids) * len(names))
    wide = np.full((len(dates), len(ids), len(names)), np.nan)
    wide[positions, codes] = values
    labels = ids if len(names) == 1 else [f"{label} {name}" for label in ids for name in names]
    return dates, wide.reshape(len(dates), -1), labels
