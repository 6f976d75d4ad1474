"""The Data page's answer: what is loaded, a look at it, and where it came from."""

import streamlit as st

from nestdash.data.dataframes import counted, describe_row
from nestdash.data.fred import TERMS_OF_USE
from nestdash.export.analysis import Dataset
from nestdash.figures.forecast_plots import series_preview
from nestdash.ui.forms import starts
from nestdash.ui.sections import provenance
from nestdash.ui.shell import carrying, charts, frame, models, state
from nestdash.ui.shell.text import bullets, literal


def answer(dataset: Dataset) -> None:
    table = dataset.frame
    span = f", {describe_row(table.index[0])} to {describe_row(table.index[-1])}" * models.is_dated(dataset)
    size = f"{counted(len(table), 'row')} of {len(table.columns):,} series{span}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"**{literal(dataset.title)}:** {size}.", icon=":material/table:")
        if premium := carrying.premium(dataset):
            if state.get("target") is None or state.get("unconfirmed"):
                starts.equity_button("Set up the equity premium", type="primary")
            elif state.get("target") == premium:
                frame.link("test", "Test the equity premium")
    with st.container():
        if dataset.outage:
            provenance.show(dataset, brief=False)
        for warning in dataset.warnings:
            st.warning(literal(warning), icon=":material/warning:")


def preview(dataset: Dataset) -> None:
    if not (fold := st.expander("Look at the data", key="preview", on_change="rerun")).open:
        return
    with fold:
        left, right = charts.pair("preview")
    with left:
        figure = st.container()
        column = st.selectbox("Series to plot", dataset.columns, label_visibility="collapsed")
        with figure:
            charts.show(series_preview(dataset.frame[column]), "series", "The series as it was read, oldest first.")
    with right:
        charts.preview(dataset.frame)


def notes(dataset: Dataset) -> None:
    with st.container():
        if not dataset.outage:
            provenance.show(dataset, brief=False)
        if shown := [note for note in dataset.notes if note != TERMS_OF_USE]:
            st.markdown(bullets(shown))
