"""Boxes whose text must be understood before it becomes a setting. A mistake is explained, and the text is kept."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from nestdash.errors import InputError
from nestdash.spec.description import OPTIONS
from nestdash.ui.shell import state
from nestdash.ui.shell.parameters import PARAMETERS, Number
from nestdash.ui.shell.text import literal


def _mistakes() -> dict[str, tuple[str, str, str]]:
    """By box: the text typed, what is wrong with it, and the setting that it was to replace."""
    return st.session_state.setdefault("mistakes", {})


def box(name: str, label: str, shown: str, save: Callable[[str], None], **options: Any) -> None:
    """`save` takes the text, or raises an `InputError` for `explain` to show."""
    key, session, standing = f"typed_{name}", st.session_state, f"{state.place()} {shown}"

    def changed() -> None:
        _mistakes().pop(name, None)
        try:
            save(session[key].strip())
        except InputError as error:
            _mistakes()[name] = (session[key], str(error), standing)

    if name in _mistakes() and _mistakes()[name][2] != standing:
        del _mistakes()[name]
    text = _mistakes()[name][0] if name in _mistakes() else shown
    if session.get(key, text) != text:
        session[key] = text
    st.text_input(label, text, key=key, on_change=changed, autocomplete="off", **options)


def explain(*names: str) -> None:
    """The mistakes in these boxes, if they are on the page."""
    with st.container():
        for name in names:
            if name in _mistakes():
                st.error(
                    literal(f"{_mistakes()[name][1]} Until then, the setting is as it was."), icon=":material/error:"
                )


def day(name: str, label: str, help: str, empty: str) -> None:
    """A date, typed: a calendar would take 150 years of clicks to reach 1871."""

    def save(text: str) -> None:
        state.put(**{name: OPTIONS[name].check(f"“{label}”", text or None)})

    help += " Type a year (1965), a month (1965-01), a quarter (1965Q1) or a day (1965-01-31)."
    box(name, label, str(state.get(name) or ""), save, help=help, placeholder=empty, width=130)


def periods(name: str, label: str, help: str) -> None:
    def save(text: str) -> None:
        parts = [re.sub(r"\s+(to|-|–)\s+|–", "/", each.strip()) for each in re.split("[,;]", text) if each.strip()]
        listed = [each if isinstance(each, tuple) else (each, each) for each in OPTIONS[name].kind.parse(parts)]
        state.put(**{name: OPTIONS[name].check(f"“{label}”", listed)})

    shown = ", ".join(f"{first} to {last}" for first, last in state.get(name))
    box(name, label, shown, save, help=help, placeholder="For example: 2008Q4, 2020-03 to 2020-12")


def whole(name: str, label: str, help: str, save: Callable[[int], None]) -> None:
    """A box for a whole number whose change moves other settings too."""
    parameter, session, value = PARAMETERS[name], st.session_state, state.get(name)
    assert isinstance(parameter, Number)
    if session.get(name, value) != value:
        session[name] = value
    low, high = int(parameter.low), int(parameter.high)
    st.number_input(label, low, high, value, key=name, help=help, on_change=lambda: save(session[name]), width=150)
