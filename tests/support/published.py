"""The data and the reference values of what published comparisons also report."""

import pandas as pd
import pytest

from tests.conftest import FIXTURES

FOLDER = FIXTURES / "published"
FORECASTS, RETURNS = (
    pd.read_csv(FOLDER / f"{name}.csv", index_col="date", parse_dates=True) for name in ("forecasts", "returns")
)


def expected(name):
    return pd.read_csv(FOLDER / f"{name}.csv")


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-8, nan_ok=True)


def settings_of(text):
    """`gamma=5;span=60` as a dictionary."""
    return {name: float(value) for name, value in (each.split("=") for each in text.split(";"))} if text == text else {}


def timing_of(row):
    window = None if pd.isna(row.window) else int(row.window)
    return {"first_forecast": row.first_forecast, "horizon": row.horizon, "scheme": row.scheme, "window": window}


def reported(result, row):
    """The number that a row of returns_expected.csv asks of a result."""
    given, investor = settings_of(row.settings), {}
    if row.statistic == "utility_gain":
        investor = {"rf": "rf", "gamma": given["gamma"], "span": given["span"], "bounds": (given["low"], given["high"])}
    if row.periods == "all" and investor:
        return result.utility_gain(**investor)
    whole = {"n": result.n, "r2_oos": result.r2_oos, "cw_p_value": result.p_values["cw"]}
    part = whole if row.periods == "all" else result.by("recession", **investor).loc[int(row.periods == "recession")]
    assert part["n"] == row.n
    return 100 * part["r2_oos"] if row.statistic == "r2_percent" else part[row.statistic.replace("_p", "_p_value")]
