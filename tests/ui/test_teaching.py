"""Each link in docs/teaching.md opens with FRED down, and its page says what follows the link in bold."""

import re
import time
from collections import defaultdict
from urllib.parse import parse_qs

import pytest

from tests.support.apptest import press, run, text, visit, with_bootstrap
from tests.support.dashboard import ROOT

ANSWERS = defaultdict(list)
_, *PARTS = re.split(r"\]\(http://localhost:8501/([^)]*)\)", (ROOT / "docs" / "teaching.md").read_text("utf-8"))
for link, after in zip(PARTS[::2], PARTS[1::2], strict=True):
    ANSWERS[link] += re.findall(r"\*\*(.+?)\*\*", after.replace("\n", " "))


@pytest.mark.slow
@pytest.mark.parametrize("link", ANSWERS)
def test_a_link_shows_its_answers(link, fred):
    fred.mode = 504
    page, _, query = link.partition("?")
    app = with_bootstrap(visit(page or "test", **parse_qs(query)))
    if page == "learn":
        app = press(app, "Show me")
    for _ in range(600):
        if not app.get("progress"):
            break
        time.sleep(0.1)
        run(app)
    shown = text(app)
    assert ANSWERS[link] and [each for each in ANSWERS[link] if each not in shown] == []
    assert "The link's" not in shown and "HTTP 504" not in shown
