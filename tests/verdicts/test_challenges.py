"""Rejections are challenged: random numbers must not be credited with a trend, a break, the seasons or a crash."""

import copy
import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import nestdash
from nestdash.commands.main import main
from nestdash.export import latex, report, spreadsheets
from nestdash.export.analysis import Analysis, Dataset
from nestdash.labels import p_equals
from nestdash.pair import retesting
from nestdash.pair.search import Search
from nestdash.pair.search_report import search_verdict
from nestdash.verdicts.challenges import FAIR, WILD, challenges_of

ROWS = 300
STEPS = np.arange(ROWS)


def dated(freq="MS", **columns):
    return pd.DataFrame(columns, pd.date_range("1985-01-01", periods=ROWS, freq=freq, name="date"))


def trending(rng):
    return dated(y=STEPS / 150 + rng.normal(size=ROWS), x=rng.normal(0.3, 1, ROWS).cumsum())


def shifting(rng):
    return dated(y=1.5 * (STEPS > 120) + rng.normal(size=ROWS), x=lfilter([1], [1, -0.99], rng.normal(0.1, 1, ROWS)))


def seasonal(rng, freq="MS", cycle=12):
    wave = np.cos(2 * np.pi * STEPS / cycle)
    return dated(freq, y=wave + rng.normal(size=ROWS), x=2 * np.roll(wave, -1) + rng.normal(size=ROWS))


def crashed(rng):
    y, x = rng.normal(size=(2, ROWS))
    y[41:43], x[41:43] = (-25, 15), (25, -8)
    return dated(y=y, x=x)


def drifting(rng):
    return dated(y=rng.normal(0.4, 1, ROWS), x=rng.normal(size=ROWS))


def real(rng):
    x = rng.normal(size=ROWS)
    return dated(y=0.6 * np.append(0, x[:-1]) + rng.normal(size=ROWS), x=x)


def compared(make, seed=0, **options):
    return nestdash.compare(make(np.random.default_rng(seed)), "y", [], ["x"], **{"pi0": 0.3} | options)


SPURIOUS = {
    "trend": (trending, {"own_lags": 2}, "a trend"),
    "trend, summed": (trending, {"horizon": 3, "cumulative": True}, "a trend"),
    "trend, 3 ahead": (trending, {"horizon": 3}, "a trend"),
    "trend, fixed": (trending, {"scheme": "fixed"}, "a trend"),
    "trend, undated": (lambda rng: trending(rng).reset_index(drop=True), {}, "a trend"),
    "break": (shifting, {}, "drifting mean"),
    "months": (seasonal, {}, "the seasons"),
    "months, rolling": (seasonal, {"scheme": "rolling"}, "the seasons"),
    "months, beside 12 lags": (seasonal, {"own_lags": 12}, "the seasons"),
    "quarters": (lambda rng: seasonal(rng, "QS", 4), {}, "the seasons"),
    "weekdays": (lambda rng: seasonal(rng, "B", 5), {}, "the seasons"),
    "crash": (crashed, {"own_lags": 1, "pi0": 0.5}, "1988-06-01 and 1988-07-01"),
    "crash, undated": (lambda rng: crashed(rng).reset_index(drop=True), {"own_lags": 1, "pi0": 0.5}, "wild dates"),
    "intercept": (drifting, {"intercept": "large"}, "from the intercept"),
    "no intercept": (lambda rng: drifting(rng).add([0, 5]), {"intercept": False}, "from the intercept"),
}


@pytest.mark.parametrize("name", SPURIOUS)
def test_the_verdict_names_what_the_gain_came_from(name):
    make, options, cause = SPURIOUS[name]
    result = compared(make, **options)
    bootstrap = result.bootstrap(99)
    verdict, table = result.verdict(0.05, bootstrap), result.challenges(0.05, bootstrap)
    assert bootstrap["sbar_adj"] <= 0.05 and verdict.outcome == "fragile" and cause in verdict.detail
    assert f"bootstrap {p_equals(table['p_value'][~table['survived']].iloc[0])}" in verdict.detail


@pytest.mark.parametrize("name", ["trend", "trend, summed", "months, rolling", "crash", "intercept"])
def test_a_challenge_is_the_comparison_that_its_changes_describe(name):
    make, options, _ = SPURIOUS[name]
    result = compared(make, **options)
    challenge = challenges_of(result.forecasts.sample)[0]
    keywords = {"small": [], "extra": ["x"], "pi0": 0.3} | options | challenge.changes
    own = nestdash.compare(make(np.random.default_rng(0)), "y", **keywords)
    assert (
        result.challenges(0.05, result.bootstrap(99, 3))["p_value"][challenge.kind] == own.bootstrap(99, 3)["sbar_adj"]
    )
    assert challenge.kind not in [each.kind for each in challenges_of(own.forecasts.sample)]


def test_the_blocks_are_those_of_a_literal_search_by_bic():
    frame = seasonal(np.random.default_rng(1))
    frame["y"] += 1.5 * (STEPS > 120)
    past = frame.iloc[:-1]
    blocks = {f"ewm(y, {k})": past[["y"]].ewm(halflife=k).mean().to_numpy() for k in (6, 24)}
    blocks |= {"trend": STEPS[:-1, None], "season()": pd.get_dummies(past.index.month, drop_first=True).to_numpy()}

    def bic(names):
        design = np.hstack([np.ones((ROWS - 1, 1)), *map(blocks.get, names)])
        return (ROWS - 1) * np.log(np.linalg.lstsq(design, frame["y"][1:])[1][0]) + design.shape[1] * np.log(ROWS - 1)

    chosen = []
    while bic(best := min(([*chosen, each] for each in blocks if each not in chosen), key=bic)) < bic(chosen):
        chosen = best
    fair = challenges_of(nestdash.compare(frame, "y", [], ["x"]).forecasts.sample)[0]
    assert set(fair.changes["small"]) == {*chosen, "trend"} >= {"season()"}


