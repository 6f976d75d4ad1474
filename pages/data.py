"""What did I load, and how was it read?"""

from pages import open_page

# isort: split
import pandas as pd
import streamlit as st

from nestdash.data.sample import counted, describe_row
from nestdash.errors import InputError
from nestdash.figures.results import series_preview
from nestdash.ui.forms import model as model_form
from nestdash.ui.forms import reading as reading_form
from nestdash.ui.forms import source as source_form
from nestdash.ui.sections import provenance
from nestdash.ui.shell import charts, datasets, frame, models, uploads
from nestdash.ui.shell.text import bullets, literal

open_page("data")
source = source_form.source()
with st.container():
    if source == "fred":
        source_form.fred()
    elif source == "example":
        source_form.example()
    else:
        uploads.picker()
        files = uploads.current()
        if files.latest is not None:
            if files.latest.table is None:
                reading_form.problem(files.latest, files.good)
            elif files.latest.table.reading is not None:
                reading_form.summary(files.latest.table.reading)
            reading_form.overrides(files.latest)
        if files.good is None:
            st.caption("It may hold series, two columns of forecast errors, or actual values with two forecasts.")
            st.stop()
    if source != "fred":
        source_form.dates_if_dated()

with frame.stop_on_bad_input():
    dataset = datasets.current()
table = dataset.frame
dated = isinstance(table.index, pd.DatetimeIndex)
span = f", {describe_row(table.index[0])} to {describe_row(table.index[-1])}" if dated else ""
with st.container():
    size = f"{counted(len(table), 'row')} of {len(table.columns):,} series{span}"
    st.success(f"**{literal(dataset.title)}:** {size}.", icon=":material/table:")
    provenance.show(dataset, brief=False)
    for warning in dataset.warnings:
        st.warning(literal(warning), icon=":material/warning:")
    if dataset.notes:
        st.markdown(bullets(dataset.notes))

left, right = charts.pair("preview")
with left:
    column = st.selectbox(
        "Series to plot", dataset.columns, help="A look at the series is the best check of a reading."
    )
    charts.show(series_preview(table[column]), "series", "The chosen series as it was read, oldest first.")
with right:
    charts.preview(table)

st.header("The two models", anchor=False)
if dataset.private:
    model_form.kind()
with frame.stop_on_bad_input():
    model = models.chosen(dataset)
model_form.show(dataset, model)
try:
    result = models.result_of(dataset, model)
except InputError as error:
    st.error(literal(error), icon=":material/error:")
else:
    if not model.columns:
        model_form.equations(dataset, model)
    st.caption(literal(" ".join([f"Forecasts: {result.facts()['Forecasts']}.", *result.forecasts.notes])))
    frame.link("test", "See the verdict")
if dataset.private:
    st.button("Remove my file", icon=":material/delete:", on_click=uploads.remove)
