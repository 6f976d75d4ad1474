"""The Data page's menus for the two models."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from nestdash.analysis import Dataset
from nestdash.data.terms import MAX_LAG, Term, parse_term
from nestdash.export import latex
from nestdash.ui.shell import controls, models, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.parameters import COLUMNS

TRANSFORMS = {"level": "Level", "log": "Log", "diff": "Difference", "dlog": "Log change", "pct": "Per cent change"}
_GROUPS = {
    "small": ("Small model's predictors", "Both models have these. With none, the small model forecasts the mean."),
    "extra": ("Extra predictors", "Only the larger model has these. The test asks whether they help."),
}
_ROLES = {
    "e1": "Small model's errors",
    "e2": "Large model's errors",
    "actual": "Actual values",
    "f1": "Small model's forecasts",
    "f2": "Large model's forecasts",
}


def kind() -> None:
    labels = {
        "series": "A table of series",
        "errors": "Two columns of forecast errors",
        "forecasts": "Actuals and two forecasts",
    }
    controls.menu("kind", "The file holds", labels, "With series, the forecasts are made here.", width=340)


def _save(model: Model, name: str, value: object) -> None:
    """Once one term is chosen, all are spelt out, so that none falls back to a default."""
    state.put(**(model.terms | {name: value}))


def _target(dataset: Dataset, model: Model) -> None:
    target = parse_term(model.target, dataset.columns)

    def change(field: str, value: Any) -> None:
        _save(model, "target", str(replace(target, **{field: value})))

    with st.container(horizontal=True):
        column, save = str(target.column), partial(change, "column")
        controls.select("target_column", "Target", dataset.columns, column, "The series to forecast.", save)
        controls.select(
            "target_transform",
            "Target's transform",
            list(TRANSFORMS),
            target.transform,
            "Prices and other trending series are best forecast in differences or log changes.",
            partial(change, "transform"),
            format_func=TRANSFORMS.__getitem__,
        )


def _predictors(dataset: Dataset, model: Model) -> None:
    offered = [*model.small, *model.extra, *dataset.columns, model.target, "trend"]
    for place, (name, (label, help_text)) in zip(st.columns(2), _GROUPS.items(), strict=True):
        with place:
            shown, save = list(getattr(model, name)), partial(_save, model, name)
            controls.several(name, label, offered, shown, save, help=help_text, placeholder="None")

    def add(name: str) -> None:
        column, transform, lag = (st.session_state[f"new_{part}"] for part in ("column", "transform", "lag"))
        _save(model, name, list(dict.fromkeys([*getattr(model, name), str(Term(column, transform, lag))])))

    with (
        st.expander("Add a transformed or lagged predictor"),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.selectbox("Column", dataset.columns, key="new_column", help="The series to predict from.", width=200)
        st.selectbox(
            "Transform",
            list(TRANSFORMS),
            format_func=TRANSFORMS.__getitem__,
            key="new_transform",
            help="Applied before the lag.",
            width=170,
        )
        help_text = "0 is the latest value known when the forecast is made; 1 is the one before."
        st.number_input("Lag", 0, MAX_LAG, key="new_lag", help=help_text, width=130)
        st.button("Add to the small model", on_click=add, args=("small",))
        st.button("Add as extra", on_click=add, args=("extra",), type="primary")


def _columns(dataset: Dataset, model: Model) -> None:
    with st.container(horizontal=True):
        for name, column in zip(COLUMNS[state.get("kind")], model.columns, strict=True):
            controls.select(name, _ROLES[name], dataset.columns, column, "The column that holds them.")
    st.caption("These forecasts were made elsewhere, so π₀ plays no part.")


def equations(dataset: Dataset, model: Model) -> None:
    target = parse_term(model.target, dataset.columns)
    small, extra = ([parse_term(each, dataset.columns) for each in group] for group in (model.small, model.extra))
    if model.own_lags:
        small = list(models.sample_of(dataset, model).small)
    st.latex(latex.equations(target, small, extra, model.horizon, model.intercept, model.cumulative))


def show(dataset: Dataset, model: Model) -> None:
    if model.columns:
        _columns(dataset, model)
    else:
        _target(dataset, model)
        _predictors(dataset, model)
    with st.expander("Horizon, intercept and variance"), st.container(horizontal=True, vertical_alignment="bottom"):
        controls.number("horizon", "Horizon", "How many periods ahead each forecast looks.", width=150)
        labels = {"nw": "Newey–West", "hom": "Homoskedastic"}
        help_text = "Newey–West allows for calm and rough spells that last, and for horizons above 1."
        if controls.menu("variance", "Variance", labels, help_text, width=190) == "nw":
            help_text = "Left empty, 1.2 times the cube root of the number of errors; never below the horizon less 1."
            controls.number("lags", "Newey–West lags", help_text, placeholder="Automatic", width=190)
        if not model.columns:
            controls.toggle("intercept", "Intercept", "Without one, an empty small model forecasts zero.")
