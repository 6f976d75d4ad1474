"""An exhibit on a page: its answer, its picture, its table and its notes."""

from collections.abc import Callable

import streamlit as st

from nestdash.inference.exhibits import Exhibit
from nestdash.many.conclusion import shortened
from nestdash.ui.shell import charts
from nestdash.ui.shell.text import bullets, literal


def show(exhibit: Exhibit, picture: Callable[[], None] | None = None, titled: bool = True) -> None:
    """Panels stand side by side where there is room."""
    if titled:
        st.header(exhibit.title, anchor=False)
    if exhibit.refused:
        st.info(literal(exhibit.lead), icon=":material/info:")
        return
    st.markdown(f"**{literal(exhibit.lead)}**")
    if exhibit.warning:
        st.warning(literal(exhibit.warning), icon=":material/warning:")
    if picture is not None:
        picture()
    beside = st.container(horizontal=True)
    for name, part in exhibit.panels.items():
        rows = {
            literal(shortened(str(label).replace("`", ""), 36)): {
                literal(heading): cell.replace(" ", "\N{NO-BREAK SPACE}") for heading, cell in row.items()
            }
            for label, row in part.iterrows()
        }
        with beside.container(width="content"):
            charts.table(name, rows)
    st.caption(bullets(exhibit.notes))
