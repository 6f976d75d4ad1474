"""Calibrating local power when the intercept belongs to the large model alone."""

import numpy as np
import pytest

import nestdash
from nestdash.lab.calibration import calibrate


@pytest.mark.parametrize(("small", "extra"), [([], []), ([], ["x2"]), (["x1"], ["x2", "x3"])])
def test_the_signal_is_the_fall_in_mean_squared_residual(sample, small, extra):
    inputs = calibrate(nestdash.compare(sample, "y", small, extra, intercept="large"))
    target, known = sample["y"].to_numpy()[1:], sample.assign(one=1.0).iloc[:-1]

    def residual_variance(columns):
        design = known[columns].to_numpy()
        return np.mean((target - design @ np.linalg.pinv(design) @ target) ** 2)

    fall = residual_variance(small) - residual_variance([*small, *extra, "one"])
    assert inputs.effect**2 * inputs.signal == pytest.approx(fall)
    assert np.isfinite([inputs.c, inputs.shock_variance]).all()
