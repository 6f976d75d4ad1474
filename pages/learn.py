"""Why do nested models need a test of their own?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.ui.sections import learn_page
from nestdash.ui.shell import charts, controls, frame, state

open_page("learn")
names = {number: f"{number} · {step.name}" for number, step in learn_page.STEPS.items()}
with st.container(horizontal=True, horizontal_alignment="distribute"):
    number = controls.segments("step", "Step", names, label_visibility="collapsed", wrap=True)
    # Above the lesson, so that the next one's heading is in view wherever this is.
    last = number == len(learn_page.STEPS)
    st.button("Next step", type="primary", disabled=last, on_click=state.put, kwargs={"step": number + 1})
step = learn_page.STEPS[number]

words, picture = charts.pair("lesson", (5, 6), gap="medium")
with words:
    st.header(step.title, anchor=False)
    st.markdown(step.story)
    st.info(f"**Try it.** {step.task}", icon=":material/touch_app:")
    frame.link(step.page, step.invitation)
with picture:
    charts.show(learn_page.figure(number), f"step_{number}", step.alt)
