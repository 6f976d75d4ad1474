"""What an uploaded file holds: the guess that follows an upload, and the question that checks it."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from nestdash.data import roles
from nestdash.ui.shell import controls, state
from nestdash.ui.shell.parameters import COLUMNS

_KINDS = {"series": "Series", "errors": "Forecast errors", "forecasts": "Actuals and forecasts"}


def settings_for(columns: Sequence[str], kind: str) -> dict[str, Any]:
    """The settings for a file of this kind. Models count as nested only if their names say so: that test is bolder."""
    settings: dict[str, Any] = {"kind": kind} | {name: None for names in COLUMNS.values() for name in names}
    if kind in COLUMNS:
        chosen = list(dict.fromkeys([*roles.guess_columns(columns, kind), *columns]))[: len(COLUMNS[kind])]
        if len(chosen) == len(COLUMNS[kind]):
            settings |= dict(zip(COLUMNS[kind], chosen, strict=True)) | {"nested": roles.look_nested(*chosen[-2:])}
    return settings


def ask(columns: Sequence[str]) -> None:
    """The two questions, for a horizontal container."""

    def choose(kind: str) -> None:
        state.put(**settings_for(columns, kind))

    help_text = "With series, the two models are fitted here. Errors and forecasts were made elsewhere."
    if controls.segments("kind", "What does the file hold?", _KINDS, choose, help=help_text) != "series":
        help_text = (
            "They are if the benchmark is its rival with some coefficients set to zero, as an AR(1) is of an AR(4). "
            "ARIMA and a neural network are not. If they are not, the verdict is the two-sided Diebold–Mariano test."
        )
        controls.segments("nested", "Are the models nested?", {True: "Yes", False: "No, or not sure"}, help=help_text)
    elif (guess := roles.guess_kind(columns)) != "series":
        st.badge(f"Its columns' names suggest {_KINDS[guess].lower()}", icon=":material/lightbulb:", color="orange")


def ask_once(columns: Sequence[str]) -> None:
    """The questions about a file that has just come, until they are dismissed."""
    if st.session_state.get("ask_contents"):
        with st.container(horizontal=True, vertical_alignment="bottom", border=True):
            ask(columns)
            st.button("That is right", on_click=st.session_state.pop, args=("ask_contents", None))
