"""Taking a visitor's file, and reading it as the settings ask."""

import hashlib

import streamlit as st
from streamlit.typing import UploadedFile

from nestdash.data import roles
from nestdash.data.reader.limits import MAX_BYTES
from nestdash.errors import InputError
from nestdash.ui.cached.held_files import Files, Upload
from nestdash.ui.shell import carrying, contents, internals, state
from nestdash.ui.shell.parameters import COLUMNS, OF_THE_DATA, PARAMETERS, READING


class FileNeeded(InputError):
    """The analysis is of an upload, and there is none yet."""


def files() -> Files:
    return st.session_state.setdefault("files", Files())


def _take(key: str) -> None:
    file, held = st.session_state[key], files()
    if not isinstance(file, UploadedFile):  # a slow browser may report again a file that was already taken
        return
    if held.latest is not None:  # the first file takes the settings of the link that asked for it
        state.reset(*READING)
    st.session_state["arriving"] = True
    data = file.getvalue()
    held.latest = Upload(file.name, data, hashlib.sha256(data).hexdigest())
    held.picks += 1
    internals.drop_servers_copy(file.file_id)
    current()


def picker() -> None:
    key = f"file_{files().picks}"
    off_disk = ", and never written to disk" * internals.keep_uploads_in_memory(2 * MAX_BYTES)
    st.file_uploader(
        "Upload a CSV, text, Excel, Stata or Parquet file, just as you downloaded it",
        key=key,
        on_change=_take,
        args=(key,),
        help=f"It is held in the server's memory for your visit alone{off_disk}.",
    )


def _suit(columns: list[str]) -> bool:
    """Whether the settings name a target or forecasts, and these columns have them."""
    if (kind := state.get("kind")) != "series":
        return all(state.get(name) in columns for name in COLUMNS[kind])
    return carrying.fits(state.get("target"), columns)


def _welcome(columns: list[str], previous: Upload | None) -> None:
    """Settings for a file that has just come: a link's, the last file's if they suit it, or else a guess."""
    session = st.session_state
    if session.pop("link_awaits_file", False):
        session["ask_contents"] = state.get("kind") == "series" and state.get("target") is None
        return
    had = previous.table.frame.columns.tolist() if previous and previous.table else None
    session["ask_contents"] = not (had == columns or _suit(columns))
    state.reset(*(OF_THE_DATA if session["ask_contents"] else ("start", "end")))
    if session["ask_contents"]:
        state.put(**contents.settings_for(columns, roles.guess_kind(columns)))
    session["data_changed"] = not session["ask_contents"]


def current() -> Files:
    """The visitor's files, with the latest read as the settings now ask. A failure leaves the good one in place."""
    held = files()
    options = {name: state.get(name) for name in READING if state.get(name) != PARAMETERS[name].default}
    if held.latest is not None and held.latest.options != options:
        held.read(options)
        if held.latest.table is not None:
            previous, held.good = held.good, held.latest
            if st.session_state.pop("arriving", False):
                _welcome(held.latest.table.frame.columns.tolist(), previous)
                state.publish()
    return held


def keep_previous() -> None:
    held = files()
    held.latest = held.good
    st.session_state.pop("arriving", None)
    state.reset(*READING)
    state.put(**((held.good and held.good.options) or {}))


def remove() -> None:
    files().clear()
    state.reset(*READING, *OF_THE_DATA)
