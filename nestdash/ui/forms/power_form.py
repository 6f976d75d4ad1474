"""The Local power page's controls, and the simulation that they can ask for."""

from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.errors import InputError
from nestdash.lab.calibration import PowerInputs, calibrate
from nestdash.sliders.ladders import steps_around
from nestdash.ui.cached import simulation_runs
from nestdash.ui.forms.power_scene import INPUTS, Scene
from nestdash.ui.forms.simulation_form import rates_along, run_all
from nestdash.ui.shell import controls, datasets, live, models, state
from nestdash.ui.shell.text import literal

MAX_OVERLAY_ROWS = 20_000
PERSISTENT_C = 50
_ABOUT = {
    "rows": ("Sample size T", "The number of dates, estimation sample included."),
    "effect": ("Slope β to detect", "A slope that matters to you. It moves the upright line, and no curve."),
    "x_variance": ("Predictor's variance", "E[x₂²]. A predictor that moves more is easier to detect."),
    "rho12": ("Correlation ρ₁₂", "With the small model's predictor. Only what it adds to that one counts."),
    "shock_variance": ("Shocks' variance", "The variance of the predictor's one-step surprises."),
    "c": ("Unit-root distance c", "The predictor's autocorrelation is 1 − c/T."),
    "error_variance": ("Errors' variance", "The noise that the predictor must be heard over."),
    "kurtosis": ("Errors' kurtosis", "3 for normal errors. Heavy tails raise σ, and so cost power."),
}


def _start_afresh() -> None:
    """Each slider is centred on its value again, and the slope is no longer one that the page suggested."""
    for name in INPUTS:
        live.ladders().pop(name, None)
    st.session_state.pop("suggested_effect", None)


def calibrate_to_data() -> None:
    """Runs as a page's part, not as a callback, since it may have to wait for FRED."""
    try:
        dataset = datasets.current()
        model = models.chosen(dataset)
        inputs = calibrate(models.result_of(dataset, model))
    except InputError as error:
        st.error(literal(error), icon=":material/error:")
        return
    root = 1 - inputs.c / inputs.rows
    regime = "persistent" if inputs.c < PERSISTENT_C else "stationary"
    state.put(regime=regime, axis_end=None, **asdict(inputs))
    _start_afresh()
    state.publish()
    remark = (
        f"Calibrated to {models.focused(dataset, model).provenance[0]} The extra predictors count as one, weighted by "
        f"their fitted slopes. Its autocorrelation is {root:.3f}, so the {regime} curves are shown. Reset undoes this."
    )
    st.caption(literal(remark))


def _reset() -> None:
    state.reset(*INPUTS, "regime", "against", "axis_end", "overlay")
    st.session_state.pop("kept_scene", None)
    _start_afresh()


def heading_buttons() -> bool:
    """Whether a calibration is asked for."""
    help_text = "Take T, the regime, the variances, the kurtosis and the slope from the data and models now loaded."
    pressed = st.button("Calibrate to my data", icon=":material/tune:", help=help_text)
    help_text = "Return this page's inputs to their first values, which undoes a calibration."
    st.button("Reset", icon=":material/restart_alt:", help=help_text, key="reset_power", on_click=_reset)
    return pressed


def _change(scene: Scene, name: str, value: Any) -> None:
    """The axis and the slope are written down first, so that they hold still, in the link too."""
    if state.get("effect") is None:
        st.session_state["suggested_effect"] = scene.effect
    state.put(**{pin: at for pin, at in scene.pins.items() if state.get(pin) is None} | {name: value})
    if name == "against" or (name == "regime" and not scene.in_beta):  # the axis now measures something else
        state.put(axis_end=None)


def _fit() -> None:
    """A slope of the user's own choosing stays."""
    scene = Scene.current()
    suggested = scene.inputs.effect in (None, st.session_state.get("suggested_effect"))
    fitted = scene.fitted(None if suggested else scene.effect, scene.here)
    state.put(**fitted.pins)
    _start_afresh()
    if suggested:
        st.session_state["suggested_effect"] = fitted.effect


def kept() -> Scene | None:
    return st.session_state.get("kept_scene")


def _keep_or_drop() -> None:
    st.session_state["kept_scene"] = None if kept() else Scene.current()


def _exact(scene: Scene) -> None:
    with st.container(horizontal=True):
        for name in scene.sliders:
            empty = {"placeholder": f"{scene.effect:.3g}"} if name == "effect" else {}
            controls.number(name, *_ABOUT[name], f"exact_{name}", partial(_change, scene, name), width=170, **empty)
    help_text = "β is the slope itself. γ is the slope scaled by a power of T, in which one curve serves every T."
    controls.segments(
        "against", "Axis", {"beta": "β", "gamma": "γ"}, partial(_change, scene, "against"), help=help_text
    )


def show(scene: Scene) -> None:
    with st.container(horizontal=True, gap="xsmall", key="power_sliders"):
        for name in scene.sliders:
            value = scene.effect if name == "effect" else state.get(name)
            controls.ladder(name, *_ABOUT[name], value, steps_around(name, value), partial(_change, scene, name))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="power_buttons"):
        regimes = {"stationary": "Stationary", "persistent": "Persistent"}
        controls.segments(
            "regime", "Predictor", regimes, partial(_change, scene, "regime"), label_visibility="collapsed"
        )
        with (exact := st.popover("Exact values", key="exact_values", on_change="rerun")):
            if exact.open:
                _exact(scene)
        st.button("Drop the faint curves" if kept() else "Keep these curves", key="keep_curves", on_click=_keep_or_drop)
        st.button("Fit the axis", key="fit_axis", on_click=_fit)
        help_text = (
            "The curves hold in large samples. This lays points over them, with 95% bands, from simulated samples of "
            "size T with Student-t errors of this kurtosis."
        )
        controls.toggle("overlay", "Check by simulation", help_text)


def simulated(given: PowerInputs, largest: float) -> tuple[Floats, dict[str, Floats], int]:
    """Rejection rates at slopes from 0 to just under `largest`."""
    if given.rows > MAX_OVERLAY_ROWS:
        raise InputError(f"The overlay is limited to T = {MAX_OVERLAY_ROWS:,}. Lower T, or use nestdash.simulate.")
    slopes = largest * np.arange(9) / 9
    persistent = state.get("regime") == "persistent"
    runs = run_all(
        [given.experiment(beta, state.get("pi0"), persistent, simulation_runs.CURVE_REPLICATIONS) for beta in slopes]
    )
    return (
        slopes,
        rates_along([(each, state.tuning()) for each in runs], state.get("alpha")),
        runs[0].replications,
    )
