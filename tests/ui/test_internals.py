"""A Streamlit without the internals that we lean on loses a nicety, and no page."""

from types import SimpleNamespace

import pytest
from starlette.formparsers import MultiPartParser
from streamlit.runtime.state import SafeSessionState, SessionState

from nestdash.ui.shell import internals
from tests.conftest import FIXTURES
from tests.support.apptest import headline_numbers, upload, visit


def no_module(name):
    raise ModuleNotFoundError(name)


def no_names(name):
    return SimpleNamespace()


def no_attributes(name):
    return SimpleNamespace(get_script_run_ctx=SimpleNamespace, MultiPartParser=SimpleNamespace())


def other_signatures(name):
    return SimpleNamespace(get_script_run_ctx=lambda needed: None, MultiPartParser=SimpleNamespace(spool_max_size=None))


@pytest.mark.slow
@pytest.mark.parametrize("load", [no_module, no_names, no_attributes, other_signatures])
def test_an_upload_is_tested_without_them(load, monkeypatch):
    monkeypatch.setattr(internals, "load", load)
    app = visit(source="upload", target="y", small="x1", extra="x2", pi0="0.25")
    assert "never written to disk" not in app.file_uploader[0].help
    assert headline_numbers(upload(app, "mine.csv", (FIXTURES / "sample.csv").read_bytes()))[0] == "3.084"


def test_this_streamlit_has_them(monkeypatch):
    monkeypatch.setattr(internals, "_GONE", ())
    app = visit(source="upload")
    assert "never written to disk" in app.file_uploader[0].help
    assert MultiPartParser.spool_max_size > 50e6
    assert headline_numbers(upload(app, "mine.csv", (FIXTURES / "sample.csv").read_bytes()))


def test_a_sessions_runs_share_one_lock():
    internals.lock_each_session()
    mine, yours = SessionState(), SessionState()
    first, second, other = (SafeSessionState(each, lambda: None) for each in (mine, mine, yours))
    assert first._lock is second._lock is not other._lock
