"""A predictor that does not derive from the target, as an autoregression that shares the target's shocks."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, Ints, autoregress, shift
from nestdash.core.ols.bic import order_by_bic
from nestdash.core.ols.schemes import least_squares
from nestdash.core.variables import transforms
from nestdash.core.variables.design import Design, Variable

MAX_SHOCK_LAGS = 3
DRIFT_T_RATIO = 3.0
ROOT_MARGIN, SUMMED_ROOT_MARGIN = 0.5, 1.0  # in standard errors; a sum over the horizon magnifies the root's error


def _root(before: Floats, after: Floats, shocks: list[Floats], margin: float) -> float:
    """The root given the target's shocks, plus what is left of its small-sample bias and a margin, at most 1."""
    slopes, residuals = least_squares(after, [before, *shocks], intercept=True)
    plain, spread = least_squares(after, [before], True)[1], least_squares(before, shocks, True)[1]
    share = residuals @ residuals / np.maximum(plain @ plain, np.finfo(float).tiny)
    error = np.sqrt(residuals @ residuals / (len(after) - len(slopes) - 1) / (spread @ spread))
    return float(np.clip(slopes[0] + share * (1 + 3 * slopes[0]) / len(after) + margin * error, -1, 1))


@dataclass(frozen=True, eq=False)
class Autoregression:
    """x(t) − level = drift + root·(x(t−1) − level) + Σ loading(j)·u(t−j) + residual(t), from x = level.

    u is the null model's shock. Fitted beside it, the root loses the bias (Stambaugh's) that makes a valuation ratio
    seem to forecast returns; its lags cover a predictor that was lagged in the file. An estimated drift would turn a
    random walk into a trend, which has no such bias, so there is one only if the data insist.
    """

    values: Floats
    dates: Ints
    root: float
    drift: float
    residuals: Floats  # the first is 0
    level: float = 0.0
    shared: tuple[Floats, ...] = field(default=())  # loading(j)·u(t−j) at `dates`, for j = 0, 1, …

    @classmethod
    def fit(
        cls, design: Design, variable: Variable, shocks: Floats | None = None, summed: bool = False
    ) -> "Autoregression":
        """`shocks` are the null model's, on the calendar; `summed` says that the target sums the horizon."""
        values = transforms.apply(variable.transform, variable.column)
        first = design.origins[0] - max(each.lag for each in design.predictors if each.column is variable.column)
        dates = np.flatnonzero(np.isfinite(values))
        dates = dates[(dates >= first) & (dates <= design.origins[-1] + design.horizon)]
        steps = np.diff(values[dates])
        unit = np.abs(steps).max()  # so that squares cannot overflow
        drifts = abs(steps.mean()) > DRIFT_T_RATIO * unit * (steps / unit).std() / np.sqrt(len(steps))
        level = float(values[dates[0]] if drifts else values[dates].mean())
        series = (values[dates] - level) / unit
        before, after = series[:-1], series[1:]

        lagged = []
        if shocks is not None:
            lagged = [shift(shocks / np.abs(shocks).max(), lag, 0.0)[dates[1:]] for lag in range(MAX_SHOCK_LAGS + 1)]
            lagged = lagged[: 1 + order_by_bic(after, [before, lagged[0]], lagged[1:], intercept=True)]
        root = _root(before, after, lagged, SUMMED_ROOT_MARGIN if summed else ROOT_MARGIN)
        surprises = unit * (after - root * before)
        loadings, residuals = least_squares(surprises, lagged, intercept=True)
        shared = tuple(np.append(0.0, loading * each) for loading, each in zip(loadings, lagged, strict=True))
        drift = float(surprises.mean()) if drifts else 0.0
        return cls(values, dates, root, drift, np.append(0.0, residuals), level, shared)

    def rebuild(self, signs: NDArray[np.int8]) -> Floats:
        """The predictor on the calendar, had each date's shocks taken that date's sign."""
        first, last = self.dates[[0, -1]]
        at = slice(first, last + 1) if last - first < len(self.dates) else self.dates  # a slice is far quicker
        shocks = signs[..., at] * (self.residuals + self.shared[0] if self.shared else self.residuals)
        for lag, part in enumerate(self.shared[1:], 1):
            shocks += np.take(signs, np.maximum(self.dates - lag, 0), axis=-1) * part
        if self.drift:
            shocks[..., 1:] += self.drift
        series = np.add(autoregress(shocks, self.root), self.level, out=shocks)
        if series.shape == signs.shape:
            return series
        rebuilt = np.full(signs.shape, np.nan)
        rebuilt[..., at] = series
        return rebuilt
