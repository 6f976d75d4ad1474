"""The Local power page's controls, and the curves they ask for."""

from dataclasses import asdict

import numpy as np
import streamlit as st

from nestdash.calibration import PowerInputs, calibrate
from nestdash.core.arrays import Floats
from nestdash.core.power import LocalPower
from nestdash.errors import InputError
from nestdash.ui.cached import simulations
from nestdash.ui.forms.simulation import rates_along, run_all
from nestdash.ui.shell import controls, datasets, models, state
from nestdash.ui.shell.text import literal

MAX_OVERLAY_ROWS = 20_000
PERSISTENT_C = 50


def _calibrate() -> None:
    """Runs as a page's part, not as a callback, since it may have to wait for FRED."""
    try:
        dataset = datasets.current()
        model = models.chosen(dataset)
        inputs = calibrate(models.result_of(dataset, model))
    except InputError as error:
        st.error(literal(error), icon=":material/error:")
        return
    state.put(**asdict(inputs))
    state.publish()
    root = 1 - inputs.c / inputs.rows
    regime = "persistent" if inputs.c < PERSISTENT_C else "stationary"
    remark = (
        f"Calibrated to {models.focused(dataset, model).provenance[0]} The extra predictors count as one, weighted by "
        f"their fitted slopes. Its autocorrelation is {root:.3f}, so the {regime} curves suit it best."
    )
    st.caption(literal(remark))


def header() -> None:
    """The regime, the horizontal axis and the calibration button."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        regimes = {"stationary": "Stationary", "persistent": "Persistent"}
        controls.segments("regime", "Predictor", regimes, help="A persistent predictor is close to a random walk.")
        help_text = "β is the slope itself. γ is the slope scaled by a power of T, in which one curve serves every T."
        controls.segments("against", "Plot against", {"beta": "β at this T", "gamma": "γ"}, help=help_text)
        help_text = "Take T, the variances, the kurtosis and the fitted slope from the data and models now loaded."
        pressed = st.button("Calibrate to my data", icon=":material/tune:", help=help_text)
    with st.container():
        if pressed:
            _calibrate()


def inputs() -> PowerInputs:
    """The settings. The slope to detect may be empty."""
    return PowerInputs(**{name: state.get(name) for name in PowerInputs.__dataclass_fields__})


def show(suggested_effect: float) -> None:
    controls.number("rows", "Sample size T", "The number of dates, estimation sample included.")
    help_text = "A slope that matters to you. The table gives the sample size that detects it."
    controls.number("effect", "Slope β to detect", help_text, placeholder=f"{suggested_effect:.3g}")
    if state.get("regime") == "stationary":
        controls.number("x_variance", "Predictor's variance", "A predictor that moves more is easier to detect.")
        help_text = "Its correlation with the small model's predictor. Only what it adds to that one counts."
        controls.number("rho12", "Correlation ρ₁₂", help_text)
    else:
        controls.number("c", "Distance from a unit root, c", "The predictor's autocorrelation is 1 − c/T.")
        controls.number("shock_variance", "Variance of its shocks", "The predictor's one-step surprises.")
    controls.number("error_variance", "Errors' variance", "The noise that the predictor must be heard over.")
    controls.number("kurtosis", "Errors' kurtosis", "3 for normal errors. Heavy tails cost power.")


def local_power(given: PowerInputs) -> LocalPower:
    integrals = simulations.persistent_paths(given.c) if state.get("regime") == "persistent" else None
    return given.local_power(state.get("pi0"), state.tuning(), integrals)


def simulated(given: PowerInputs, largest: float) -> tuple[Floats, dict[str, Floats], int]:
    """Rejection rates at slopes from 0 to about `largest`, rounded so that most slider moves reuse the runs."""
    if given.rows > MAX_OVERLAY_ROWS:
        raise InputError(f"The overlay is limited to T = {MAX_OVERLAY_ROWS:,}. Lower T, or use nestdash.simulate.")
    step = 2.0 ** (np.ceil(2 * np.log2(largest / 9)) / 2)
    slopes = step * np.arange(int(largest / step) + 1)
    persistent = state.get("regime") == "persistent"
    runs = run_all(
        [given.experiment(beta, state.get("pi0"), persistent, simulations.CURVE_REPLICATIONS) for beta in slopes]
    )
    return (
        slopes,
        rates_along([(each, state.tuning()) for each in runs], state.get("alpha")),
        runs[0].replications,
    )
