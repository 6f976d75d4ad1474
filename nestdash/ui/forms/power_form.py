"""The Local power page's controls, and the curves they ask for."""

from dataclasses import asdict

import numpy as np
import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.errors import InputError
from nestdash.lab.calibration import PowerInputs, calibrate
from nestdash.ui.cached import simulation_runs
from nestdash.ui.forms.simulation_form import rates_along, run_all
from nestdash.ui.shell import controls, datasets, models, state
from nestdash.ui.shell.text import literal

MAX_OVERLAY_ROWS = 20_000
PERSISTENT_C = 50
_PREDICTOR = {
    "stationary": [
        ("x_variance", "Predictor's variance", "A predictor that moves more is easier to detect."),
        ("rho12", "Correlation ρ₁₂", "With the small model's predictor. Only what it adds to that one counts."),
    ],
    "persistent": [
        ("c", "Unit-root distance c", "The predictor's autocorrelation is 1 − c/T."),
        ("shock_variance", "Shocks' variance", "The variance of the predictor's one-step surprises."),
    ],
}
_ERRORS = [
    ("error_variance", "Errors' variance", "The noise that the predictor must be heard over."),
    ("kurtosis", "Errors' kurtosis", "3 for normal errors. Heavy tails cost power."),
]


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
    state.put(regime=regime, **asdict(inputs))
    state.publish()
    remark = (
        f"Calibrated to {models.focused(dataset, model).provenance[0]} The extra predictors count as one, weighted by "
        f"their fitted slopes. Its autocorrelation is {root:.3f}, so the {regime} curves are shown."
    )
    st.caption(literal(remark))


def inputs() -> PowerInputs:
    """The settings. The slope to detect may be empty."""
    return PowerInputs(**{name: state.get(name) for name in PowerInputs.__dataclass_fields__})


def paths() -> Floats | None:
    """A persistent predictor's simulated paths."""
    return simulation_runs.persistent_paths(state.get("c")) if state.get("regime") == "persistent" else None


def show(suggested_effect: float) -> None:
    with st.container(horizontal=True):
        regimes = {"stationary": "Stationary", "persistent": "Persistent"}
        controls.segments("regime", "Predictor", regimes, help="A persistent predictor is close to a random walk.")
        help_text = "β is the slope itself. γ is the slope scaled by a power of T, in which one curve serves every T."
        controls.segments("against", "Axis", {"beta": "β", "gamma": "γ"}, help=help_text)
    left, right = st.columns(2)
    with left:
        controls.number("rows", "Sample size T", "The number of dates, estimation sample included.")
    with right:
        help_text = "A slope that matters to you. The table gives the sample size that detects it."
        controls.number("effect", "Slope β to detect", help_text, placeholder=f"{suggested_effect:.3g}")
    for place, number in zip((left, right) * 2, _PREDICTOR[state.get("regime")] + _ERRORS, strict=True):
        with place:
            controls.number(*number)
    help_text = "Points with 95% bands, from simulated samples of this size with Student-t errors of this kurtosis."
    controls.toggle("overlay", "Lay simulated power over the curves", help_text)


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
