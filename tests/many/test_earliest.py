"""One set of draws gives a table's p-values at every π₀, to the digit of a table made there."""

from dataclasses import replace

import numpy as np
import pytest

import nestdash
from benchmarks.many import useless
from nestdash.fitting.forecasting import first_rows
from nestdash.many import earliest, harder, joint_draws
from nestdash.pair.all_splits import SLIDER_SPLITS
from nestdash.pair.retesting import refit
from nestdash.verdicts.challenges import challenges_of

DRAWS, FALLING = 39, SLIDER_SPLITS[::-1]


def ragged():
    """Rows that start late, end early and have holes, beside a target with a trend and a crash to be challenged."""
    frame = useless(150, 4, 2)
    frame["y"] += 0.4 * frame["x1"].shift(1).fillna(0) + np.linspace(0, 1.5, len(frame))
    frame.iloc[90, 0] = 12
    frame.iloc[:17, 2] = frame.iloc[-6:, 3] = frame.iloc[[60, 120], 4] = np.nan
    return frame


def drawn(table):
    results, pools, along, steps = earliest.earliest(table, FALLING, lambda _: None)
    found = joint_draws.resample_along(along, results, pools, DRAWS, 0, 1)
    reruns = harder.reruns(table.plan, results, pools, None, DRAWS, 0, 1, along=along)
    return {key: step for key, step in steps.items() if all(step in each.p_values for each in reruns)}, found, reruns


def numbers(p_values):
    return [vars(each) for each in p_values]


def assert_same(table, step, found, reruns):
    alone = table.bootstrapped(DRAWS)
    np.testing.assert_equal(numbers(found[step]), numbers((alone.resampled, alone.pooled)))
    own = harder.reruns(table.plan, table.results, table.pools, None, DRAWS, 0)
    assert own and [each.horizons for each in own] == [each.horizons for each in reruns]
    np.testing.assert_equal(
        [numbers(each.p_values[step]) for each in reruns], [numbers(each.p_values[0]) for each in own]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dated", "options"),
    [
        (True, {"horizons": [1, 3], "own_lags": 2}),
        (False, {"tau0": 0.4, "lambda2_bar": 0.9}),
        (True, {"common_dates": False, "variance": "hom"}),
        (True, {"sign": -1, "floor": 0.0, "lags": 9}),
        (True, {"horizons": [6], "cumulative": True, "intercept": "large"}),
    ],
    ids=str,
)
def test_every_step_has_the_p_values_of_the_table_made_there(dated, options):
    frame = ragged() if dated else ragged().reset_index(drop=True)
    tables = {
        pi0: nestdash.screen(frame, "y", [], list(frame.columns[1:]), pi0=pi0, replications=0, **options)
        for pi0 in (0.5, 0.11, 0.37, 0.88)
    }
    steps, found, reruns = drawn(tables[0.5])
    for table in tables.values():
        assert_same(table, steps[earliest.signature(table)], found, reruns)


@pytest.mark.slow
def test_steps_at_which_the_table_has_other_cells_or_too_few_errors_are_not_served():
    frame = ragged().iloc[20:100, :3].assign(late=lambda each: (np.arange(len(each)) % 30 == 29) * 1.0)

    def table(pi0):
        return nestdash.screen(frame, "y", [], ["x1", "late"], pi0=pi0, replications=0)

    steps, found, reruns = drawn(table(0.6))
    assert table(0.3).failures and earliest.signature(table(0.3)) not in steps
    assert (FALLING[max(found)], FALLING[min(found)]) == (0.4, 0.94)
    assert_same(table(0.4), steps[earliest.signature(table(0.4))], found, reruns)
    late = table(0.39).result("late")  # which can be fitted, but not once its challenge drops a date
    assert any(isinstance(refit(late, each), str) for each in challenges_of(late.forecasts.sample))
    assert table(0.94).pools[1].mean.n == 5
    assert earliest.signature(table(0.6)) not in drawn(table(0.3))[0]


def test_an_undated_row_whose_sample_is_cut_at_another_pi0_is_not_served_there():
    frame = useless(60, 2, 0).reset_index(drop=True)
    frame.iloc[-4:, 2] = frame.iloc[[27, 28], 1] = np.nan
    tables = [nestdash.screen(frame, "y", [], ["x1", "x2"], pi0=pi0, replications=0) for pi0 in (0.3, 0.4, 0.7)]
    lengths = [[len(each.forecasts.sample.calendar) for each in table.results.values()] for table in tables]
    steps = earliest.earliest(tables[0], FALLING, lambda _: None).steps
    assert lengths[0] == lengths[1] != lengths[2]
    assert [earliest.signature(table) in steps for table in tables] == [True, True, False]


@pytest.mark.slow
def test_a_challenge_may_start_earlier_at_a_later_pi0():
    """A row starts by its share of rows while it is the latest, and otherwise by date. Its challenge has fewer rows."""
    frame = useless(150, 2, 2)
    frame.iloc[[104, 116, 128, 140], 0] = 15
    frame.iloc[[50, 51, 70, 71], 1] = frame.iloc[[40, 41, 60, 61], 2] = np.nan

    def table(pi0):
        return nestdash.screen(frame, "y", [], ["x1", "x2"], horizons=[4], pi0=pi0, replications=0)

    splits = earliest.earliest(middle := table(0.5), FALLING, lambda _: None).along.splits["x1", 4]
    rows = first_rows(challenges_of(middle.result("x1").forecasts.sample)[-1].sample, splits)
    steps, found, reruns = drawn(middle)
    odd = np.flatnonzero(np.diff(rows) > 0)[0]
    for each in (table(FALLING[odd]), table(FALLING[odd + 1])):
        assert_same(each, steps[earliest.signature(each)], found, reruns)


def test_a_mean_too_long_to_be_drawn_takes_no_step_with_it(monkeypatch):
    monkeypatch.setattr(earliest, "MAX_POOLED", 999 * 60)
    table = nestdash.screen(useless(100, 2, 0), "y", [], ["x1", "x2"], replications=0)
    assert earliest.earliest(table, FALLING, lambda _: None).pools[1].mean.n == 60
    with pytest.raises(nestdash.InputError, match="No π₀"):
        earliest.earliest(table, FALLING[-9:], lambda _: None)


@pytest.mark.parametrize("changes", [{"scheme": "rolling"}, {"own_lags": "bic"}, {"first_forecast": "1960-01-01"}])
def test_errors_that_depend_on_the_split_are_not_served(changes):
    plan = nestdash.screen(useless(60, 1, 0), "y", [], ["x1"], replications=0).plan
    assert earliest.serves(plan) and not earliest.serves(replace(plan, base=replace(plan.base, **changes)))
