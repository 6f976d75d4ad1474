import math

import numpy as np
import pytest
from scipy import integrate, stats

import nestdash
from nestdash.core import power
from nestdash.core.losses import kept_lengths
from nestdash.core.statistics import S_NAMES, Tuning
from nestdash.core.variances import best_lambda2, vbar
from nestdash.lab.calibration import PowerInputs, calibrate
from nestdash.lab.simulation import Simulation
from tests.support.literal import bartlett


@pytest.mark.parametrize(("tau", "lam"), [(0.8, 0.9), (0.8, 0.8), (0.8, 0.5), (0.3, 1.0), (0.95, 0.975)])
def test_vbar_against_integrating_eq_48(tau, lam):
    def covariance(s1, s2):
        return min(s1, s2) / (s1 * s2) - min(s1, lam) / (s1 * lam) - min(lam, s2) / (s2 * lam) + 1 / lam

    def inner(s2):
        return integrate.quad(covariance, tau, 1, args=(s2,), points=[s2, max(lam, tau)])[0]

    area = integrate.quad(inner, tau, 1, points=[max(lam, tau)])[0]
    assert vbar(tau, lam) == pytest.approx(area / (1 - tau) ** 2, rel=1e-7)


def test_efficiency_figures():
    assert vbar(0.8, 0.9) == pytest.approx(0.0206528, abs=5e-8)
    taus = np.array([0.5, 0.8, 0.9])
    frontier = power.break_even_lambda2(taus)[0]
    np.testing.assert_allclose(frontier, [0.92878, 0.97977, 0.99084], rtol=0, atol=5e-6)
    eq_23 = 9 * (2 * (1 - taus) * (1 + np.log((1 + taus) / 2)) + 2 * taus * np.log(taus)) / (1 - taus) ** 2
    np.testing.assert_allclose(power.relative_efficiency(1, 0.9, taus), eq_23)
    np.testing.assert_allclose(power.relative_efficiency(0.7, power.break_even_lambda2(0.5, 0.7), 0.5), 1)


def test_eq_21_minimises_vbar():
    grid = np.arange(1, 1001) / 1000
    assert grid[vbar(0.62, grid).argmin()] == pytest.approx(best_lambda2(0.62))


def test_the_theory_for_table_3():
    theory = PowerInputs(x_variance=0.01 / (1 - 0.75**2), error_variance=3).local_power(0.25, Tuning())
    powers = [theory.power(name, -2.25 * 500**0.25, 0.10) for name in ("s0", "s0_adj")]
    assert powers == pytest.approx([0.62, 0.97], abs=0.005)


@pytest.mark.parametrize("persistent", [False, True])
def test_the_read_offs_give_80_per_cent(persistent):
    theory = PowerInputs().local_power(0.5, Tuning(), power.ornstein_uhlenbeck_integrals(5) if persistent else None)
    for name in S_NAMES:
        assert theory.power(name, theory.detectable_gamma(name, 0.05), 0.05) == pytest.approx(0.8)
        assert theory.power(name, 0.1 * theory.rows_needed(name, 0.1, 0.05) ** theory.rate, 0.05) == pytest.approx(0.8)
        assert theory.power(name, 0.0, 0.05) == pytest.approx(0.05)


def test_brownian_motion_less_its_running_mean_has_variance_s_over_3():
    ends = power.ornstein_uhlenbeck_integrals(0.0)[:, -1]
    assert abs(ends.mean() - 1 / 6) < 3 * stats.sem(ends)


@pytest.mark.slow
@pytest.mark.parametrize("persistent", [False, True])
def test_simulated_power_nears_the_asymptotic_curve(persistent):
    integrals = power.ornstein_uhlenbeck_integrals(5) if persistent else None
    theory = PowerInputs().local_power(0.25, Tuning(), integrals)
    gamma, gaps = theory.detectable_gamma("s0_adj", 0.05), []
    for rows in (100, 500, 4000):
        experiment = PowerInputs(rows=rows).experiment(gamma / rows**theory.rate, 0.25, persistent, 4000)
        losses = experiment.run(kept_lengths(experiment.n, Tuning().fractions))
        rates = Simulation(experiment, Tuning(), losses).rates(Tuning(), 0.05)
        gaps.append(np.mean([abs(rates[name] - theory.power(name, gamma, 0.05)) for name in S_NAMES]))
    assert gaps[0] > gaps[1] > gaps[2]


def test_calibration_gives_eq_17_with_a_general_q(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2", "x3"])
    x = np.column_stack([np.ones(len(sample)), sample[["x1", "x2", "x3"]]])[:-1]
    beta = np.linalg.lstsq(x, sample["y"].to_numpy()[1:], rcond=None)[0][2:]
    q = x.T @ x / len(x)
    gamma = beta * len(sample) ** 0.25
    form = gamma @ (q[2:, 2:] - q[2:, :2] @ np.linalg.inv(q[:2, :2]) @ q[:2, 2:]) @ gamma
    sigma = math.sqrt(bartlett(result.errors["large_error"].to_numpy() ** 2, result.lags))
    inputs = calibrate(result)
    ours = inputs.local_power(0.5, Tuning()).power("s0", inputs.effect * inputs.rows**0.25, 0.05)
    assert ours == pytest.approx(stats.norm.sf(stats.norm.isf(0.05) - math.sqrt(0.5 * 9) * form / sigma))
