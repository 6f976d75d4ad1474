"""Every page under Streamlit's AppTest."""

import json
import time

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as some
from plotly.graph_objects import Figure
from streamlit.runtime.caching import clear_session_resource_cache
from streamlit.runtime.uploaded_file_manager import DeletedFile
from streamlit.testing.v1 import AppTest

from nestdash.ui import bootstrap, lab, uploads
from nestdash.ui.frame import PAGES
from nestdash.ui.parameters import PARAMETERS, TUNING, from_query, to_query
from tests.conftest import FIXTURES
from tests.support.dashboard import ROOT

VIEWS = [
    *((page, {}) for page in PAGES),
    ("data", {"series": "DEXUSEU,UNRATE", "frequency": "quarterly"}),
    ("tuning", {"tuning_view": "many", "series": "DEXUSEU,DEXJPUS"}),
    ("tuning", {"tuning_view": "many", "source": "example"}),
    ("local_power", {"regime": "persistent", "overlay": "true", "against": "gamma"}),
    ("local_power", {"overlay": "true", "kurtosis": "6"}),
    ("efficiency", {"efficiency_view": "surface"}),
    ("simulation", {"simulation_view": "distributions", "dgp": "dgp2", "errors": "garch", "replications": "1000"}),
    *(
        ("simulation", {"simulation_view": "curves", "along": each, "replications": "1000"})
        for each in ("lambda2", "tau0", "T", "beta")
    ),
    *(("learn", {"step": str(step)}) for step in range(2, 6)),
    ("paper", {"table": "9", "reading": "literal"}),
]
CORNERS = [(0.05, 0.05, 0.05, 0.05), (0.95, 1.0, 1.0, 0.99), (0.95, 0.05, 1.0, 0.05), (0.5, 0.3, 0.31, 0.99)]


@pytest.fixture(autouse=True)
def a_fred(fred):
    return fred


def visit(page="test", **query):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120)
    app.query_params.update(query)
    if page != "test":
        app.switch_page(f"pages/{page}.py")
    return run(app)


def run(app):
    app = app.run()
    assert not app.exception
    return app


def text(app):
    kinds = ("markdown", "caption", "info", "success", "warning", "error")
    return " ".join(element.value for kind in kinds for element in app.get(kind))


def press(app, label):
    return run(next(button for button in app.button if button.label.startswith(label)).click())


def upload(app, name, data):
    return run(app.file_uploader[0].upload(name, data))


def with_bootstrap(app):
    for _ in range(300):
        if app.metric[2].value != "…":
            return app
        time.sleep(0.2)
        app = run(app)
    raise AssertionError("the bootstrap never finished")


@pytest.mark.parametrize(("page", "query"), VIEWS)
def test_each_view_draws_valid_described_figures(page, query):
    app = visit(page, **query)
    assert app.title[0].value == PAGES[page][1]
    assert not app.error
    assert app.get("plotly_chart") or app.dataframe
    for chart in app.get("plotly_chart"):
        assert Figure(json.loads(chart.proto.spec)).data
        assert chart.proto.alt


@pytest.mark.parametrize("page", PAGES)
def test_no_corner_of_the_sliders_breaks_a_page(page):
    app = visit(page, source="example", T="100", replications="1000", overlay="true", rows="60")
    for corner in CORNERS:
        for name, value in zip(TUNING, corner, strict=False):
            app.slider(key=name).set_value(value)
        assert run(app).title[0].value == PAGES[page][1]


def test_settings_follow_from_page_to_page_and_reset():
    app = visit(lambda2_bar="1")
    before = app.metric[0].value
    run(app.slider(key="tau0").set_value(0.6))
    assert app.metric[0].value != before
    run(app.switch_page("pages/efficiency.py"))
    assert (app.slider(key="tau0").value, app.slider(key="lambda2_bar").value) == (0.6, 1.0)
    press(app, "Reset")
    assert app.metric[1].value == "0.97977"
    assert not app.query_params


def test_moving_a_window_refits_nothing(monkeypatch):
    app = with_bootstrap(visit(source="example"))
    monkeypatch.delattr("nestdash.forecasting.forecast")
    monkeypatch.delattr(bootstrap, "null_draws")
    run(app.slider(key="tau0").set_value(0.63))
    assert float(app.metric[2].value) > 0


def test_the_euro_is_flagged(a_fred, shared):
    a_fred.bodies["DEXUSEU"] = (shared / "fred" / "DEXUSEU.csv").read_text()
    app = with_bootstrap(visit(end="2021-07-16", lambda2_bar="1"))
    assert [metric.value for metric in app.metric[:2]] == ["3.242", "0.0006"]
    assert "window effect drives this rejection" in app.warning[0].value
    assert "Believe the bootstrap" in app.info[0].value


def test_fred_down_and_back(a_fred):
    a_fred.mode = 504
    app = visit()
    assert "HTTP 504" in text(app) and "ECB reference rates" in text(app) and app.metric
    assert "ECB's reference rates stand in" in text(visit("paper", table="9"))
    a_fred.mode = "ok"
    assert "FRED; last date 2024-12-31" in text(press(app, "Retry"))


