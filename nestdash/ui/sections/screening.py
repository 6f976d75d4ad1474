"""The Tuning page's second view: every currency, or every candidate predictor, against the small model."""

from dataclasses import replace

import streamlit as st

from nestdash import comparing
from nestdash.analysis import Dataset
from nestdash.data.fred.currencies import CURRENCIES, series_name
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.labels import ADJUSTED, HEADLINE, SYMBOLS, percent
from nestdash.result import Result
from nestdash.screening import tabulate
from nestdash.ui.cached import screening as cached
from nestdash.ui.forms import source as source_form
from nestdash.ui.forms.model import TRANSFORMS
from nestdash.ui.shell import controls, models, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.progress import progress_bar

MAX_VALUES = 2_000_000  # rows × terms over all candidates, whose results are held in memory


def _currencies(dataset: Dataset, model: Model) -> dict[str, Model]:
    """The same models for each currency, if they are built on one currency alone."""
    columns = dataset.columns
    base = parse_term(model.target, columns).column
    used = {parse_term(each, columns).column for each in (*model.small, *model.extra)} & set(CURRENCIES)
    if base not in CURRENCIES or used - {base} or not set(columns) <= set(CURRENCIES):
        return {}

    def swap(text: str, currency: str) -> str:
        term = parse_term(text, columns)
        return term.with_column(str(base), currency).text(columns)

    return {
        series_name(each): replace(
            model,
            target=swap(model.target, each),
            small=tuple(swap(text, each) for text in model.small),
            extra=tuple(swap(text, each) for text in model.extra),
        )
        for each in columns
    }


def _predictors(dataset: Dataset, model: Model) -> dict[str, Model]:
    help_text = "Each column in turn, transformed like this, is the only extra predictor."
    transform = controls.menu("candidate_transform", "Candidates' transform", TRANSFORMS, help_text, width=220)
    terms = [Term(column, transform) for column in dataset.columns]
    return {term.label: replace(model, extra=(str(term),)) for term in terms if str(term) not in model.small}


def _results(dataset: Dataset, model: Model, candidates: dict[str, Model]) -> dict[str, Result | str]:
    if len(candidates) * len(dataset.frame) * (len(model.small) + 2) > MAX_VALUES:
        raise InputError(
            f"{len(candidates):,} candidates on {len(dataset.frame):,} rows are too much for a shared server. "
            "Narrow the date range, or upload fewer columns."
        )

    def fit(name: str) -> Result:
        comparison = candidates[name].comparison
        return comparing.fit(comparing.sample_of(dataset.frame, comparison), comparison)

    with progress_bar("Fitting each candidate…") as report:
        return cached.results(models.errors_key(dataset, model), list(candidates), fit, report)


def show(dataset: Dataset, model: Model) -> None:
    if model.columns:
        st.info("This view fits new models, so it needs a table of series and not forecasts made elsewhere.")
        return
    currencies = _currencies(dataset, model)
    results = _results(dataset, model, currencies or _predictors(dataset, model))
    alpha = state.get("alpha")
    table = tabulate(results, state.tuning(), alpha).sort_values(f"{HEADLINE}_p")
    tested, raw, adjusted = (
        int(each.sum())
        for each in (
            table[f"{HEADLINE}_p"].notna(),
            table[f"{HEADLINE}_p"] <= alpha,
            table[f"{HEADLINE}_holm"] <= alpha,
        )
    )
    st.info(
        f"**Of {tested} tested, S̄ adjusted rejects {raw} at the {percent(alpha)} level, and {adjusted} after Holm's "
        "adjustment.**\n\nHolm's p-values allow for the number of tries. They inherit any window effect, so read the "
        "remarks, and check a winner's bootstrap on the Test page.",
        icon=":material/checklist:",
    )
    number = st.column_config.NumberColumn
    config = {
        "_index": st.column_config.TextColumn("Currency" if currencies else "Extra predictor"),
        "n": number("n", format="localized", help="The number of forecasts."),
        "r2_oos": number("R² (%)", format="%.2f", help="Out of sample: the fall in mean squared error."),
        "remark": st.column_config.TextColumn("Remarks"),
    }
    for name in ADJUSTED:
        symbol = SYMBOLS[name].split()[0]
        config[name] = number(f"{symbol} adj.", format="%.2f")
        config[f"{name}_p"] = number(f"{symbol} p", format="%.4f")
        config[f"{name}_holm"] = number(f"{symbol} Holm p", format="%.4f")
    alt = "Each candidate's test against the small model. Click a heading to sort."
    st.dataframe(table.assign(r2_oos=100 * table["r2_oos"]), column_config=config, placeholder="—", alt=alt)
    if len(currencies) == 1:
        st.button("Load the paper's six currencies", on_click=source_form.use_papers_sample)
