"""From one row for each date, id and horizon to one column for each id and horizon."""

import json
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NoReturn

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from nestdash.data.headings import HORIZON, POOLED
from nestdash.data.long_layout import by_column
from nestdash.data.roles import as_horizon, at_horizon
from nestdash.errors import AmbiguousInput, InputError

from . import limits, patterns
from .dates.timestamps import Timestamps
from .dates.written import fold
from .grid import DATE, TEXT, Grid, is_number, trim
from .overrides import Log, counted, listing, position, quote
from .patterns import Floats, Integers, Strings, distinct, matches

_MAX_CANDIDATES = 40
_FEW_FORECASTS, _TOO_FEW_FORECASTS = 30, 5


def kept_rows(grid: Grid, names: list[str], rows: Integers, keep: Iterable[str], log: Log) -> Integers:
    """The rows that have one of the wanted values in each of these columns."""
    chosen = np.ones(len(rows), dtype=bool)
    for name, values in by_column(keep, names).items():
        words, codes = _ids(grid, rows, position(name, names, "a column of keep"))
        labels, wanted = words.to_pylist(), _plain(patterns.strings(values)).to_pylist()
        if absent := sorted(set(wanted) - set(labels)):
            near = sorted(labels, key=lambda label: absent[0].casefold()[:3] not in label.casefold())
            raise InputError(
                f"No row has {quote(absent[0])} in {quote(name)}. "
                f"Choose from {listing(map(quote, near[:8]), len(near), shown=8)}."
            )
        chosen &= np.isin(codes, np.flatnonzero(pd.Index(labels).isin(wanted)))
        log.note(f"Only the rows whose {quote(name)} is {listing(map(quote, wanted))} were kept.")
    if not chosen.any():
        raise InputError("No row has all the values to keep at once. Keep more of them, or choose in one column only.")
    return rows[chosen]


def labels_in(grid: Grid, names: list[str], rows: Integers, columns: Iterable[int]) -> dict[str, tuple[str, ...]]:
    """The values that `keep` can choose among."""
    return {names[j]: tuple(_ids(grid, rows, j)[0].to_pylist()) for j in columns}


