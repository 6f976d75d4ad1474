"""The class: a prediction first, then the picture."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from plotly.graph_objects import Figure

from nestdash.ui.cached import lesson_runs
from nestdash.ui.sections.learn_page import STEPS
from nestdash.ui.shell.frame import PAGES
from nestdash.ui.shell.parameters import LESSONS, from_query
from tests.support.apptest import press, text, visit

RIGHT = {
    "nesting": "Always",
    "breakdown": "Almost never",
    "lambda2": "It grows several times over",
    "lambda1": "It falls",
    "tau0": "It rises",
    "pi0": "It falls",
    "adjustment": "It rises",
    "power": "About 2,000",
    "bootstrap": "In about 30%",
    "verdict": "At some of them",
    "inflation": "About 10",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LESSONS)
def test_a_step_shows_its_picture_only_after_a_prediction(name):
    app, step = visit("learn", step=name, tau0="0.7"), STEPS[name]
    assert not app.get("plotly_chart") and not app.success and not app.info
    app = press(app, RIGHT[name])
    outcome = lesson_runs.lesson(name, step.work_out)
    assert outcome.explanation in app.success[0].value
    (chart,) = app.get("plotly_chart")
    assert chart.proto.alt and len(Figure(json.loads(chart.proto.spec)).frames) > 5
    assert Figure(outcome.figure.to_dict()).layout.sliders  # which it needs outside the page
    assert dict(app.query_params) == {"step": name, "tau0": "0.7"}  # the visitor's analysis is untouched


@pytest.mark.slow
def test_a_wrong_guess_is_corrected_and_the_next_step_asks_again():
    app = press(visit("learn"), "Hardly ever")
    assert "**Always.** You said “Hardly ever”." in app.info[0].value
    assert STEPS["breakdown"].question in text(app := press(app, "Next")) and not app.get("plotly_chart")


@pytest.mark.slow
def test_a_numbered_link_opens_the_subject_that_it_did():
    assert "adjustment buys" in visit("learn", step="4").header[0].value


def test_every_step_has_an_address_and_links_to_one():
    assert tuple(STEPS) == LESSONS
    for step in STEPS.values():
        parts = urlsplit(step.link)
        settings, notices = from_query(query := parse_qs(parts.query))
        assert parts.path in ("./", *PAGES) and query.keys() <= settings.keys() and not notices
