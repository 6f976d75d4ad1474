"""An upload's question is confirmed before its first verdict, and no button or file loses the visitor's settings."""

import pandas as pd
import pytest

from nestdash.ui.shell import contents
from tests.conftest import FIXTURES
from tests.data.reader.test_long_layouts import windows
from tests.support.apptest import headline_numbers, press, run, text, upload, visit
from tests.support.tables import forecasts
from tests.ui.test_model_forms import address, pick

SAMPLE = (FIXTURES / "sample.csv").read_bytes()


def give(app, name, **options):
    return upload(app, name, (FIXTURES / "layouts" / name).read_bytes(), **options)


def plain(app):
    return text(app).replace("\\", "").replace("**", "")


@pytest.mark.slow
@pytest.mark.parametrize("page", ["test", "many", "tuning"])
def test_no_verdict_comes_before_the_question_is_accepted(page):
    app = give(visit(page, source="upload"), "forecasts_without_the_word_actual.csv", confirm=False)
    assert "holds forecasts of sales, made 1 month ahead: does arima beat the benchmark naive?" in plain(app)
    assert not (app.success or headline_numbers(app))
    again = give(visit(page, **address(app)), "forecasts_without_the_word_actual.csv", confirm=False)
    assert "does arima beat" in plain(again)


@pytest.mark.slow
def test_both_rivals_beat_the_naive_forecast_and_their_link_needs_no_confirming():
    app = give(visit("many", source="upload"), "forecasts_without_the_word_actual.csv")
    again = give(visit("many", **address(app)), "forecasts_without_the_word_actual.csv", confirm=False)
    assert app.success[0].value == again.success[0].value
    app.session_state["many_numbers"] = True
    cells = run(app).dataframe[0].value.set_index("candidate")
    assert (cells.loc[["arima", "xgboost"], "r2_oos"] > 30).all()


def test_the_question_can_be_changed_before_it_is_accepted(shown):
    app = upload(visit(source="upload"), "a.csv", SAMPLE, confirm=False)
    pick(pick(pick(app, "target_column", "x2"), "target_transform", "diff"), "horizon", 3)
    assert "forecast the change of x2, 3 months ahead" in plain(app) and not shown
    press(app, "That is right")
    assert (shown["analysis"].result.comparison.target, shown["analysis"].result.forecasts.horizon) == ("diff(x2)", 3)


@pytest.mark.slow
def test_a_change_on_the_data_page_confirms():
    app = upload(visit("data", source="upload"), "a.csv", SAMPLE, confirm=False)
    assert "unconfirmed" in address(app) and "unconfirmed" not in address(pick(app, "target_column", "x2"))


@pytest.mark.slow
def test_codes_are_used_by_default_and_said_so():
    app = give(visit("data", source="upload"), "transform_codes.csv")
    assert [address(app)[name] for name in ("target", "extra", "own_lags")] == [["dlog(OUT)"], ["diff(RATE)"], ["4"]]
    assert "file's own code" in text(app) and "diff(dlog(PRICE))" in app.multiselect(key="small").options
    assert address(pick(app, "target_column", "PRICE"))["target"] == ["diff(dlog(PRICE))"]
    run(app.switch_page("pages/many.py"))
    assert app.text_area(key="candidate_lines").value == "dlog(OUT)\ndiff(RATE)" and "file's code" in text(app)
    in_levels = give(visit("many", source="upload", target="OUT"), "transform_codes.csv")
    assert address(press(in_levels, "Use the file's codes"))["candidate_transform"] == ["coded"]


@pytest.mark.slow
def test_a_panel_asks_which_countries_and_the_address_keeps_them():
    app = give(visit("data", source="upload"), "panel_over_2000_columns.csv")
    assert "Choose which to keep" in text(app) and "Python" not in text(app)
    next(each for each in app.multiselect if "country" in each.label).set_value(["Land007", "Land009"])
    assert "40 series" in press(app, "Keep these").success[0].value
    assert address(app)["keep"] == ["country=Land007", "country=Land009"]
    assert len(next(each for each in app.multiselect if "country" in each.label).options) == 101
    assert "40 series" in give(visit("data", **address(app)), "panel_over_2000_columns.csv").success[0].value


def test_the_form_mends_a_file_that_was_refused_and_shows_its_guesses():
    data = windows(8, 6, 3).rename(columns={"cutoff": "made"}).to_csv(index=False).encode()
    app = upload(visit("data", source="upload"), "cv.csv", data)
    assert "same date" in text(app)
    assert "18 series" in pick(app, "origin_column", "“made”").success[0].value
    assert app.selectbox(key="date_column").value == "“ds” (guessed)"
    press(app, "Pool the horizons")
    assert address(app)["actual"] == ["y"] and "up to 6 months ahead" in plain(app)


def test_the_rivals_of_one_series_are_its_own_forecasts():
    app = give(visit("many", source="upload"), "cutoffs_over_2000_columns.csv")
    assert app.multiselect(key="rivals").value == ["item0 Elm", "item0 Ash"]


@pytest.mark.slow
def test_after_a_reload_the_file_is_named_and_another_loses_nothing():
    link = {"source": "upload", "target": "y", "small": "x1", "extra": "x2", "pi0": "0.25", "header_row": "1"}
    query = address(upload(visit(**link), "mine.csv", SAMPLE))
    app = visit(**query)
    assert "your file “mine.csv”" in plain(app)
    other = pd.read_csv(FIXTURES / "sample.csv").rename(columns={"y": "p", "x2": "q"}).to_csv(index=False).encode()
    upload(app, "other.csv", other)
    assert plain(app).count("no column") == 1 and "no column “y”, “x2”" in plain(app) and address(app) == query
    assert headline_numbers(upload(app, "mine.csv", SAMPLE))[0] == "3.084" and address(app) == query
    afresh = press(upload(visit(**query), "other.csv", other), "Start afresh")
    assert "forecast the level of p" in plain(afresh) and address(afresh)["file"] == ["other.csv"]


@pytest.mark.parametrize(
    ("term", "names"),
    [
        ("lag(dlog(S&P 500), 2)", ["S&P 500"]),
        ("b/m", ["b/m"]),
        ("DP = log(D12 / `The index`) * 1e2 + x - trend", ["The index", "D12"]),
        ("mean(x, 0)", []),
    ],
)
def test_the_missing_columns_of_a_term(term, names):
    assert contents._absent(term, ["x"]) == names


def test_the_papers_advice_leaves_the_first_forecast():
    app = press(visit(source="example", first_forecast="1990-01-01", lambda2="0.7"), "Reset to the paper")
    assert address(app)["first_forecast"] == ["1990-01-01"] and "lambda2" not in address(app)


@pytest.mark.slow
def test_loading_the_six_currencies_changes_only_the_series():
    link = {"horizons": ["1,6"], "frequency": ["monthly"], "start": ["2005-01-01"], "first_forecast": ["2015-01-01"]}
    after = address(press(visit("many", **link), "Load the paper's six"))
    assert len(after["series"]) == 6 and {name: after[name] for name in link} == link


@pytest.mark.slow
def test_backcasts_and_halves_can_be_chosen_as_horizons():
    table = pd.concat([forecasts("actual", "ARIMA", "LSTM").assign(horizon=h) for h in (-1, 0.5, 1)])
    app = upload(visit("many", source="upload"), "a.csv", data := table.to_csv().encode())
    run(app.multiselect(key="horizon_list").set_value(["0.5", "-1"]))
    again = upload(visit("many", **address(app)), "a.csv", data)
    assert again.multiselect(key="horizon_list").value == ["-1", "0.5"] and not again.error
