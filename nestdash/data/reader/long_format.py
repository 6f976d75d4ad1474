"""From one row for each date and id to one column for each id."""

from functools import reduce

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from . import limits
from .dates.timestamps import Timestamps
from .grid import DATE, TEXT, Grid, is_number, trim
from .overrides import Log, listing, quote
from .patterns import Floats, Integers, Strings, distinct, matches, replace

_MAX_CANDIDATES = 40


def find_id_columns(
    grid: Grid, rows: Integers, columns: list[int], keys: Timestamps | Integers, given: list[int]
) -> list[int]:
    """`given`, and the fewest other columns that tell apart the rows of each key (a date) if keys often repeat."""
    groups, dates = pd.factorize(keys)
    for j in given:
        groups = combine(groups, _ids(grid, rows, j)[1])
    if np.mean(np.bincount(groups)[groups] > 1) < 0.2:
        return given
    labels: dict[int, Integers] = {}
    numbered: dict[int, Integers] = {}
    for j in columns:
        kinds = grid.kinds[rows, j]
        numeric = is_number(kinds).any() and not (kinds == TEXT).any()
        if len(labels) + len(numbered) >= _MAX_CANDIDATES or (kinds == DATE).all():
            continue
        if numeric and not matches(grid.cells(rows[:200], j), r"\d+[A-Z]?").all():
            continue
        words, codes = _ids(grid, rows, j)
        if not numeric and 1 < len(words) <= len(rows) / 2:
            labels[j] = codes
        elif numeric and len(words) > 1 and len(words) * len(dates) <= 2 * len(rows) and len(dates) > 2:
            numbered[j] = codes
    candidates, chosen, count = labels | numbered, [], groups.max() + 1
    while candidates and count < len(rows):
        counts = {j: combine(groups, codes).max() + 1 for j, codes in candidates.items()}
        best = max(counts, key=lambda j: (counts[j], -candidates[j].max()))
        if counts[best] < 1.1 * count:
            break
        chosen.append(best)
        groups, count = combine(groups, candidates.pop(best)), counts[best]
    return given + sorted(chosen) if count >= 0.9 * len(rows) else given


def id_labels(grid: Grid, rows: Integers, columns: list[int]) -> tuple[list[str], Integers]:
    """The distinct ids, and each row's position among them."""
    parts = [_ids(grid, rows, j) for j in columns]
    codes = reduce(combine, (part for _, part in parts), np.zeros(len(rows), dtype=np.int64))
    limits.check_shape(1, int(codes.max()) + 1)
    firsts = np.unique(codes, return_index=True)[1]
    return [" ".join(words[part[i]].as_py() or "(blank)" for words, part in parts) for i in firsts], codes


def _ids(grid: Grid, rows: Integers, column: int) -> tuple[Strings, Integers]:
    """A column's distinct labels and each row's position among them; labels that look alike are one."""
    written, codes = distinct(grid.cells(rows, column))
    visible = replace(pc.utf8_normalize(written, "NFC"), r"[\x{ad}\x{200b}\x{200e}\x{200f}\x{feff}]")
    words, merged = distinct(trim(replace(visible, r"[\p{Z}\p{Cc}]+", " ")))
    return words, merged[codes]


def combine(first: Integers, second: Integers) -> Integers:
    return pd.factorize(first * (second.max() + 1) + second)[0].astype(np.int64)


def pivot(
    stamps: Timestamps, values: Floats, names: list[str], ids: list[str], codes: Integers, log: Log
) -> tuple[Timestamps, Floats, list[str]]:
    """One sorted row a date, given rows that are distinct in date and id."""
    sizes = np.bincount(codes)
    if sizes.max() > 10 and len(lone := np.flatnonzero(sizes == 1)):
        log.warn(f"Only one row has the id {listing(quote(ids[i]) for i in lone)}. Check for a misspelling.")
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
