"""The Many page."""

import time

import numpy as np
import pandas as pd
import pytest

import nestdash
from benchmarks.many import useless
from nestdash.many.screen import Screen
from nestdash.ui.cached import jobs, table_jobs
from tests.many.test_elsewhere import made
from tests.support.apptest import press, run, set_slider, text, upload, visit

INFLATION = {"source": "example", "candidates": ["unemployment", "Rate = diff(tbill)", "absent"], "horizons": "1,4"}


def finished(app):
    for _ in range(600):
        if not app.get("progress"):
            return app
        time.sleep(0.2)
        app = run(app)
    raise AssertionError("the bootstrap never finished")


def lines(app):
    app.session_state["many_numbers"] = True
    return run(app).dataframe[0].value


def test_the_small_charts_and_the_second_table_wait_to_be_opened():
    app = visit("many", **INFLATION)
    assert not app.dataframe and not app.get("plotly_chart")
    app.session_state["many_gains"] = True
    assert [bool(each.proto.alt) for each in run(app).get("plotly_chart")] == [True, True]


@pytest.mark.slow
def test_the_page_has_the_librarys_numbers_and_alpha_redoes_nothing(monkeypatch):
    app = finished(visit("many", **INFLATION))
    small = ["diff(inflation)", "lag(diff(inflation), 1)"]
    table = nestdash.screen(nestdash.load_example("inflation"), small[0], small, INFLATION["candidates"], [1, 4])
    np.testing.assert_array_equal(lines(app)["adjusted_p_value"][:6], table.summary()["adjusted_p_value"])
    assert table.verdict().sentence in text(app) and "no column “absent”" in text(app)
    monkeypatch.setattr(Screen, "of", None)
    monkeypatch.setattr(jobs.Job, "_run", None)
    app = set_slider(app, "alpha", 0.1)
    assert table.verdict(0.1).sentence in text(app)


@pytest.mark.slow
def test_there_is_no_verdict_until_the_bootstrap_ends_or_is_stopped(monkeypatch):
    def endless(progress):
        while True:
            progress(0.5)
            time.sleep(0.05)

    monkeypatch.setattr(table_jobs, "drawing", lambda *_: endless)
    app = visit("many", **INFLATION, pi0="0.61")
    assert "evidence" not in text(app) and lines(app)["adjusted_p_value"].isna().all()
    app = press(app, "Stop")
    assert "was stopped" in text(app) and "normal p-values" in text(app) and not app.get("progress")
    assert press(app, "Run the bootstrap").get("progress")


@pytest.mark.slow
def test_a_newcomer_sees_horizons_and_the_way_to_six_currencies():
    app = visit("many")
    assert list(lines(app)["horizon"]) == [1, 5, 20]
    assert lines(press(app, "Load the paper's six"))["candidate"].nunique() == 6


@pytest.mark.slow
def test_without_candidates_every_other_column_is_tried():
    app = visit("many", source="example", candidate_transform="diff")
    tried = set(lines(app)["candidate"])
    assert {"diff(unemployment)", "diff(tbill)"} <= tried and "diff(inflation)" not in tried


@pytest.mark.slow
def test_an_upload_stays_out_of_the_shared_jobs(monkeypatch):
    monkeypatch.setattr(jobs, "_shared_job", None)
    data = useless(80, 1, 0).rename_axis("date").to_csv().encode()
    assert "of the 2 predictors" in text(finished(upload(visit("many", source="upload"), "mine.csv", data)))


def test_pi0_follows_a_first_forecast_date():
    app = visit("many", **INFLATION, first_forecast="1995-04-01")
    small = ["diff(inflation)", "lag(diff(inflation), 1)"]
    row = nestdash.compare(
        nestdash.load_example("inflation"), small[0], small, "unemployment", first_forecast="1995-04"
    )
    assert app.sidebar.slider[0].value == round(row.forecasts.pi0, 2) != 0.5 and lines(app)["n"][0] == row.n


def test_a_long_file_of_forecasts():
    data = pd.concat(made(seed=step).assign(horizon=step) for step in (1, 3)).to_csv().encode()
    columns = {"actual": "y (h=1)", "f1": "arima (h=1)", "f2": "good (h=1)"}
    app = upload(
        visit("many", source="upload", kind="forecasts", nested="false", many_p="cw", **columns), "f.csv", data
    )
    assert list(lines(app)["candidate"].unique()) == ["good", "same", "bad"] and set(lines(app)["horizon"]) == {1, 3}
    assert "1 of the 3 forecasts beats the benchmark" in text(app)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "message"),
    [({"candidates": "absent"}, "no column “absent”"), ({"horizons": ",".join(map(str, range(1, 200)))}, "too much")],
)
def test_after_a_refusal_the_form_is_still_there(query, message, monkeypatch):
    monkeypatch.setenv("NESTDASH_MEMORY_MB", "150")
    app = visit("many", source="example", **query)
    assert message in app.error[0].value
    app.multiselect(key="horizon_list").set_value(["2"])
    app = run(app.text_area[0].set_value("tbill\n\n trend "))
    assert list(lines(app)["candidate"][:2]) == ["tbill", "trend"]
