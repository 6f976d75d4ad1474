"""The data that the settings point to."""

from datetime import date

import streamlit as st

from nestdash.data.fred.fallbacks import Source
from nestdash.data.time.alignment import between
from nestdash.errors import InputError
from nestdash.export.analysis import Dataset
from nestdash.ui.cached import downloads
from nestdash.ui.shell import state, uploads


def sources(ids: tuple[str, ...]) -> tuple[Source, ...]:
    """The series as this visitor first got them, so that no slider move waits for FRED or changes the data."""
    held = st.session_state.setdefault("sources", {})
    if ids not in held:
        fetched = downloads.fred_sources(ids, st.session_state.pop("refresh", False))
        if len(held) > 2:
            del held[next(iter(held))]
        held[ids] = fetched
    return held[ids]


def retry_button(label: str = "Retry FRED") -> None:
    def retry() -> None:
        st.session_state["sources"] = {}
        st.session_state["refresh"] = True

    st.button(label, icon=":material/refresh:", on_click=retry, help="Ask FRED again now.")


def _from_upload(start: date | None, end: date | None) -> Dataset:
    upload = uploads.needed()
    assert upload.table is not None
    table = upload.table
    return Dataset(
        f"{upload.digest} {upload.options} {start} {end}",
        between(table.frame, start, end),
        upload.name,
        (f"Your file {upload.name} ({downloads.span(table.frame)}).",),
        tuple(note for note in table.notes if note not in table.warnings),
        table.warnings,
        "read_table",
        (upload.name,),
        upload.options or {},
    )


def current() -> Dataset:
    start, end = state.get("start"), state.get("end")
    if state.get("source") == "upload":
        return _from_upload(start, end)
    if state.get("source") == "example":
        return downloads.from_example(state.get("example"), start, end)
    try:
        fetched = sources(tuple(state.get("series")))
    except InputError:
        retry_button()
        raise
    return downloads.from_fred(fetched, start, end, state.get("frequency"))
