"""Forecasts are tested at the horizon that their file gives them."""

import pytest

import nestdash
from tests.support.tables import forecasts

PLAIN = forecasts("y", "a", "b")
AT_SIX = nestdash.compare_forecasts(*(PLAIN[name] for name in PLAIN), horizon=6, nested=False)


def stated(horizon):
    frame = PLAIN.copy()
    frame.attrs["horizon"] = horizon
    return frame


@pytest.mark.parametrize("frame", [stated(6), stated(5.5), PLAIN.add_suffix(" (h=6)")])
def test_columns_bring_their_horizon(frame):
    found = nestdash.compare_forecasts(*(frame[name] for name in frame), nested=False).verdict()
    assert repr(found).replace(" (h=6)", "") == repr(AT_SIX.verdict())  # which names the columns
    table = nestdash.screen_forecasts(frame, "y", "a", nested=False)
    assert table.plan.horizons == [6] and table.result("b").p_values["dm"] == AT_SIX.p_values["dm"]


def test_errors_made_from_them_do_too():
    y, a, b = (stated(6)[name] for name in PLAIN)
    assert nestdash.compare_errors(y - a, y - b, nested=False).p_values["dm"] == AT_SIX.p_values["dm"]


def test_another_horizon_is_used_as_asked_and_the_difference_is_told():
    result = nestdash.screen_forecasts(stated(6), "y", "a", horizons=[2]).result("b")
    assert result.forecasts.horizon == 2 and any("6 periods ahead" in note for note in result.notes)


def test_backcasts_and_halves_are_columns_of_a_table():
    frame = PLAIN.add_suffix(" (h=-1)").join([PLAIN.add_suffix(" (h=0.5)"), PLAIN.add_suffix(" (h=1.5)")])
    table = nestdash.screen_forecasts(frame, "y", "a", nested=False)
    assert {step: each.forecasts.horizon for (_, step), each in table.results.items()} == {-1: 1, 0.5: 1, 1.5: 2}
    assert "1.5" in str(table)
    assert nestdash.screen_forecasts(frame, "y", "a", horizons=[-1, 0.5]).plan.horizons == [-1, 0.5]
