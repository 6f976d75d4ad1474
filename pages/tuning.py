"""How does the answer move with π₀, λ₁, λ₂ and τ₀?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.ui.forms import question
from nestdash.ui.sections import provenance, sharing, tuning_page
from nestdash.ui.shell import datasets, frame, live, models, sidebar
from nestdash.ui.shell.current_analysis import with_search

heading = open_page("tuning")
tuning_page.forward_old_link()
with frame.stop_on_bad_input(remedy_on_data_page=True):
    dataset = datasets.current()
    model = models.chosen(dataset)
    question.confirm(dataset, model)
    dataset = models.focused(dataset, model)
    if not models.result_of(dataset, model).forecasts.nested:
        with live.only("not_nested"):
            st.info(tuning_page.NOT_NESTED, icon=":material/info:")
            frame.link("test", "See the verdict")
        st.stop()
    with (top := st.container(key="search")):  # the progress bar gives way to the answer
        analysis = with_search(dataset, model)

with heading:
    sharing.buttons(analysis, model)
key = f"{dataset.key} {model.columns} {analysis.search_remark}"
grids = tuning_page.grids_of(analysis)
view = live.View(tuning_page.columns_of(analysis, grids), key=key)
with top:
    tuning_page.answer(analysis, view)
tuning_page.maps(analysis, view, grids)
tuning_page.along_pi0(analysis, model, view, tuning_page.chosen_kind(analysis))
with live.only("source"):
    provenance.show(dataset)
sidebar.show_first_forecast(analysis.result)
view.send()
