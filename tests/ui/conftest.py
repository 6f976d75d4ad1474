from urllib.parse import parse_qs, urlsplit

import pytest

from nestdash.ui.sections import sharing


@pytest.fixture(autouse=True)
def _a_fred_for_every_page(fred):
    """The default data are FRED's."""


@pytest.fixture
def shown(monkeypatch):
    """The analysis on the Test page, and the parameters of its Share link."""
    seen = {}

    def record(analysis, model):
        seen.update(analysis=analysis, link=parse_qs(urlsplit(sharing.link(analysis, model)).query, True))

    monkeypatch.setattr(sharing, "buttons", record)
    return seen
