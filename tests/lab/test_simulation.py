import numpy as np
import pandas as pd
import pytest
from scipy import linalg

import nestdash
from nestdash.core.dgps import PAPER_TRANSITION, Dgp1, Dgp2, Errors
from nestdash.core.monte_carlo import Experiment
from nestdash.lab import paper, simulation


@pytest.mark.parametrize("dgp", ["dgp1", "dgp2"])
def test_a_replication_equals_compare_on_its_data(dgp):
    run = nestdash.simulate(dgp, 200, beta=0.2, replications=1, seed=3, variance="nw")
    rng = np.random.Generator(np.random.SFC64(np.random.SeedSequence(3, spawn_key=(0,))))
    target, small, extra = run.experiment.dgp.draw(rng, 1, 200)
    frame = pd.DataFrame({f"x{i}": each[0] for i, each in enumerate(extra)})
    result = nestdash.compare(frame.assign(y=target[0]), "y", ["y"] * len(small), list(frame), pi0=0.25)
    np.testing.assert_allclose(run.statistics().iloc[0], result.summary()["statistic"], rtol=0, atol=1e-4)


@pytest.mark.parametrize("errors", ["normal", "arch", "garch", "t", "break"])
def test_threads_change_nothing(errors):
    runs = (nestdash.simulate(T=300, errors=errors, replications=2500, threads=each) for each in (1, 3))
    pd.testing.assert_frame_equal(*(run.statistics() for run in runs), check_exact=True)


def test_other_windows_need_no_new_run(monkeypatch):
    windows = {"lambda1": 0.713, "lambda2": 0.937, "tau0": 0.555}
    run, direct = nestdash.simulate(replications=500), nestdash.simulate(replications=500, **windows)
    monkeypatch.delattr(Experiment, "run")
    pd.testing.assert_series_equal(run.rejection_rates(0.05, **windows), direct.rejection_rates(0.05))


@pytest.mark.parametrize("budget", [1_300_000, 1])
def test_a_run_too_large_to_keep_whole_gives_the_same_numbers(monkeypatch, budget):
    whole = nestdash.simulate(replications=500)
    monkeypatch.setattr(simulation, "KEPT_BYTES", budget)
    thinned = nestdash.simulate(replications=500)
    assert len(thinned.losses.lengths) < len(whole.losses.lengths)
    for windows in ({}, {"tau0": 0.83, "lambda2": 0.57}, {"lambda2": 0.333}):
        np.testing.assert_allclose(thinned.statistics(**windows), whole.statistics(**windows), rtol=0, atol=1e-4)


def test_a_progress_callback_can_abandon_the_run():
    reports = []

    def give_up(done):
        reports.append(done)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        nestdash.simulate(progress=give_up)
    assert len(reports) == 1 and 0 < reports[0] < 0.2


def test_garch_follows_its_recursion():
    normals = np.random.default_rng(0).standard_normal((3, 50))
    expected, variance = np.empty_like(normals), np.ones(3)
    for date in range(50):
        expected[:, date] = normals[:, date] * np.sqrt(variance)
        variance = 0.01 + 0.08 * expected[:, date] ** 2 + 0.91 * variance
    np.testing.assert_allclose(Errors("garch").shape(normals, 50, None), expected)


@pytest.mark.parametrize("kind", ["normal", "arch", "t", "break"])
def test_dgp1_has_its_stated_moments(kind):
    target, _, (predictor,) = Dgp1(errors=Errors(kind, df=8)).draw(np.random.default_rng(0), 20_000, 40)
    assert target[:, :36].var() == pytest.approx(3, rel=0.02)
    assert target[:, 36:].var() == pytest.approx(3 * 1.5**2 if kind == "break" else 3, rel=0.04)
    assert predictor[:, 0].var() == pytest.approx(0.01 / (1 - 0.95**2), rel=0.04)


@pytest.mark.parametrize("transition", [PAPER_TRANSITION, ((0.5, -0.6, 0), (0.6, 0.5, 0), (0.2, 0, 0.3))])
def test_dgp2_has_the_covariance_of_its_var(transition):
    draw = Dgp2(transition=transition, burn_in=60).draw(np.random.default_rng(0), 20_000, 2)
    expected = linalg.solve_discrete_lyapunov(np.array(transition), np.eye(3))
    np.testing.assert_allclose(np.cov(np.array(draw.extra)[..., -1]), expected, rtol=0.04, atol=0.07)


@pytest.mark.parametrize(
    "bad",
    [
        {"dgp": "dgp3"},
        {"T": 5},
        {"phi": 1.2},
        {"replications": 10**7},
        {"errors": "cauchy"},
        {"df": 2},
        {"mu": 1},
        {"seed": -1},
        {"garch": (0.5, 0.6)},
    ],
)
def test_bad_settings_are_named(bad):
    with pytest.raises(nestdash.InputError, match=next(iter(bad))):
        nestdash.simulate(**bad)


@pytest.mark.slow
def test_a_subset_of_every_simulated_table():
    cells = paper.published_cells(range(1, 9))
    assert len(cells) == 1116
    cells = cells[((cells["T"] == 250) & (cells["phi"] != 0.95)) | ((cells["beta"] == -2.25) & (cells["phi"] == 0.75))]
    found = paper.recompute_cells(cells)
    assert set(found["table"]) == set(range(1, 9))
    assert found["z"].abs().max() <= 4.5
    assert found["difference"].abs().mean() <= 0.004
    for table, each in found.groupby("table"):
        assert paper.layout(each, "recomputed").count().sum() == len(each), table


@pytest.mark.slow
def test_the_text_taken_literally_misses_the_tables():
    cells = paper.published_cells([4, 8])
    cells = cells[(cells["T"] == 250) | ((cells["beta"] == -1.5) & (cells["phi"] == 0.75))]
    worst = paper.recompute_cells(cells, "literal").groupby("table")["z"].agg(lambda z: z.abs().max())
    assert (worst > 4.5).all()


def test_table_9(paper_rates):
    cells = paper.recompute_table_9(paper_rates)
    gaps = cells["difference"].abs()
    is_s = cells["statistic"].str.startswith("s")
    assert len(cells) == 48
    changed = cells[(cells["published"] <= 0.05) != (cells["recomputed"] <= 0.05)]
    assert changed[["series", "statistic"]].to_numpy().tolist() == [["DEXUSEU", "cw"]]
    assert gaps[is_s].max() <= 0.015
    assert gaps[~is_s].max() <= 0.05
    assert paper.recompute_table_9(paper_rates, "literal")["difference"].abs().max() == pytest.approx(0.93, abs=0.02)
