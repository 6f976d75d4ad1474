"""How large an effect can these tests detect?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.errors import InputError
from nestdash.ui.forms import power_form
from nestdash.ui.sections.power_page import PowerPage
from nestdash.ui.shell import charts, live, readouts, state
from nestdash.ui.shell.text import literal

with open_page("local_power"):
    help_text = "Take T, the regime, the variances, the kurtosis and the slope from the data and models now loaded."
    pressed = st.button("Calibrate to my data", icon=":material/tune:", help=help_text)
top = st.container()
picture, form = charts.pair("power", (3, 2), gap="medium")
with st.container():
    if pressed:
        power_form.calibrate_to_data()
page = PowerPage(power_form.inputs(), power_form.paths())
with form:
    power_form.show(page.suggested)
    if state.get("overlay"):
        try:
            page.simulated = power_form.simulated(page.inputs, page.grid[-1] / page.per_beta)
        except InputError as error:
            st.warning(literal(error))

view = live.View(page.columns, key=str(page.simulated is None), private=False)
with top:
    readouts.answer(view, "sentence", "detail", "remark", "undefined")
with picture:
    page.chart(view)

st.subheader("For 80% power", anchor=False)
page.table(view)

with live.only("formulas"), st.expander("The formulas"):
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
view.send()
