"""One click sets up a standard exercise: its data, its models and its options."""

import contextlib
from functools import partial
from typing import Any

import streamlit as st

from nestdash import exercises
from nestdash.about import APP_HOME
from nestdash.data.fred.currencies import CURRENCIES
from nestdash.errors import InputError
from nestdash.spec.description import Comparison, Reporting
from nestdash.ui.shell import state, uploads
from nestdash.ui.shell.parameters import MODEL, OF_THE_DATA


def _start(where: dict[str, Any], keywords: dict[str, Any], **more: Any) -> None:
    state.put(**where)
    state.reset(*OF_THE_DATA)
    checked = Comparison(**keywords)
    state.put(**keywords | {name: getattr(checked, name) for name in keywords if name not in MODEL}, **more)
    st.session_state.pop("data_changed", None)


def _currency() -> None:
    """The visitor's own currency, or else the euro."""
    loaded = [each for each in state.get("series") if each in CURRENCIES] or ["DEXUSEU"]
    target = st.session_state.get("shown", {}).get("terms", {}).get("target", "")
    chosen = next((each for each in loaded if each in target), loaded[0])
    _start({"source": "fred", "series": loaded, "frequency": "monthly"}, exercises.currency(chosen))


def _inflation() -> None:
    _start({"source": "example", "example": "inflation"}, exercises.inflation())


def equity_button(label: str, **options: Any) -> None:
    upload, keywords, predictors = uploads.files().good, None, None
    help_text = "Upload Goyal and Welch's file of predictors first, as CSV or as their workbook."
    if upload is not None and upload.table is not None:
        with contextlib.suppress(InputError):
            keywords = exercises.equity_premium(upload.table.frame)
            predictors = exercises.equity_predictors(upload.table.frame)
            help_text = (
                "Welch and Goyal: does log(D/P) beat the mean log excess return, from 1965? "
                "The Many page then has their other predictors."
            )
    start = partial(_start, {"source": "upload"}, keywords or {}, candidates=predictors)
    st.button(label, on_click=start, disabled=keywords is None, help=help_text, **options)


def _handbook(keywords: dict[str, Any], reporting: dict[str, Any]) -> None:
    candidates, signs = keywords.pop("candidates"), keywords.pop("sign")
    rows = {
        name: [label for label in signs if signs[label] == sign] for name, sign in (("positive", 1), ("negative", -1))
    }
    checked = Reporting.of(reporting | rows, "table", "rows")
    _start({"source": "upload"}, keywords | {"extra": candidates[:1]}, candidates=candidates, **vars(checked))
    st.session_state["unfold_more_tables"] = True


def handbook_button(stay: bool = False) -> None:
    """Only for a file that has the columns. Unless told to `stay`, it leads to the Many page."""
    upload = uploads.files().good
    if state.get("source") != "upload" or upload is None or upload.table is None:
        return
    try:
        start = partial(_handbook, *exercises.rapach_zhou(upload.table.frame))
    except InputError:
        return
    help_text = (
        "Sets up their Tables 6.1 and 6.2, for 1957 to 2010, at the foot of the Many page. Their signs are mostly the "
        "whole sample's, which looks ahead."
    )
    if st.button("Rapach and Zhou's tables", on_click=start, help=help_text) and not stay:
        st.switch_page(APP_HOME / "pages" / "many.py")


def buttons() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Start from a standard exercise:", width="content")
        help_text = "Meese and Rogoff, and Mark: does the log rate beat no change over the next 12 months?"
        st.button("A currency at 12 months", on_click=_currency, help=help_text)
        help_text = "Stock and Watson: does unemployment improve on an AR(4) for annualised inflation?"
        st.button("US inflation", on_click=_inflation, help=help_text)
        equity_button("The equity premium")
        handbook_button()
