"""The Data page's controls for where the data come from."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from nestdash.data.examples import EXAMPLES
from nestdash.data.fred.currencies import CURRENCIES, PAPER_CURRENCIES, PAPER_DATES, series_name
from nestdash.data.sampling import SAMPLINGS
from nestdash.ui.shell import controls, state, uploads


def change_data(**values: Any) -> None:
    """Settings that bring other columns, which the chosen models may no longer fit."""
    state.put(**values)
    st.session_state["data_changed"] = True


def source() -> str:
    labels = {"fred": "FRED", "upload": "Upload a file", "example": "Examples"}
    return controls.segments(
        "source",
        "Source",
        labels,
        lambda value: change_data(source=value, start=None, end=None),
        help="FRED is the St. Louis Fed's public database. The examples need no network.",
    )


def use_papers_sample() -> None:
    start, end = map(date.fromisoformat, PAPER_DATES)
    change_data(source="fred", series=list(PAPER_CURRENCIES), start=start, end=end, frequency=None)


def _choose_series(typed: list[str]) -> None:
    ids = [each.upper() for text in typed for each in text.replace(",", " ").split()]
    change_data(series=list(dict.fromkeys(ids)))


def fred() -> None:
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
    with st.container(horizontal=True, vertical_alignment="bottom"):
        dates()
        controls.menu(
            "frequency",
            "Sampling",
            {None: "As published"} | {name: name.capitalize() for name in SAMPLINGS},
            "A slower sampling takes each period's last observation. Mixed series go to the slowest.",
            width=170,
        )
        st.button(
            "The paper's sample", on_click=use_papers_sample, help="Its six currencies, 1999-01-04 to 2021-07-16."
        )


def example() -> None:
    controls.menu(
        "example",
        "Example",
        {name: each.title for name, each in EXAMPLES.items()},
        "In the simulated examples the truth is known, so you can see whether the tests find it.",
        lambda value: change_data(example=value, start=None, end=None, target=None, small=None, extra=None),
    )


def dates() -> None:
    for name, label, end in (("start", "From", "first"), ("end", "To", "last")):
        controls.day(name, label, f"Leave it empty for the {end} date there is.")


def dates_if_dated() -> None:
    """The date range, for a file or an example that has dates."""
    upload = uploads.files().good
    if state.get("source") == "example":
        dated = EXAMPLES[state.get("example")].beta is None
    else:
        dated = (
            upload is not None and upload.table is not None and isinstance(upload.table.frame.index, pd.DatetimeIndex)
        )
    if dated:
        with st.container(horizontal=True):
            dates()
