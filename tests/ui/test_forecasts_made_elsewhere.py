"""A file of forecasts or of their errors."""

import io

import pandas as pd
import pytest

import nestdash
from tests.support.apptest import press, run, text, upload, visit
from tests.support.tables import forecasts
from tests.ui.test_model_forms import address, pick

TABLE = forecasts("actual", "ARIMA", "LSTM")
ERRORS = forecasts("y", "err_ridge", "err_baseline").drop(columns="y")


def send(app, frame, **options):
    return upload(app, "mine.csv", frame.to_csv().encode(), **options)


@pytest.mark.slow
def test_the_test_page_guesses_and_asks_once(shown):
    app = send(visit(source="upload"), TABLE)
    expected = nestdash.compare_forecasts(*(TABLE[name] for name in TABLE), nested=False)
    assert shown["analysis"].result.verdict() == expected.verdict()
    assert not [each for each in app.segmented_control if each.key == "kind"]
    press(pick(send(visit(source="upload"), TABLE, confirm=False), "nested", True), "That is right")
    assert shown["analysis"].result.forecasts.nested


@pytest.mark.slow
def test_each_new_file_gets_its_own_guess():
    app = send(visit("data", source="upload"), ERRORS)
    assert [address(app)[name] for name in ("kind", "e1", "e2")] == [["errors"], ["err_baseline"], ["err_ridge"]]
    pick(pick(app, "horizon", 4), "nested", True)
    assert "nested" not in address(send(app, 2 * ERRORS)) and address(app)["horizon"] == ["4"]
    assert address(send(app, forecasts("y", "x1", "x2"))).keys() == {"source", "file", "target", "small", "extra"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "columns"),
    [({"kind": "errors"}, ("err_ridge", "err_baseline")), ({"target": "err_ridge"}, ()), ({"pi0": "0.4"}, ())],
)
def test_a_link_keeps_its_meaning(shown, link, columns):
    send(visit(source="upload", **link), ERRORS)
    assert shown["analysis"].columns == columns and shown["analysis"].result.forecasts.nested


def test_our_own_errors_file_gives_the_same_statistics(shown):
    result = nestdash.compare(nestdash.load_example("predictable"), "y", extra="x")
    send(visit(source="upload"), result.errors)
    assert shown["analysis"].result.forecasts.nested
    assert shown["analysis"].result.statistics == pytest.approx(result.statistics)


@pytest.mark.slow
def test_a_long_files_columns_pair_up_by_horizon(shown):
    wide = pd.concat([TABLE.add_suffix(" (h=1)"), (TABLE * [1, 2, 3]).add_suffix(" (h=3)")], axis=1)
    app = pick(send(visit("data", source="upload"), wide), "own_horizon", "3")
    assert app.selectbox(key="f2").options == ["actual (h=3)", "ARIMA (h=3)", "LSTM (h=3)"]
    run(app.switch_page("pages/test.py"))
    assert shown["analysis"].result.forecasts.horizon == 3
    assert shown["analysis"].columns == tuple(wide.columns[3:])
    mixed = send(visit(source="upload", kind="errors", e1="ARIMA (h=1)", e2="LSTM (h=3)"), wide)
    assert "different horizons" in text(mixed)


@pytest.mark.slow
def test_another_sheet_gets_its_own_roles():
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        TABLE.to_excel(writer, sheet_name="first")
        forecasts("truth", "VAR", "naive").iloc[:60, ::-1].to_excel(writer, sheet_name="second")
    app = pick(upload(visit("data", source="upload"), "two.xlsx", book.getvalue()), "sheet", "second")
    assert [address(app)[name] for name in ("actual", "f1", "f2")] == [["truth"], ["naive"], ["VAR"]]


@pytest.mark.slow
def test_a_third_forecast_points_to_the_many_page():
    def pointers(frame):
        links = send(visit("data", source="upload"), frame).get("page_link")
        return [each for each in links if "3 forecasts" in each.proto.label]

    assert pointers(forecasts("actual", "ARIMA", "LSTM", "naive")) and not pointers(TABLE)
