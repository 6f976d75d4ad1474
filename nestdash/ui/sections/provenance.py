"""Where a page's data came from."""

import streamlit as st

from nestdash.data.fred import TERMS_OF_USE
from nestdash.data.fred.currencies import CREDIT
from nestdash.export.analysis import Dataset
from nestdash.ui.shell.datasets import retry_button
from nestdash.ui.shell.text import literal

_TERMS = " [FRED's terms of use](https://fred.stlouisfed.org/legal/) apply."


def show(dataset: Dataset, brief: bool = True) -> None:
    """Which source is shown and its last date; if FRED failed, why, and a way to retry."""
    lines = dataset.provenance
    if sum(CREDIT in line for line in lines) > 1 and not brief:  # once is enough
        lines = (*(line.removesuffix(f" {CREDIT}") for line in lines), CREDIT.replace("Source:", "Currencies:"))
    text = " ".join(lines) if not brief or len(lines) <= 2 else f"{lines[0]} The Data page lists {len(lines) - 1} more."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(literal(f"{dataset.outage} {text}".strip()) + _TERMS * (TERMS_OF_USE in dataset.notes))
        if dataset.outage:
            retry_button()
