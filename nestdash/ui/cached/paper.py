"""The paper's simulated tables, recomputed once for everyone."""

import pandas as pd
import streamlit as st

from nestdash import paper
from nestdash.core.batches import Progress
from nestdash.ui.cached.once import Once


@st.cache_resource(max_entries=8, show_spinner=False)
def _pair(first: int, reading: str) -> Once[pd.DataFrame]:
    return Once()


def simulated_cells(table: int, reading: str, progress: Progress) -> pd.DataFrame:
    """Tables 1 and 2 share their runs, as do 3 and 4, and so on."""
    first = table - (table + 1) % 2
    published = paper.published_cells([first, first + 1])
    both = _pair(first, reading).get(lambda: paper.recompute_cells(published, reading, progress=progress), progress)
    return both[both["table"] == table]