def test_a_real_predictor_survives_in_one_line():
    plain, hard = compared(real), compared(lambda rng: real(rng).assign(y=lambda f: f["y"] + STEPS / 150))
    assert plain.verdict().detail.startswith("It survives the challenges: no trend")
    verdict = hard.verdict(0.05, hard.bootstrap(99))
    assert verdict.outcome == "better" and verdict.detail.startswith("It survives a fair benchmark (p = 0.010).")
    assert list(plain.challenges().index) == [FAIR, WILD] and plain.challenges()["survived"].all()


def test_a_predictor_that_shares_the_targets_shocks_is_not_undone_by_its_own_echo():
    assert nestdash.compare(nestdash.load_example("predictable"), "y", [], ["x"]).verdict().outcome == "better"


def test_sharing_shocks_does_not_excuse_a_drifting_mean():
    shocks, steps = np.random.default_rng(0).normal(size=(2, ROWS))
    frame = dated(y=shocks + 0.15 * steps.cumsum(), x=lfilter([1], [1, -0.98], shocks))
    assert "a local level" in challenges_of(nestdash.compare(frame, "y", [], ["x"]).forecasts.sample)[0].added


def test_nothing_is_run_without_a_rejection(monkeypatch):
    result = compared(drifting)
    monkeypatch.delattr(retesting, "challenges_of")
    assert result.verdict(0.05, result.bootstrap(99)).outcome == "unproven"
    assert result.challenges().empty and list(result.challenges()) == ["change", "p_value", "survived"]


def test_other_windows_and_levels_draw_nothing_again(monkeypatch):
    result = compared(trending)
    moved = result.retune(tau0=0.63, lambda2=0.8)
    own, others = result.bootstrap(99), moved.bootstrap(99)
    result.verdict(0.05, own)
    monkeypatch.delattr(retesting, "null_draws")
    assert moved.verdict(0.1, copy.deepcopy(others)).outcome == "fragile"


def test_a_challenge_takes_half_the_draws_unless_the_level_needs_them_all():
    result = compared(lambda rng: real(rng).assign(y=lambda f: f["y"] + STEPS / 150))
    bootstrap = result.bootstrap(999)
    assert [result.challenges(level, bootstrap)["p_value"][FAIR] for level in (0.05, 0.001)] == [0.002, 0.001]


def test_the_calendar_and_own_lags_can_be_the_question():
    for make, extra in (
        (trending, "trend"),
        (seasonal, "season()"),
        (shifting, "ewm(y, 12)"),
        (shifting, "mean(y, 6)"),
    ):
        result = nestdash.compare(make(np.random.default_rng(0)), "y", [], [extra], pi0=0.3)
        assert result.verdict(0.05, result.bootstrap(99)).outcome == "better"


def test_a_predictor_is_not_credited_with_the_trend_beside_it():
    frame = trending(np.random.default_rng(0)).assign(x=np.random.default_rng(1).normal(size=ROWS), t=STEPS)
    beside = nestdash.compare(frame, "y", [], ["trend", "x"])
    assert challenges_of(beside.forecasts.sample)[0].changes["extra"] == ("x",)
    assert beside.verdict(0.05, beside.bootstrap(99)).outcome == "fragile"
    assert "hold nothing else" in nestdash.compare(frame, "y", [], ["t"]).verdict().detail


def test_drift_and_level_together_can_beat_no_change():
    frame = dated(rate=np.exp(np.random.default_rng(0).normal(0.004, 0.01, ROWS).cumsum()))
    result = nestdash.compare(frame, "dlog(rate)", [], ["log(rate)"], intercept="large")
    verdict = result.verdict(0.05, result.bootstrap(99))
    assert verdict.outcome == "better" and "Drift and log rate together beat no change" in verdict.detail


def test_a_benchmark_that_cannot_be_fitted_leaves_the_rejection_fragile():
    verdict = compared(seasonal, scheme="rolling", window=12).verdict()
    assert verdict.outcome == "fragile" and "the seasons" in verdict.detail and "too short" in verdict.detail


@pytest.mark.slow
def test_a_search_is_challenged_too():
    result = compared(trending)
    verdict = search_verdict(result, Search.of(result, 99), 0.05)
    assert verdict.outcome == "fragile" and "a trend" in verdict.detail and "whole-search p" in verdict.detail


@pytest.mark.slow
def test_every_document_tells(tmp_path, capsys):
    frame, result = trending(np.random.default_rng(0)), compared(trending)
    dataset = Dataset("key", frame, "made up", (), (), (), "read_table", ("file.csv",))
    analysis = Analysis(dataset, result, 0.05, bootstrap=result.bootstrap(99))
    texts = [latex.table(analysis), report.report(analysis), spreadsheets.results_csv(analysis).decode()]
    for text in (*texts, result.to_text(0.05, analysis.bootstrap)):
        assert "local level in both models" in text and ", failed" in text
    frame.to_csv(tmp_path / "file.csv")
    main(
        [
            "test",
            str(tmp_path / "file.csv"),
            "--target",
            "y",
            "--extra",
            "x",
            "--pi0",
            "0.3",
            "--bootstrap",
            "99",
            "--json",
        ]
    )
    assert json.loads(capsys.readouterr().out)["challenges"][FAIR]["survived"] is False
