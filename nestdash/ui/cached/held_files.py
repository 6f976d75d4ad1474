"""A visitor's file and its table. They live in that visitor's session alone, in memory, and go with it."""

import threading
import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from nestdash.data import footprint
from nestdash.data.reader import list_sheets, read_table
from nestdash.data.table import Table
from nestdash.errors import AmbiguousInput, InputError
from nestdash.ui.cached import memory

GRACE_SECONDS = 120  # as long as Streamlit lets a dropped connection resume its session
_HOLDERS: "weakref.WeakSet[Files]" = weakref.WeakSet()
_LOCK = threading.Lock()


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
    refused: bool = False  # for want of memory
    columns: tuple[str, ...] = ()
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by column, the values that can be kept

    def read(self, options: dict[str, Any]) -> "Upload":
        fresh = Upload(self.name, self.data, self.digest, options)
        known = self.labels if options.get("keep") else {}  # a choice among them must not narrow what is offered
        with memory.reading(footprint.while_reading(self.data)):
            try:
                table = read_table(self.data, name=self.name, **options)
            except InputError as error:
                choice = (error.option, error.choices) if isinstance(error, AmbiguousInput) else None
                problem, sheets = (
                    str(error).partition(" In Python, pass keep")[0],
                    self.sheets or list_sheets(self.data),
                )
                labels = {**error.labels, **known}
                return replace(
                    fresh, problem=problem, choice=choice, sheets=sheets, columns=error.columns, labels=labels
                )
        reading = table.reading
        assert reading is not None
        return replace(
            fresh, table=table, sheets=reading.sheets, columns=reading.columns, labels={**known, **reading.labels}
        )

    @property
    def size(self) -> int:
        return len(self.data) + (footprint.when_read(self.table.frame) if self.table else 0)


@dataclass(eq=False)
class Files:
    """The last file that was read (`good`), and the last that was tried (`latest`), which may be the same."""

    good: Upload | None = None
    latest: Upload | None = None
    picks: int = 0
    timer: threading.Timer | None = field(default=None, repr=False)

    def read(self, options: dict[str, Any]) -> None:
        """Read the latest file, if the memory that all visitors share has room. A refused file is not kept."""
        if (upload := self.latest) is None or upload.refused:
            return
        try:
            self._hold(upload)
            self._hold(upload.read(options))
        except memory.NoRoom as refusal:
            is_kept = self.good is not None and self.good.data is upload.data  # so other options may be tried
            data = upload.data if is_kept else b""
            self.latest = replace(
                upload, data=data, options=options, table=None, choice=None, problem=str(refusal), refused=not is_kept
            )

    def _hold(self, upload: Upload) -> None:
        with _LOCK:
            _HOLDERS.add(self)
            others = {each for files in _HOLDERS if files is not self for each in (files.good, files.latest) if each}
            memory.check_kept(upload.size, sum(each.size for each in others))
            self.latest = upload

    def clear(self) -> None:
        self.good = self.latest = None

    def clear_later(self) -> None:
        self.timer = threading.Timer(GRACE_SECONDS, self.clear)
        self.timer.daemon = True
        self.timer.start()


@st.cache_resource(scope="session", max_entries=1, show_spinner=False, on_release=Files.clear_later)
def _until_disconnected(identity: int, _files: Files) -> Files:
    """Released when the visitor disconnects. Streamlit alone would hold the session until others push it out."""
    return _files


def keep(files: Files) -> None:
    """The visitor is here: keep the file."""
    _until_disconnected(id(files), files)
    if files.timer is not None:
        files.timer.cancel()
        files.timer = None
