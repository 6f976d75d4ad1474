"""Does the larger model forecast my series better, and can I trust that answer?"""

from pages import open_page

# isort: split
import streamlit as st

from nestdash.export.facts import BOOTSTRAP_NOTE
from nestdash.figures import results as figures
from nestdash.labels import SYMBOLS
from nestdash.ui.forms import model as model_form
from nestdash.ui.sections import answer, provenance, sharing
from nestdash.ui.shell import charts, datasets, frame, models
from nestdash.ui.shell.analysis import analyse
from nestdash.ui.shell.text import bullets, literal

open_page("test")
with frame.stop_on_bad_input(remedy_on_data_page=True):
    dataset = datasets.current()
    model = models.chosen(dataset)
    dataset = models.focused(dataset, model)
    analysis = analyse(dataset, model)
result, forecasts = analysis.result, analysis.result.forecasts

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    st.markdown(answer.question(analysis), width="stretch")
    frame.link("data", "Change data")
    sharing.buttons(analysis, model)
answer.verdict(analysis)
answer.headline_statistics(analysis)
answer.cautions(analysis)
provenance.show(dataset)

st.subheader("Which errors are compared", anchor=False)
charts.show(figures.timeline(result), "timeline", "The estimation sample, and the windows that each test compares.")

forecast_tab, window_tab = st.tabs(["Forecasts", "Window and gain"], key="test_tab", on_change="rerun")
if forecast_tab.open:
    with forecast_tab:
        left, right = charts.pair("forecasts")
    with left:
        alt = "Both models' forecasts against the actual values, or their errors if only those are known."
        charts.show(figures.forecasts_against_actuals(forecasts), "forecasts", alt)
    with right:
        alt = "The cumulative difference in squared errors, which rises while the larger model forecasts better."
        charts.show(figures.cumulative_difference(forecasts), "cumulative", alt)
if window_tab.open:
    with window_tab:
        left, right = charts.pair("window")
    with left:
        alt = "Each statistic split into its window effect and the larger model's gain."
        charts.show(figures.window_and_gain(result, analysis.alpha), "split", alt)
    with right:
        alt = "The small model's rolling error variance, with the stretches that separate the windows shaded."
        charts.show(figures.rolling_variance(result), "variance", alt)

st.subheader("All the statistics", anchor=False)
charts.table("Test", {SYMBOLS[name]: cells for name, cells in result.cells(analysis.bootstrap).items()})
st.caption(
    "Only the gain compares the two models. The window part compares the small model with itself over two stretches "
    f"of time. Diebold–Mariano and Clark–West are not normal in nested models. {BOOTSTRAP_NOTE}"
)
st.markdown(answer.accuracy(result))

details = st.expander("The models and the sample", key="details", on_change="rerun")
if details.open:
    with details:
        if not model.columns:
            model_form.equations(dataset, model)
        st.markdown("\n".join(f"- **{name}:** {literal(value)}" for name, value in result.facts().items()))
        st.caption(bullets([*dataset.notes, *forecasts.notes]))
