"""The Tuning page: which p-values it draws, and what it says of the search."""

import json
import time
from base64 import b64decode

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.data.examples import EXAMPLES
from nestdash.labels import p_equals
from nestdash.pair.all_splits import AllSplits
from nestdash.ui.cached.jobs import Job
from nestdash.ui.shell import current_analysis
from tests.support.apptest import run, set_slider, text, upload, visit

EXAMPLE = {"source": "example", "example": "inflation"}


def compare(**options):
    example = EXAMPLES["inflation"]
    return nestdash.compare(nestdash.load_example("inflation"), example.target, example.small, example.extra, **options)


def finished(app):
    for _ in range(600):
        if not app.get("progress"):
            return app
        time.sleep(0.1)
        run(app)
    raise AssertionError("the bootstrap never finished")


def figures(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def values(array):
    return np.frombuffer(b64decode(array["bdata"]), array["dtype"])


def cell(figure, across, upward, kind="bootstrap"):
    x, y, p_values = (
        values(figure["data"][{"paper": 4, "bootstrap": 9}[kind]][key]) for key in ("x", "y", "customdata")
    )
    return p_values[(x == across) & (y == upward)].item()


def curve(app):
    line = figures(app)[2]["data"][2]
    return dict(zip(values(line["x"]), values(line["y"]), strict=True))


def titles(app):
    return {figures(app)[2]["layout"]["title"]["text"].partition(": ")[2]}


def tallies(app):
    return [[each["text"] for each in figure["layout"]["annotations"]] for figure in figures(app)[:2]]


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"scheme": "rolling", "window": 60, "tau0": 0.4}, {"own_lags": "bic"}])
def test_the_page_shows_the_librarys_search(options):
    app = finished(visit("tuning", **EXAMPLE, **{key: str(each) for key, each in options.items()}))
    result = compare(**options)
    assert f"whole-search {p_equals(result.search_adjusted())}" in text(app)
    assert titles(app) == {"the bootstrap's p-values"}
    assert cell(figures(app)[1], 0.7, 0.6) == np.float32(result.retune(lambda1=0.7, lambda2=0.6).bootstrap()["s0_adj"])
    assert curve(app)[0.5] == result.bootstrap()["sbar_adj"]
    assert ("BIC chose" in text(app)) == ("own_lags" in options)


@pytest.mark.slow
def test_no_slider_restarts_the_bootstrap(monkeypatch):
    app = finished(visit("tuning", **EXAMPLE))
    monkeypatch.setattr(Job, "_run", lambda *_: pytest.fail("a new bootstrap"))
    for name, value in (("pi0", 0.33), ("tau0", 0.3), ("lambda2", 0.7)):
        assert not set_slider(app, name, value).get("progress")
    result = compare(pi0=0.33, tau0=0.3, lambda2=0.7)
    assert f"whole-search {p_equals(result.search_adjusted())}" in text(app)


def test_while_the_bootstrap_runs_its_maps_are_blank(monkeypatch):
    monkeypatch.setattr(Job, "outcome", lambda *_: None)
    monkeypatch.setattr(Job, "running", lambda _: True)
    app = visit("tuning", **EXAMPLE)
    assert app.get("progress") and "whole-search" not in text(app)
    assert np.isnan(cell(figures(app)[0], 0.8, 0.9))
    app = visit("tuning", **EXAMPLE, tuning_p="paper")
    assert titles(app) == {"the paper's p-values"}
    assert cell(figures(app)[0], 0.8, 0.9, "paper") == np.float32(compare().p_values["sbar_adj"])


@pytest.mark.slow
def test_the_two_kinds_of_map_stand_together_and_count_their_rejections():
    app, result = finished(visit("tuning", **EXAMPLE)), compare(lambda1=0.7, lambda2=0.6)
    assert cell(figures(app)[1], 0.7, 0.6, "paper") == np.float32(result.p_values["s0_adj"])
    paper = result.p_value_map("sbar_adj", np.arange(50, 100) / 100, np.arange(51, 101) / 100)
    counts = f"<b>{np.sum(paper <= 0.05):,}</b> of {np.sum(paper >= 0):,}"
    assert tallies(app)[0][0] == f"The paper's p rejects at {counts}"
    assert tallies(app)[0][1].startswith("The bootstrap's p rejects at")


def refuse(*_, **__):
    raise nestdash.InputError("It explodes.")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("patch", "reason", "lags"),
    [
        ((current_analysis, "MAX_COST", 0), "too large", 1),
        ((Job, "reserve", lambda *_: False), "no room", 2),
        ((AllSplits, "of", refuse), "It explodes", 3),
    ],
)
def test_without_a_bootstrap_it_warns_and_the_curve_follows_the_scheme(monkeypatch, patch, reason, lags):
    monkeypatch.setattr(*patch)
    app = finished(visit("tuning", **EXAMPLE, scheme="rolling", window="40", lags=str(lags)))
    assert reason in app.warning[0].value and "whole-search" not in text(app)
    assert titles(app) == {"the paper's p-values"} and [len(each) for each in tallies(app)] == [1, 1]
    expected = compare(scheme="rolling", window=40, lags=lags, pi0=0.7).p_values["sbar_adj"]
    assert curve(app)[0.7] == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize(("nested", "words", "charts"), [("true", "do not look nested", 2), ("false", "not apply", 0)])
def test_forecasts_made_elsewhere(nested, words, charts):
    errors = pd.DataFrame(np.random.default_rng(0).standard_normal((200, 2)), columns=["e1", "e2"])
    app = visit("tuning", source="upload", kind="errors", e1="e1", e2="e2", nested=nested)
    app = upload(app, "errors.csv", errors.to_csv(index=False).encode())
    assert words in text(app) and len(figures(app)) == charts
