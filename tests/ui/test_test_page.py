"""The Test page."""

import pytest

from nestdash.ui.cached import bootstrap
from tests.conftest import FIXTURES
from tests.support.apptest import headline_numbers, run, set_slider, text, upload, visit, with_bootstrap


def test_moving_a_window_refits_nothing(monkeypatch):
    app = with_bootstrap(visit(source="example"))
    monkeypatch.delattr("nestdash.forecasting.forecast")
    monkeypatch.delattr(bootstrap, "null_draws")
    set_slider(app, "tau0", 0.63)
    assert float(headline_numbers(app)[2]) > 0


def test_the_euro_is_flagged(fred, shared):
    fred.bodies["DEXUSEU"] = (shared / "fred" / "DEXUSEU.csv").read_text()
    app = with_bootstrap(visit(end="2021-07-16", lambda2_bar="1"))
    assert headline_numbers(app)[:2] == ["3.242", "0.0006"]
    assert "window effect drives this rejection" in text(app)
    assert "Believe the bootstrap" in text(app)


@pytest.mark.parametrize("kind", ["errors", "forecasts"])
def test_forecasts_made_elsewhere(kind):
    app = upload(visit(source="upload", kind=kind), "made.csv", (FIXTURES / "sample.csv").read_bytes())
    assert "π₀ plays no part" in text(app) and "No bootstrap p-value" in text(app)
    assert headline_numbers(app)[2] == "—"
    for page in ("data", "tuning"):
        assert "π₀ plays no part" in text(run(app.switch_page(f"pages/{page}.py")))
