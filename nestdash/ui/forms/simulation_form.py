"""The Simulation page's controls, and the runs they ask for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from nestdash.core.arrays import Floats
from nestdash.core.monte_carlo import Experiment
from nestdash.core.statistics import NAMES, Tuning
from nestdash.lab.simulation import Simulation, plan
from nestdash.ui.cached import simulation_runs
from nestdash.ui.shell import controls, state
from nestdash.ui.shell.progress import progress_bar

_PROCESSES = {"dgp1": "DGP1: one predictor", "dgp2": "DGP2: three predictors"}
_ERRORS = {"normal": "Normal", "arch": "ARCH(1)", "garch": "GARCH(1,1)", "t": "Student-t", "break": "Break in variance"}
AXES = {"lambda2": "λ₂", "tau0": "τ₀", "T": "T", "beta": "β"}
_SIZES = (100, 175, 250, 500, 1000, 2000)


def show() -> dict[str, Any]:
    """Draw the controls, and return them as arguments of `simulate`."""
    first, second, third = st.columns(3)
    with first:
        about = "The paper's two designs. DGP1 mimics stock returns and a valuation ratio; DGP2 mimics US inflation."
        chosen = {"dgp": controls.menu("dgp", "Process", _PROCESSES, about)}
    with second:
        chosen["T"] = controls.count_menu("T", "Sample size T", "The number of dates in each simulated sample.")
    with third:
        about = "ARCH(0.4) and GARCH(0.08, 0.91) give calm and rough spells; Student-t gives outliers."
        chosen["errors"] = controls.menu("errors", "Errors", _ERRORS, about)
    with first:
        about = "The extra predictors' true slope in the power runs. Size is always measured at β = 0."
        chosen["beta"] = controls.slider("beta" if chosen["dgp"] == "dgp1" else "beta2", "β · true slope", about)
    with second:
        if chosen["dgp"] == "dgp1":
            chosen["phi"] = controls.slider(
                "phi", "φ · persistence", "The predictor's autocorrelation; 1 is a random walk."
            )
        else:
            chosen["rho"] = controls.slider("rho2", "ρ · target's own lag", "How much of the target carries over.")
    with third:
        if chosen["errors"] == "t":
            chosen["df"] = controls.slider(
                "df", "Degrees of freedom", "Fewer give heavier tails. The tests need over 4."
            )
        elif chosen["errors"] == "break":
            about = "The errors' standard deviation after the break, as a multiple of that before."
            chosen["break_size"] = controls.slider("break_size", "Size of the break", about)
    with st.expander("More settings"), st.container(horizontal=True, gap="medium"):
        chosen["replications"] = controls.count_menu("replications", "Replications", "More give narrower error bands.")
        labels = {"hom": "Homoskedastic", "nw": "Newey–West"}
        chosen["variance"] = controls.menu(
            "simulation_variance", "Variance", labels, "The paper's tables use the first."
        )
        chosen["seed"] = controls.number("seed", "Seed", "The same seed gives the same numbers.")
        if chosen["dgp"] == "dgp1":
            chosen["rho"] = controls.slider(
                "rho", "ρ · shocks' correlation", "Between the target's and the predictor's."
            )
        if chosen["errors"] == "break":
            chosen["break_at"] = controls.slider("break_at", "Date of the break", "As a share of the sample.")
    return chosen | {"pi0": state.get("pi0")}


def run_all(experiments: Sequence[Experiment]) -> list[Simulation]:
    with progress_bar("Simulating…") as report:
        return simulation_runs.run(experiments, report)


def rates_along(points: Sequence[tuple[Simulation, Tuning]], alpha: float) -> dict[str, Floats]:
    """Each statistic's rejection rate at each point of a curve."""
    rates = [simulation.rates(tuning, alpha) for simulation, tuning in points]
    return {name: np.array([each[name] for each in rates]) for name in NAMES}


def runs(chosen: dict[str, Any]) -> list[Simulation]:
    """The run at β = 0, which measures size, and the one at the chosen β, which measures power."""
    null: dict[str, Any] = {**chosen, "beta": 0.0}
    return run_all([plan(**null), plan(**chosen)])


@dataclass(frozen=True)
class Curve:
    values: Floats
    rates: dict[str, Floats]
    replications: int


def _planned(chosen: dict[str, Any], **changes: Any) -> Experiment:
    changes["replications"] = min(chosen["replications"], simulation_runs.CURVE_REPLICATIONS)
    return plan(**(chosen | changes))


def curves(along: str, chosen: dict[str, Any], null: Simulation, alternative: Simulation) -> dict[str, Curve]:
    """Size and power against one input. λ₂ and τ₀ reuse the two runs; T and β need runs of their own."""
    tuning = state.tuning()
    if along in ("lambda2", "tau0"):
        values = np.arange(50, 101 if along == "lambda2" else 96, 5) / 100
        tunings = [
            replace(tuning, lambda2=each, lambda2_bar=each) if along == "lambda2" else replace(tuning, tau0=each)
            for each in values.tolist()
        ]
        points = {"Size": [(null, each) for each in tunings], "Power": [(alternative, each) for each in tunings]}
    elif along == "T":
        values = np.array([rows for rows in _SIZES if rows * chosen["pi0"] > 7])
        sized = run_all(
            [_planned(chosen, T=rows, beta=beta) for beta in (0.0, chosen["beta"]) for rows in values.tolist()]
        )
        pairs = [(each, tuning) for each in sized]
        points = {"Size": pairs[: len(values)], "Power": pairs[len(values) :]}
    else:
        values = np.linspace(0, 3.0 if chosen["dgp"] == "dgp1" else 0.2, 9) * (np.sign(chosen["beta"]) or 1)
        points = {
            "Power": [(each, tuning) for each in run_all([_planned(chosen, beta=beta) for beta in values.tolist()])]
        }
    alpha = state.get("alpha")
    return {name: Curve(values, rates_along(each, alpha), each[0][0].replications) for name, each in points.items()}
