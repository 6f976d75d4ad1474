"""The Data page's menus for the two models."""

import contextlib
from collections import Counter
from functools import partial

import streamlit as st

from nestdash.data.formulas.coding import coded
from nestdash.data.headings import CODES
from nestdash.data.terms import MAX_LAG, Term, parse_term, transformed
from nestdash.errors import InputError
from nestdash.export import latex
from nestdash.export.analysis import Dataset
from nestdash.pair.result import Result
from nestdash.spec.description import MAX_OWN_LAGS
from nestdash.ui.forms import formula
from nestdash.ui.shell import carrying, controls, models, state
from nestdash.ui.shell.models import Model

TRANSFORMS = {"level": "Level", "log": "Log", "diff": "Difference", "dlog": "Log change", "pct": "Per cent change"}
CODED = {"coded": "By its code"}
_GROUPS = {
    "small": ("Small model's predictors", "Both models have these. With none, the small model forecasts the mean."),
    "extra": ("Extra predictors", "Only the larger model has these. The test asks whether they help."),
}


def transforms(dataset: Dataset) -> dict[str, str]:
    """A file's codes come first."""
    return (CODED if CODES in dataset.frame.attrs else {}) | TRANSFORMS


def target_menus(dataset: Dataset, model: Model) -> None:
    """Two menus. A formula is one more choice in them, and the others lead away from it."""
    target, save = parse_term(model.target, dataset.columns), partial(formula.save_target, dataset, model)
    column, several = str(target.column), len(target.columns) > 1
    is_coded = target.expression == coded(column, dataset.columns)

    def choose_column(new: str) -> None:
        if new in dataset.columns:
            save(transformed(new, "coded", dataset.columns) if several or is_coded else target.with_column(column, new))

    def choose_transform(transform: str) -> None:
        if transform != "formula":
            save(transformed(column, transform, dataset.columns).lagged(target.lag))

    shown = model.target if several else column
    controls.select(
        "target_column",
        "Target",
        [shown] * several + dataset.columns,
        shown,
        "The series to forecast. Its own lags and transforms among the predictors change with it.",
        choose_column,
        format_func=lambda each: each if each in dataset.columns or target.label in dataset.columns else target.label,
    )
    labels = transforms(dataset) | ({"formula": "A formula"} if target.formula and not is_coded else {})
    controls.select(
        "target_transform",
        "Target's transform",
        list(labels),
        "coded" if is_coded else "formula" if target.formula else target.transform,
        "Prices and other trending series are best forecast in differences or log changes.",
        choose_transform,
        format_func=labels.__getitem__,
    )


def _own_lags(dataset: Dataset, model: Model, result: Result | None) -> None:
    def choose(order: int | str) -> None:
        """The control replaces the latest lags that were listed one by one."""
        target = parse_term(model.target, dataset.columns)
        lags = {text: carrying.own_lag(parse_term(text, dataset.columns), target) for text in model.small}
        run = range(next(lag for lag in range(len(lags) + 1) if lag not in lags.values()) if order else 0)
        state.put(own_lags=order, **model.terms | {"small": [text for text in lags if lags[text] not in run]})

    sample = result and result.forecasts.sample
    by_bic = f"By BIC: {sample.own_lags}" if sample and model.own_lags == "bic" else "By BIC"
    labels = {0: "None", "bic": by_bic} | {order: str(order) for order in range(1, MAX_OWN_LAGS + 1)}
    help_text = "The p of an AR(p): the target's latest values join both models. BIC sees the first window alone."
    controls.menu("own_lags", "Own lags", labels, help_text, choose, width=150)


def _predictors(dataset: Dataset, model: Model) -> None:
    columns = dataset.columns
    names = {}
    for text in (*model.small, *model.extra, *(state.get("candidates") or ()), model.target):
        with contextlib.suppress(InputError):  # a link's candidates may be of another table
            term = parse_term(text, columns)
            names[str(term)] = term.name or str(term)
    plain = [str(transformed(name, "coded", columns)) for name in columns] if CODES in dataset.frame.attrs else columns
    offered = list(dict.fromkeys([*model.small, *model.extra, *plain, *names, "trend", "season()"]))
    uses = Counter(names.get(text, text) for text in offered)

    def label(text: str) -> str:
        return names[text] if text in names and uses[names[text]] == 1 else text

    def save(group: str, texts: list[str]) -> None:
        terms = []
        for text in texts:
            try:
                terms.append(str(parse_term(text, columns)))
            except InputError:  # the editor explains it
                formula.draft(text)
        formula.save_predictors(model, group, terms)

    for place, (group, (title, help_text)) in zip(st.columns(2), _GROUPS.items(), strict=True):
        with place:
            controls.several(
                group,
                title,
                offered,
                model.terms[group],
                partial(save, group),
                help=f"{help_text} Choose a column, or type a formula and press Enter.",
                placeholder="None",
                format_func=label,
                accept_new_options=True,
            )


def _transformed(dataset: Dataset, model: Model) -> None:
    def add(group: str) -> None:
        column, transform, lag = (st.session_state[f"new_{part}"] for part in ("column", "transform", "lag"))
        term = transformed(column, transform, dataset.columns).lagged(lag)
        formula.save_predictors(model, group, [*model.terms[group], term.text(dataset.columns)])

    with (
        st.expander("Add a transformed or lagged predictor"),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.selectbox("Column", dataset.columns, key="new_column", help="The series to predict from.", width=200)
        st.selectbox(
            "Transform",
            list(transforms(dataset)),
            format_func=(CODED | TRANSFORMS).__getitem__,
            key="new_transform",
            help="Applied before the lag.",
            width=170,
        )
        help_text = "0 is the latest value known when the forecast is made; 1 is the one before."
        st.number_input("Lag", 0, MAX_LAG, key="new_lag", help=help_text, width=130)
        st.button("Add to the small model", on_click=add, args=("small",))
        st.button("Add as extra", on_click=add, args=("extra",), type="primary")


def equations(dataset: Dataset, model: Model) -> None:
    """For models that could be fitted."""
    sample = models.sample_of(dataset, model)
    extra = [*sample.extra, *(Term(f"PC{number + 1}") for number in range(model.components))]
    st.latex(latex.equations(sample.target, sample.small, extra, model.horizon, model.intercept, model.cumulative))


def show(dataset: Dataset, model: Model, result: Result | None) -> None:
    with st.container(horizontal=True):
        target_menus(dataset, model)
        _own_lags(dataset, model, result)
    _predictors(dataset, model)
    if CODES in dataset.frame.attrs:
        st.caption(
            "The menus transform each series by the file's own code. For another transform, use the builders below."
        )


def builders(dataset: Dataset, model: Model) -> None:
    """The folded ways to make a term."""
    _transformed(dataset, model)
    formula.editor(dataset, model)
