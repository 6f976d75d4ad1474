"""The inputs of the local-power formulas, estimated from a comparison."""

from dataclasses import dataclass

import numpy as np

from nestdash.core.forecasts import least_squares
from nestdash.errors import InputError
from nestdash.result import Result


@dataclass(frozen=True)
class Calibration:
    """Two-predictor inputs that give the data's own non-centrality (eqs. 17–18) through eqs. 19–20.

    The extra predictors enter as one, x₂'b, where b is their fitted slopes scaled to unit length. So
    (1 − ρ₁₂²)·`x_variance` is b'(Q₂₂ − Q₂₁Q₁₁⁻¹Q₁₂)b, and `effect` is the slopes' length. `kurtosis` is the
    one that gives the σ of the test itself, so under Newey–West it also reflects clustered volatility.
    """

    x_variance: float
    rho12: float
    error_variance: float
    kurtosis: float
    effect: float
    c: float
    shock_variance: float
    rows: int


def calibrate(result: Result) -> Calibration:
    sample = result.forecasts.sample
    if sample is None:
        raise InputError("Calibration needs the predictors, which uploaded errors lack. Load the series themselves.")
    target, small, extra = sample.design.pairs()
    intercept = sample.design.intercept
    slopes = least_squares(target, small + extra, intercept)[0][len(small) :]
    effect = float(np.linalg.norm(slopes))
    index = np.stack(extra, axis=-1) @ (slopes / effect)
    total, partial = (float(np.mean(least_squares(index, given, intercept)[1] ** 2)) for given in ([], small))
    (root,), shocks = least_squares(index[1:], [index[:-1]], intercept=True)
    return Calibration(
        x_variance=total,
        rho12=float(np.sqrt(max(1 - partial / total, 0))),
        error_variance=result.mse2,
        kurtosis=1 + float(result.losses.sigma / result.losses.large[-1]) ** 2,
        effect=effect,
        c=max(sample.design.rows * (1 - float(root)), 0.0),
        shock_variance=float(np.mean(shocks**2)),
        rows=sample.design.rows,
    )
