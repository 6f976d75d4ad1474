"""A download takes what the page has made, and what it must make itself waits its turn like any job."""

import threading

import pytest
from streamlit.delta_generator import DeltaGenerator

from nestdash.export.analysis import Analysis
from nestdash.many.screen import Screen
from nestdash.ui.sections import sharing
from tests.support.apptest import run, upload, visit, with_bootstrap
from tests.support.published import FOLDER
from tests.ui.test_many_page import finished


@pytest.fixture
def downloads(monkeypatch):
    """What each button would build, by its label."""
    builders = {}
    monkeypatch.setattr(sharing.st, "download_button", lambda label, build, *_, **__: builders.update({label: build}))
    monkeypatch.setattr(DeltaGenerator, "download_button", staticmethod(sharing.st.download_button))
    return builders


def counting(monkeypatch, owner, name):
    """The threads on which the method is called."""
    threads, method = [], getattr(owner, name)

    def counted(*given, **named):
        threads.append(threading.current_thread().name)
        return method(*given, **named)

    monkeypatch.setattr(owner, name, counted)
    return threads


@pytest.mark.slow
def test_the_other_tests_are_drawn_once_and_in_the_pool(monkeypatch, downloads):
    app = with_bootstrap(visit(source="example", example="predictable", mu0="0.37"))
    threads, reports = counting(monkeypatch, Analysis, "run_tests"), []
    for _ in range(2):
        app.session_state["export"] = True
        run(app)
        reports.append(downloads["Report (HTML)"]())
    assert [name.partition("_")[0] for name in threads] == ["job"] and all("Fluctuation" in each for each in reports)


@pytest.mark.slow
def test_a_tables_exhibits_are_made_once_for_its_fold_and_its_documents(monkeypatch, downloads):
    query = {"source": "upload", "target": "excess", "small": "", "candidates": ["x1", "x2"], "rf": "rf"}
    threads = counting(monkeypatch, Screen, "exhibits")
    app = finished(upload(visit("many", **query), "returns.csv", (FOLDER / "returns.csv").read_bytes()))
    app.session_state["export"] = app.session_state["more_tables"] = True
    run(app)
    assert downloads["Table (LaTeX)"]().count("end{table") > 1 and downloads["Table (Excel)"]()
    assert len(threads) == 1
