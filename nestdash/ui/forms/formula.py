"""Writing a formula: the columns' names at hand, a preview, and a short name."""

from dataclasses import replace
from typing import Any

import streamlit as st

from nestdash.data.formulas.grammar import FUNCTIONS, quote
from nestdash.data.term_preview import values_of
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.export.analysis import Dataset
from nestdash.export.typesetting import Date, shortened, typeset
from nestdash.figures.forecast_plots import series_preview
from nestdash.ui.shell import carrying, charts, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.text import literal

_MOST_PILLS = 30
_HELP = """Use `+ - * / ^`, numbers and brackets, with:
- `log(x)`, `exp(x)`, `sqrt(x)` and `abs(x)`;
- `diff(x, k)`, `dlog(x, k)` and `pct(x, k)`, the change over k periods (1 if k is left out);
- `lag(x, k)`, and `mean(x, k)` and `sum(x, k)` over the latest k periods;
- `ewm(x, k)`, a local level: the mean of all values so far, whose weights halve every k periods;
- `coded(x)`, the transform that the file's own code gives, as in FRED-MD.

`trend` and `season()`, the dummies for the month, quarter or weekday, are terms too.
A name with spaces or signs goes in backticks. Nothing can refer to the future."""


def draft(text: str, name: str = "") -> None:
    """Open the editor on this text."""
    st.session_state.update(formula_text=text, formula_name=name, formula_editor=True)


def save_target(dataset: Dataset, model: Model, target: Term) -> None:
    if target.column is None:
        raise InputError("The target cannot be the trend or the seasons. Choose a column to forecast.")
    state.put(**carrying.retargeted(model.terms, target, dataset.columns))


def save_predictors(model: Model, group: str, terms: list[str]) -> None:
    """All terms are spelt out, so that none falls back to a default. A term is in one group only."""
    other = "small" if group == "extra" else "extra"
    moved = {group: list(dict.fromkeys(terms)), other: [each for each in model.terms[other] if each not in terms]}
    state.put(**model.terms | moved)


def _typed(dataset: Dataset) -> Term:
    term = parse_term(st.session_state["formula_text"].strip(), dataset.columns)
    return replace(term, name=st.session_state["formula_name"].strip() or term.name)


def _use(dataset: Dataset, model: Model, role: str) -> None:
    try:
        term = _typed(dataset)
        if role == "target":
            save_target(dataset, model, term)
        else:
            terms = [parse_term(each, dataset.columns) for each in model.terms[role]]
            others = [each for each in terms if each.expression != term.expression and each.label != term.label]
            save_predictors(model, role, [each.text(dataset.columns) for each in (*others, term)])
    except InputError as error:
        st.session_state["formula_refused"] = str(error)
    else:
        draft("")


def _insert() -> None:
    session = st.session_state
    name, session["formula_column"] = session["formula_column"], None
    if name is not None:
        plain = name if name.isidentifier() and name not in FUNCTIONS else quote(name)
        text = session["formula_text"]
        session["formula_text"] = text + " " * (text[-1:] not in " (") + plain


def _edit(dataset: Dataset) -> None:
    text, st.session_state["formula_edit"] = st.session_state["formula_edit"], None
    if text is not None:
        term = parse_term(text, dataset.columns)
        draft(replace(term, name="").text(dataset.columns), term.name)


def _preview(dataset: Dataset) -> None:
    refusal = st.session_state.pop("formula_refused", "")
    if not st.session_state["formula_text"].strip():
        st.caption("Type a formula first." if refusal else "A preview appears here as you type.")
        return
    try:
        term = _typed(dataset)
        values, remark = values_of(dataset.frame, term)
    except InputError as error:
        refusal = str(error)
    if refusal:
        st.warning(literal(refusal), icon=":material/edit:")
        return
    st.latex(typeset(replace(term, name=""), Date(), shortened(dict.fromkeys(term.columns, 16))).tex)
    if remark:
        st.warning(literal(remark), icon=":material/warning:")
    if values.isna().all():
        return
    charts.show(
        series_preview(values.rename("")).update_layout(height=190), "formula", "The formula's values, oldest first."
    )


@st.fragment
def _editor(dataset: Dataset, model: Model) -> None:
    kept: dict[str, Any] = {"persist_state": "session", "autocomplete": "off", "live": "400ms"}
    with st.container(horizontal=True):
        st.text_input("Formula", key="formula_text", help=_HELP, placeholder="400 * dlog(x)", **kept)
        help_text = "Optional. Headings, figures and tables use it."
        st.text_input("Short name", key="formula_name", help=help_text, max_chars=60, width=190, **kept)
    insert: dict[str, Any] = {"key": "formula_column", "on_change": _insert}
    if len(dataset.columns) <= _MOST_PILLS:
        st.pills("Insert a column", dataset.columns, format_func=literal, **insert)
    else:
        st.selectbox("Insert a column", dataset.columns, None, placeholder="Type to search", **insert)
    with st.container(horizontal=True, vertical_alignment="center"):
        roles = {"target": "Use as the target", "small": "Add to the small model", "extra": "Add as extra"}
        for role, label in roles.items():
            if st.button(label, key=f"formula_as_{role}", on_click=_use, args=(dataset, model, role)):
                st.rerun()
        st.selectbox(
            "Start from a term",
            list(dict.fromkeys([model.target, *model.small, *model.extra])),
            None,
            placeholder="Start from a term…",
            label_visibility="collapsed",
            width=210,
            key="formula_edit",
            on_change=_edit,
            args=(dataset,),
        )
    _preview(dataset)


def editor(dataset: Dataset, model: Model) -> None:
    with st.expander("Write a formula", key="formula_editor", on_change="rerun"):
        _editor(dataset, model)