def test_bad_values_in_a_link_fall_back_with_a_notice():
    app = visit(pi0="7", tau0="0.7", lambda2="0.873", series="a/b", start="soon", target="nothing")
    for part in ("pi0 = “7”", "rounded to 0.87", "series = “a/b”", "start = “soon”", "no column “nothing”"):
        assert part in text(app)
    assert [app.slider(key=name).value for name in ("pi0", "tau0")] == [0.5, 0.7]
    assert app.metric


@given(
    some.dictionaries(some.sampled_from(list(PARAMETERS)), some.lists(some.text() | some.floats().map(str), min_size=1))
)
def test_any_address_reads_and_survives_a_round_trip(query):
    values = from_query(query)[0]
    assert from_query(to_query(values)) == (values, [])


def test_choosing_a_model_from_the_menus():
    app = visit("data", source="example")
    run(app.selectbox(key="target_column").set_value("cpi"))
    run(app.selectbox(key="target_transform").set_value("dlog"))
    app.selectbox(key="new_column").set_value("tbill")
    app.number_input(key="new_lag").set_value(2)
    press(app, "Add as extra")
    assert app.query_params["extra"] == ["unemployment", "lag(tbill, 2)"]
    assert r"\Delta\log \text{cpi}_{t+1}" in app.latex[0].value and r"\text{tbill}_{t-2}" in app.latex[0].value
    run(app.multiselect(key="extra").set_value([]))
    assert "no extra predictor" in app.error[0].value


def test_calibration_fills_the_controls():
    app = press(visit("local_power", source="example", example="predictable"), "Calibrate")
    assert app.number_input(key="rows").value == 600
    assert app.number_input(key="effect").value == pytest.approx(2, abs=0.5)


def test_a_link_to_an_upload_asks_for_the_file_and_restores_the_rest():
    app = visit(source="upload", target="y", small="x1", extra="x2", pi0="0.25")
    assert "Upload the file" in text(app)
    upload(app, "mine.csv", (FIXTURES / "sample.csv").read_bytes())
    assert app.metric[0].value == "3.084"


def test_an_upload_survives_a_failed_one_and_is_nobody_elses():
    app = upload(visit("data", source="upload"), "data.csv", (FIXTURES / "sample.csv").read_bytes())
    other = upload(
        visit("data", source="upload"),
        "data.csv",
        b"p,q\n" + b"".join(b"%d.5,%d.25\n" % (i * i % 17, i % 7) for i in range(99)),
    )
    upload(app, "broken.xlsx", b"PK\x03\x04 not a workbook")
    assert "broken.xlsx" in app.error[0].value
    assert "does x1 help to forecast y" in text(run(app.switch_page("pages/test.py")))
    assert "does q help to forecast p" in text(run(other.switch_page("pages/test.py")))


def test_an_ambiguous_file_offers_the_choice():
    days = pd.date_range("2001-01-01", periods=40, freq="MS")
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((40, 2)), days, ["a", "b"])
    app = upload(visit("data", source="upload"), "twice.csv", pd.concat([frame, frame.tail(1) + 1]).to_csv().encode())
    assert not app.success
    assert "40 rows" in press(app, "Keep the last").success[0].value


@pytest.mark.parametrize("kind", ["errors", "forecasts"])
def test_forecasts_made_elsewhere(kind):
    app = upload(visit(source="upload", kind=kind), "made.csv", (FIXTURES / "sample.csv").read_bytes())
    assert "π₀ plays no part" in text(app) and "No bootstrap p-value" in text(app)
    assert app.metric[2].value == "—"
    for page in ("data", "tuning"):
        assert "π₀ plays no part" in text(run(app.switch_page(f"pages/{page}.py")))


def test_an_upload_goes_when_its_visitor_does(monkeypatch):
    monkeypatch.setattr(uploads, "GRACE_SECONDS", 0)
    shelf = upload(visit(source="upload"), "a.csv", (FIXTURES / "sample.csv").read_bytes()).session_state["shelf"]
    assert shelf.good is not None
    clear_session_resource_cache("test session id")  # as Streamlit does when this visitor disconnects
    shelf.timer.join()
    assert shelf.good is shelf.latest is None


def test_a_large_simulation_is_capped(monkeypatch):
    monkeypatch.setattr(lab, "MAX_WORK", 300_000)
    assert "From 300 replications (the most this server allows" in text(visit("simulation"))


def test_a_widget_mounted_afresh_shows_its_setting():
    app = run(visit("data", pi0="0.4", frequency="monthly").slider(key="tau0").set_value(0.6))
    assert [list(app.slider(key=name).proto.default) for name in ("pi0", "tau0")] == [[0.4], [0.6]]
    menu = app.selectbox(key="frequency")
    assert menu.options[menu.proto.default] == "Monthly"


def test_the_source_shown_is_that_of_the_series_tested():
    shown = text(visit(series="DEXUSEU,DEXJPUS", target="dlog(DEXJPUS)", extra="log(DEXJPUS)"))
    assert "Japanese yen (DEXJPUS): FRED" in shown
    assert "DEXUSEU" not in shown


def test_a_file_reported_again_after_it_was_taken_is_ignored(monkeypatch):
    session = {"file_0": DeletedFile("gone")}
    monkeypatch.setattr(uploads.st, "session_state", session)
    uploads._take("file_0")
    assert session["shelf"].latest is None
