"""A visitor's settings: read from the address on arrival, and written back to it on every run.

Streamlit's `bind="query-params"` covers only the widgets on the page being shown, and drops a bad value
without a word. A link here must restore the Data page's settings on any page, and say what it could not
use. So the settings live in one dictionary, and each widget shows an entry of it.
"""

from typing import Any

import streamlit as st

from nestdash.core.statistics import Tuning
from nestdash.ui.shell import internals
from nestdash.ui.shell.parameters import COMPARISON, OF_THE_DATA, PARAMETERS, Number, from_query, to_query


def _query() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in st.query_params}


def begin() -> list[str]:
    """Start a run. Returns the notices about the link that the visitor came by, until a setting changes."""
    session = st.session_state
    went_back = internals.came_by_history() and bool(st.query_params)
    if "settings" not in session or went_back:
        session["settings"], session["link_notices"] = from_query(query := _query())
        session.pop("pi0_before_date", None)
        describes = not query.keys().isdisjoint({*OF_THE_DATA, *COMPARISON})
        session["link_awaits_file"] = get("source") == "upload" and describes
    publish()
    return session["link_notices"]


def publish() -> None:
    """Write the settings to the address."""
    if (query := to_query(settings())) != _query():
        st.query_params.from_dict(query)


def settings() -> dict[str, Any]:
    return st.session_state["settings"]


def get(name: str) -> Any:
    return settings()[name]


def place(**changes: Any) -> str:
    """The source or the example that the settings point to."""
    values = settings() | changes
    return values["example" if values["source"] == "example" else "source"]


def _move(old: str, new: str) -> None:
    """Each source, and each example, has its own model, dates and options."""
    remembered = st.session_state.setdefault("remembered", {})
    remembered[old] = {name: get(name) for name in OF_THE_DATA}
    settings().update(remembered.pop(new, None) or {name: PARAMETERS[name].default for name in OF_THE_DATA})
    for name in ("data_changed", "shown"):
        st.session_state.pop(name, None)


def put(**values: Any) -> None:
    """Change settings, from a callback. Numbers are brought onto their controls' steps and ranges."""
    if (old := place()) != (new := place(**values)):
        _move(old, new)
    if "pi0" in values:  # two ways to say one thing: the later one counts
        values.setdefault("first_forecast", None)
    if values.get("scheme", "rolling") != "rolling":
        values.setdefault("window", None)
    for name, value in values.items():
        parameter = PARAMETERS[name]
        settings()[name] = parameter.snap(value) if isinstance(parameter, Number) and value is not None else value
    if get("first_forecast") is None:
        own = st.session_state.pop("pi0_before_date", get("pi0"))
        settings()["pi0"] = get("pi0") if "pi0" in values else own
    st.session_state["link_notices"] = []


def follow_date(pi0: float) -> None:
    """Bring π₀'s slider to the share that the first forecast's date means, until that date goes."""
    slider = PARAMETERS["pi0"]
    assert isinstance(slider, Number)
    if get("pi0") != slider.snap(pi0):
        st.session_state.setdefault("pi0_before_date", get("pi0"))
        settings()["pi0"] = slider.snap(pi0)
        st.rerun()


def change_data(**values: Any) -> None:
    """Settings that bring other columns, which the chosen models may no longer fit."""
    put(**values)
    st.session_state["data_changed"] = True


def reset(*names: str) -> None:
    """Only these go back to their defaults: a first-forecast date outlasts π₀."""
    put(**{"first_forecast": get("first_forecast")} | {name: PARAMETERS[name].default for name in names})


def tuning() -> Tuning:
    return Tuning(get("lambda1"), get("lambda2"), get("tau0"), get("lambda2_bar"))
