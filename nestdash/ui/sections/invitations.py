"""What a newcomer to the Test page can try next."""

from functools import partial

import numpy as np
import streamlit as st

from nestdash.core.statistics import critical_value
from nestdash.export.analysis import Analysis
from nestdash.labels import HEADLINE
from nestdash.sliders import result_steps
from nestdash.sliders.track import Track
from nestdash.ui.shell import frame, live, state
from nestdash.ui.shell.current_analysis import Draws
from nestdash.ui.shell.parameters import OF_THE_DATA, TUNING


def misleading_tau0(analysis: Analysis, draws: Draws) -> float | None:
    """The τ₀ at which the paper's p-value is smallest, if it rejects there and the bootstrap's does not."""
    result, alpha = analysis.result, analysis.alpha
    track = Track(state.get("pi0"), alpha, result.tuning, "tau0", live.steps("tau0"))
    windows = track["tau0"], track["lambda2_bar"]
    along = result_steps.values(HEADLINE, result.losses, None, *windows)
    statistics = np.nan_to_num(along.window + along.gain, nan=-np.inf)
    best = int(statistics.argmax())
    there = result_steps.values(HEADLINE, result.losses, draws.null.losses, *(each[[best]] for each in windows))
    return track.values[best] if statistics[best] > critical_value(alpha) and there.bootstrap[0] > alpha else None


def _open_example(name: str) -> None:
    state.put(source="example", example=name)
    state.reset(*OF_THE_DATA, *TUNING)


def show(analysis: Analysis, draws: Draws | None) -> None:
    """A visitor with a file of their own is past this."""
    if analysis.dataset.private:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="invitations"):
        frame.link("learn", "New here? Take the class")
        button = partial(st.button, type="tertiary")
        if state.place() != "rates":
            button("See a predictor that helps", icon=":material/trending_up:", on_click=_open_example, args=("rates",))
        if draws and (tau0 := misleading_tau0(analysis, draws)) not in (None, state.get("tau0")):
            label = "Move τ₀ to where the paper's p misleads"
            button(label, icon=":material/compare_arrows:", on_click=state.put, kwargs={"tau0": tau0})
