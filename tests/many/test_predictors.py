"""Tables of candidate predictors, against single comparisons and literal formulas."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nestdash
from benchmarks.many import useless
from nestdash import InputError, compare, screen
from nestdash.data.caution import Alert
from nestdash.many.joint_draws import ANY, MEAN
from tests.conftest import FIXTURES
from tests.support.equity import OPTIONS, PREMIUM, WORKBOOK, predictors

XS = ["x1", "x2", "x3"]


def assert_as_compared(table, frame, draws=0):
    """Each cell is the comparison that it states."""
    summary = table.summary()
    for place, cell in table.results.items():
        alone = compare(frame, **cell.comparison.keywords())
        found = summary.loc[place]
        assert (found["n"], found["r2_oos"], found["p_value"]) == (alone.n, alone.r2_oos, alone.p_values["sbar_adj"])
        if draws:
            assert found["bootstrap_p_value"] == alone.bootstrap(draws, table.seed)["sbar_adj"]
            assert found["adjusted_p_value"] >= found["bootstrap_p_value"]


@pytest.mark.slow
def test_rapach_and_zhous_table_comes_from_one_call(shared):
    workbook, rows = nestdash.read_table(shared / WORKBOOK), predictors(shared)
    table = screen(workbook, PREMIUM, [], rows["term"].to_dict(), replications=99, **OPTIONS)
    found = table.summary().xs(1, level="horizon")
    assert list(found.index) == list(rows.index) and set(found["n"]) == {648}
    assert list(100 * found["r2_oos"]) == pytest.approx(list(rows["our_r2_percent"]), abs=1e-5)
    assert list(found["cw_p_value"]) == pytest.approx(list(rows["our_cw_p"]), abs=1e-5)
    assert 100 * table.combination().r2_oos == pytest.approx(0.44, abs=0.01)
    assert table.combination().p_values["cw"] == pytest.approx(0.03, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"own_lags": 1, "cumulative": True}, {"scheme": "rolling", "window": 60}])
def test_a_cell_has_the_bootstrap_of_its_own_comparison(options):
    frame = useless(900, 3, 1)
    table = screen(frame, "y", [], [*XS, ["x1", "x2"]], [1, 4], 199, seed=3, **options)
    assert table.result("x1", 4).comparison == compare(frame, "y", [], "x1", horizon=4, **options).comparison
    assert_as_compared(table, frame, 199)


def test_copies_of_a_candidate_cost_nothing_and_rivals_do():
    frame = useless(200, 3, 2).assign(twice=lambda each: 2 * each["x1"])
    twins = screen(frame, "y", [], ["x1", "twice"], replications=199)
    (own,) = set(twins.summary()["bootstrap_p_value"])
    assert set(twins.summary()["adjusted_p_value"]) == {own} == {twins.overall().loc[(MEAN, 1), "bootstrap_p_value"]}
    rivals = screen(frame, "y", [], XS, replications=199).summary()
    assert rivals["adjusted_p_value"].min() > rivals["bootstrap_p_value"].min()


def test_the_mean_forecast_and_the_test_that_any_helps(sample):
    table = screen(sample, "y", [], XS, replications=99, pi0=0.3, variance="hom")
    forecasts = [compare(sample, "y", [], x, pi0=0.3).errors["large_forecast"] for x in XS]
    assert list(table.combination().errors["large_forecast"]) == pytest.approx(list(sum(forecasts) / 3))
    peers = pd.read_csv(FIXTURES / "peers_expected.csv")
    singles = peers[(peers["test"] == "gonzalo_pitarakis") & (peers["settings"] == "mu0=0.4")]
    expected = singles.set_index("case").loc[[f"many_{x}" for x in XS], "value"].mean()
    assert table.overall().loc[(ANY, 1), "statistic"] == pytest.approx(expected, abs=1e-8)


def test_a_late_burst_of_volatility_fools_only_the_normal_p_values():
    frame = useless(600, 3, 5)
    frame.loc[frame.index[-30:], "y"] *= 5
    table = screen(frame, "y", [], XS, replications=199)
    mean = table.overall().loc[MEAN, 1]
    assert mean["p_value"] < 0.001 and mean["bootstrap_p_value"] > 0.1
    assert table.verdict().outcome == table.combination().verdict().outcome == "unproven"
    assert np.isnan(table.combination().retune(tau0=0.7).bootstrap_p_value)
    assert screen(frame, "y", [], XS, replications=0).verdict().outcome == "fragile"


def test_a_true_predictor_is_named():
    frame = useless(400, 3, 3)
    frame["y"] += 0.5 * frame["x3"].shift(1)
    verdict = screen(frame, "y", [], XS, [1, 2], 199).verdict()
    assert verdict.outcome == "better" and verdict.sentence.startswith("1 of the 3 predictors helps: x3 (allowing for")


def test_labels(sample):
    assert screen(sample, "y", [], pd.Series({"One": "x1"}), replications=0).plan.labels == ["One"]
    table = screen(sample, "y", [], ["x1", "gap = x1 -x2", "lag(x1,2)", ["x2", "b = x3"], "x1"], replications=0)
    assert table.plan.labels == ["x1", "gap", "lag(x1,2)", "x2, b"]
    assert screen(sample, "y", [], {"One": "x1", "Both": ["x2", "x3"]}, replications=0).plan.labels == ["One", "Both"]


def test_a_candidate_that_cannot_be_run_has_its_reason(sample):
    table = screen(sample.assign(flat=1.0), "y", ["x1"], ["x2", "x1", "flat", "absent", "log(x3)"], replications=19)
    found = table.summary().xs(1, level="horizon")
    assert list(found["adjusted_p_value"].notna()) == [True, False, False, False, False]
    for label, reason in {"x1": "collinear", "flat": "constant", "absent": "no column", "log(x3)": "log"}.items():
        assert reason in found.loc[label, "remarks"] and reason in repr(table)
    with pytest.raises(InputError, match="constant"):
        table.result("flat")


@pytest.mark.slow
@settings(max_examples=25)
@given(st.integers(0, 60), st.integers(0, 40), st.sampled_from(["MS", "h", None]), st.integers(1, 3))
def test_candidates_share_their_forecast_dates(late, early, step, horizon):
    frame = useless(240, 3, 0)
    frame.iloc[:late, 2] = np.nan
    frame.iloc[240 - early :, 3] = np.nan
    frame = frame.set_axis(pd.date_range("2000", periods=240, freq=step) if step else range(240))
    table = screen(frame, "y", [], XS, horizon, 0)
    (dates,) = {tuple(each.errors.index) for each in table.results.values()}
    assert len(dates) == table.combination().n == compare(frame[: 240 - early], "y", [], "x2", horizon=horizon).n
    assert table.result("x1").forecasts.sample.design.rows == 240 - early  # its early history is kept
    if step == "MS":
        assert_as_compared(table, frame)


def test_the_candidate_that_shortens_the_dates_is_named():
    frame = useless(240, 3, 0)
    frame.iloc[:100, 2] = np.nan
    table = screen(frame, "y", [], XS, replications=49)
    assert table.notes[0].startswith("“x2” shortens the shared dates to 70 forecasts") and "120" in table.notes[0]
    assert isinstance(table.notes[0], Alert)
    assert_as_compared(table, frame, 49)
    assert list(screen(frame, "y", [], XS, replications=0, common_dates=False).summary()["n"]) == [120, 70, 120]


def test_a_candidate_with_no_dates_in_common_does_not_sink_the_table():
    frame = useless(300, 3, 0)
    frame.iloc[60:, 1] = np.nan
    frame.iloc[:100, 2] = np.nan
    table = screen(frame, "y", [], XS, replications=0)
    assert list(table.failures) == [("x1", 1)] and table.result("x3").n == 100


def test_gaps_and_holidays_are_told_and_left_out_of_the_mean():
    frame = useless(400, 2, 0).set_axis(pd.bdate_range("2020-01-01", periods=400))
    frame["price"] = 100 + frame["y"].cumsum()
    frame.iloc[[300, 350], 2] = np.nan
    table = screen(frame, "diff(price)", [], ["x1", "x2"], replications=49, first_forecast="2020-10-01")
    assert "lacks 2 of the shared dates" in table.summary().loc[("x2", 1), "remarks"]
    assert table.combination().n == table.result("x1").n - 4  # the holidays, and the two-day changes after them
    assert_as_compared(table, frame, 49)


def test_a_slower_candidate_is_not_mixed_in():
    frame = useless(480, 3, 0)
    frame.loc[frame.index.month % 3 != 1, "x3"] = np.nan
    shared = screen(frame, "y", [], XS, replications=0)
    assert "quarterly and the others are monthly" in shared.failures["x3", 1] and shared.result("x1").n == 240
    own = screen(frame, "y", [], XS, replications=19, common_dates=False)
    assert "quarterly" in own.summary().loc[("x3", 1), "remarks"] and own.combination().n == 240
    assert_as_compared(own, frame, 19)


def test_a_daily_candidate_keeps_the_last_shared_month():
    monthly = useless(120, 1, 0)
    days = pd.bdate_range("1927-01-01", "1936-12-31")
    frame = monthly.join(useless(len(days), 1, 1).set_axis(days)[["x1"]].add_prefix("daily_"), how="outer")
    frame.loc["1936-01-01":, "x1"] = np.nan
    table = screen(frame, "y", [], ["x1", "daily_x1"], replications=0)
    assert list(table.result("x1").errors.index) == list(table.result("daily_x1").errors.index)


def test_each_series_takes_the_targets_place():
    frame = np.exp(useless(200, 1, 0).cumsum() / 50).set_axis(["DEXUSEU", "DEXJPUS"], axis=1)
    table = nestdash.screen_targets(frame, "dlog(DEXUSEU)", [], ["log(DEXUSEU)"], replications=49)
    yen = compare(frame, "dlog(DEXJPUS)", [], ["log(DEXJPUS)"])
    assert table.summary().loc[("Japanese yen (DEXJPUS)", 1), "bootstrap_p_value"] == yen.bootstrap(49)["sbar_adj"]
    assert table.overall().empty and "2 currencies" in repr(table)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"candidates": []}, "no candidates"),
        ({"candidates": ["a = x1", "a = x2"]}, "Two different"),
        ({"candidates": ["absent", "gone"]}, "No row can be run"),
        ({"candidates": np.ones(3)}, "by name"),
        ({"target": "absent"}, "no column “absent”"),
        ({"horizons": [0]}, "A horizon is 0"),
        ({"horizons": range(1, 1000)}, "limit is 2,000"),
        ({"horizons": range(1, 21), "replications": 100_000}, "the limit is 83,333"),
        ({"extra": ["x1"]}, "no option “extra”"),
        ({"pi0": 2}, "pi0 is 2"),
    ],
)
def test_refusals(sample, arguments, message):
    with pytest.raises(InputError, match=message):
        screen(sample, **{"target": "y", "candidates": XS} | arguments)


def test_names_stay_text_in_a_notebook(sample):
    page = screen(sample, "y", [], {"<img src=x>": "x1", "x2": "x2"}, replications=0)._repr_html_()
    assert "<img" not in page and "&lt;img src=x&gt;" in page
