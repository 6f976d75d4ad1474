"""Pooled forecasts, and Rapach and Zhou's two tables."""

import numpy as np
import pytest

import nestdash
from nestdash.export import exhibit_latex
from nestdash.many import full_table
from tests.support import equity
from tests.support.pdflatex import assert_fits_an_article, needs_pdflatex
from tests.support.published import RETURNS, close, expected

ROWS = ["x1", "x2", "x3"]
POOLED = {
    "kitchen_sink": full_table.SINK,
    "mean": full_table.MEAN,
    "dmsfe": full_table.DMSFE,
    "pc1": full_table.COMPONENT,
}


def screened(**options):
    return nestdash.screen(RETURNS, "excess", [], ROWS, **{"replications": 0} | options)


@pytest.mark.slow
def test_rapach_and_zhous_tables(shared):
    frame, rows = nestdash.read_table(shared / equity.WORKBOOK).frame, expected("rapach_zhou_monthly")
    signs = rows.query("statistic == 'r2_percent'").groupby("forecast")["sign"].first().dropna().astype(int)
    terms = nestdash.exercises.equity_predictors(frame)
    many = nestdash.screen(frame, equity.PREMIUM, [], terms, replications=0, sign=signs, floor=0, **equity.OPTIONS)
    by, rf = "NBER recession dummies with peak included", "lag(`Risk-free rate`, 1)"
    found = many.full_table(by=by, rf=rf, holdout=120, flipped=["DE"])
    found = found.assign(r2_percent=100 * found["r2_oos"], cw_p=found["cw_p_value"])
    rows = rows[
        (rows["restriction"] == "none")
        | rows["restriction"].eq(np.where(rows["forecast"].isin(signs.index), "sign+floor", "floor"))
    ]
    rows = rows[rows["forecast"] != "dmsfe_no_holdout"]
    assert len(rows) == 324
    for row in rows.itertuples():
        restriction = full_table.FREE if row.restriction == "none" else full_table.RESTRICTED
        place = restriction, POOLED.get(row.forecast, row.forecast), row.periods.replace("all", "overall").title()
        assert (found["n"][place], found[row.statistic][place]) == (row.n, close(row.our_mean)), row
    assert "omits DE and TMS" in found.attrs["note"] and "refitted on the simple return" in found.attrs["note"]


@pytest.mark.slow
def test_a_row_is_its_own_comparison():
    found = screened(sign={"x1": 1, "x3": -1}, floor=0).full_table(by="recession", rf="rf")
    for restriction, options in ((full_table.FREE, {}), (full_table.RESTRICTED, {"sign": -1, "floor": 0})):
        right = nestdash.compare(RETURNS, "excess", [], ["x3"], **options).by("recession", "rf")
        np.testing.assert_allclose(found.xs((restriction, "x3")).loc[["Expansion", "Recession"]], right)


def test_a_pooled_row_that_cannot_be_had_says_why():
    (found,) = screened().exhibits(holdout=500)
    assert full_table.DMSFE not in found.cells.index and "Shorten the holdout" in " ".join(found.notes)
    assert "is not a row with a sign" in screened().exhibits(rf="rf", flipped=["x1"])[1].lead
    with pytest.raises(nestdash.InputError, match="has a sign, and is no row"):
        screened(sign={"x9": 1})
    with pytest.raises(nestdash.InputError, match="no option “thetas”"):
        screened().full_table(thetas=1)


@needs_pdflatex
@pytest.mark.slow
def test_long_wide_and_oddly_named_tables_fit_a_page(tmp_path):
    frame = RETURNS.assign(month=RETURNS.index.month % 7)
    names = {f"[{lag}] 50% & $x_1$ of a rather long name": f"lag(x1, {lag}) + x2" for lag in range(24)}
    many = nestdash.screen(frame, "excess", [], names, replications=0, floor=0)
    pair = nestdash.compare(frame, "excess", [], ["x1"], horizon=30)
    exhibits = [*many.exhibits(by="month", rf="rf"), *pair.exhibits(by="recession", rf="rf")]
    assert [each.refused for each in exhibits] == [False] * 4 + [True]
    assert_fits_an_article(exhibit_latex.tables(exhibits), tmp_path)
