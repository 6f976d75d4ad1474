"""Two models' errors, scored: all that a result knows before any test."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from nestdash.core.losses import Losses
from nestdash.core.statistics import Tuning
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference.resampling import REPLICATIONS
from nestdash.spec import checks
from nestdash.spec.description import Comparison


@dataclass(frozen=True, eq=False, repr=False)
class Scores:
    forecasts: Forecasts
    tuning: Tuning
    variance: str
    lags: int
    losses: Losses
    asked: Comparison | None = None  # before any `retune`
    # For the challenges of a rejection by the paper's p-value. With 0, they have the paper's p-values too.
    challenge_draws: int = field(default=REPLICATIONS, kw_only=True)

    @classmethod
    def of(cls, forecasts: Forecasts, tuning: Tuning, variance: str = "nw", lags: int | None = None) -> Self:
        used = checks.variance_lags(variance, lags, forecasts.n, forecasts.horizon)
        return cls(forecasts, tuning, variance, used, forecasts.losses(used))

    def retune(self, **windows: float | None) -> Self:
        """The same errors under other values of `lambda1`, `lambda2`, `tau0` or `lambda2_bar`. Nothing is refitted."""
        return replace(self, tuning=checks.tuning(**(vars(self.tuning) | windows)))

    @cached_property
    def comparison(self) -> Comparison:
        """What was compared, and how."""
        asked = self.asked or replace(self.forecasts.comparison, variance=self.variance, lags=self.lags)
        return asked if asked.tuning == self.tuning else replace(asked, **vars(self.tuning))

    @property
    def n(self) -> int:
        return self.forecasts.n

    @property
    def mse1(self) -> float:
        return float(np.mean(self.forecasts.small_errors**2))

    @property
    def mse2(self) -> float:
        return float(np.mean(self.forecasts.large_errors**2))

    @cached_property
    def r2_oos(self) -> float:
        """The out-of-sample R², 1 − MSE2/MSE1."""
        return 1 - self.mse2 / self.mse1 if self.mse1 else -math.inf

    @property
    def errors(self) -> pd.DataFrame:
        return self.forecasts.frame