def ask_which(labels: dict[str, tuple[str, ...]], dates: int, columns: int) -> NoReturn:
    """Ask which rows to keep, of a file that is too large once it is spread out."""
    name = max(labels, key=lambda each: len(labels[each]))
    room, values = min(limits.MAX_COLUMNS, limits.MAX_CELLS // dates), labels[name]
    error = AmbiguousInput(
        f"The {len(values):,} values of {quote(name)} would make {columns:,} columns, and the limit is {room:,} "
        f"columns. Choose which to keep: about {max(len(values) * room // columns, 1):,} fit. "
        f"In Python, pass keep={json.dumps({name: values[:2]}, ensure_ascii=False)}; "
        f"on the command line, --keep {shlex.join(f'{name}={value}' for value in values[:2])}.",
        option="keep",
        choices=[f"{name}={value}" for value in values],
    )
    error.labels = labels
    raise error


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


def id_codes(grid: Grid, rows: Integers, columns: list[int]) -> Integers:
    """Each row's position among the distinct ids."""
    return reduce(combine, (_ids(grid, rows, j)[1] for j in columns), np.zeros(len(rows), dtype=np.int64))


def id_labels(grid: Grid, rows: Integers, columns: list[int], codes: Integers, log: Log) -> list[str]:
    """The name of each id, with a warning of those that look misspelt."""
    firsts, sizes = np.unique(codes, return_index=True, return_counts=True)[1:]
    parts = [_plain(grid.cells(rows[firsts], j)).to_pylist() for j in columns]
    labels = [" ".join(part[i] or "(blank)" for part in parts) for i in range(len(firsts))]
    if sizes.max() > 10 and len(lone := np.flatnonzero(sizes == 1)):
        log.warn(f"Only one row has the id {listing(quote(labels[i]) for i in lone)}. Check for a misspelling.")
    spelt = pd.Series(labels, patterns.replace(fold(patterns.strings(labels)), r"[ _.'’]|\b-\b").to_pylist())
    if len(alike := spelt[spelt.index.duplicated(keep=False)].sort_index(kind="stable")):
        log.warn(f"These ids are nearly alike, and became separate series: {listing(map(quote, alike))}.")
    return labels


def _plain(text: Strings) -> Strings:
    visible = patterns.replace(pc.utf8_normalize(text, "NFC"), r"[\x{ad}\x{200b}\x{200e}\x{200f}\x{feff}]")
    return trim(patterns.replace(visible, r"[\p{Z}\p{Cc}]+", " "))


def _ids(grid: Grid, rows: Integers, column: int) -> tuple[Strings, Integers]:
    """A column's distinct labels and each row's position among them; labels that look alike are one."""
    written, codes = distinct(grid.cells(rows, column))
    words, merged = distinct(_plain(written))
    return words, merged[codes]


def combine(first: Integers, second: Integers) -> Integers:
    return pd.factorize(first * (second.max() + 1) + second)[0].astype(np.int64)


@dataclass(frozen=True, eq=False)
class Records:
    """Rows that are distinct in date, id and horizon. `steps` is None if they are not forecasts."""

    stamps: Timestamps
    ids: Integers
    steps: Floats | None
    values: Floats
    names: list[str]


def settle_horizons(records: Records, pool: bool | None, log: Log) -> tuple[Records, dict[str, Any]]:
    """The records, without their horizons if there is only one or they are pooled; and then the frame's attrs."""
    if (steps := records.steps) is None:
        return records, {}
    if not np.ptp(steps):
        step = as_horizon(steps[0])
        log.note(f"Every forecast is {counted(step, 'period')} ahead.")
        return replace(records, steps=None), {HORIZON: step}
    keys = pd.DataFrame({"id": records.ids, "date": records.stamps, "step": steps})
    sizes = keys.value_counts(["step", "id"])
    most, sharing = int(sizes.max()), sizes.groupby("step").size()
    usable = keys[keys["step"].isin(sharing.index[sharing == sharing.max()]) & (keys["step"] >= min(steps.max(), 0))]
    latest = np.sort(usable.sort_values("step", kind="stable").drop_duplicates(["id", "date"]).index.to_numpy())
    pooled = int(np.bincount(records.ids[latest], minlength=1).max())
    if pool is None:  # unasked, only if nothing is lost and no test could be made otherwise
        pool = most < _TOO_FEW_FORECASTS and len(latest) == len(steps) and pooled >= 4 * _TOO_FEW_FORECASTS
    few = f"Each horizon has at most {counted(most, 'forecast')}"
    if not pool or not len(latest):
        if most < _FEW_FORECASTS and pooled >= 2 * most:
            log.note(f"{few}. Pooling the horizons (pool=True) gives {pooled:,}.", most < _TOO_FEW_FORECASTS)
        return records, {}
    first, last = as_horizon(steps[latest].min()), as_horizon(steps[latest].max())
    log.note(
        f"{few}. Horizons {first} to {last} were pooled: each origin's forecasts follow one another, and the tests "
        "allow for errors from one origin moving together."
    )
    if lost := len(steps) - len(latest):
        log.warn(
            f"In pooling, each date took its forecast from the latest origin. That left out {counted(lost, 'row')}."
        )
    chosen = Records(records.stamps[latest], records.ids[latest], None, records.values[latest], records.names)
    return chosen, {HORIZON: last + (first <= 0), POOLED: True}


def without_constants(records: Records, log: Log) -> Records:
    """Leave out the columns that only describe an id, such as its code."""
    varies = pd.DataFrame(records.values).groupby(records.ids).nunique().max().to_numpy() > 1
    if varies.all() or not varies.any():
        return records
    names = np.array(records.names, dtype=object)
    log.note(f"Columns that never change within an id were left out: {listing(map(quote, names[~varies]))}.")
    return replace(records, values=records.values[:, varies], names=names[varies].tolist())


def spread(
    records: Records, labels: list[str], share: bool, choices: dict[str, tuple[str, ...]]
) -> tuple[Timestamps, Floats, list[str]]:
    """One row a date, and a column for each horizon, id and value column that the file has together.

    With `share`, a column that several models' rows repeat, as they do the actual value, is kept once.
    """
    dates, positions = np.unique(records.stamps, return_inverse=True)
    horizons, places = np.unique(0 * records.ids if records.steps is None else records.steps, return_inverse=True)
    pairs, groups = np.unique(places * len(labels) + records.ids, return_inverse=True)
    values, names = records.values, np.array(records.names, dtype=object)
    shared = np.full(len(names), labels == [""])
    if share and len(labels) > 1:
        together = pd.DataFrame(values).groupby(positions * len(horizons) + places)
        shared = ((together.count() > 1).any() & ~(together.min() < together.max()).any()).to_numpy()
    once, own = names[shared].tolist(), names[~shared].tolist()
    if (width := len(horizons) * len(once) + len(pairs) * len(own)) > min(
        limits.MAX_COLUMNS, limits.MAX_CELLS // len(dates)
    ):
        if max(map(len, choices.values()), default=0) < 2:
            raise limits.TooLarge(
                f"The {len(horizons):,} horizons would make {width:,} columns. "
                "Pool the horizons (pool=True), or read fewer columns (value_columns)."
            )
        ask_which(choices, len(dates), width)
    columns = [(place, name) for place in range(len(horizons)) for name in once]
    for place, id_ in (divmod(pair, len(labels)) for pair in pairs.tolist()):
        columns += [(place, labels[id_] if len(own) == 1 else f"{labels[id_]} {name}") for name in own]
    order = np.argsort([place for place, _ in columns], kind="stable")
    wide, slots, start = np.full((len(dates), width), np.nan), np.argsort(order), 0
    for chosen, group in ((shared, places), (~shared, groups)):
        for at, j in enumerate(np.flatnonzero(chosen)):
            known = ~np.isnan(values[:, j])
            wide[positions[known], slots[start + group[known] * chosen.sum() + at]] = values[known, j]
        start = len(horizons) * len(once)
    headings = [name if records.steps is None else at_horizon(name, horizons[place]) for place, name in columns]
    return dates, wide, [headings[i] for i in order]
