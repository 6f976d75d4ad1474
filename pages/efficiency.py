"""Which statistic, with which inputs?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.sliders.track import WINDOWS
from nestdash.ui.sections import efficiency_page
from nestdash.ui.shell import controls, live

with open_page("efficiency"):
    views = {"contour": "Contour maps", "surface": "3-D surfaces"}
    controls.segments("efficiency_view", "View", views, label_visibility="collapsed")
view = live.View(efficiency_page.columns, WINDOWS, private=False)
efficiency_page.answer(view)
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
view.send()
