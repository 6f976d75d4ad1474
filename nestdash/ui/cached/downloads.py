"""Downloads and examples, as datasets."""

import hashlib
import os
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from nestdash.data import fred
from nestdash.data.examples import EXAMPLES, load_example
from nestdash.data.fred.currencies import series_name
from nestdash.data.fred.fallbacks import Source
from nestdash.data.sample import counted, describe_row
from nestdash.data.time.alignment import between
from nestdash.export.analysis import Dataset


@st.cache_resource(max_entries=16, ttl=180, show_spinner="Asking FRED…")
def _shared_sources(ids: tuple[str, ...], _refresh: bool, settings: tuple[str | None, ...]) -> tuple[Source, ...]:
    """One download serves a whole class. `settings` only tells one address and cache from another."""
    return fred.fetch_all(ids, _refresh)


def fred_sources(ids: tuple[str, ...], refresh: bool) -> tuple[Source, ...]:
    settings = os.environ.get("NESTDASH_FRED_URL"), os.environ.get("NESTDASH_CACHE_DIR")
    if refresh:
        _shared_sources.clear(ids, refresh, settings)
    return _shared_sources(ids, refresh, settings)


def fingerprint(frame: pd.DataFrame) -> str:
    digest = hashlib.sha256(repr(frame.columns.tolist()).encode())
    digest.update(frame.index.to_numpy().tobytes() + frame.to_numpy().tobytes())
    return digest.hexdigest()


@st.cache_resource(max_entries=2, scope="session", show_spinner=False, hash_funcs={Source: lambda each: each.token})
def from_fred(fetched: tuple[Source, ...], start: date | None, end: date | None, frequency: str | None) -> Dataset:
    table = fred.combine(fetched, start, end, frequency)
    ids = table.frame.columns.tolist()
    last = max(each.series.index[-1].date() for each in fetched)
    options: dict[str, Any] = {"start": start and start.isoformat(), "end": min(end or last, last).isoformat()}
    options |= {"frequency": frequency, "ecb": [each.series.name for each in fetched if each.origin == "ecb"]}
    provenance = tuple(map(str, fetched))
    return Dataset(
        fingerprint(table.frame),
        table.frame,
        series_name(ids[0]) + (f" and {len(ids) - 1} more" if len(ids) > 1 else ""),
        provenance,
        tuple(note for note in table.notes if note not in provenance and note not in table.warnings),
        (),
        "load_fred",
        (ids,),
        {name: value for name, value in options.items() if value},
        outage=" ".join(table.warnings),
    )


def span(frame: pd.DataFrame) -> str:
    dated = isinstance(frame.index, pd.DatetimeIndex)
    return f"last date {describe_row(frame.index[-1])}" if dated else f"{counted(len(frame), 'row')}, undated"


@st.cache_resource(max_entries=8, show_spinner=False)
def from_example(name: str, start: date | None, end: date | None) -> Dataset:
    example, whole = EXAMPLES[name], load_example(name)
    frame = between(whole.frame, start, end)
    provenance = (f"{example.title} ({span(whole.frame)}). {example.about}",)
    return Dataset(fingerprint(frame), frame, example.title, provenance, whole.notes, (), "load_example", (name,))
