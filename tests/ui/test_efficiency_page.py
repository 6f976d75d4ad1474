"""The Efficiency page."""

import pytest

import nestdash
from nestdash.labels import ADJUSTED, SYMBOLS
from tests.support.apptest import numbers, text, visit


@pytest.mark.slow
def test_the_power_and_its_price_are_the_librarys():
    shown = text(visit("efficiency", T="100", tau0="0.9", lambda2="0.7", alpha="0.1"))
    runs = (nestdash.simulate("dgp1", 100, beta=beta, tau0=0.9, lambda2=0.7) for beta in (0, -1))
    size, power = (run.rejection_rates(0.1) for run in runs)
    for name in ADJUSTED:
        assert f"{SYMBOLS[name]} {power[name]:.0%} {size[name]:.1%}" in shown


@pytest.mark.slow
@pytest.mark.parametrize(("tau0", "even"), [("0.8", "0.980"), ("0.99", "0.9992")])
def test_the_break_even_window_has_the_digits_that_tell_it_from_the_other(tau0, even):
    assert numbers(visit("efficiency", T="100", tau0=tau0))["Break-even λ₂ for S⁰"] == even
