"""A table's rejections are challenged, and those that fail are marked."""

from dataclasses import replace

import numpy as np
import pytest

import nestdash
from nestdash.export import many_latex
from nestdash.many import harder, marks
from nestdash.many.harder import Subject
from tests.verdicts.test_challenges import ROWS, STEPS, dated

WALKS = list("abcdef")


@pytest.fixture(scope="module")
def frame():
    rng = np.random.default_rng(0)
    x, walks = rng.normal(size=ROWS), {name: rng.normal(0.3, 1, ROWS).cumsum() for name in WALKS}
    return dated(y=STEPS / 150 + 0.6 * np.append(0, x[:-1]) + rng.normal(size=ROWS), x=x, **walks)


@pytest.fixture(scope="module")
def table(frame):
    return nestdash.screen(frame, "y", [], ["x", *WALKS], replications=99, pi0=0.3)


def test_only_the_real_predictor_is_named(table):
    verdict = table.verdict()
    assert (table.summary()["adjusted_p_value"] <= 0.05).all()
    assert verdict.outcome == "better" and verdict.sentence.startswith("1 of the 7 predictors helps: x")
    assert "That survives the challenges" in verdict.detail and "may come from a trend" in verdict.detail


def test_a_cell_that_fails_is_marked_beside_its_stars(table):
    rows = {line.partition("} &")[0][-1]: line for line in many_latex.table(table).splitlines() if "} & " in line}
    assert [name for name, line in rows.items() if "{***}" in line and r"\dagger" in line][
        :6
    ] == WALKS and "dagger" not in rows["x"]
    assert "may come from a trend" in table.summary().loc[("b", 1), "remarks"]


def test_a_cells_own_trial_is_that_of_compare(table, frame):
    result = nestdash.compare(frame, "y", [], ["b"], pi0=0.3)
    assert (
        table.trials()[Subject(("b", 1))][0].p_value == result.challenges(0.05, result.bootstrap(99))["p_value"].iloc[0]
    )


@pytest.mark.parametrize("replications", [99, 0])
@pytest.mark.parametrize("weights", ["mean", "dmsfe"])
def test_the_mean_of_useless_forecasts_is_challenged(frame, replications, weights):
    table = nestdash.screen(frame, "y", [], WALKS[:3], replications=replications, pi0=0.3, tau0=0.5)
    verdict = table.combination(weights=weights).verdict()
    assert verdict.outcome == "fragile" and "a trend" in verdict.detail


def test_a_candidate_is_not_credited_with_the_intercept_but_a_currency_keeps_its_drift():
    rng = np.random.default_rng(0)
    rates = dated(**{name: np.exp(rng.normal(0.004, 0.01, ROWS).cumsum()) for name in "pq"})
    options = {"intercept": "large", "replications": 99}
    named = nestdash.screen(rates, "dlog(p)", [], ["log(p)", "dlog(q)"], **options).verdict()
    assert named.outcome == "fragile" and "from the intercept" in named.detail
    whole = nestdash.screen_targets(rates, "dlog(p)", [], ["log(p)"], **options).verdict()
    assert whole.outcome == "better" and "Drift and level" in whole.detail


def test_nothing_is_run_without_a_rejection(frame, monkeypatch):
    monkeypatch.delattr(harder, "challenges_of")
    assert nestdash.screen(frame, "x", [], ["a", "b"], replications=99).verdict().outcome == "unproven"


def test_a_cell_that_the_bootstrap_clears_has_the_same_remark_whether_or_not_it_was_challenged(table):
    cleared = replace(table, resampled=replace(table.resampled, own=table.resampled.own | {("b", 1): 0.15}))
    reasons = marks.doubts(cleared, cleared.summary(), "p_value", 0.05)
    assert "the bootstrap does not bear it out" in reasons["b", 1] and cleared.lost(Subject(("b", 1)), 0.05)
    assert [any("may come from" in each for each in reasons[name, 1]) for name in "ab"] == [True, False]


def test_two_causes_of_a_fragile_gain_make_one_clause(table, monkeypatch):
    causes = ["the gain may come from 2 wild dates", "the gain may come from the seasons"]
    reasons = {place: [causes[number % 2]] for number, place in enumerate(table.results)}
    monkeypatch.setattr(marks, "doubts", lambda *_: reasons)
    detail = table.verdict().detail
    assert detail.count("the gain may come") == 1 and ", or from " in detail
    assert "2 wild dates" in detail and "the seasons" in detail
