"""Every field of the description survives the address and reaches the result. A new field needs no edit here."""

from dataclasses import replace

import pytest

import nestdash
from nestdash.export import script
from nestdash.spec.description import OPTIONS, Comparison
from nestdash.ui.shell.parameters import from_query, to_query
from tests.spec.test_description import ELSEWHERE, FITTED, FRAME, run_script
from tests.support.apptest import run, text, upload, visit


@pytest.mark.parametrize("name", OPTIONS)
def test_a_field_survives_the_address(name):
    changed = Comparison(**{name: OPTIONS[name].example})
    values, notices = from_query(changed.texts())
    assert (Comparison(**{name: values[name]}), notices) == (changed, [])
    assert to_query(values) == changed.texts()


@pytest.mark.slow
def test_every_field_reaches_the_result_the_link_and_the_script(shown):
    visit(source="example", **FITTED.texts())
    result = shown["analysis"].result
    fitted = replace(FITTED, pi0=round(result.forecasts.pi0, 2))  # the slider follows the first forecast's date
    assert result.comparison == fitted
    assert result.statistics == nestdash.compare(FRAME, **FITTED.keywords()).statistics
    assert shown["link"] == {"source": ["example"], **fitted.texts()}
    assert run_script(shown["analysis"]).statistics == result.statistics


def test_every_field_reaches_the_result_of_forecasts_made_elsewhere(shown):
    app = visit(source="upload", kind="errors", e1="inflation", e2="tbill", **ELSEWHERE.texts(), scheme="rolling")
    upload(app, "errors.csv", FRAME.to_csv().encode())
    expected = nestdash.compare_errors(FRAME["inflation"], FRAME["tbill"], **ELSEWHERE.keywords(fitted=False))
    result = shown["analysis"].result
    assert (result.comparison, result.mse2) == (ELSEWHERE, pytest.approx(expected.mse2, rel=1e-12))


@pytest.mark.slow
def test_freds_dates_are_applied_once(shown):
    visit(frequency="monthly", start="2003-06-15", end="2020-06-30")
    table = nestdash.load_fred("DEXUSEU", "2003-06-15", "2020-06-30", "monthly")
    assert str(table.frame.index[0].date()) == "2003-06-01"  # before `start`, so a second cut would drop it
    expected = nestdash.compare(table, "dlog(DEXUSEU)", extra="log(DEXUSEU)")
    assert shown["analysis"].result.statistics == expected.statistics == run_script(shown["analysis"]).statistics
    assert script.script(shown["analysis"]).count("2003-06-15") == 1


def test_undated_data_set_a_links_dates_aside(shown):
    app = visit(source="example", example="predictable", start="1990-01-01", exclude="2020")
    assert "Its rows have no dates" in text(app)
    assert shown["analysis"].result.n == 300


@pytest.mark.slow
def test_moving_pi0_replaces_the_first_forecasts_date():
    app = run(visit(source="example", first_forecast="1990").sidebar.slider[0].set_value(0.4))
    assert "first_forecast" not in app.query_params


def test_horizons_may_be_repeated_or_listed():
    assert from_query({"horizons": ["12,1", "3"]})[0]["horizons"] == [1, 3, 12]
    assert from_query({"horizons": ["1,0.5"]})[0]["horizons"] == [0.5, 1]  # as a file of forecasts may have
    assert "horizons" in from_query({"horizons": ["1,soon"]})[1][0]
