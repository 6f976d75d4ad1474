"""The inputs of the local-power formulas: their curves, a simulation to match, and their values in data."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.monte_carlo import Experiment
from nestdash.core.ols.schemes import least_squares
from nestdash.core.power import LocalPower, persistent_power, stationary_power
from nestdash.core.statistics import Tuning
from nestdash.errors import InputError
from nestdash.lab.simulation import plan
from nestdash.pair.result import Result
from nestdash.spec import checks


@dataclass(frozen=True)
class PowerInputs:
    """`x_variance` and `rho12` describe a stationary predictor; `c` and `shock_variance` a persistent one."""

    x_variance: float = 1.0
    rho12: float = 0.0
    error_variance: float = 1.0
    kurtosis: float = 3.0
    c: float = 5.0
    shock_variance: float = 0.01
    rows: int = 500
    effect: float | None = None

    def checked(self) -> "PowerInputs":
        """These inputs, if each is in its range."""
        for name in ("x_variance", "error_variance", "shock_variance"):
            checks.number(name, getattr(self, name), 1e-30, 1e30, "[]")
        checks.number("rho12", self.rho12, -1, 1)
        checks.number("kurtosis", self.kurtosis, 1, 10_000, "(]")
        checks.number("c", self.c, 0, 200, "[]")
        return replace(self, rows=checks.whole("rows", self.rows, 20, 10**9))

    @property
    def signal(self) -> float:
        """The predictor's variance net of the small model, as in eqs. 19–20."""
        return (1 - self.rho12**2) * self.x_variance

    @property
    def sigma(self) -> float:
        """The standard deviation of the squared errors."""
        return self.error_variance * math.sqrt(self.kurtosis - 1)

    def local_power(self, pi0: float, tuning: Tuning, integrals: Floats | None = None) -> LocalPower:
        """Stationary; or persistent, given `ornstein_uhlenbeck_integrals` at this c."""
        if integrals is None:
            return stationary_power(pi0, tuning, self.sigma, self.signal)
        return persistent_power(pi0, tuning, self.sigma, self.shock_variance, integrals)

    def experiment(self, beta: float, pi0: float, persistent: bool, replications: int) -> Experiment:
        """DGP1 under the corollaries' assumptions, in units that make both variances 1.

        The errors are Student-t with this kurtosis (normal at 3 or less), and independent of the predictor. A
        persistent predictor starts at 0, as the Ornstein–Uhlenbeck paths do.
        """
        variance = self.shock_variance if persistent else self.signal
        tails: dict[str, Any] = {"errors": "t", "df": 4 + 6 / (self.kurtosis - 3)} if self.kurtosis > 3 else {}
        return plan(
            "dgp1",
            self.rows,
            beta=beta * math.sqrt(variance / self.error_variance),
            phi=max(1 - self.c / self.rows, 0.0) if persistent else 0.0,
            rho=0.0,
            error_variance=1.0,
            shock_variance=1.0,
            burn_in=0 if persistent else 1,
            pi0=pi0,
            replications=replications,
            **tails,
        )


def calibrate(result: Result) -> PowerInputs:
    """The inputs that give the data's own non-centrality (eqs. 17–18, any Q) through eqs. 19–20.

    The extra predictors enter as one, x₂'b, where b is their fitted slopes scaled to unit length. So `signal` is
    b'(Q₂₂ − Q₂₁Q₁₁⁻¹Q₁₂)b, and `effect` is the slopes' length. `kurtosis` is the one that gives the σ of the test
    itself, so under Newey–West it also reflects clustered volatility. An intercept in the large model alone is an
    extra predictor.
    """
    sample = result.forecasts.sample
    if sample is None:
        raise InputError("Calibration needs the predictors, which uploaded errors lack. Load the series themselves.")
    target, small, extra = sample.design.pairs()
    if (factors := sample.design.factors) is not None:  # the last origin's stand for them all
        origins = sample.design.origins
        if (scores := factors.scores(int(origins[0]), int(origins[-1]))) is None:
            raise InputError("Too few of the panel's series span the whole sample to calibrate from. Start it later.")
        extra = [each / each.std() for each in scores[:, origins - origins[0]]]
    intercept = sample.design.intercept is True
    if sample.design.intercept == "large":
        extra = [*extra, np.ones(len(target))]
    slopes = least_squares(target, small + extra, intercept)[0][len(small) :]
    effect = float(np.linalg.norm(slopes))
    index = np.stack(extra, axis=-1) @ (slopes / effect)
    total, partial = (float(np.mean(least_squares(index, given, intercept)[1] ** 2)) for given in ([], small))
    root, shock_variance = 0.0, total  # a constant counts as a stationary predictor
    if np.ptp(index[:-1]) > 0:
        (root,), shocks = least_squares(index[1:], [index[:-1]], intercept=True)
        shock_variance = float(np.mean(shocks**2))
    return PowerInputs(
        x_variance=total,
        rho12=float(np.sqrt(max(1 - partial / total, 0))),
        error_variance=result.mse2,
        kurtosis=1 + float(result.losses.sigma / result.losses.large[-1]) ** 2,
        effect=effect,
        c=max(sample.design.rows * (1 - float(root)), 0.0),
        shock_variance=shock_variance,
        rows=sample.design.rows,
    )
