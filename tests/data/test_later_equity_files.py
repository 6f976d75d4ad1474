"""Goyal, Welch and Zafirov's workbook: other names, ready-made ratios, and a risk-free rate of the month itself."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash import exercises
from tests.data.reader.samples import months, workbook


def monthly(bill_step):
    rng, count = np.random.default_rng(0), 400
    walk = {name: np.exp(rng.normal(0, 0.02, count).cumsum()) for name in ("price", "d12", "e12")}
    rest = ["ret", "retx", "AAA", "BAA", "lty", "ltr", "corpr", "b/m", "infl", "ntis", "svar"]
    frame = pd.DataFrame(walk | {name: rng.normal(0.01, 0.03, count) for name in rest}, months(count, "1950-01"))
    frame["tbl"] = 0.04 + rng.normal(0, bill_step, count).cumsum()
    frame["Rfree"] = frame["tbl"].shift() / 12
    frame["d/p"], frame["e/p"] = frame["d12"] / frame["price"], frame["e12"] / frame["price"]
    return frame.assign(vrp=frame["svar"].tail(60), cay=frame["ntis"][2::3])


@pytest.mark.slow
def test_the_workbook_gives_the_standard_exercise():
    frame = monthly(0.003)
    cells = frame.astype(object).where(frame.notna(), "NaN")
    rows = [[int(f"{day:%Y%m}"), *row] for day, row in zip(frame.index, cells.to_numpy(), strict=True)]
    readme = [[i, f"x{i}y", f"about x{i}y", 1980 + i % 9, "Monthly", 192601, 202312] for i in range(40)]
    sheets = {
        "ReadMe": [["No", "Name", "About", "Year", "Frequency", "Beg", "End"], *readme, *[[None] * 6 + [202312]] * 15],
        "Monthly": [["yyyymm", *frame], *rows],
        "Annual": [["yyyy", *frame], *([row[0] // 100, *row[1:]] for row in rows[11::12])],
    }
    table = nestdash.read_table(workbook(sheets))
    assert table.reading.sheet == "Monthly" and len(exercises.equity_predictors(table.frame)) == 14
    by_hand = pd.DataFrame({"y": np.log1p(frame["ret"]) - np.log1p(frame["Rfree"]), "x": np.log(frame["d/p"])})
    expected = nestdash.compare(by_hand, "y", [], ["x"], first_forecast=1965)
    assert nestdash.compare(table, **exercises.equity_premium(table.frame)).statistics == pytest.approx(
        expected.statistics
    )


def test_the_rate_is_the_months_own_even_when_yields_hardly_move():
    frame = monthly(0.0004)
    assert "lag" not in exercises.equity_premium(frame)["target"]
    assert "lag(Rfree, 1)" in exercises.equity_premium(frame.assign(Rfree=frame["tbl"] / 12))["target"]
