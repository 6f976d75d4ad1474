"""The Tuning page's first view: p-value maps that set the sliders, and the p-value along π₀."""

from functools import partial

import numpy as np
import streamlit as st

from nestdash.analysis import Dataset
from nestdash.figures import tuning as figures
from nestdash.labels import SYMBOLS, percent
from nestdash.result import Result
from nestdash.sensitivity import PValueMap, p_values_along
from nestdash.ui.cached import tuning as cached
from nestdash.ui.shell import charts, models, state
from nestdash.ui.shell.progress import progress_bar

_SETTINGS = {"sbar_adj": ("tau0", "lambda2_bar"), "s0_adj": ("lambda1", "lambda2")}
MAX_COST = 50_000_000


def _clicked(name: str) -> None:
    if points := st.session_state[f"chart_map_{name}"].selection.points:
        state.put(**dict(zip(_SETTINGS[name], (points[0]["x"], points[0]["y"]), strict=True)))


def maps(result: Result) -> None:
    alpha = state.get("alpha")
    grids = {name: PValueMap.around(result, name) for name in _SETTINGS}
    shares = {}
    for name, grid in grids.items():
        rejecting, defined = grid.advised_rejections(alpha)
        shares[name] = f"{rejecting / defined:.0%} ({rejecting} of {defined})" if defined else "none"
    st.info(
        f"**In the paper's recommended region, S̄ adjusted rejects at {shares['sbar_adj']} of the settings, and S⁰ "
        f"adjusted at {shares['s0_adj']}, at the {percent(alpha)} level.**\n\nPicking the smallest p-value from these "
        "maps invalidates it: choose your settings first, and use the maps to see whether the answer is robust.",
        icon=":material/map:",
    )
    for place, (name, grid) in zip(charts.pair("maps"), grids.items(), strict=True):
        with place:
            st.subheader(SYMBOLS[name], anchor=False)
            alt = (
                f"p-values of {SYMBOLS[name]} across its two inputs; {shares[name]} of the recommended settings reject."
            )
            select = {"on_select": partial(_clicked, name), "selection_mode": "points"}
            charts.show(figures.p_value_map(grid, alpha), f"map_{name}", alt, **select)
    st.caption("Click a cell to set the sliders. These are the paper's p-values; the Test page adds the bootstrap's.")


def along_pi0(dataset: Dataset, model: models.Model, result: Result) -> None:
    st.subheader("Along π₀", anchor=False)
    sample, variance, lags = result.forecasts.sample, state.get("variance"), state.get("lags")
    if sample is None:
        st.caption("These forecasts were made elsewhere, so π₀ plays no part.")
        return
    if sample.design.cost > MAX_COST:
        st.caption("This sample is too large to refit at every π₀ on a shared server. Move the slider instead.")
        return
    with progress_bar("Refitting at each π₀…") as report:
        path = cached.along_pi0(models.sample_key(dataset, model), sample, variance, lags, report)
    p_values = p_values_along(path, result.tuning)
    figure = figures.p_value_path(np.array(list(path)), p_values, state.get("pi0"), state.get("alpha"))
    charts.show(figure, "pi0", "The two adjusted p-values as the first estimation sample grows.")
