"""A visitor's own file."""

import numpy as np
import pandas as pd
import pytest
from streamlit.runtime.caching import clear_session_resource_cache
from streamlit.runtime.uploaded_file_manager import DeletedFile

from nestdash.ui.cached import held_files
from nestdash.ui.shell import uploads
from tests.conftest import FIXTURES
from tests.support.apptest import headline_numbers, press, run, text, upload, visit


def test_a_link_to_an_upload_asks_for_the_file_and_restores_the_rest():
    app = visit(source="upload", target="y", small="x1", extra="x2", pi0="0.25")
    assert "Upload the file" in text(app)
    upload(app, "mine.csv", (FIXTURES / "sample.csv").read_bytes())
    assert headline_numbers(app)[0] == "3.084"


@pytest.mark.slow
def test_an_upload_survives_a_failed_one_and_is_nobody_elses():
    app = upload(visit("data", source="upload"), "data.csv", (FIXTURES / "sample.csv").read_bytes())
    other = upload(
        visit("data", source="upload"),
        "data.csv",
        b"p,q\n" + b"".join(b"%d.5,%d.25\n" % (i * i % 17, i % 7) for i in range(99)),
    )
    upload(app, "broken.xlsx", b"PK\x03\x04 not a workbook")
    assert "broken.xlsx" in app.error[0].value
    assert "does x1 help to forecast y" in text(run(app.switch_page("pages/test.py")))
    assert "does q help to forecast p" in text(run(other.switch_page("pages/test.py")))


def test_an_ambiguous_file_offers_the_choice():
    days = pd.date_range("2001-01-01", periods=40, freq="MS")
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((40, 2)), days, ["a", "b"])
    app = upload(visit("data", source="upload"), "twice.csv", pd.concat([frame, frame.tail(1) + 1]).to_csv().encode())
    assert not app.success
    assert "40 rows" in press(app, "Keep the last").success[0].value


def test_an_upload_goes_when_its_visitor_does(monkeypatch):
    monkeypatch.setattr(held_files, "GRACE_SECONDS", 0)
    files = upload(visit(source="upload"), "a.csv", (FIXTURES / "sample.csv").read_bytes()).session_state["files"]
    assert files.good is not None
    clear_session_resource_cache("test session id")  # as Streamlit does when this visitor disconnects
    files.timer.join()
    assert files.good is files.latest is None


def test_a_file_reported_again_after_it_was_taken_is_ignored(monkeypatch):
    session = {"file_0": DeletedFile("gone")}
    monkeypatch.setattr(uploads.st, "session_state", session)
    uploads._take("file_0")
    assert session["files"].latest is None
