"""Pooled forecasts, and Rapach and Zhou's two tables."""

import numpy as np
import pytest

import nestdash
from nestdash.export import exhibit_latex
from nestdash.inference import resampling
from nestdash.many import full_table
from tests.support import equity
from tests.support.pdflatex import assert_fits_an_article, needs_pdflatex
from tests.support.published import RETURNS, close, expected, reported, settings_of, timing_of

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
    table, reporting = nestdash.exercises.rapach_zhou(frame)
    signs, found = table["sign"], nestdash.screen(frame, replications=0, **table).full_table(**reporting)
    found = found.assign(r2_percent=100 * found["r2_oos"], cw_p=found["cw_p_value"])
    rows = rows[
        (rows["restriction"] == "none")
        | rows["restriction"].eq(np.where(rows["forecast"].isin(signs.keys()), "sign+floor", "floor"))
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


@pytest.mark.slow
def test_the_pooled_reference_values():
    rows = expected("returns_expected").query("forecast in ('mean', 'dmsfe')")
    cases = rows.groupby(["first_forecast", "horizon", "scheme", "forecast", "restriction"])
    for _, case in cases:
        first = next(case.itertuples())
        many = screened(floor=0 if first.restriction == "floor" else None, variance="hom", **timing_of(first))
        weights = {name: value for name, value in settings_of(first.settings).items() if name in ("theta", "holdout")}
        pooled = many.combination(
            first.horizon, first.forecast, weights.get("theta", 1), int(weights.get("holdout", 0))
        )
        assert [reported(pooled, row) for row in case.itertuples()] == close(case["value"].tolist()), first
    assert len(cases) == 12


def test_signs_do_not_enter_the_pool():
    assert screened(sign=1).combination().r2_oos == screened().combination().r2_oos


def test_each_draw_is_weighted_pooled_and_floored_as_the_data_are():
    frame, options = RETURNS[:120], {"replications": 0, "floor": 0.004, "sign": 1}
    blend = nestdash.screen(frame, "excess", [], ROWS, **options).combination(1, "dmsfe", 0.8, 10).blend
    large = blend.unit * blend.draws(2, 5)[1]
    rng = np.random.Generator(np.random.SFC64(np.random.SeedSequence(5, spawn_key=(0,))))
    flips = rng.integers(0, 2, (2, 120), dtype=np.int8) * 2 - 1
    for draw, errors in enumerate(large):
        own = []
        for member in blend.members.values():
            model = resampling.null_model(member)
            targets, (predictors,) = model.sample(flips)
            own.append(model.design.errors(targets[draw], [predictors[draw]], member.k0)[1])
        own, outcomes = np.array(own), targets[draw][-len(errors) :]
        for at, outcome in enumerate(outcomes, 10):
            weights = 1 / (own[:, :at] ** 2 @ 0.8 ** np.arange(at)[::-1])
            assert outcome - errors[at - 10] == close(max(outcome - weights @ own[:, at] / weights.sum(), 0.004))


@pytest.mark.parametrize("options", [{}, {"floor": 0.003, "sign": {"x1": 1}}])
def test_the_means_own_bootstrap_is_its_tables(options):
    many = screened(replications=49, seed=2, **options)
    assert many.combination().bootstrap(49, 2)["sbar_adj"] == many.overall()["bootstrap_p_value"].iloc[0]
    assert 0 < many.combination(weights="dmsfe").bootstrap_p_value <= 1


def test_a_row_whose_forecasts_coincide_spoils_no_other():
    frame = RETURNS.assign(y=RETURNS["excess"] + RETURNS["x1"].shift())
    many = nestdash.screen(frame, "y", [], ROWS, replications=49, sign={"x1": -1})
    assert many.summary()["adjusted_p_value"].isna().tolist() == [True, False, False]
    assert many.overall()["bootstrap_p_value"].notna().all() and "could not be tested" in many.to_text()
