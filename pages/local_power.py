"""How large an effect can these tests detect?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.errors import InputError
from nestdash.ui.forms import power_form
from nestdash.ui.forms.power_scene import Scene
from nestdash.ui.sections import corollaries
from nestdash.ui.sections.power_page import PowerPage
from nestdash.ui.shell import charts, live, readouts, state
from nestdash.ui.shell.text import literal

with open_page("local_power"):
    calibrating = power_form.heading_buttons()
st.html(f"<style>{corollaries.STYLE}</style>")
top = st.container()
picture, form = charts.pair("power", (3, 2), gap="small")
formulas, remarks = st.container(), live.only("calibration")
if calibrating:
    with remarks:
        power_form.calibrate_to_data()
scene = Scene.current()
page = PowerPage(scene, power_form.kept())
with form:
    power_form.show(scene)
    if state.get("overlay"):
        try:
            page.simulated = power_form.simulated(scene.inputs, scene.axis_end / scene.unit)
        except InputError as error:
            st.warning(literal(error))

view = page.view()
with top:
    readouts.answer(view, "sentence", "detail", "remark", "undefined")
with picture:
    page.chart(view)
with formulas:
    corollaries.show(view, scene.persistent)

st.header("For 80% power", anchor=False)
page.table(view)

with live.only("formulas"), st.expander("More on the formulas"):
    st.markdown(
        r"""
**Stationary predictor** (Corollaries 1 and 3(i)). With $\beta = \gamma / T^{1/4}$, power is $\Phi(\psi - q_\alpha)$:

$$
\psi = \frac{\sqrt{1-\pi_0}}{\sigma\sqrt{v}}\,\gamma^2\,(1-\rho_{12}^2)\,E[x_2^2]
$$

Here $v$ is $v^0$ or $\bar v$, and $\sigma$ is the errors' variance times $\sqrt{\text{kurtosis} - 1}$.
The adjusted statistics have $2\psi$. $q_\alpha$ is the critical value.

**Persistent predictor** (Corollaries 2 and 3(ii)). With $\phi = 1 - c/T$ and $\beta = \gamma / T^{3/4}$, the shift
$\xi$ is random: it depends on the mean square of the predictor's path $J^*$ over each window. Power is averaged over
2,000 Ornstein–Uhlenbeck paths, with an intercept alone in the small model. The T needed holds $c$ fixed.
"""
    )
view.send()
