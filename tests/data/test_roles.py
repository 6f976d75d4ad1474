"""What a file holds, from its columns' names."""

import pytest

import nestdash
from nestdash.data import roles
from nestdash.errors import InputError

OWN = ["actual", "small_forecast", "large_forecast", "small_error", "large_error"]
LONG = [f"{name} (h={h})" for h in (1, 2) for name in ("y", "AutoETS", "Mine")]
PANEL = [f"{series} {name} (h={h})" for h in (1, 2) for series in ("H1", "H2") for name in ("y", "ARIMA", "LSTM")]


@pytest.mark.parametrize(
    ("columns", "kind", "chosen"),
    [
        (["err_ridge", "err_baseline"], "errors", ["err_baseline", "err_ridge"]),
        (["e1", "e2"], "errors", ["e1", "e2"]),
        (["y", "residAR", "residVAR"], "errors", ["residAR", "residVAR"]),
        (["row", "small_error", "large_error"], "errors", ["small_error", "large_error"]),
        (["actual", "ARIMA", "LSTM"], "forecasts", ["actual", "ARIMA", "LSTM"]),
        (["mine", "Naive", "Observed"], "forecasts", ["Observed", "Naive", "mine"]),
        (["y", "yhat_a", "yhat_a_lower", "yhat_b"], "forecasts", ["y", "yhat_a", "yhat_b"]),
        (["horizon", "y", "AutoARIMA", "SeasonalNaive"], "forecasts", ["y", "SeasonalNaive", "AutoARIMA"]),
        (["f1", "f2", "gdp"], "forecasts", ["gdp", "f1", "f2"]),
        (OWN, "forecasts", OWN[:3]),
        (LONG, "forecasts", LONG[:3]),
        (PANEL, "forecasts", PANEL[:3]),
    ],
)
def test_forecasts_are_recognised(columns, kind, chosen):
    assert (roles.guess_kind(columns), roles.guess_columns(columns, kind)) == (kind, chosen)


@pytest.mark.parametrize(
    "columns",
    [["y", "x1", "x2"], ["y", "predictor1", "predictor2"], ["y"], ["D12", "E12", "E3"], ["target", "rate", "model"]],
)
def test_series_stay_series(columns):
    assert roles.guess_kind(columns) == "series"


@pytest.mark.slow
def test_no_publishers_file_is_taken_for_forecasts(shared):
    kinds = {}
    for path in (shared / "real-files").glob("*.*"):
        try:
            kinds[path.name] = roles.guess_kind(nestdash.read_table(path).frame.columns.tolist())
        except InputError:
            continue
    assert len(kinds) > 15 and set(kinds.values()) == {"series"}


def test_only_names_that_say_so_look_nested():
    assert roles.look_nested("small_error", "large_error")
    assert not roles.look_nested("err_baseline", "err_ridge")
