"""What happens at my sample size?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.ui.forms import simulation_form
from nestdash.ui.sections.simulation_page import SimulationPage
from nestdash.ui.shell import controls, frame, live, readouts

with open_page("simulation"):
    views = {"rates": "Size and power", "distributions": "Distributions", "curves": "Curves"}
    shown = controls.segments("simulation_view", "View", views, label_visibility="collapsed")
top = st.container()
with st.container(border=True):
    chosen = simulation_form.show()

with top:
    with frame.stop_on_bad_input():
        page = SimulationPage(chosen, *simulation_form.runs(chosen))
    view = live.View(page.columns, private=False)
    readouts.answer(view, "sentence", "detail")
    if shown == "rates":
        page.bars(view)
    elif shown == "distributions":
        page.distributions()
    else:
        page.curves()

page.table(view)
with live.only("notes"):
    st.caption(
        "How often each test rejects; ± is the 95% Monte Carlo band. "
        "A dash marks a statistic that is undefined because its windows coincide."
    )
folded = st.container()
view.send(without=["pi0"])  # each π₀ needs a run of its own
with folded:  # last, as it is slow
    page.bootstrap()
