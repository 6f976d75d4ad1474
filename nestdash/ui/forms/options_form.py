"""The Data page's controls for how the forecasts are made and judged."""

import streamlit as st

from nestdash.data.terms import parse_term
from nestdash.export.analysis import Dataset
from nestdash.spec.description import SCHEMES
from nestdash.ui.forms import reporting_form, text_boxes
from nestdash.ui.shell import controls, models, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.parameters import PARAMETERS

_FOLDED = ("scheme", "window", "intercept", "exclude", "variance", "lags", "sign", "floor", "components", "outliers")


def horizon(dataset: Dataset, model: Model) -> bool:
    """Returns whether the target is a change."""
    is_change = parse_term(model.target, dataset.columns).is_change

    def choose(steps: int) -> None:
        kept = model.cumulative if model.horizon > 1 else is_change
        state.put(horizon=steps, cumulative=kept and steps > 1)

    text_boxes.whole("horizon", "Horizon", "How many periods ahead each forecast looks.", choose)
    if (steps := model.horizon) > 1:
        labels = {True: f"The sum over t+1 to t+{steps}", False: f"The single period t+{steps}"}
        help_text = f"Summed over the horizon, a change becomes the whole change over the next {steps} periods."
        controls.segments("cumulative", "Which is to be forecast?", labels, help=help_text)
    return is_change


def horizon_and_start(dataset: Dataset, model: Model) -> None:
    with st.container(horizontal=True):
        if dated := models.takes_dates(dataset):
            help_text = "The first date to be forecast. It takes the place of π₀ until you move that slider."
            text_boxes.day("first_forecast", "First forecast", help_text, "Set by π₀")
        is_change = horizon(dataset, model)
    text_boxes.explain(*["first_forecast"] * dated)
    with st.container():
        if is_change and model.horizon > 1 and not model.cumulative:
            st.caption(":orange[The target is a change, so the sum is usually what is meant.]")


def _estimation() -> None:
    labels = {scheme: scheme.capitalize() for scheme in SCHEMES}
    help_text = "A recursive window grows, a rolling one keeps its length, and a fixed one is fitted once."
    if controls.menu("scheme", "Estimation window", labels, help_text, width=170) == "rolling" or state.get("window"):
        help_text = "The observations in each fit. Left empty, as many as come before the first forecast."
        controls.number("window", "Window's length", help_text, placeholder="Automatic", width=190)
    choices = {True: "In both models", "large": "In the large model alone", False: "In neither"}
    controls.menu("intercept", "Intercept", choices, "Without one, an empty small model forecasts zero.", width=230)


def _variance() -> None:
    labels = {"nw": "Newey–West", "hom": "Homoskedastic"}
    help_text = "Newey–West allows for calm and rough spells that last, and for horizons above 1."
    if controls.menu("variance", "Variance", labels, help_text, width=170) == "nw":
        help_text = "Left empty, 1.2 times the cube root of the number of errors; never below the horizon less 1."
        controls.number("lags", "Newey–West lags", help_text, placeholder="Automatic", width=190)


def folded(dataset: Dataset, model: Model) -> None:
    """The rarer options. They unfold by themselves when one of them comes to be set."""
    session, dated = st.session_state, models.takes_dates(dataset)
    changed = any(state.get(name) != PARAMETERS[name].default for name in _FOLDED)
    session["options_unfolded"] = session.get("options_unfolded") or changed
    title = "Window, intercept, variance, excluded periods, restrictions and factors"
    title = "Variance and excluded periods" if model.columns else title
    with st.expander(title, expanded=session["options_unfolded"]):
        with st.container(horizontal=True):
            if not model.columns:
                _estimation()
            _variance()
        if not model.columns:
            with st.container(horizontal=True):
                reporting_form.larger_model()
        if dated:
            help_text = "An observation that touches one of these dates is neither fitted nor scored."
            text_boxes.periods("exclude", "Excluded periods", help_text)
            text_boxes.explain("exclude")
        else:
            st.caption("These rows have no dates, so no period can be excluded.")
