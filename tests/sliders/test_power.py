"""Power along a slider, against the formulas for one position at a time."""

from dataclasses import replace

import numpy as np
import pytest

from nestdash.core.power import ornstein_uhlenbeck_integrals
from nestdash.core.statistics import Tuning
from nestdash.lab.calibration import PowerInputs
from nestdash.sliders.ladders import steps_around
from nestdash.sliders.power_steps import power_along, rate
from nestdash.sliders.track import SLIDERS, Track

INPUTS = PowerInputs(x_variance=2.0, rho12=0.3, kurtosis=5.0)
GRID = np.array([0, 0.3, 1, 4, 30, 100])
PATHS = ornstein_uhlenbeck_integrals(5.0, paths=300)


@pytest.mark.parametrize("integrals", [None, PATHS], ids=["stationary", "persistent"])
@pytest.mark.parametrize("slider", SLIDERS)
def test_each_step_is_the_formulas_value(slider, integrals):
    values = (0.01, 0.1, 0.2) if slider == "alpha" else (0.05, 0.7, 0.95)  # λ₁ = λ₂ at one of these
    track = Track(0.4, 0.07, Tuning(0.95, 0.7, 0.6), slider, values)
    found = power_along(INPUTS, track, GRID, integrals)
    for step, value in enumerate(values):
        at = {"pi0": 0.4, "alpha": 0.07, **vars(track.tuning), slider: value}
        pi0, alpha = at.pop("pi0"), at.pop("alpha")
        theory = INPUTS.local_power(pi0, Tuning(**at), integrals)
        alone = power_along(INPUTS, Track(pi0, alpha, Tuning(**at)), GRID, integrals)
        for name, (detectable, curves, _) in found.items():
            np.testing.assert_allclose(detectable[step], theory.detectable_gamma(name, alpha), rtol=1e-5)
            np.testing.assert_allclose(curves[step], theory.power(name, GRID, alpha), atol=1e-5)
            np.testing.assert_allclose(detectable[step], alone[name].detectable[0], rtol=1e-11)


def test_the_second_window_follows_tau0_until_it_is_set():
    track = Track(0.5, 0.05, Tuning(), "tau0", (0.2, 0.6))
    assert track["lambda2_bar"].tolist() == [0.6, 0.8]
    assert replace(track, tuning=Tuning(lambda2_bar=1.0))["lambda2_bar"].tolist() == [1.0, 1.0]


@pytest.mark.parametrize("integrals", [None, PATHS], ids=["stationary", "persistent"])
@pytest.mark.parametrize("slider", ["rows", "rho12", "x_variance", "shock_variance", "error_variance", "kurtosis"])
def test_each_step_of_an_input_is_the_formulas_value_at_the_same_slopes(slider, integrals):
    values, slopes = steps_around(slider, getattr(INPUTS, slider))[::9], GRID / 50
    track = Track(0.4, 0.07, Tuning(), slider, tuple(values))
    kept = None if integrals is None else integrals.astype(np.float32)  # as the server keeps them
    found = power_along(INPUTS, track, slopes, kept, in_beta=True)
    for step, value in enumerate(values):
        inputs = replace(INPUTS, **{slider: value})
        theory, unit = inputs.local_power(0.4, Tuning(), integrals), inputs.rows ** rate(integrals is not None)
        for name, (detectable, curves, _) in found.items():
            np.testing.assert_allclose(unit * detectable[step], theory.detectable_gamma(name, 0.07), rtol=1e-5)
            np.testing.assert_allclose(curves[step], theory.power(name, unit * slopes, 0.07), atol=1e-5)
