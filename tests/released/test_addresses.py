"""Every released URL parameter. The address keeps a value that was understood, and leaves out a default."""

import pytest
from streamlit.testing.v1 import AppTest

from tests.released.pins import ROOT, pinned

PARAMETERS = pinned("parameters")
MOST_VALUES = max(len(each["values"]) for each in PARAMETERS.values())


def address_after(query):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    app.query_params.update(query)
    app.switch_page("pages/efficiency.py").run()
    assert not app.exception
    return {name: [texts] if isinstance(texts, str) else texts for name, texts in app.query_params.items()}


def test_defaults_are_left_out():
    assert address_after({name: each["default"] for name, each in PARAMETERS.items() if each["default"]}) == {}


@pytest.mark.parametrize("turn", range(MOST_VALUES))
def test_every_choice_and_both_ends_of_every_range_are_kept(turn):
    query = {name: each["values"][turn] for name, each in PARAMETERS.items() if turn < len(each["values"])}
    assert address_after(query) == query
