"""What an uploaded file holds and what to ask of it: the guess that follows an upload, and what a link needs."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd
import streamlit as st

from nestdash import exercises
from nestdash.data import first_question, roles
from nestdash.data.formulas.grammar import NUMBER, QUOTED, WORD, unquote
from nestdash.data.headings import CODES, Headings
from nestdash.errors import InputError
from nestdash.spec.description import Comparison
from nestdash.ui.shell import carrying, state
from nestdash.ui.shell.parameters import COLUMNS, MODEL

QUESTION = ("kind", *COLUMNS["errors"], *COLUMNS["forecasts"], *MODEL, "nested", "candidates", "candidate_transform")


def settings_for(columns: Sequence[str], kind: str) -> dict[str, Any]:
    """The settings for a file of this kind. Models count as nested only if their names say so: that test is bolder."""
    settings: dict[str, Any] = {"kind": kind} | {name: None for names in COLUMNS.values() for name in names}
    if kind in COLUMNS:
        chosen = list(dict.fromkeys([*roles.guess_columns(columns, kind), *columns]))[: len(COLUMNS[kind])]
        if len(chosen) == len(COLUMNS[kind]):
            settings |= dict(zip(COLUMNS[kind], chosen, strict=True)) | {"nested": roles.look_nested(*chosen[-2:])}
    return settings


def proposal(frame: pd.DataFrame) -> dict[str, Any]:
    """The settings to start from."""
    with suppress(InputError):
        keywords = exercises.equity_premium(frame)
        first = Comparison(**keywords).first_forecast
        fits = (
            first
            and isinstance(frame.index, pd.DatetimeIndex)
            and frame.index[0].year < first.year - 5 < frame.index[-1].year - 10
        )
        return keywords | {"first_forecast": first if fits else None, "candidates": exercises.equity_predictors(frame)}
    if (kind := first_question.kind_of(frame)) != "series":
        return settings_for(Headings.of(frame), kind)
    return first_question.models_for(frame) | ({"candidate_transform": "coded"} if CODES in frame.attrs else {})


def propose(frame: pd.DataFrame) -> None:
    """Put a guess in place of the question, to be confirmed."""
    state.reset(*QUESTION)
    state.put(**proposal(frame), unconfirmed=True)
    st.session_state["proposed"] = asked()
    st.session_state.pop("data_changed", None)


def asked() -> list[Any]:
    return [state.get(name) for name in (*QUESTION, "horizon", "own_lags")]


def is_stated() -> bool:
    return state.get("kind") != "series" or state.get("target") is not None


def _absent(text: str, columns: Collection[str]) -> list[str]:
    """The names in a term that are not columns."""
    if carrying.fits(text, columns):
        return []
    core = re.fullmatch(r"(?:[a-z]+\()+([^`()]+?)(?:(?:, *\d+)?\))+|([^`]+)", text)
    if core and not re.search(r" [-+*/=] |\w\(|\^", name := core[1] or core[2]):
        return [name] * (name not in columns)
    bare = QUOTED.sub(" ", text).rpartition("=")[2]
    words = (word for word in re.findall(rf"(?>({WORD.pattern}))(?!\s*\()", bare) if not NUMBER.fullmatch(word))
    names = [*(unquote(each[0]) for each in QUOTED.finditer(text)), *(word for word in words if word != "trend")]
    return [name for name in names if name not in columns]


def lacking(columns: Collection[str]) -> list[str]:
    """The columns that the settings name and a file does not have."""
    if (kind := state.get("kind")) != "series":
        return [column for name in COLUMNS[kind] if (column := state.get(name)) not in (None, *columns)]
    terms = filter(None, [state.get("target"), *(state.get("small") or ()), *(state.get("extra") or ())])
    return list(dict.fromkeys(name for text in terms for name in _absent(text, columns)))


def suit(columns: Collection[str]) -> bool:
    """Whether the settings name a target or forecasts, and these columns have them."""
    if (kind := state.get("kind")) != "series":
        return all(state.get(name) in columns for name in COLUMNS[kind])
    return carrying.fits(state.get("target"), columns)
