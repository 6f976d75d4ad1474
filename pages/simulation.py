"""What happens at my sample size?"""

from pages import open_page

# isort: split
import numpy as np
import streamlit as st

from nestdash.figures import simulation as figures
from nestdash.figures.style import HEADLINE_FIRST
from nestdash.labels import HEADLINE, SYMBOLS, format_number, format_rate, percent
from nestdash.simulation import standard_error
from nestdash.ui.forms import simulation as simulation_form
from nestdash.ui.shell import charts, controls, frame, state

open_page("simulation")
top = st.container()
with st.container(border=True):
    chosen = simulation_form.show()
tuning, alpha = state.tuning(), state.get("alpha")
slope = format_number(chosen["beta"], 2)

with top, frame.stop_on_bad_input():
    null, alternative = simulation_form.runs(chosen)
    rates = {"Size": null.rates(tuning, alpha), "Power": alternative.rates(tuning, alpha)}
    capped = " (the most this server allows for such a run)" if null.replications < chosen["replications"] else ""
    st.info(
        f"**At T = {chosen['T']:,}, S̄ adjusted rejects a true null {format_rate(rates['Size'][HEADLINE])} of the time "
        f"at the {percent(alpha)} level, and detects β = {slope} in {format_rate(rates['Power'][HEADLINE])} "
        f"of samples.**\n\nFrom {null.replications:,} replications{capped}, with π₀ = {chosen['pi0']:g}. The paper's "
        "tables use π₀ = 0.25 and α = 10%.",
        icon=":material/casino:",
    )

views = {"rates": "Size and power", "distributions": "Distributions", "curves": "Curves"}
view = controls.segments("simulation_view", "View", views, label_visibility="collapsed")
titles = {"Size": "Size (β = 0)", "Power": f"Power (β = {slope})"}

if view == "rates":
    for place, (name, each) in zip(charts.pair("rates"), rates.items(), strict=True):
        with place:
            alt = f"{titles[name]}, for each of the six tests. The table below gives the figures."
            charts.show(figures.rate_bars(each, null.replications, alpha, name), name.lower(), alt)

elif view == "distributions":
    help_text = "A valid test follows the dotted standard normal. Diebold–Mariano sits far to its left."
    names = st.pills(
        "Statistics, when β = 0",
        HEADLINE_FIRST,
        selection_mode="multi",
        default=[HEADLINE, "dm"],
        format_func=SYMBOLS.__getitem__,
        help=help_text,
    )
    values = {name: each for name, each in null.values(tuning).items() if name in names and np.isfinite(each).all()}
    left, right = charts.pair("distributions")
    with left:
        charts.show(figures.histograms(values), "histograms", "Null distributions against the standard normal.")
    with right:
        charts.show(figures.quantile_plot(values), "quantiles", "Null quantiles against the standard normal's.")

else:
    help_text = "λ₂ moves the large model's window in both S⁰ and S̄."
    along = controls.segments("along", "Against", simulation_form.AXES, help=help_text)
    with frame.stop_on_bad_input():
        curves = simulation_form.curves(along, chosen, null, alternative)
    for place, (name, curve) in zip(
        charts.pair("curves") if len(curves) == 2 else [st.container()], curves.items(), strict=True
    ):
        with place:
            axes = simulation_form.AXES[along], name
            figure = figures.rate_curves(curve.values, curve.rates, curve.replications, alpha, axes)
            charts.show(figure, f"{name.lower()}_curves", f"{name} of the six tests against {axes[0]}.")
    st.caption(f"Bands are 95% Monte Carlo intervals, from {curve.replications:,} replications a point.")

rows = {
    SYMBOLS[name]: {
        titles[kind]: format_rate(each[name], 1.96 * float(standard_error(each[name], null.replications)))
        for kind, each in rates.items()
    }
    for name in HEADLINE_FIRST
}
charts.table("Test", rows)
st.caption(
    "How often each test rejects; ± is the 95% Monte Carlo band. "
    "A dash marks a statistic that is undefined because its windows coincide."
)
