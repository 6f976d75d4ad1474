"""Stating a model on the Data page, and what becomes of it when the data change."""

import pytest

import nestdash
from nestdash.spec.description import OPTIONS
from nestdash.ui.shell.parameters import OF_THE_DATA, TUNING
from tests.spec.test_description import FITTED
from tests.support.apptest import press, run, text, upload, visit
from tests.support.tables import goyal_welch


def address(app):
    return {name: [texts] if isinstance(texts, str) else texts for name, texts in app.query_params.items()}


def pick(app, key, value):
    widgets = [*app.selectbox, *app.multiselect, *app.segmented_control, *app.text_input, *app.number_input]
    return run(next(each for each in widgets if each.key == key).set_value(value))


@pytest.mark.slow
def test_each_source_and_example_remembers_its_own_and_lends_nothing():
    assert set(OPTIONS) - set(TUNING) <= set(OF_THE_DATA)
    app = visit("data", source="example", **FITTED.texts())
    before = address(app)
    for key, there, back in (("source", "fred", "example"), ("example", "Simulated, with predictability", None)):
        assert set(address(pick(app, key, there))) - set(TUNING) <= {"source", "example"}
        assert not app.error
        pick(app, "horizon", 3)
        assert address(pick(app, key, back or "US inflation and unemployment")) == before
    assert address(pick(app, "source", "fred"))["horizon"] == ["3"]


@pytest.mark.slow
def test_a_targets_own_terms_follow_it():
    extra = ["log(DEXUSEU)", "log(DEXUSUK)", "DEXUSEU / DEXUSUK"]
    app = visit("data", series="DEXUSEU,DEXJPUS,DEXUSUK", small="lag(dlog(DEXUSEU), 2)", extra=extra)
    found = address(pick(app, "target_column", "DEXJPUS"))
    assert (found["target"], found["small"]) == (["dlog(DEXJPUS)"], ["lag(dlog(DEXJPUS), 2)"])
    assert found["extra"] == ["log(DEXJPUS)", *extra[1:]]


@pytest.mark.slow
def test_options_stay_with_a_currency_and_go_with_their_model():
    app = press(visit("data"), "A currency at 12 months")
    found = address(pick(app, "series", ["DEXJPUS"]))
    assert (found["target"], found["extra"], found["horizon"]) == (["dlog(DEXJPUS)"], ["log(DEXJPUS)"], ["12"])
    assert set(address(pick(app, "series", ["UNRATE"]))) == {"series", "frequency"}
    assert set(address(pick(visit("data", horizon="12"), "series", ["UNRATE"]))) == {"series"}


def test_a_removed_series_takes_only_its_own_terms():
    app = visit("data", series="DEXUSEU,DEXJPUS", target="diff(DEXUSEU)", extra=["DEXJPUS", "trend"], own_lags="4")
    found = address(pick(app, "series", ["DEXUSEU"]))
    assert (found["target"], found["extra"], found["own_lags"]) == (["diff(DEXUSEU)"], ["trend"], ["4"])


def test_a_links_model_waits_for_its_series():
    app = visit("data", target="diff(DEXJPUS)", extra="DEXUSEU")
    assert address(pick(app, "series", ["DEXUSEU", "DEXJPUS"]))["target"] == ["diff(DEXJPUS)"]


@pytest.mark.slow
def test_a_formula_is_previewed_named_and_used():
    app = pick(visit("data", source="example"), "formula_text", "400 * dlog(cpx)")
    assert "cpi" in app.warning[0].value
    assert press(app, "Use as the target").text_input(key="formula_text").value == "400 * dlog(cpx)"
    pick(pick(app, "formula_text", "400 * dlog(cpi)"), "formula_name", "prices")
    assert r"\Delta\log \text{cpi}" in app.latex[0].value
    assert address(press(app, "Use as the target"))["target"] == ["prices = 400 * dlog(cpi)"]
    assert app.selectbox(key="target_transform").value == "formula"
    pick(app, "formula_text", "log(inflation)")
    assert "needs positive values" in app.warning[0].value


def test_own_lags_replace_listed_ones_and_show_bics_choice():
    app = pick(visit("data", source="example"), "own_lags", "By BIC")
    expected = nestdash.compare(
        nestdash.load_example("inflation"), "diff(inflation)", [], "unemployment", own_lags="bic"
    )
    assert address(app)["small"] == [""]
    assert app.selectbox(key="own_lags").value == f"By BIC: {expected.forecasts.sample.own_lags}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        ("start", "1871", ["1871-01-01"]),
        ("end", "2005q2", ["2005-06-30"]),
        ("first_forecast", " 1985-01 ", ["1985-01-01"]),
        ("exclude", "1974, 2001", ["1974-01-01/1974-12-31", "2001-01-01/2001-12-31"]),
        ("exclude", "2001-03 to 2001-11", ["2001-03-01/2001-11-30"]),
    ],
)
def test_dates_are_typed_and_a_mistake_is_kept(name, typed, expected):
    app = pick(visit("data", source="example"), f"typed_{name}", typed)
    assert address(app)[name] == expected and not app.error
    pick(app, f"typed_{name}", "01/02/1999")
    assert address(app)[name] == expected and len(app.error) == 1
    assert app.text_input(key=f"typed_{name}").value == "01/02/1999"
    assert name not in address(pick(app, f"typed_{name}", "")) and not app.error


@pytest.mark.slow
def test_a_longer_horizon_sums_a_change_but_a_link_keeps_its_meaning():
    assert address(pick(visit("data"), "horizon", 12))["cumulative"] == ["true"]
    assert "cumulative" not in address(pick(visit("data", source="example", target="tbill"), "horizon", 4))
    app = pick(visit("data", horizon="12"), "horizon", 6)
    assert "the single period t+6" in text(app) and "the sum is usually" in text(app)


@pytest.mark.slow
def test_no_window_is_left_hidden():
    app = pick(visit("data", source="example", scheme="rolling", window="40"), "scheme", "Fixed")
    assert "window" not in address(app) and not app.error
    assert not pick(visit("data", source="example", window="40"), "window", None).error


@pytest.mark.slow
def test_the_equity_start_brings_the_standard_predictors():
    app = upload(visit("data", source="upload"), "gw.csv", goyal_welch().to_csv().encode(), confirm=False)
    found = address(press(app, "Set up the equity premium"))
    assert (found["extra"], found["first_forecast"]) == (["DP = log(D12 / Index)"], ["1965-01-01"])
    assert len(found["candidates"]) == 14 and not app.error


@pytest.mark.slow
def test_another_sheet_redates_the_risk_free_rate(shared):
    data = (shared / "real-files" / "rapach_zhou_2013.xls").read_bytes()
    app = press(upload(visit("data", source="upload"), "rz.xls", data, confirm=False), "Set up the equity premium")
    assert "lag(" in address(app)["target"][0]
    assert "lag(" not in address(pick(app, "sheet", "Annual"))["target"][0]


def test_freds_terms_are_linked():
    assert "Board of Governors" in (shown := text(visit("data"))) and "(https://fred.stlouisfed.org/legal/)" in shown


def test_the_inflation_start_has_nothing_but_its_own_lags_in_the_small_model():
    found = address(press(visit("data"), "US inflation"))
    assert (found["source"], found["small"], found["own_lags"]) == (["example"], [""], ["4"])
