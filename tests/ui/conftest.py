from urllib.parse import parse_qs, urlsplit

import pytest

from nestdash.ui.cached import jobs
from nestdash.ui.sections import sharing


@pytest.fixture(autouse=True)
def _a_fred_for_every_page(fred):
    """The default data are FRED's."""


@pytest.fixture(autouse=True)
def _no_spare_work(request, monkeypatch):
    """It would outlive its test, and run under the next one's patches."""
    if "spare_work" not in request.fixturenames:
        monkeypatch.setattr(jobs.Job, "spare", lambda *_: None)


@pytest.fixture
def spare_work(monkeypatch):
    monkeypatch.setenv("NESTDASH_MEMORY_MB", "100000")
    monkeypatch.setattr(jobs, "PAUSE_SECONDS", 0)


@pytest.fixture
def shown(monkeypatch):
    """The analysis on the Test page, and the parameters of its Share link."""
    seen = {}

    def record(analysis, model):
        seen.update(analysis=analysis, link=parse_qs(urlsplit(sharing.link(analysis, model)).query, True))

    monkeypatch.setattr(sharing, "buttons", record)
    return seen
