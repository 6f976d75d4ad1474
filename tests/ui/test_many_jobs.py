"""What the Many page does again when a slider moves."""

import numpy as np
import pytest

import nestdash
from benchmarks.many import useless
from nestdash.many import earliest, joint_draws
from nestdash.many.screen import Screen
from nestdash.pair import comparing
from nestdash.ui.cached import jobs, table_jobs
from nestdash.ui.shell import current_table, live
from tests.support.apptest import set_slider, text, upload, visit
from tests.ui.test_jobs import until
from tests.ui.test_many_page import finished, lines

FRAME = useless(120, 4, 3).rename_axis("date").round(6)
FRAME["y"] += 0.3 * FRAME["x1"].shift(1).fillna(0) + np.linspace(0, 1, len(FRAME))
CANDIDATES = ["x1", "x2", "x3", "x4"]


def opened():
    app = visit("many", source="upload", target="y", small="", candidates=CANDIDATES)
    return finished(upload(app, "mine.csv", FRAME.to_csv().encode()))


def assert_shows(app, table):
    summary = table.summary()
    for column in ("statistic", "bootstrap_p_value", "adjusted_p_value"):
        np.testing.assert_allclose(lines(app)[column][:4], summary[column], rtol=1e-9)
    assert list(lines(app)["remarks"][:4]) == list(summary["remarks"]) and table.verdict().sentence in text(app)


@pytest.mark.slow
def test_tau0_refits_no_row_and_redraws_no_table(monkeypatch):
    tables = {tau0: nestdash.screen(FRAME, "y", [], CANDIDATES, tau0=tau0) for tau0 in (0.81, 0.3)}
    assert all(table.trials() for table in tables.values())
    monkeypatch.setattr(current_table, "LONG_COST", 0)
    app = opened()
    monkeypatch.setattr(Screen, "of", None)
    monkeypatch.setattr(joint_draws, "resample_along", None)
    for tau0, table in tables.items():
        app = set_slider(app, "tau0", tau0)
        assert not app.get("progress")
        assert_shows(app, table)


@pytest.mark.slow
def test_after_a_lull_neither_slider_waits_for_draws(monkeypatch, spare_work):
    moves = [("pi0", 0.31), ("pi0", 0.8), ("tau0", 0.6), ("pi0", 0.45)]
    tables = [nestdash.screen(FRAME, "y", [], CANDIDATES, **dict(moves[: done + 1])) for done in range(len(moves))]
    assert all(table.trials() for table in tables)
    app = opened()
    for (slider, value), table in zip(moves, tables, strict=True):
        until(lambda: not jobs._UNFINISHED)
        app = set_slider(app, slider, value)
        assert not app.get("progress")
        assert_shows(app, table)


@pytest.mark.slow
def test_with_no_lull_pi0_builds_no_sample(monkeypatch):
    table, app = nestdash.screen(FRAME, "y", [], CANDIDATES, pi0=0.4), opened()
    monkeypatch.setattr(comparing, "sample_of", None)
    assert_shows(finished(set_slider(app, "pi0", 0.4)), table)


@pytest.mark.slow
def test_a_tau0_that_calls_for_other_challenges_gets_them(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(table_jobs.harder, "retested", lambda *_: ())
        app = opened()
    table = nestdash.screen(FRAME, "y", [], CANDIDATES, tau0=0.7)
    asked, reruns = [], table_jobs.harder.reruns
    monkeypatch.setattr(table_jobs.harder, "reruns", lambda *given: asked.append(given[3]) or reruns(*given))
    assert_shows(finished(set_slider(app, "tau0", 0.7)), table)
    assert asked[0] is None


@pytest.mark.slow
def test_a_table_reads_the_same_whichever_slider_it_was_drawn_along():
    frame = FRAME.assign(y=FRAME["y"] - 0.3 * FRAME["x1"].shift(1).fillna(0))
    tables = [nestdash.screen(frame, "y", [], CANDIDATES, pi0=pi0, replications=0) for pi0 in (0.1, 0.5, 0.8, 0.9)]
    drawn = table_jobs.splitting(tables[1], live.steps("pi0")[::-1])(lambda _: None)
    steps = [drawn.steps[earliest.signature(table)] for table in tables]
    assert drawn.places is None and any(drawn.wanted(step) is not None for step in steps)
    for table, step in zip(tables, steps, strict=True):
        shown, alone = drawn.given_to(table, step), table_jobs.drawing(table, (0.8,))(lambda _: None).given_to(table, 0)
        assert shown.trials().keys() == alone.trials().keys()
        assert shown.to_text() == alone.to_text() == table.bootstrapped().to_text()


def test_a_large_table_is_drawn_for_a_stretch_of_the_slider(monkeypatch):
    monkeypatch.setattr(table_jobs, "MAX_HELD", 10 * 999)
    tables = (nestdash.screen(FRAME, "y", [], ["x1"], replications=0, tau0=each) for each in (0.8, 0.89, 0.805))
    first, same, between = (table_jobs.served(each, "tau0", live.steps("tau0")) for each in tables)
    assert first == same and (first[0], first[-1], len(first)) == (0.89, 0.8, 10) and between == (0.805,)
