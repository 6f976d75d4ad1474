"""A visitor's file. It lives in that visitor's session alone, in memory."""

import hashlib
import threading
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.typing import UploadedFile

from nestdash.data.reader import list_sheets, read_table
from nestdash.data.reader.limits import MAX_BYTES
from nestdash.data.table import Table
from nestdash.errors import AmbiguousInput, InputError
from nestdash.ui import state
from nestdash.ui.parameters import PARAMETERS, READING

GRACE_SECONDS = 120  # as long as Streamlit lets a dropped connection resume its session


class FileNeeded(InputError):
    """The analysis is of an upload, and there is none yet."""


@dataclass(frozen=True, eq=False)
class Upload:
    """A file and the outcome of reading it with `options`: a table, or else a problem and perhaps a choice."""

    name: str
    data: bytes
    digest: str
    options: dict[str, Any] | None = None
    table: Table | None = None
    problem: str = ""
    choice: tuple[str, tuple[str, ...]] | None = None
    sheets: tuple[str, ...] = ()

    def read(self, options: dict[str, Any]) -> "Upload":
        fresh = Upload(self.name, self.data, self.digest, options)
        try:
            table = read_table(self.data, name=self.name, **options)
        except InputError as error:
            choice = (error.option, error.choices) if isinstance(error, AmbiguousInput) else None
            return replace(fresh, problem=str(error), choice=choice, sheets=self.sheets or list_sheets(self.data))
        return replace(fresh, table=table, sheets=table.reading.sheets if table.reading else ())


@dataclass(eq=False)
class Shelf:
    """The last file that was read (`good`), and the last that was tried (`latest`), which may be the same."""

    good: Upload | None = None
    latest: Upload | None = None
    picks: int = 0
    timer: threading.Timer | None = field(default=None, repr=False)

    def clear(self) -> None:
        self.good = self.latest = None

    def clear_later(self) -> None:
        self.timer = threading.Timer(GRACE_SECONDS, self.clear)
        self.timer.daemon = True
        self.timer.start()


def shelf() -> Shelf:
    return st.session_state.setdefault("shelf", Shelf())


@st.cache_resource(scope="session", max_entries=1, show_spinner=False, on_release=Shelf.clear_later)
def _lease(identity: int, _shelf: Shelf) -> Shelf:
    """Released when the visitor disconnects. Streamlit alone would hold the session until others push it out."""
    return _shelf


def renew() -> None:
    """The visitor is here: keep the file."""
    held = _lease(id(shelf()), shelf())
    if held.timer is not None:
        held.timer.cancel()
        held.timer = None


def keep_off_disk() -> None:
    """Streamlit's web server would spool any upload over 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = 2 * MAX_BYTES


def _take(key: str) -> None:
    file, held = st.session_state[key], shelf()
    if not isinstance(file, UploadedFile):  # a slow browser may report again a file that was already taken
        return
    if held.latest is not None:  # the first file takes the settings of the link that asked for it
        state.reset(*READING)
        st.session_state["replacing"] = True
    data = file.getvalue()
    held.latest = Upload(file.name, data, hashlib.sha256(data).hexdigest())
    held.picks += 1
    if context := get_script_run_ctx():  # or the server would keep its own copy of every file until the session ends
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]
    current()


def picker() -> None:
    key = f"file_{shelf().picks}"
    st.file_uploader(
        "Upload a CSV, text, Excel, Stata or Parquet file, just as you downloaded it",
        key=key,
        on_change=_take,
        args=(key,),
        help="It is held in the server's memory for your visit alone, and never written to disk.",
    )


def current() -> Shelf:
    """The shelf, with the latest file read as the settings now ask. A failure leaves the good one in place."""
    held = shelf()
    options = {name: state.get(name) for name in READING if state.get(name) != PARAMETERS[name].default}
    if held.latest is not None and held.latest.options != options:
        held.latest = held.latest.read(options)
        if held.latest.table is not None:
            if st.session_state.pop("replacing", False) and held.good is not None:
                state.reset("start", "end")
                st.session_state["data_changed"] = True
            held.good = held.latest
    return held


def keep_previous() -> None:
    held = shelf()
    held.latest = held.good
    state.reset(*READING)
    state.put(**((held.good and held.good.options) or {}))


def remove() -> None:
    shelf().clear()
    state.reset(*READING, "start", "end")
    st.session_state["data_changed"] = True
