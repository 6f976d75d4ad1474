"""The Simulation page."""

import pytest

import nestdash
from nestdash.ui.cached import simulation_runs
from tests.support.apptest import text, visit


def test_a_large_simulation_is_capped(monkeypatch):
    monkeypatch.setattr(simulation_runs, "MAX_WORK", 300_000)
    assert "From 300 replications (the most this server allows" in text(visit("simulation"))


def test_an_undefined_statistic_is_explained():
    shown = text(visit("simulation", T="100", tau0="0.99", replications="1000"))
    assert "S̄ is undefined because τ₀ leaves no distinct windows among 50 errors" in shown
    assert "— of the time" not in shown


@pytest.mark.slow
def test_the_bootstraps_size_is_shown_on_request(monkeypatch):
    monkeypatch.setattr(simulation_runs, "MAX_BOOTSTRAP_WORK", 0)
    assert "bootstrap p" not in text(visit("simulation", T="100", replications="1000"))
    shown = text(visit("simulation", T="100", replications="1000", simulation_bootstrap="true"))
    size = nestdash.simulate(T=100, replications=1, pi0=0.5).bootstrap_rejection_rates(0.05, 100)["sbar_adj"]
    row = next(line for line in shown.splitlines() if line.startswith("| S̄\N{NO-BREAK SPACE}adjusted"))
    assert row.split(" | ")[2].startswith(f"{size:.1%} ±") and "from 100 samples" in shown
