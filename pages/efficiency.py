"""Which statistic, with which inputs?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.ui.sections import efficiency_page
from nestdash.ui.shell import charts, controls, live, readouts

open_page("efficiency")
with st.container():
    page = efficiency_page.EfficiencyPage.current()
    view = live.View(page.columns, efficiency_page.SLIDERS, private=False)
    readouts.answer(view, "sentence", "detail")
picture, beside = charts.pair("trade_off", (3, 2))
with picture:
    page.picture(view)
with beside:
    efficiency_page.rates(view)
    controls.count_menu("T", "Sample size T", "The longer the sample, the lower the price of close windows.")
    with live.only("design"):
        st.markdown(
            "Raise τ₀ or λ₂, and your point climbs in power. It also moves right, past the α that the test promises."
        )
        st.caption(efficiency_page.DESIGN)

with st.container(horizontal=True, vertical_alignment="center"):
    st.header("The gain alone: relative efficiency", anchor=False)
    views = {"contour": "Contour maps", "surface": "3-D surfaces"}
    controls.segments("efficiency_view", "View", views, label_visibility="collapsed")
efficiency_page.planes(view)

with live.only("notes"):
    st.caption("Blue favours S̄ and orange favours S⁰. Each picture holds the third input at your setting.")
with live.only("formulas"), st.expander("The formulas"):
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
    view.html(view.text("exact", "p"))
view.send()
