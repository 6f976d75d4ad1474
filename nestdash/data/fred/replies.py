"""What a sound `fredgraph.csv` looks like, whether it comes from FRED or from the copy on disk."""

import io
import re

import pandas as pd

from nestdash.errors import InputError

_ID = re.compile(r"[A-Za-z0-9_]{1,64}")
_ROW = re.compile(r"\d{4}-\d\d-\d\d,(-?\d*\.?\d+([eE][-+]?\d+)?|\.|)")


class Unavailable(Exception):
    """FRED gave no usable reply. The text finishes the sentence "FRED …"; `general` if no series would get one."""

    def __init__(self, reason: str, general: bool = False) -> None:
        super().__init__(reason)
        self.general = general


class UnknownSeries(InputError):
    def __init__(self, series_id: str) -> None:
        super().__init__(f"FRED has no series “{series_id}”. Check the id on FRED's site, or remove it.")


def checked_id(text: object) -> str:
    """An id that is safe in a URL and as a file name."""
    if isinstance(text, str) and _ID.fullmatch(text.strip()):
        return text.strip().upper()
    raise InputError(
        f"“{str(text)[:80]}” is not a FRED series id. An id has only letters, digits and underscores, as in UNRATE."
    )


def parse(text: str, series_id: str) -> "pd.Series[float]":
    """The observations in a reply, with NaN for holidays, or `Unavailable` if any of it is out of shape."""
    header, *rows = text.strip().splitlines() or [""]
    if not header:
        raise Unavailable("sent an empty reply")
    if not re.fullmatch(rf"(DATE|observation_date),({series_id}|VALUE)", header, re.IGNORECASE):
        raise Unavailable("sent a page that is not this series' data")
    decimals = {len(row.partition(".")[2]) for row in rows[-2:]}
    if not rows or not all(map(_ROW.fullmatch, rows)) or (not text.endswith("\n") and len(decimals) > 1):
        raise Unavailable("sent a reply that was cut off or damaged")
    series = pd.read_csv(io.StringIO(text), index_col=0, na_values=".").iloc[:, 0]
    dates = pd.to_datetime(series.index, format="%Y-%m-%d", errors="coerce")
    if dates.hasnans or not (dates.is_monotonic_increasing and dates.is_unique) or series.isna().all():
        raise Unavailable("sent a reply with no usable observations")
    return series.set_axis(dates).astype(float).rename(series_id).loc[: dates[series.notna()][-1]]
