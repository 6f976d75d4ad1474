"""The Paper page's recomputation, and its tables."""

import pandas as pd
import streamlit as st

from nestdash.data import fred
from nestdash.data.fred.currencies import PAPER_CURRENCIES, PAPER_DATES
from nestdash.lab import paper
from nestdash.labels import SYMBOLS
from nestdash.ui.cached.simulation_runs import simulated_cells
from nestdash.ui.shell import datasets
from nestdash.ui.shell.progress import progress_bar
from nestdash.ui.shell.text import bullets, literal

_HEADINGS = {"phi": "φ", "beta": "β", "statistic": "Test", "setting": "Setting"}


def _currencies(reading: str) -> pd.DataFrame:
    rates = fred.combine(datasets.sources(PAPER_CURRENCIES), *PAPER_DATES, None)
    with st.container():
        if any(each.origin == "ecb" for each in rates.sources):
            st.warning(paper.ECB_CAVEAT, icon=":material/warning:")
        with st.expander("Sources and last dates"):
            st.markdown(bullets(rates.notes))
        if rates.warnings:
            st.caption(literal(" ".join(rates.warnings)))
            datasets.retry_button()
    return paper.recompute_table_9(rates.frame, reading)


def cells(table: int, reading: str) -> pd.DataFrame:
    if table == 9:
        return _currencies(reading)
    with progress_bar(f"Simulating {paper.PAPER_REPLICATIONS:,} samples for each design…") as report:
        return simulated_cells(table, reading, report)


def tables(found: pd.DataFrame) -> None:
    """The published figures, ours and the differences, a tab each."""
    views = {"Published in the paper": ("published", "%.3f"), "Recomputed now": ("recomputed", "%.3f")}
    views["Difference"] = ("difference", "%+.3f")
    if "z" in found:
        views["Difference in standard errors"] = ("z", "%+.1f")
    for tab, (title, (value, pattern)) in zip(st.tabs(list(views)), views.items(), strict=True):
        grid = paper.layout(found, value)
        config = {str(name): st.column_config.NumberColumn(format=pattern) for name in grid}
        shown = grid.rename(index=SYMBOLS, level="statistic").reset_index().rename(columns=_HEADINGS)
        tab.dataframe(shown, column_config=config, hide_index=True, placeholder="", height="content", alt=title)
