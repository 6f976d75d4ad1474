"""The Test page's folded section of other tests."""

import time

import pytest
from streamlit.testing.v1 import AppTest

import nestdash
from nestdash.data.examples import EXAMPLES
from nestdash.inference import other_tests
from nestdash.labels import format_number, format_p
from tests.support.apptest import run, text


def section():
    from nestdash.ui.sections import more_tests
    from nestdash.ui.shell import current_analysis, datasets, models, state

    state.begin()
    dataset = datasets.current()
    more_tests.show(current_analysis.analyse(dataset, models.chosen(dataset)))


def opened(is_open, **query):
    app = AppTest.from_function(section, default_timeout=120)
    app.query_params.update(source="example", example="predictable", **query)
    for _ in range(300):
        app.session_state["more_tests"] = is_open
        if not run(app).get("progress"):
            return app
        time.sleep(0.1)
    raise AssertionError("the bootstrap never finished")


def test_closed_it_computes_nothing(monkeypatch):
    monkeypatch.setattr(other_tests, "all_tests", lambda *_, **__: pytest.fail("computed while closed"))
    assert text(opened(False)) == ""


@pytest.mark.slow
def test_open_it_gives_the_librarys_numbers():
    app, example = opened(True, fluctuation_share="0.5", mu0="0.3"), EXAMPLES["predictable"]
    result = nestdash.compare(nestdash.load_example("predictable"), example.target, example.small, example.extra)
    for test in (result.diebold_mariano("absolute"), result.fluctuation(0.5), result.encompassing(0.3)):
        row = next(line for line in text(app).replace("\xa0", " ").splitlines() if line.startswith(f"| {test.name}"))
        assert format_number(test.statistic) in row and row.count(f"| {format_p(test.bootstrap())} |")
        assert test.question in text(app) and ("does not apply" in row) != test.applies
    assert [each.key for each in app.get("plotly_chart")] == ["chart_fluctuation", "chart_outcomes"]
