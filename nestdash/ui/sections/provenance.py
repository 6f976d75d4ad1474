"""Where a page's data came from."""

import streamlit as st

from nestdash.analysis import Dataset
from nestdash.ui.shell.datasets import retry_button
from nestdash.ui.shell.text import literal


def show(dataset: Dataset, brief: bool = True) -> None:
    """Which source is shown and its last date; if FRED failed, why, and a way to retry."""
    lines = dataset.provenance
    text = " ".join(lines) if not brief or len(lines) <= 2 else f"{lines[0]} The Data page lists {len(lines) - 1} more."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(literal(f"{dataset.outage} {text}".strip()))
        if dataset.outage:
            retry_button()
