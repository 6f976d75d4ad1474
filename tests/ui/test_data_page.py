"""The Data page, and the sources behind it."""

import pytest

from tests.support.apptest import headline_numbers, press, run, text, visit


@pytest.mark.slow
def test_fred_down_and_back(fred):
    fred.mode = 504
    app = visit()
    assert "HTTP 504" in text(app) and "ECB reference rates" in text(app) and headline_numbers(app)
    assert "ECB's reference rates stand in" in text(visit("paper", table="9"))
    fred.mode = "ok"
    assert "FRED; last date 2024-12-31" in text(press(app, "Retry"))


def test_choosing_a_model_from_the_menus():
    app = visit("data", source="example")
    run(app.selectbox(key="target_column").set_value("cpi"))
    run(app.selectbox(key="target_transform").set_value("dlog"))
    app.selectbox(key="new_column").set_value("tbill")
    app.number_input(key="new_lag").set_value(2)
    press(app, "Add as extra")
    assert app.query_params["extra"] == ["unemployment", "lag(tbill, 2)"]
    assert app.query_params["small"] == ["dlog(cpi)", "lag(dlog(cpi), 1)"]
    assert r"\Delta\log \text{cpi}_{t+1}" in app.latex[0].value and r"\text{tbill}_{t-2}" in app.latex[0].value
    run(app.multiselect(key="extra").set_value([]))
    assert "no extra predictor" in app.error[0].value


def test_the_preview_waits_to_be_opened():
    app = visit("data", source="example")
    assert not app.dataframe
    app.session_state["preview"] = True
    assert run(app).dataframe[0].value["tbill"].iloc[0] == 3.08 and app.get("plotly_chart")[0].proto.alt


def test_the_source_shown_is_that_of_the_series_tested():
    shown = text(visit(series="DEXUSEU,DEXJPUS", target="dlog(DEXJPUS)", extra="log(DEXJPUS)"))
    assert "Japanese yen (DEXJPUS): FRED" in shown
    assert "DEXUSEU" not in shown
