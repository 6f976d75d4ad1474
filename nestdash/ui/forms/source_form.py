"""The Data page's controls for where the data come from."""

import pandas as pd
import streamlit as st

from nestdash.data.examples import EXAMPLES
from nestdash.data.fred.currencies import CURRENCIES, PAPER_CURRENCIES, PAPER_DATES, series_name
from nestdash.data.time.alignment import SAMPLINGS, as_day
from nestdash.ui.forms import question, reading, text_boxes
from nestdash.ui.shell import controls, state, uploads


def _source() -> str:
    labels = {"fred": "FRED", "upload": "Upload a file", "example": "Examples"}
    return controls.segments(
        "source",
        "Source",
        labels,
        help="FRED is the St. Louis Fed's public database. The examples need no network.",
    )


def use_papers_sample() -> None:
    start, end = (as_day("The date", each) for each in PAPER_DATES)
    state.change_data(source="fred", series=list(PAPER_CURRENCIES), start=start, end=end, frequency=None)


def add_papers_currencies() -> None:
    state.change_data(series=list(dict.fromkeys([*PAPER_CURRENCIES, *state.get("series")])))


def _choose_series(typed: list[str]) -> None:
    ids = [each.upper() for text in typed for each in text.replace(",", " ").split()]
    state.change_data(series=list(dict.fromkeys(ids)))


def _series() -> None:
    controls.several(
        "series",
        "Series",
        CURRENCIES,
        state.get("series"),
        _choose_series,
        format_func=series_name,
        accept_new_options=True,
        placeholder="Choose a currency, or type any FRED id",
        help="The paper's six currencies come first. Type any other FRED id, such as UNRATE, and press Enter.",
    )


def _sampling() -> None:
    controls.menu(
        "frequency",
        "Sampling",
        {None: "As published"} | {name: name.capitalize() for name in SAMPLINGS},
        "A slower sampling takes each period's last observation. Mixed series go to the slowest.",
        width=170,
    )
    st.button(
        "The paper's sample", on_click=use_papers_sample, help="Its six currencies, daily, 1999-01-04 to 2021-07-16."
    )


def _example() -> None:
    controls.menu(
        "example",
        "Example",
        {name: each.title for name, each in EXAMPLES.items()},
        "In the simulated examples the truth is known, so you can see whether the tests find it.",
    )


def _dates() -> None:
    for name, label, end in (("start", "From", "first"), ("end", "To", "last")):
        text_boxes.day(name, label, f"Leave it empty for the {end} date there is.", f"The {end}")


def _file() -> bool:
    """The questions about a file. Returns whether it has dates."""
    files = uploads.current()
    table = files.good.table if files.good else None
    if files.latest is not None:
        reading.sheet(files.latest)
    if table is None:
        return False
    question.kind(table.frame)
    return isinstance(table.frame.index, pd.DatetimeIndex)


def _trouble() -> None:
    """Why the latest file was not read. With no file to show, the page ends here."""
    files = uploads.files()
    if files.latest is not None and files.latest.table is None:
        reading.problem(files.latest, files.good)
        if not files.latest.refused:
            reading.overrides(files.latest)
    if files.good is None or (files.latest is not files.good and st.session_state.get("link_awaits_file")):
        if files.latest is None and state.get("file"):
            return  # the page goes on to name the file
        st.caption("It may hold series, or forecasts made elsewhere: their errors, or the actual values beside them.")
        st.stop()


def show() -> None:
    with st.container(horizontal=True):
        source = _source()
        {"fred": _series, "upload": uploads.picker, "example": _example}[source]()
    with st.container(horizontal=True, vertical_alignment="bottom" if source == "fred" else "top"):
        dated = _file() if source == "upload" else source == "fred" or EXAMPLES[state.get("example")].beta is None
        if dated := dated or bool(state.get("start") or state.get("end")):
            _dates()
        if source == "fred":
            _sampling()
    text_boxes.explain(*("start", "end") * dated)
    with st.container():
        if source == "upload":
            _trouble()
