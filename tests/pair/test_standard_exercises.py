"""The standard exercises' definitions."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash import exercises
from nestdash.data.term_preview import values_of
from nestdash.data.terms import parse_term
from tests.support.tables import goyal_welch


def premium(frame):
    return values_of(frame, parse_term(exercises.equity_premium(frame)["target"], frame.columns))[0]


@pytest.mark.parametrize("spelling", [{}, {"b/m": "b.m"}, {"Index": "price", "CRSP_SPvw": "ret", "D12": "d12"}])
@pytest.mark.parametrize("delay", [0, 1])
def test_the_rate_subtracted_is_the_one_earned_over_the_period(spelling, delay):
    frame = goyal_welch()
    expected = np.log1p(frame["CRSP_SPvw"]) - np.log1p(frame["Rfree"].shift())
    frame = frame.assign(Rfree=frame["Rfree"].shift(delay)).rename(columns=spelling)
    np.testing.assert_allclose(premium(frame), expected, atol=1e-14)
    assert len(exercises.equity_predictors(frame)) == 14


@pytest.mark.slow
@pytest.mark.parametrize("sheet", ["Monthly", "Quarterly", "Annual"])
@pytest.mark.parametrize("file", ["goyal_welch_2018.xlsx", "rapach_zhou_2013.xls"])
def test_each_sheet_of_the_workbooks(shared, file, sheet):
    frame = nestdash.read_table(shared / "real-files" / file, sheet).frame
    keywords = exercises.equity_premium(frame)
    compounded = file.startswith("rapach") and sheet != "Monthly"  # over the row's own months
    assert ("lag(" in keywords["target"]) != compounded
    assert nestdash.compare(frame, **keywords).errors.index[0] == pd.Timestamp("1965-01-01")
    assert len(exercises.equity_predictors(frame)) == 14


def test_the_predictors_give_rapach_and_zhous_table(shared):
    frame = nestdash.read_table(shared / "real-files" / "rapach_zhou_2013.xls").frame
    expected = pd.read_csv(shared / "reference" / "rapach_zhou_2013.csv", index_col="name")["our_r2_percent"]
    options = exercises.equity_premium(frame) | {"start": "1926-11", "first_forecast": 1957}
    for term in exercises.equity_predictors(frame):
        result = nestdash.compare(frame, **options | {"extra": term})
        assert 100 * result.r2_oos == pytest.approx(expected[term.split(" = ")[0]], abs=1e-5)


def test_another_table_is_refused():
    with pytest.raises(nestdash.InputError, match="Goyal–Welch"):
        exercises.equity_premium(goyal_welch().drop(columns="D12"))
    assert len(exercises.equity_predictors(goyal_welch().drop(columns="E12"))) == 12


def test_a_currencys_benchmark_is_no_change_over_a_year(fred):
    frame = nestdash.load_fred("DEXUSEU", frequency="monthly").frame
    errors = nestdash.compare(frame, **exercises.currency("DEXUSEU")).errors
    np.testing.assert_allclose(errors["small_error"], np.log(frame["DEXUSEU"]).diff(12)[errors.index], atol=1e-12)


def test_inflation_is_annualised():
    frame = nestdash.load_example("inflation").frame
    errors = nestdash.compare(frame, **exercises.inflation()).errors
    np.testing.assert_allclose(errors["actual"], frame["inflation"][errors.index], atol=0.02)
