"""A visitor's tables of what each step of each slider shows."""

from collections.abc import Callable

import streamlit as st


@st.cache_resource(max_entries=12, scope="session", show_spinner=False)
def packed(key: str, _pack: Callable[[], bytes]) -> bytes:
    """`key` leaves out the slider's own position, so moving a slider keeps its table."""
    return _pack()
