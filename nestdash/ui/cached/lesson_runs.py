"""The Learn page's lessons. One computation serves a whole class."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

Lesson = TypeVar("Lesson")


@st.cache_resource(max_entries=16, show_spinner=False)
def lesson(step: str, _work_out: Callable[[], Lesson]) -> Lesson:
    return _work_out()
