"""The question asked of an upload, as one sentence to accept or change before the first verdict."""

import pandas as pd
import streamlit as st

from nestdash.data import roles
from nestdash.data.dataframes import counted
from nestdash.data.first_question import kind_of
from nestdash.data.headings import CODES, POOLED
from nestdash.data.terms import parse_term
from nestdash.data.time.frequency import infer_frequency
from nestdash.export.analysis import Dataset
from nestdash.ui.forms import elsewhere, model_form, options_form
from nestdash.ui.shell import contents, controls, frame, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.text import literal

_KINDS = {"series": "Series", "errors": "Forecast errors", "forecasts": "Actuals and forecasts"}
_TRANSFORMS = {"level": "level", "log": "log", "diff": "change", "dlog": "log change", "pct": "per cent change"}
_UNITS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "annual": "year"}


def kind(table: pd.DataFrame) -> None:
    """What the file holds, for a horizontal container."""
    columns = table.columns.tolist()

    def choose(chosen: str) -> None:
        state.put(**contents.settings_for(columns, chosen))

    help_text = "With series, the two models are fitted here. Errors and forecasts were made elsewhere."
    if controls.segments("kind", "What does the file hold?", _KINDS, choose, help=help_text) != "series":
        help_text = (
            "They are if the benchmark is its rival with some coefficients set to zero, as an AR(1) is of an AR(4). "
            "ARIMA and a neural network are not. If they are not, the verdict is the two-sided Diebold–Mariano test."
        )
        controls.segments("nested", "Are the models nested?", {True: "Yes", False: "No, or not sure"}, help=help_text)
    elif (guess := kind_of(table) if state.get("unconfirmed") else roles.guess_kind(columns)) != "series":
        st.badge(f"Its columns suggest {_KINDS[guess].lower()}", icon=":material/lightbulb:", color="orange")


def _bold(text: str) -> str:
    return f"**{literal(text.strip())}**"


def sentence(dataset: Dataset, model: Model) -> str:
    """What the file holds, the target, its transform and the horizon, in Markdown."""
    unit = _UNITS.get(infer_frequency(dataset.frame.index).name, "period")
    holds, ahead = f"{literal(dataset.title)} holds", f"**{counted(model.horizon, unit)} ahead**"
    if model.columns:
        *actual, benchmark, rival = (_bold(roles.name_of(column)) for column in model.columns)
        if (own := roles.horizon_of(model.columns[-1])) is not None:
            ahead = f"**{counted(own, unit)} ahead**"
        what = f"**forecasts** of {actual[0]}" if actual else "the **errors** of forecasts"
        pooled = "up to " * (POOLED in dataset.frame.attrs)
        return f"{holds} {what}, made {pooled}{ahead}: does {rival} beat the benchmark {benchmark}?"
    target = parse_term(model.target, dataset.columns)
    what = _bold(target.label)
    if not (target.formula or target.name or target.lag):
        what = f"the **{_TRANSFORMS[target.transform]}** of {_bold(str(target.column))}"
    codes = " with transformation codes" * (CODES in dataset.frame.attrs)
    lags = (
        f", beyond its last {counted(model.own_lags, 'value')}"
        if isinstance(model.own_lags, int) and model.own_lags
        else ""
    )
    return f"{holds} **series**{codes}: what helps to forecast {what}, {ahead}{lags}?"


def _accept(model: Model) -> None:
    """The question is spelt out, so that the address needs no confirming."""
    state.put(unconfirmed=False, **{} if model.columns else model.terms)


def _ask(dataset: Dataset, model: Model) -> None:
    st.markdown(sentence(dataset, model))
    if not model.columns and roles.horizon_of(dataset.columns[0]) is not None:
        st.caption(":orange[The file has horizons, but no outcomes with two forecasts of them were recognised in it.]")
    st.button("That is right", type="primary", on_click=_accept, args=(model,))


def remind(dataset: Dataset, model: Model) -> None:
    """For the Data page, whose own menus change the question. Changing it there is as good as confirming it."""
    with st.container():
        if not (dataset.private and state.get("unconfirmed")):
            return
        if st.session_state.setdefault("proposed", contents.asked()) != contents.asked():
            _accept(model)
            state.publish()
            return
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            _ask(dataset, model)


def confirm(dataset: Dataset, model: Model) -> None:
    """Until the question is accepted, it stands in place of the rest of the page."""
    if not (dataset.private and state.get("unconfirmed")):
        return
    with st.container(border=True, key="question"):
        st.subheader("Is this your question?", anchor=False)
        _ask(dataset, model)
        st.caption("If not, change it:")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kind(dataset.frame)
        if model.columns:
            elsewhere.menus(dataset, model)
        else:
            with st.container(horizontal=True):
                model_form.target_menus(dataset, model)
                options_form.horizon(dataset, model)
        frame.link("data", "See how the file was read, or choose the predictors")
    for warning in dataset.warnings:
        st.warning(literal(warning), icon=":material/warning:")
    st.caption(literal(" ".join(dataset.provenance)))
    st.stop()
