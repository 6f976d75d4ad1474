"""Which statistic, with which inputs?"""

from pages import open_page

# isort: split
import math

import streamlit as st

from nestdash.core.power import break_even_lambda2, relative_efficiency
from nestdash.core.variances import best_lambda2
from nestdash.figures.efficiency import Plane, contour_map, surface
from nestdash.labels import UNDEFINED
from nestdash.ui.shell import charts, controls, state

open_page("efficiency")
tuning = state.tuning()
efficiency = float(relative_efficiency(*tuning.fractions))
break_even = float(break_even_lambda2(tuning.tau0, tuning.lambda1, tuning.lambda2_bar)[0])

if math.isnan(efficiency):
    answer = (
        "**S⁰ is undefined while λ₁ = λ₂.**\n\nWith equal windows it has no variance to divide by. Move them apart."
    )
else:
    winner, loser = ("S⁰", "S̄") if efficiency > 1 else ("S̄", "S⁰")
    answer = (
        f"**At your settings {winner} is the more efficient: {loser} needs {max(efficiency, 1 / efficiency):.3g} times "
        "as much data for the same power.**\n\nEfficiency grows as the windows draw together, but so do false "
        "rejections in samples of usual size."
    )
st.info(answer, icon=":material/speed:")

with st.container(horizontal=True):
    help_text = "Asymptotic relative efficiency (eq. 22). Above 1 favours S⁰, and below 1 favours S̄."
    st.metric(
        "ARE of S⁰ to S̄", UNDEFINED if math.isnan(efficiency) else f"{efficiency:.4g}", help=help_text, border=True
    )
    help_text = "S⁰ beats S̄ when its λ₂ lies between this and λ₁ (eq. 24)."
    st.metric("Break-even λ₂ for S⁰", f"{break_even:.5f}", help=help_text, border=True)
    help_text = "0.5·τ₀ + 0.5 maximises its local power (eq. 21)."
    st.metric("Best λ₂ for S̄", f"{best_lambda2(tuning.tau0):g}", help=help_text, border=True)

views = {"contour": "Contour maps", "surface": "3-D surfaces"}
view = controls.segments("efficiency_view", "View", views, label_visibility="collapsed")
for place, name, key in zip(charts.pair("planes"), ("τ₀", "λ₁"), ("tau0", "lambda1"), strict=True):
    with place:
        plane = Plane(name, tuning)
        alt = f"Relative efficiency over {name} and λ₂, on a log scale. S⁰ wins only where λ₂ is very close to λ₁."
        if view == "contour":
            charts.show(contour_map(plane), f"contours_{key}", alt)
        else:
            charts.show_scene(surface(plane), f"surface_{key}", alt)
st.caption("Blue favours S̄ and orange favours S⁰, on a log scale. Each picture holds the third input at your setting.")

with st.expander("The formulas"):
    st.markdown(
        r"""
$$
\mathrm{ARE}(\mathcal{S}^0, \bar{\mathcal{S}}) = \frac{\bar v(\tau_0; \bar\lambda_2)}{v^0(\lambda_1, \lambda_2)},
\qquad v^0 = \frac{|\lambda_1 - \lambda_2|}{\lambda_1 \lambda_2}
$$

The same ratio holds between the two adjusted statistics. The adjustment itself doubles the non-centrality, which the
paper calls an ARE of 2. On the scale of this page, a ratio of sample sizes, that is 4.
"""
    )
