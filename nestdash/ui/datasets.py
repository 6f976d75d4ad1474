"""The data that the settings point to."""

import hashlib
import os
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from nestdash.analysis import Dataset
from nestdash.data import fred
from nestdash.data.examples import EXAMPLES, load_example
from nestdash.data.fred.currencies import series_name
from nestdash.data.fred.sources import Source
from nestdash.data.sample import counted, describe_row
from nestdash.data.sampling import between
from nestdash.errors import InputError
from nestdash.ui import state, uploads
from nestdash.ui.text import literal


@st.cache_resource(max_entries=16, ttl=180, show_spinner="Asking FRED…")
def _shared_sources(ids: tuple[str, ...], _refresh: bool, settings: tuple[str | None, ...]) -> tuple[Source, ...]:
    """One download serves a whole class. `settings` only tells one address and cache from another."""
    return fred.fetch_all(ids, _refresh)


def sources(ids: tuple[str, ...]) -> tuple[Source, ...]:
    """The series as this visitor first got them, so that no slider move waits for FRED or changes the data."""
    held = st.session_state.setdefault("sources", {})
    if ids not in held:
        settings = os.environ.get("NESTDASH_FRED_URL"), os.environ.get("NESTDASH_CACHE_DIR")
        if refresh := st.session_state.pop("refresh", False):
            _shared_sources.clear(ids, refresh, settings)
        fetched = _shared_sources(ids, refresh, settings)
        if len(held) > 2:
            del held[next(iter(held))]
        held[ids] = fetched
    return held[ids]


def retry_button(label: str = "Retry FRED") -> None:
    def retry() -> None:
        st.session_state["sources"] = {}
        st.session_state["refresh"] = True

    st.button(label, icon=":material/refresh:", on_click=retry, help="Ask FRED again now.")


def fingerprint(frame: pd.DataFrame) -> str:
    digest = hashlib.sha256(repr(frame.columns.tolist()).encode())
    digest.update(frame.index.to_numpy().tobytes() + frame.to_numpy().tobytes())
    return digest.hexdigest()


@st.cache_resource(max_entries=2, scope="session", show_spinner=False, hash_funcs={Source: lambda each: each.token})
def _from_fred(fetched: tuple[Source, ...], start: date | None, end: date | None, frequency: str | None) -> Dataset:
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


def _span(frame: pd.DataFrame) -> str:
    dated = isinstance(frame.index, pd.DatetimeIndex)
    return f"last date {describe_row(frame.index[-1])}" if dated else f"{counted(len(frame), 'row')}, undated"


@st.cache_resource(max_entries=8, show_spinner=False)
def _from_example(name: str, start: date | None, end: date | None) -> Dataset:
    example, whole = EXAMPLES[name], load_example(name).frame
    frame = between(whole, start, end)
    dates = (start, end) if isinstance(frame.index, pd.DatetimeIndex) else (None, None)
    provenance = (f"{example.title} ({_span(whole)}). {example.about}",)
    return Dataset(fingerprint(frame), frame, example.title, provenance, (), (), "load_example", (name,), {}, dates)


def _from_upload(start: date | None, end: date | None) -> Dataset:
    held = uploads.current()
    upload = held.good
    if upload is None or upload.table is None:
        if held.latest is not None:
            raise InputError(held.latest.problem)
        raise uploads.FileNeeded(
            "This analysis is of a file of your own, and links never carry data. Upload the file, and every other "
            "setting will be restored."
        )
    table = upload.table
    dates = (start, end) if isinstance(table.frame.index, pd.DatetimeIndex) else (None, None)
    return Dataset(
        f"{upload.digest} {upload.options} {dates}",
        between(table.frame, start, end),
        upload.name,
        (f"Your file {upload.name} ({_span(table.frame)}).",),
        tuple(note for note in table.notes if note not in table.warnings),
        table.warnings,
        "read_table",
        (upload.name,),
        upload.options or {},
        dates,
    )


def current() -> Dataset:
    start, end = state.get("start"), state.get("end")
    if state.get("source") == "upload":
        return _from_upload(start, end)
    if state.get("source") == "example":
        return _from_example(state.get("example"), start, end)
    try:
        fetched = sources(tuple(state.get("series")))
    except InputError:
        retry_button()
        raise
    return _from_fred(fetched, start, end, state.get("frequency"))


def show_source(dataset: Dataset, brief: bool = True) -> None:
    """Which source is shown and its last date; if FRED failed, why, and a way to retry."""
    lines = dataset.provenance
    text = " ".join(lines) if not brief or len(lines) <= 2 else f"{lines[0]} The Data page lists {len(lines) - 1} more."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(literal(f"{dataset.outage} {text}".strip()))
        if dataset.outage:
            retry_button()
