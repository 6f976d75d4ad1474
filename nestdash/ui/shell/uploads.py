"""Taking a visitor's file, and reading it as the settings ask."""

import hashlib
from dataclasses import replace

import pandas as pd
import streamlit as st
from streamlit.typing import UploadedFile

from nestdash.data.headings import Headings
from nestdash.data.reader.limits import MAX_BYTES
from nestdash.data.reader.overrides import listing, quote
from nestdash.errors import InputError
from nestdash.ui.cached.held_files import Files, Upload
from nestdash.ui.shell import contents, internals, state
from nestdash.ui.shell.parameters import OF_THE_DATA, PARAMETERS, READING


class FileNeeded(InputError):
    """The analysis is of an upload, and there is none yet."""


def files() -> Files:
    return st.session_state.setdefault("files", Files())


def _take(key: str) -> None:
    file, held = st.session_state[key], files()
    if not isinstance(file, UploadedFile):  # a slow browser may report again a file that was already taken
        return
    if held.latest is not None and not _awaited():  # until then, a file takes the settings of the link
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


def _awaited() -> bool:
    """Whether a link's settings are still waiting for their file."""
    return bool(st.session_state.get("link_awaits_file"))


def _welcome(upload: Upload, frame: pd.DataFrame, previous: Upload | None) -> None:
    """Settings for a file that has just come: a link's, the last file's if they suit it, or else a guess."""
    session, columns = st.session_state, Headings.of(frame)
    if _awaited() and contents.lacking(columns) and not state.get("unconfirmed"):
        return
    if session.pop("link_awaits_file", False) and not contents.lacking(columns):
        state.put(unconfirmed=state.get("unconfirmed") or not contents.is_stated())
    elif previous is not None and contents.suit(columns):
        state.reset("start", "end")
        session["data_changed"] = True
    else:
        state.reset(*OF_THE_DATA)
        contents.propose(frame)
    state.put(file=upload.name)


def current() -> Files:
    """The visitor's files, with the latest read as the settings now ask. A failure leaves the good one in place."""
    held = files()
    options = {name: state.get(name) for name in READING if state.get(name) != PARAMETERS[name].default}
    if held.latest is not None and held.latest.options != options:
        held.read(options)
        if (table := held.latest.table) is not None:
            previous, held.good = held.good, held.latest
            if st.session_state.pop("arriving", False) or _awaited():
                _welcome(held.latest, table.frame, previous)
            elif contents.is_stated() and not contents.suit(Headings.of(table.frame)):
                contents.propose(table.frame)
            state.publish()
    return held


def needed() -> Upload:
    """The file that the settings are for, or else an error that names it."""
    held, name = current(), state.get("file")
    wanted = f"your file “{name[:100]}”" if name else "a file of your own"
    if held.latest is None:
        raise FileNeeded(
            f"This analysis is of {wanted}, and links never carry data. Upload the file, and every other setting will "
            "be restored."
        )
    if not _awaited() and held.good is not None:
        return held.good
    if (table := held.latest.table) is not None:
        absent = contents.lacking(Headings.of(table.frame))
        problem = f"“{held.latest.name}” has no column {listing(map(quote, absent), shown=10)}."
    elif _awaited():
        problem = f"“{held.latest.name}” cannot be read as the link asks. {held.latest.problem}"
    else:
        raise InputError(held.latest.problem)
    raise FileNeeded(f"{problem} Your settings are kept for {wanted}: upload that, or start afresh with this one.")


def offer_afresh() -> None:
    """Beside a link's request for its file, once another has come."""

    def start() -> None:
        st.session_state.update(link_awaits_file=False, arriving=True)
        state.reset(*READING, *OF_THE_DATA)
        if (latest := files().latest) is not None:
            files().good, files().latest = None, replace(latest, options=None)

    if _awaited() and files().latest is not None:
        st.button("Start afresh with this file", on_click=start)


def keep_previous() -> None:
    held = files()
    held.latest = held.good
    st.session_state.pop("arriving", None)
    state.reset(*READING)
    state.put(**((held.good and held.good.options) or {}))


def remove() -> None:
    files().clear()
    st.session_state.pop("link_awaits_file", None)
    state.reset(*READING, *OF_THE_DATA, "file")
