"""How large an effect can these tests detect?"""

from pages import open_page

# isort: split
import math

import numpy as np
import streamlit as st

from nestdash.core.statistics import S_NAMES
from nestdash.errors import InputError
from nestdash.figures.power import power_curves
from nestdash.figures.style import HEADLINE_FIRST
from nestdash.labels import HEADLINE, SYMBOLS, format_count, percent
from nestdash.ui.forms import power as power_form
from nestdash.ui.shell import charts, controls, state
from nestdash.ui.shell.text import literal

open_page("local_power")
power_form.header()

inputs, alpha = power_form.inputs(), state.get("alpha")
theory = power_form.local_power(inputs)
gammas = {name: theory.detectable_gamma(name, alpha) for name in HEADLINE_FIRST if name in S_NAMES}
gammas = {name: gamma for name, gamma in gammas.items() if not math.isnan(gamma)}
per_beta = inputs.rows**theory.rate  # γ for each unit of β
suggested = float(f"{gammas[HEADLINE] / per_beta / 2:.1g}")
effect = inputs.effect or suggested

st.info(
    f"**At T = {inputs.rows:,}, S̄ adjusted detects a slope of {gammas[HEADLINE] / per_beta:.3g} with 80% power, at the "
    f"{percent(alpha)} level.**\n\nA slope of {effect:.3g} needs T = "
    f"{format_count(theory.rows_needed(HEADLINE, effect, alpha))}. These are large-sample figures, and optimistic at "
    "usual sizes: lay a simulation over the curves to see by how much.",
    icon=":material/query_stats:",
)

picture, form = charts.pair("power", (5, 3), gap="medium")
with form:
    power_form.show(suggested)
with picture:
    help_text = "Points with 95% bands, from simulated samples of this size with Student-t errors of this kurtosis."
    overlay = controls.toggle("overlay", "Lay simulated power over the curves", help_text)
    grid = np.linspace(0, 1.35 * max(gammas.values()), 61)
    unit, title = (1.0, "γ") if state.get("against") == "gamma" else (per_beta, f"Slope β at T = {inputs.rows:,}")
    simulated = None
    with st.container():
        if overlay:
            try:
                slopes, rates, replications = power_form.simulated(inputs, grid[-1] / per_beta)
                simulated = slopes * per_beta / unit, rates, replications
            except InputError as error:
                st.warning(literal(error))
        if "s0" not in gammas:
            st.caption("S⁰ is undefined while λ₁ = λ₂: with equal windows it has no variance to divide by.")
    curves = {name: theory.power(name, grid, alpha) for name in gammas}
    alt = "Power rises with the slope, soonest for the adjusted statistics. The table below gives the figures."
    charts.show(power_curves(grid / unit, curves, title, alpha, simulated), "power", alt)

st.subheader("For 80% power", anchor=False)
rows = {
    SYMBOLS[name]: {
        "Smallest γ": f"{gamma:.4g}",
        f"Smallest β at T = {inputs.rows:,}": f"{gamma / per_beta:.4g}",
        f"T needed for β = {effect:.3g}": format_count(theory.rows_needed(name, effect, alpha)),
    }
    for name, gamma in gammas.items()
}
charts.table("Test", rows)

with st.expander("The formulas"):
    st.markdown(
        r"""
**Stationary predictor** (Corollaries 1 and 3(i)). With $\beta = \gamma / T^{1/4}$, power is $\Phi(\psi - q_\alpha)$:

$$
\psi = \frac{\sqrt{1-\pi_0}}{\sigma\sqrt{v}}\,\gamma^2\,(1-\rho_{12}^2)\,E[x_2^2]
$$

Here $v$ is $v^0$ or $\bar v$, and $\sigma$ is the errors' variance times $\sqrt{\text{kurtosis} - 1}$.
The adjusted statistics have $2\psi$.

**Persistent predictor** (Corollaries 2 and 3(ii)). With $\phi = 1 - c/T$ and $\beta = \gamma / T^{3/4}$, the shift
is random. Power is averaged over 2,000 Ornstein–Uhlenbeck paths, with an intercept alone in the small model.
The T needed holds $c$ fixed.
"""
    )
