"""The settings, in the address and from page to page."""

import pytest
from hypothesis import given
from hypothesis import strategies as some

from nestdash.ui.shell.parameters import PARAMETERS, from_query, to_query
from tests.support.apptest import headline_numbers, numbers, press, run, set_slider, slider_value, text, visit


@pytest.mark.slow
def test_settings_follow_from_page_to_page_and_reset():
    app = visit(lambda2_bar="1")
    before = headline_numbers(app)[0]
    set_slider(app, "tau0", 0.6)
    assert headline_numbers(app)[0] != before
    run(app.switch_page("pages/efficiency.py"))
    assert (slider_value(app, "tau0"), slider_value(app, "lambda2_bar")) == (0.6, 1.0)
    press(app, "Reset")
    assert numbers(app)["Break-even λ₂ for S⁰"] == "0.980"
    assert not app.query_params


def test_bad_values_in_a_link_fall_back_with_a_notice():
    app = visit(pi0="7", tau0="0.7", lambda2="0.873", series="a/b", start="soon", target="nothing")
    for part in ("pi0 = “7”", "rounded to 0.87", "series = “a/b”", "start = “soon”", "no column “nothing”"):
        assert part in text(app)
    assert [slider_value(app, name) for name in ("pi0", "tau0")] == [0.5, 0.7]
    assert headline_numbers(app)


@pytest.mark.slow
@given(
    some.dictionaries(some.sampled_from(list(PARAMETERS)), some.lists(some.text() | some.floats().map(str), min_size=1))
)
def test_any_address_reads_and_survives_a_round_trip(query):
    values = from_query(query)[0]
    assert from_query(to_query(values)) == (values, [])


def test_a_widget_mounted_afresh_shows_its_setting():
    app = run(visit("data", pi0="0.4", frequency="monthly").slider(key="tau0").set_value(0.6))
    assert [list(app.slider(key=name).proto.default) for name in ("pi0", "tau0")] == [[0.4], [0.6]]
    menu = app.selectbox(key="frequency")
    assert menu.options[menu.proto.default] == "Monthly"
