"""The Simulation page."""

from nestdash.ui.cached import simulations
from tests.support.apptest import text, visit


def test_a_large_simulation_is_capped(monkeypatch):
    monkeypatch.setattr(simulations, "MAX_WORK", 300_000)
    assert "From 300 replications (the most this server allows" in text(visit("simulation"))


def test_an_undefined_statistic_is_explained():
    shown = text(visit("simulation", T="100", tau0="0.99", replications="1000"))
    assert "S̄ is undefined because τ₀ leaves no distinct windows among 50 errors" in shown
    assert "— of the time" not in shown
