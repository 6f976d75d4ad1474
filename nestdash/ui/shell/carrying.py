"""What becomes of a model when its target changes, or when one source's columns do."""

import contextlib
from collections.abc import Collection
from typing import Any

import streamlit as st

from nestdash import exercises
from nestdash.data.fred.currencies import CURRENCIES
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.export.analysis import Dataset
from nestdash.ui.shell import state
from nestdash.ui.shell.parameters import MODEL, OF_THE_DATA

Terms = dict[str, Any]  # the settings `target`, `small` and `extra`


def own_lag(term: Term, target: Term) -> int | None:
    """The k for which the term is the target k periods earlier."""
    lag = term.lag - target.lag
    return lag if lag >= 0 and target.lagged(lag).expression == term.expression else None


def retargeted(terms: Terms, new: Term, columns: Collection[str]) -> Terms:
    """The models for another target. The old one's lags, and what was made of its column alone, follow it."""
    old = parse_term(terms["target"], columns)

    def follow(text: str) -> str:
        term = parse_term(text, columns)
        if (lag := own_lag(term, old)) is not None and (text in terms["small"] or old.columns != new.columns):
            return new.lagged(lag).text(columns)
        if term.columns == old.columns and len(old.columns) == len(new.columns) == 1:
            return term.with_column(old.columns[0], new.columns[0]).text(columns)
        return text

    small, extra = (dict.fromkeys(map(follow, terms[name])) for name in ("small", "extra"))
    return {"target": new.text(columns), "small": [each for each in small if each not in extra], "extra": list(extra)}


def premium(dataset: Dataset) -> str | None:
    """The equity premium's formula, if this is a Goyal–Welch file."""
    with contextlib.suppress(InputError):
        return exercises.equity_premium(dataset.frame)["target"] if dataset.private else None
    return None


def remember(dataset: Dataset, terms: Terms) -> None:
    """Note what is shown, for `carry_over`. The table itself is not kept."""
    if (last := st.session_state.get("shown", {})).get("key") != dataset.key:
        last = {"key": dataset.key, "columns": dataset.columns, "premium": premium(dataset)}
    st.session_state["shown"] = last | {"terms": terms}


def fits(text: str, columns: Collection[str]) -> bool:
    with contextlib.suppress(InputError):
        return bool(parse_term(text, columns))
    return False


def _fitting(terms: Terms, before: list[str], now: list[str]) -> Terms | None:
    """These models without the predictors that have gone. One currency may take another's place."""
    target = parse_term(terms["target"], before)
    if len(target.columns) == 1 and target.column not in now and {target.column, now[0]} <= CURRENCIES.keys():
        terms = retargeted(terms, target.with_column(str(target.column), now[0]), [*before, *now])

    kept = {name: [text for text in terms[name] if fits(text, now)] for name in ("small", "extra")}
    return terms | kept if fits(terms["target"], now) and (kept["extra"] or not terms["extra"]) else None


def carry_over(dataset: Dataset, suggested: Terms) -> None:
    """Keep what still fits new columns. If the model cannot be kept, nor are the options that were chosen for it."""
    if (last := st.session_state.get("shown")) is None:
        return
    terms, kept = last["terms"], None
    if any(state.get(name) not in (None, terms[name]) for name in MODEL) and fits(state.get("target"), dataset.columns):
        return  # a link's models, which were waiting for these columns
    if terms["target"] == last["premium"]:  # sheets differ in how they date the risk-free rate
        terms = terms | {"target": premium(dataset) or terms["target"]}
    with contextlib.suppress(InputError):
        kept = _fitting(terms, last["columns"], dataset.columns)
    if all(state.get(name) is None for name in MODEL) and kept is not None and kept["target"] == suggested["target"]:
        return
    if kept is not None:
        state.put(**kept)
    else:
        state.reset(*(name for name in OF_THE_DATA if name not in ("start", "end")))
    state.publish()
