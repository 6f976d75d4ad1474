"""The Learn page: the steps' menu, a question, and then its answer and picture."""

from pathlib import Path

import streamlit as st

from nestdash.figures import lesson_plots
from nestdash.ui.cached import lesson_runs
from nestdash.ui.sections.learn import real_steps, simulated_steps
from nestdash.ui.sections.learn.step import Outcome, Step
from nestdash.ui.shell import charts, controls, state

STEPS = simulated_steps.STEPS | real_steps.STEPS
_NUMBERED = {1: "nesting", 2: "breakdown", 3: "lambda2", 4: "adjustment", 5: "bootstrap"}  # as released links have them
_SCRIPT, _STYLE = ((Path(__file__).parent / f"learn/scrubber.{each}").read_text("utf-8") for each in ("js", "css"))


def _guesses() -> dict[str, str | None]:
    return st.session_state.setdefault("guesses", {})


def _outcome(name: str) -> Outcome:
    return lesson_runs.lesson(name, STEPS[name].work_out)


def menu() -> str:
    """Above the lesson, so that the next one's heading is in view wherever this is. Returns the step's name."""
    names = list(STEPS)
    name = state.settings()["step"] = _NUMBERED.get(state.get("step"), state.get("step"))
    following = names[names.index(name) + 1 :]
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        labels = {each: step.name for each, step in STEPS.items()}
        controls.segments("step", "Step", labels, label_visibility="collapsed", wrap=False, width="stretch")
        st.button(
            "Next",
            type="primary" if name in _guesses() else "secondary",
            disabled=not following,
            on_click=lambda: state.put(step=following[0]),
        )
    return name


def _ask(name: str, step: Step) -> None:
    with st.container(border=True, key="prediction"):
        st.subheader("Predict first", anchor=False)
        st.markdown(step.question)
        for option in step.options:
            st.button(option, on_click=_guesses().__setitem__, args=(name, option), width="stretch")
        st.button("Show me without a guess", type="tertiary", on_click=_guesses().__setitem__, args=(name, None))


def _tell(step: Step, outcome: Outcome, guess: str | None) -> None:
    right = step.right(outcome)
    score = "" if guess is None else " You were right." if guess == right else f" You said “{guess}”."
    (st.success if guess == right else st.info)(f"{step.question} **{right}.**{score}\n\n{outcome.explanation}")
    # In a tab of its own, so that the visitor's analysis and the class's place both stay as they are.
    link = step.link + f"{'&' if '?' in step.link else '?'}projector=true" * state.get("projector")
    st.link_button(step.invitation, link, type="tertiary", icon=":material/open_in_new:")


def show(name: str) -> None:
    step = STEPS[name]
    words, picture = charts.pair("lesson", (1, 1), gap="medium")
    words.header(f"{list(STEPS).index(name) + 1}. {step.title}", anchor=False)
    words.markdown(step.story)
    if name not in _guesses():
        with picture:
            _ask(name, step)
        _outcome(name)  # while the class thinks
        return
    with words:
        with st.spinner("Working it out…"):
            outcome = _outcome(name)
        _tell(step, outcome, _guesses()[name])
    with picture, st.container(gap="xsmall"):
        st.markdown(f"**Try it.** {step.task}")
        figure, control = lesson_plots.apart(outcome.figure)
        st.components.v2.component("nestdash_scrubber", js=_SCRIPT, css=_STYLE)(key="scrubber", data=control)
        charts.show(figure, f"step_{name}", step.alt)
