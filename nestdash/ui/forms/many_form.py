"""The rows and horizons of the Many page."""

from functools import partial

import streamlit as st

from nestdash.data.headings import CODES
from nestdash.data.roles import as_horizon
from nestdash.export.analysis import Dataset
from nestdash.many import plans
from nestdash.spec.description import MAX_HORIZON
from nestdash.ui.forms.model_form import transforms
from nestdash.ui.shell import controls, current_table, state
from nestdash.ui.shell.models import Model

_USUAL_HORIZONS = (1, 2, 3, 4, 5, 6, 12, 20, 24, 36, 60)


def _save_lines() -> None:
    lines = (line.strip() for line in st.session_state["candidate_lines"].splitlines())
    state.put(candidates=list(dict.fromkeys(filter(None, lines))) or None, many_rows="predictors")


def _save_horizons(texts: list[str]) -> None:
    words = [word for text in texts for word in text.replace(",", " ").split()]
    if bad := [word for word in words if not (word.isdecimal() and len(word) < 5 and 0 < int(word) <= MAX_HORIZON)]:
        st.toast(f"A horizon is a whole number from 1 to {MAX_HORIZON:,}.")
    state.put(horizons=sorted({int(word) for word in words if word not in bad}) or None)


def _save_files_horizons(texts: list[str]) -> None:
    state.put(horizons=sorted(as_horizon(float(text)) for text in texts) or None)


def _predictors(dataset: Dataset, model: Model) -> None:
    text = "\n".join(current_table.candidates(dataset, model))
    if st.session_state.get("candidate_lines", text) != text:
        st.session_state["candidate_lines"] = text
    help_text = (
        "Each is added to the small model in turn. Write a column's name or a formula; `DP = log(D12 / Index)` gives "
        "the row a short name. Empty the box to try every column."
    )
    st.text_area(
        "Candidates, one on each line", text, 170, key="candidate_lines", help=help_text, on_change=_save_lines
    )
    if state.get("candidates"):
        st.button("Try every column instead", type="tertiary", on_click=state.reset, args=("candidates",))
    else:
        controls.menu("candidate_transform", "Candidates' transform", transforms(dataset), "Applied to every column.")


def _rivals(dataset: Dataset, model: Model) -> None:
    offered = plans.rivals_among(dataset.columns, model.columns[:-1])
    help_text = "Each is compared with the benchmark, which is chosen on the Data page."
    shown = current_table.candidates(dataset, model)
    controls.several(
        "rivals", "Rivals", offered, shown, lambda each: state.put(candidates=each or None), help=help_text
    )
    help_text = "On only if every rival's model is the benchmark's with more predictors. Off, the test is two-sided."
    controls.toggle("nested", "The models are nested", help_text)


def _horizons(dataset: Dataset, model: Model) -> None:
    if model.columns and not current_table.horizons_in_file(dataset, model):
        return
    offered = current_table.horizons_in_file(dataset, model) if model.columns else _USUAL_HORIZONS
    shown = [str(step) for step in current_table.horizons(dataset, model)]
    options = {"accept_new_options": not model.columns, "help": "How many periods ahead. Each is a column."}
    save = _save_files_horizons if model.columns else _save_horizons
    controls.several("horizon_list", "Horizons", map(str, offered), shown, save, **options)
    if not model.columns:
        help_text = "On, the target is summed from t+1 to t+h, as for a return over h periods. Off, it is period t+h."
        controls.toggle("cumulative", "Sum the target over the horizon", help_text)


def _codes(dataset: Dataset, model: Model) -> None:
    if CODES not in dataset.frame.attrs or model.columns or state.get("candidates"):
        return
    if state.get("candidate_transform") == "coded":
        st.caption("Each series is transformed by the file's code.", width="content")
    else:
        help_text = "The file gives a transform for each series, and they are not in use. Levels that trend mislead."
        st.button(
            "Use the file's codes",
            type="primary",
            on_click=partial(state.put, candidate_transform="coded"),
            help=help_text,
        )


def show(dataset: Dataset, model: Model) -> None:
    _codes(dataset, model)
    with st.popover("Rows and horizons", icon=":material/tune:", key="many_form"), st.container(width=520):
        kind = current_table.rows_kind(dataset, model)
        if current_table.currencies(dataset, model):
            kinds = {"Currencies": "currencies", "Predictors": "predictors"}
            help_text = "The same models for each currency, or each predictor in turn for this one."
            controls.select(
                "rows_kind", "Rows", list(kinds), kind.title(), help_text, lambda each: state.put(many_rows=kinds[each])
            )
        if kind != "currencies":
            (_rivals if kind == "forecasts" else _predictors)(dataset, model)
        _horizons(dataset, model)
        help_text = "On, every row is judged over the same stretch of time. Off, each has all that its data allow."
        controls.toggle("common_dates", "Share the forecast dates", help_text)
