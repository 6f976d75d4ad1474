"""Does the larger model forecast my series better, and can I trust that answer?"""

from pages import open_page

# isort: split
import streamlit as st

from nestdash.ui.forms import model_form, question
from nestdash.ui.sections import challenge_fold, evidence, invitations, more_tests, provenance, sharing
from nestdash.ui.sections.answer import Answer
from nestdash.ui.shell import datasets, frame, live, models, sidebar
from nestdash.ui.shell.text import bullets, literal

heading = open_page("test")
with frame.stop_on_bad_input(remedy_on_data_page=True):
    dataset = datasets.current()
    model = models.chosen(dataset)
    question.confirm(dataset, model)
    dataset = models.focused(dataset, model)
    answer = Answer.of(dataset, model)
analysis, result = answer.analysis, answer.analysis.result

with heading:
    frame.link("data", "Change data")
    sharing.buttons(analysis, model)
answer.show()
if result.forecasts.nested:
    answer.timeline()
else:
    evidence.forecasts(result, answer.view)
answer.cautions()
invitations.show(analysis, answer.draws)
with live.only("source"):
    provenance.show(dataset)
    if result.forecasts.sample is None:
        st.caption("These forecasts were made elsewhere, so π₀ plays no part.")

if result.forecasts.nested:
    evidence.tabs(analysis, answer.view)
with live.only("accuracy", "pi0"):
    st.markdown(evidence.accuracy(result))

challenge_fold.table(analysis)
more_tests.show(analysis)
details = st.expander("The models and the sample", key="details", on_change="rerun")
if details.open:
    with details:
        if not model.columns:
            model_form.equations(dataset, model)
        st.markdown("\n".join(f"- **{name}:** {literal(value)}" for name, value in result.facts().items()))
        st.caption(bullets(analysis.notes))

sidebar.show_first_forecast(result)
answer.send()
