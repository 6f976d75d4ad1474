"""Widgets for settings, with the ranges and options that the address accepts.

Each widget's default is its setting's current value. When two runs follow closely, the browser may never see the
first, and it then mounts a widget at its default and reports that as the visitor's choice.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from typing import Any

import streamlit as st

from nestdash.labels import significant
from nestdash.ui.shell import live, state
from nestdash.ui.shell.parameters import FIRST_DAY, LAST_DAY, PARAMETERS, Choice, Number

Save = Callable[[Any], None] | None


def _wire(key: str, shown: Any, save: Save = None, insist: bool = False) -> dict[str, Any]:
    """The arguments that make a widget show `shown`, and on a change call `save` or else store the setting `key`.

    A box that can be emptied needs None as its default, so its value is sent on every run (`insist`).
    """
    session = st.session_state
    if insist or session.get(key, shown) != shown:
        session[key] = shown

    def changed() -> None:
        if save is None:
            state.put(**{key: session[key]})
        else:
            save(session[key])

    return {"key": key, "on_change": changed}


def _bounds(name: str) -> dict[str, Any]:
    parameter = PARAMETERS[name]
    assert isinstance(parameter, Number)
    return {"min_value": parameter.low, "max_value": parameter.high, "step": parameter.step}


def slider(name: str, label: str, help: str, led: bool = False) -> Any:
    """While the server moves it (`led`), each value has a widget of its own.

    A browser can report a widget's old value before it has seen the new one, and that would pass for a drag.
    """
    value = state.get(name)
    wiring = _wire(f"led_{name}_{value}" if led else name, value, lambda each: state.put(**{name: each}))
    with st.container(key=name) if led else nullcontext():  # where live.js looks for it
        st.slider(label, value=value, help=help, **_bounds(name), **wiring)
    return value


def _rung(value: float) -> str:
    """Whole numbers in full, and never a correlation of 1 that is not."""
    if isinstance(value, int):
        return f"{value:,}"
    return significant(value, 6 if 0.999 < abs(value) < 1 else 3)


def ladder(name: str, label: str, help: str, value: float, steps: Sequence[float], save: Save = None) -> None:
    """A slider with uneven steps, of which `value` is always one. They stay as they are for as long as it is."""
    if value not in live.ladders().get(name, ()):
        allowed = _bounds(name)
        kept = [each for each in steps if allowed["min_value"] <= each <= allowed["max_value"]]
        live.ladders()[name] = tuple(sorted({_rung(each): each for each in [*kept, value]}.values()))
    labels = {each: _rung(each) for each in live.ladders()[name]}
    st.select_slider(
        label, list(labels), value, lambda each: labels.get(each, ""), help=help, **_wire(name, value, save)
    )


def number(name: str, label: str, help: str, key: str = "", save: Save = None, **options: Any) -> Any:
    """A box for a number. A setting whose default is None may be left empty. `key` tells it from a slider."""
    value, bounds, optional = state.get(name), _bounds(name), PARAMETERS[name].default is None
    if bounds["step"] is None:  # any scale: the buttons move the second digit
        exponent = int(f"{value or 1.0:e}".partition("e")[2])
        bounds |= {"step": float(f"1e{exponent - 1}"), "format": "%.4g"}
    wiring = _wire(key or name, value, save, insist=optional)
    st.number_input(label, value=None if optional else value, help=help, **bounds, **wiring, **options)
    return value


def day(name: str, label: str, help: str, key: str = "") -> None:
    """`key` tells it from another widget for the same setting."""
    wiring = _wire(key or name, state.get(name), lambda value: state.put(**{name: value}), insist=True)
    st.date_input(label, None, FIRST_DAY, LAST_DAY, format="YYYY-MM-DD", help=help, width=170, **wiring)


def segments(name: str, label: str, labels: Mapping[Any, str], save: Save = None, **options: Any) -> Any:
    value = state.get(name)
    options |= _wire(name, value, save)
    st.segmented_control(label, list(labels), default=value, format_func=labels.__getitem__, required=True, **options)
    return value


def select(key: str, label: str, items: list[str], shown: str, help: str, save: Save = None, **options: Any) -> None:
    st.selectbox(label, items, items.index(shown), help=help, **_wire(key, shown, save), **options)


def several(key: str, label: str, items: Iterable[str], shown: list[str], save: Save, **options: Any) -> None:
    offered = list(dict.fromkeys([*items, *shown]))
    st.multiselect(label, offered, shown, select_all=False, **_wire(key, shown, save), **options)


def menu(name: str, label: str, labels: Mapping[Any, str], help: str, save: Save = None, **options: Any) -> Any:
    """A drop-down. None may be an option; a value from a link that is not among the options is shown too."""
    value = state.get(name)
    labels = {**labels, value: labels.get(value, str(value))}
    values = {text: each for each, text in labels.items()}
    keep = save or (lambda each: state.put(**{name: each}))
    select(name, label, list(values), labels[value], help, lambda text: keep(values[text]), **options)
    return value


def count_menu(name: str, label: str, help: str) -> Any:
    parameter = PARAMETERS[name]
    assert isinstance(parameter, Choice)
    return menu(name, label, {option: f"{option:,}" for option in parameter.options}, help)


def toggle(key: str, label: str, help: str, shown: bool | None = None, save: Save = None) -> bool:
    value = bool(state.get(key)) if shown is None else shown
    st.toggle(label, value, help=help, **_wire(key, value, save))
    return value
