"""Why do nested models need a test of their own?"""

from pages import open_page

# isort: split
import streamlit as st

from nestdash.ui.sections import lessons
from nestdash.ui.shell import charts, controls, frame, state

open_page("learn")
names = {number: f"{number} · {step.name}" for number, step in lessons.STEPS.items()}
number = controls.segments("step", "Step", names, label_visibility="collapsed", wrap=True)
step = lessons.STEPS[number]

words, picture = charts.pair("lesson", (2, 3), gap="medium")
with words:
    st.header(step.title, anchor=False)
    st.markdown(step.story)
    st.info(f"**Try it.** {step.task}", icon=":material/touch_app:")
with picture:
    charts.show(lessons.figure(number), f"step_{number}", step.alt)

with st.container(horizontal=True, vertical_alignment="center"):
    if number < len(lessons.STEPS):
        st.button("Next step", type="primary", on_click=state.put, kwargs={"step": number + 1})
    frame.link(step.page, step.invitation)
