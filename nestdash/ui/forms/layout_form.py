"""Which of a long file's columns are what, and which rows to keep. Each menu shows the reader's guess."""

from functools import partial
from typing import Any

import streamlit as st

from nestdash.data.long_layout import PARTS, LongLayout, by_column
from nestdash.errors import InputError
from nestdash.ui.cached.held_files import Upload
from nestdash.ui.shell import controls, state
from nestdash.ui.shell.text import literal

_MOST_OFFERED = 5_000


def _save(name: str, value: Any) -> None:
    state.change_data(**{name: value})


def _kept(upload: Upload) -> dict[str, list[str]]:
    try:
        return by_column(state.get("keep") or (), upload.columns)
    except InputError:  # which the reader has told
        return {}


def rows(upload: Upload) -> None:
    """A choice in each column of ids. The file is read again only when the choice is made."""
    kept = _kept(upload)
    keys = {name: f"keep {name} {kept}" for name in {**upload.labels, **kept}}

    def save() -> None:
        _save("keep", [f"{name}={value}" for name, key in keys.items() for value in st.session_state[key]] or None)

    if not keys and not state.get("keep"):
        return
    with st.form("keep_rows", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for name, key in keys.items():
            labels, chosen = upload.labels.get(name, ()), kept.get(name, [])
            st.multiselect(
                f"Keep these of “{literal(name)}”",
                list(dict.fromkeys([*labels[:_MOST_OFFERED], *chosen])),
                chosen,
                key=key,
                placeholder=f"All {len(labels):,}",
                accept_new_options=len(labels) > _MOST_OFFERED,
                help="Only the rows with these values are read. Type to search.",
            )
        st.form_submit_button("Keep these", type="primary" if upload.table is None else "secondary", on_click=save)


def _part(name: str, upload: Upload, guess: LongLayout | None) -> None:
    part, guessed = PARTS[name], getattr(guess, name, None)
    label, help_text, save = part["label"], f"{part['help'][0].upper()}{part['help'][1:]}.", partial(_save, name)
    if part["kind"] == "columns":
        if state.get(name) is None and name == "value_columns" and len(guessed or ()) > 8:
            guessed = ()
        shown = list((guessed or ()) if state.get(name) is None else state.get(name))
        empty: list[str] | None = [] if name == "id_column" else None
        controls.several(
            name,
            label,
            upload.columns,
            shown,
            lambda each: save(each or empty),
            help=help_text,
            placeholder="All" if empty is None else "None",
        )
        return
    labels: dict[Any, str] = {True: "Yes", False: "No"}
    if part["kind"] == "column":
        labels = {"": "None"} | {column: f"“{column}”" for column in upload.columns}
    automatic = f"{labels[guessed]} (guessed)" if state.get(name) is None and guessed in labels else "Automatic"
    controls.menu(name, label, {None: automatic} | labels, help_text, save)


def show(upload: Upload) -> None:
    guess = upload.table.reading.layout if upload.table and upload.table.reading else None
    asking = upload.choice is not None and upload.choice[0] == "keep"
    with st.expander("Which columns are what", expanded=guess is None and not asking and bool(upload.columns)):
        for kinds in (("column", "flag"), ("columns",)):
            with st.container(horizontal=True):
                for name in (name for name, part in PARTS.items() if part["kind"] in kinds):
                    _part(name, upload, guess)
        if not asking:
            rows(upload)
        if any(state.get(name) is not None for name in PARTS):
            st.button(
                "Guess them all again", type="tertiary", on_click=partial(state.change_data, **dict.fromkeys(PARTS))
            )
