"""Series from FRED, with stand-ins for its bad days."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from nestdash.data.fred.fallbacks import Source, fetch, from_ecb
from nestdash.data.fred.replies import checked_id
from nestdash.data.table import Table
from nestdash.data.time.alignment import align, between
from nestdash.errors import InputError

MAX_SERIES = 30
TERMS_OF_USE = (
    "FRED's terms of use apply (https://fred.stlouisfed.org/legal/), and some series are their owners' copyright."
)


@dataclass(frozen=True, eq=False)
class FredTable(Table):
    sources: tuple[Source, ...] = ()


def fetch_all(series: str | Iterable[str], refresh: bool = False, ecb: Collection[str] = ()) -> tuple[Source, ...]:
    """Each series' whole history, from the best source there is."""
    ids = list(dict.fromkeys(checked_id(each) for each in ([series] if isinstance(series, str) else series)))
    if not 1 <= len(ids) <= MAX_SERIES:
        raise InputError(f"{len(ids)} FRED series are chosen. Choose from 1 to {MAX_SERIES}.")
    fetched = fetch([each for each in ids if each not in ecb], refresh)
    return tuple(fetched[each] if each in fetched else from_ecb(each) for each in ids)


def combine(
    sources: tuple[Source, ...], start: date | str | int | None, end: date | str | int | None, frequency: str | None
) -> FredTable:
    frame, notes = align([between(each.series.to_frame(), start, end).iloc[:, 0] for each in sources], frequency)
    if frame.empty:
        raise InputError("The dates chosen hold no finished period. Widen the range, or sample more often.")
    problems = tuple(dict.fromkeys(each.problem for each in sources if each.problem))
    if any(each.origin != "ecb" for each in sources):
        notes.append(TERMS_OF_USE)
    return FredTable(frame, (*problems, *map(str, sources), *notes), problems, sources=sources)


def load_fred(
    series: str | Iterable[str],
    start: date | str | int | None = None,
    end: date | str | int | None = None,
    frequency: str | None = None,
    *,
    refresh: bool = False,
    ecb: Collection[str] = (),
) -> FredTable:
    """FRED series in one table, within 5 seconds. Its notes name each one's source and last date.

    `start` and `end` are dates, or whole years, quarters or months: 1990, "1990Q1", "1990-01".
    If FRED fails, a series comes from the last copy on disk or, for a currency, from the ECB's reference
    rates; those listed in `ecb` always do. `refresh` asks FRED even after a recent copy or failure.
    """
    return combine(fetch_all(series, refresh, ecb), start, end, frequency)
