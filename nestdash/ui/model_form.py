"""The Data page's menus for the two models."""

from dataclasses import replace
from functools import partial

import streamlit as st

from nestdash.analysis import Dataset
from nestdash.data.terms import MAX_LAG, Term, parse_term
from nestdash.export import latex
from nestdash.ui import controls, state
from nestdash.ui.models import Model
from nestdash.ui.parameters import COLUMNS

TRANSFORMS = {
    "level": "Level",
    "log": "Log",
    "diff": "Difference",
    "dlog": "Log change",
    "pct": "Per cent change",
}
_GROUPS = {
    "small": (
        "Small model's predictors",
        "Both models have these. With none, the small model forecasts the mean.",
    ),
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


def _save(model: Model, **changes: object) -> None:
    """Once one term is chosen, all are spelt out, so that none falls back to a default."""
    state.put(**(model.terms | changes))


def _target(dataset: Dataset, model: Model) -> None:
    target = parse_term(model.target, dataset.columns)

    def change(field: str, value: str) -> None:
        _save(model, target=str(replace(target, **{field: value})))  # type: ignore[arg-type]

    with st.container(horizontal=True):
        wiring = state.wire("target_column", target.column, partial(change, "column"))
        st.selectbox("Target", dataset.columns, help="The series to forecast.", **wiring)
        st.selectbox(
            "Target's transform",
            list(TRANSFORMS),
            format_func=TRANSFORMS.__getitem__,
            help="Prices and other trending series are best forecast in differences or log changes.",
            **state.wire("target_transform", target.transform, partial(change, "transform")),
        )


def _predictors(dataset: Dataset, model: Model) -> None:
    columns = dict.fromkeys(dataset.columns)
    offered = [*model.small, *model.extra, *columns, model.target, "trend"]
    for place, (name, (label, help_text)) in zip(st.columns(2), _GROUPS.items(), strict=True):
        wiring = state.wire(
            name, list(getattr(model, name)), partial(lambda key, terms: _save(model, **{key: terms}), name)
        )
        place.multiselect(
            label,
            list(dict.fromkeys(offered)),
            help=help_text,
            placeholder="None",
            select_all=False,
            **wiring,
        )

    def add(name: str) -> None:
        term = Term(*(st.session_state[f"new_{part}"] for part in ("column", "transform", "lag")))
        _save(model, **{name: list(dict.fromkeys([*getattr(model, name), str(term)]))})

    with (
        st.expander("Add a transformed or lagged predictor"),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.selectbox("Column", columns, key="new_column", help="The series to predict from.", width=200)
        options = {"format_func": TRANSFORMS.__getitem__, "key": "new_transform", "width": 170}
        st.selectbox("Transform", list(TRANSFORMS), help="Applied before the lag.", **options)  # type: ignore[call-overload]
        help_text = "0 is the latest value known when the forecast is made; 1 is the one before."
        st.number_input("Lag", 0, MAX_LAG, key="new_lag", help=help_text, width=130)
        st.button("Add to the small model", on_click=add, args=("small",))
        st.button("Add as extra", on_click=add, args=("extra",), type="primary")


def _columns(dataset: Dataset, model: Model) -> None:
    with st.container(horizontal=True):
        for name, column in zip(COLUMNS[state.get("kind")], model.columns, strict=True):
            st.selectbox(
                _ROLES[name], dataset.columns, help="The column that holds them.", **state.wire(name, column)
            )
    st.caption("These forecasts were made elsewhere, so π₀ plays no part.")


def equations(dataset: Dataset, model: Model) -> None:
    target = parse_term(model.target, dataset.columns)
    small, extra = (
        [parse_term(each, dataset.columns) for each in group] for group in (model.small, model.extra)
    )
    st.latex(latex.equations(target, small, extra, model.horizon, model.intercept))


def show(dataset: Dataset, model: Model) -> None:
    if model.columns:
        _columns(dataset, model)
    else:
        _target(dataset, model)
        _predictors(dataset, model)
    with (
        st.expander("Horizon, intercept and variance"),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        controls.number("horizon", "Horizon", "How many periods ahead each forecast looks.", width=150)
        labels = {"nw": "Newey–West", "hom": "Homoskedastic"}
        help_text = "Newey–West allows for calm and rough spells that last, and for horizons above 1."
        if controls.menu("variance", "Variance", labels, help_text, width=190) == "nw":
            help_text = (
                "Left empty, 1.2 times the cube root of the number of errors; never below the horizon less 1."
            )
            controls.number("lags", "Newey–West lags", help_text, placeholder="Automatic", width=190)
        if not model.columns:
            controls.toggle("intercept", "Intercept", "Without one, an empty small model forecasts zero.")
    if not model.columns:
        equations(dataset, model)
