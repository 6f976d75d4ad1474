"""Widgets for settings, with the ranges and options that the address accepts."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from nestdash.ui import state
from nestdash.ui.parameters import PARAMETERS, Choice, Number


def _bounds(name: str) -> dict[str, Any]:
    parameter = PARAMETERS[name]
    assert isinstance(parameter, Number)
    return {"min_value": parameter.low, "max_value": parameter.high, "step": parameter.step}


def slider(name: str, label: str, help: str, **options: Any) -> Any:
    st.slider(label, help=help, **_bounds(name), **state.wire(name), **options)
    return state.get(name)


def number(name: str, label: str, help: str, **options: Any) -> Any:
    """A box for a number. A setting whose default is None may be left empty."""
    empty = {"value": None} if PARAMETERS[name].default is None else {}
    bounds = _bounds(name)
    if bounds["step"] is None:  # any scale: the buttons move the second digit
        size = abs(state.get(name) or 1.0)
        bounds |= {"step": float(f"1e{int(f'{size:e}'.split('e')[1]) - 1}"), "format": "%.4g"}
    st.number_input(label, help=help, **bounds, **empty, **state.wire(name), **options)
    return state.get(name)


def segments(
    name: str,
    label: str,
    labels: Mapping[Any, str],
    save: Callable[[Any], None] | None = None,
    **options: Any,
) -> Any:
    wiring = state.wire(name, save=save)
    st.segmented_control(
        label, list(labels), format_func=labels.__getitem__, required=True, **wiring, **options
    )
    return state.get(name)


def menu(
    name: str,
    label: str,
    labels: Mapping[Any, str],
    help: str,
    save: Callable[[Any], None] | None = None,
    **options: Any,
) -> Any:
    """A drop-down. None may be an option; a value from a link that is not among the options is shown too."""
    labels = {**labels, state.get(name): labels.get(state.get(name), str(state.get(name)))}
    values = {text: value for value, text in labels.items()}
    keep = save or (lambda value: state.put(**{name: value}))
    wiring = state.wire(name, labels[state.get(name)], lambda text: keep(values[text]))
    st.selectbox(label, list(values), help=help, **wiring, **options)
    return state.get(name)


def count_menu(name: str, label: str, help: str) -> Any:
    parameter = PARAMETERS[name]
    assert isinstance(parameter, Choice)
    return menu(name, label, {option: f"{option:,}" for option in parameter.options}, help)


def toggle(name: str, label: str, help: str) -> bool:
    st.toggle(label, help=help, **state.wire(name))
    return bool(state.get(name))
