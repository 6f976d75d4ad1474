"""The inputs that every page shares."""

import streamlit as st

from nestdash.sliders.track import Track
from nestdash.ui.shell import controls, live, state
from nestdash.ui.shell.packing import Columns
from nestdash.ui.shell.parameters import TUNING


def _unlock(own: bool) -> None:
    state.put(lambda2_bar=state.tuning().bar_lambda2 if own else None)


def _best_lambda2(track: Track) -> Columns:
    return {"best": [f"{each:g}" for each in track["lambda2_bar"].tolist()]}


def show() -> None:
    with st.sidebar, st.container(gap="xsmall"):
        st.subheader("All tests", anchor=False)
        controls.slider(
            "pi0",
            "π₀ · first estimation sample",
            "The share of the rows used before the first forecast is made. The rest are forecast one by one.",
        )
        controls.slider(
            "alpha", "α · significance level", "How often you accept being wrong when the larger model is no better."
        )
        st.subheader("S⁰: one pair of windows", anchor=False)
        controls.slider(
            "lambda1",
            "λ₁ · small model's window",
            "The share of the forecast errors, from the first, that the small model is judged on. The paper advises 1.",
        )
        controls.slider(
            "lambda2",
            "λ₂ · large model's window",
            "The share that the large model is judged on. It must differ from λ₁. The paper advises 0.8 to 0.95.",
        )
        st.subheader("S̄: an average of windows", anchor=False)
        controls.slider(
            "tau0",
            "τ₀ · where the averaging starts",
            "S̄ averages over every window of the small model that is longer than this share. The paper advises 0.8.",
        )
        own = state.get("lambda2_bar") is not None
        help_text = "Left alone, the large model's window is 0.5·τ₀ + 0.5, which gives S̄ the most power."
        controls.toggle("own_lambda2_bar", "Set its λ₂ by hand", help_text, own, _unlock)
        if own:
            controls.slider("lambda2_bar", "λ₂ for S̄", "The share of the errors that S̄ judges the large model on.")
        else:
            view = live.View(_best_lambda2, ["tau0"])
            view.html(f'<p class="small">λ₂ follows τ₀, and is now {view.text("best")}.</p>')
            view.send()
        st.button(
            "Reset to the paper's advice", icon=":material/restart_alt:", on_click=state.reset, args=tuple(TUNING)
        )
