"""What did I load, and how was it read?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.errors import InputError
from nestdash.ui.forms import elsewhere, model_form, options_form, question, reading, source_form, starts
from nestdash.ui.sections import loaded, sharing
from nestdash.ui.shell import datasets, frame, models, sidebar, uploads
from nestdash.ui.shell.text import literal

open_page("data")
source_form.show()
with frame.stop_on_bad_input():
    dataset = datasets.current()
loaded.answer(dataset)
loaded.preview(dataset)
loaded.notes(dataset)
with st.container():
    if dataset.private:
        reading.account(uploads.files())

st.header("The two models", anchor=False)
with st.container():
    if models.kind(dataset) == "series":
        starts.buttons()
with frame.stop_on_bad_input():
    model = models.chosen(dataset)
sharing.pin(dataset, model)
question.remind(dataset, model)
result, problem = None, ""
try:
    result = models.result_of(dataset, model)
except InputError as error:
    problem = str(error)
if model.columns:
    elsewhere.show(dataset, model)
else:
    model_form.show(dataset, model, result)
    options_form.horizon_and_start(dataset, model)
    model_form.builders(dataset, model)
options_form.folded(dataset, model)

if result is None:
    st.error(literal(problem), icon=":material/error:")
else:
    if not model.columns:
        model_form.equations(dataset, model)
    notes = [note for note in result.forecasts.notes if note not in dataset.notes]
    st.caption(literal(" ".join([f"{result.summary_line()}.", *notes])))
    frame.link("test", "See the verdict")
    sidebar.show_first_forecast(result)
