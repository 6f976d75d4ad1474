"""All that leans on Streamlit's internals. Should one of them go, a nicety goes with it, and no page fails."""

from contextlib import suppress
from typing import Any
from weakref import WeakValueDictionary

from nestdash.imports import load

_GONE = (ImportError, AttributeError, TypeError)


def _run_context() -> Any:
    return load("streamlit.runtime.scriptrunner").get_script_run_ctx()


def came_by_history() -> bool:
    """Whether the browser's Back or Forward button started this run. Without it, they leave the settings alone."""
    with suppress(*_GONE):
        return bool(_run_context().is_history_navigation)
    return False


def drop_servers_copy(file_id: str) -> None:
    """Without this, the server keeps its own copy of every upload until the session ends."""
    with suppress(*_GONE):
        context = _run_context()
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def keep_uploads_in_memory(size: int) -> bool:
    """Whether uploads up to `size` bytes now stay off the disk. The web server spools those over 1 MB to a file."""
    with suppress(*_GONE):
        parser = load("starlette.formparsers").MultiPartParser
        parser.spool_max_size = max(parser.spool_max_size, size)
        return True
    return False


def lock_each_session() -> None:
    """A run that has been replaced goes on for a moment, and Streamlit gives each run its own lock on their one state.

    Without this, a release that follows hard on a request for tables can fail on a very busy server.
    """
    with suppress(*_GONE):
        guarded = load("streamlit.runtime.state.safe_session_state").SafeSessionState
        begin, locks = guarded.__init__, WeakValueDictionary[int, Any]()

        def share(self: Any, *arguments: Any, **options: Any) -> None:
            begin(self, *arguments, **options)
            if {"_state", "_lock"} <= (held := vars(self)).keys():
                held["_lock"] = locks.setdefault(id(held["_state"]), held["_lock"])

        guarded.__init__ = share
