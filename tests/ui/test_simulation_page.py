"""The Simulation page."""

from nestdash.ui.cached import simulations
from tests.support.apptest import text, visit


def test_a_large_simulation_is_capped(monkeypatch):
    monkeypatch.setattr(simulations, "MAX_WORK", 300_000)
    assert "From 300 replications (the most this server allows" in text(visit("simulation"))
