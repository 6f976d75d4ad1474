"""Rows that share their draws have the p-values that they have alone."""

import numpy as np
import pytest

import nestdash
from benchmarks.many import useless
from nestdash.core.beyond.benchmark import Benchmark, Settings
from nestdash.core.beyond.other_statistics import gonzalo_pitarakis
from nestdash.core.null.null_model import NullModel
from nestdash.many import joint_draws
from nestdash.many.along import Along
from tests.support import literal

DRAWS = 49


@pytest.fixture(scope="module")
def frame():
    frame = useless(120, 5, 1)
    frame.iloc[:9, 4] = np.nan
    return frame.assign(level=frame["y"].cumsum())


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"small": ["x3"], "own_lags": 2, "horizon": 3},
        {"small": ["x3", "trend"], "scheme": "rolling"},
        {"sign": 1, "floor": -0.1},
        {"intercept": "large", "horizon": 2, "cumulative": True},
    ],
    ids=str,
)
def test_each_row_has_the_p_value_of_its_own_bootstrap(frame, options):
    table = nestdash.screen(
        frame, "y", candidates=["x1", "x2", "lag(x3, 2)", "x4", "level"], replications=DRAWS, **options
    )
    assert len(table.resampled.own) == 5
    for place, result in table.results.items():
        assert table.resampled.own[place] == pytest.approx(result.bootstrap(DRAWS)["sbar_adj"], abs=0, nan_ok=True)


def test_rows_on_one_sample_are_drawn_in_one_run(frame, monkeypatch):
    runs, run_with = [], NullModel.run_with
    monkeypatch.setattr(NullModel, "run_with", lambda *given: runs.append(len(given[1])) or run_with(*given))
    nestdash.screen(frame, "y", [], ["x1", "x2", "x3", "x4"], replications=DRAWS, own_lags=1)
    assert max(runs) == 3  # x4 starts later


@pytest.mark.slow
@pytest.mark.parametrize("bar", [None, 0.7])
def test_one_run_serves_every_tau0(frame, bar):
    tau0s, call = [0.05, 0.61, 0.99], {"candidates": ["x1", "x2", "x4"], "horizons": [1, 2], "lambda2_bar": bar}
    table, reports = nestdash.screen(frame, "y", replications=0, **call), []
    found = joint_draws.resample_along(Along(tau0s), table.results, table.pools, DRAWS, 0, 1, reports.append)
    assert reports == sorted(reports) and reports[-1] == pytest.approx(1)
    for step, tau0 in enumerate(tau0s):
        (cells, pooled), alone = found[step], nestdash.screen(frame, "y", replications=DRAWS, tau0=tau0, **call)
        np.testing.assert_equal([vars(cells), vars(pooled)], [vars(alone.resampled), vars(alone.pooled)])
        assert table.retuned(alone.plan).bootstrapped(DRAWS).to_text() == alone.to_text()


@pytest.mark.parametrize(
    "settings",
    [([57], [3], [0.1, 0.8, 0.9], [0.3, 0.9, 1.0]), ([6, 20, 20, 41, 57], [0, 2, 2, 4, 4], [0.5], [0.75])],
    ids=["along τ₀", "along π₀"],
)
def test_a_benchmark_gives_the_statistics_of_their_formulas(settings):
    small, *rivals = errors = np.random.default_rng(0).standard_normal((3, 2, 57))
    errors[..., :3] *= 1e5  # the first forecasts can be wild, and later splits must not feel them
    benchmark = Benchmark(small, Settings(*map(np.array, settings)))
    statistics, means, sigmas = map(np.array, zip(*map(benchmark.against, rivals), strict=True))
    expected = [
        literal.statistics(small[1, -n:], rivals[1][1, -n:], 1, 0.9, tau0, lambda2, lags)["sbar_adj"]
        for n, lags, tau0, lambda2 in np.broadcast(*settings)
    ]
    assert statistics[1, 1] == pytest.approx(expected, rel=1e-12)
    each = [gonzalo_pitarakis(small[:, -n:], errors[1:, :, -n:], 0.4, lags) for n, lags in np.broadcast(*settings[:2])]
    assert benchmark.split_statistic(means, sigmas, 0.4) == pytest.approx(np.sum(each, axis=1).T, rel=1e-12)
