"""Every released URL parameter. The address keeps a value that was understood, and leaves out a default."""

import pytest
from streamlit.testing.v1 import AppTest

from tests.released.pins import ROOT, pinned

PARAMETERS = pinned("parameters")
TURNS = [
    (release, turn)
    for release, pins in PARAMETERS.items()
    for turn in range(max(len(each["values"]) for each in pins.values()))
]


def address_after(query):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    app.query_params.update(query)
    app.switch_page("pages/efficiency.py").run()
    assert not app.exception
    return {name: [texts] if isinstance(texts, str) else texts for name, texts in app.query_params.items()}


@pytest.mark.slow
@pytest.mark.parametrize("release", PARAMETERS)
def test_defaults_are_left_out(release):
    defaults = {name: each["default"] for name, each in PARAMETERS[release].items() if each["default"]}
    assert address_after(defaults) == {}


@pytest.mark.slow
@pytest.mark.parametrize(("release", "turn"), TURNS)
def test_every_choice_and_both_ends_of_every_range_are_kept(release, turn):
    query = {name: each["values"][turn] for name, each in PARAMETERS[release].items() if turn < len(each["values"])}
    assert address_after(query) == query
