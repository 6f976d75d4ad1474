"""The simulated cases on which the bootstrap is measured."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from nestdash.core.arrays import autoregress
from nestdash.core.dgps import Dgp1, Dgp2, Errors

Maker = Callable[[np.random.Generator], pd.DataFrame]
_MONTHS = pd.date_range("1980-01-01", periods=1000, freq="MS")


@dataclass(frozen=True)
class Case:
    make: Maker
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def model(self) -> dict[str, Any]:
        return {"target": "y", "extra": ["x1"], "pi0": 0.25, **self.options}


def dated(columns: dict[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(columns)
    return frame.set_axis(_MONTHS[: len(frame)])


def process(dgp: Dgp1 | Dgp2, rows: int = 500) -> Maker:
    def make(rng: np.random.Generator) -> pd.DataFrame:
        target, _, extra = dgp.draw(rng, 1, rows)
        return dated({"y": target[0]} | {f"x{i}": each[0] for i, each in enumerate(extra, 1)})

    return make


def changed(make: Maker, **columns: Callable[[pd.DataFrame], Any]) -> Maker:
    return lambda rng: make(rng).assign(**columns)


def random_walk(rows: int) -> Maker:
    return lambda rng: dated({"level": rng.standard_normal(rows + 1).cumsum()})


def inflation_like(rng: np.random.Generator) -> pd.DataFrame:
    """An ARMA(0.95, −0.6) target, and an unrelated predictor with φ = 0.97."""
    ours, theirs = rng.standard_normal((2, 601))
    return dated({"y": autoregress(ours[1:] - 0.6 * ours[:-1], 0.95)[200:], "x1": autoregress(theirs, 0.97)[201:]})


def two_ratios(rng: np.random.Generator) -> pd.DataFrame:
    """Two random walks whose shocks have correlations of −0.95 and −0.7 with the target's, and 0.78 with each other."""
    correlations = np.array([[1, -0.95, -0.7], [-0.95, 1, 0.78], [-0.7, 0.78, 1]])
    target, first, second = np.linalg.cholesky(correlations) @ rng.standard_normal((3, 500))
    return dated({"y": target, "x1": first.cumsum(), "x2": second.cumsum()})


def stock_market(rng: np.random.Generator) -> pd.DataFrame:
    """Prices and smooth dividends, both random walks in logs, and a slow riskless rate."""
    returns, growth, rate = rng.standard_normal((3, 500))
    price, dividend = np.exp((0.004 + 0.045 * returns).cumsum()), np.exp((0.004 + 0.01 * growth).cumsum())
    return dated({"P": price, "D": dividend, "rf": 0.003 + 0.0001 * autoregress(rate, 0.9)})


BREAK, RATIO = Errors("break"), Dgp1(phi=1.0, rho=-0.95)
DGP2 = {"small": ["y"], "extra": ["x1", "x2", "x3"]}
WALK = {"target": "diff(level)", "extra": ["level"], "pi0": 0.5}
YEAR = {"horizon": 12, "cumulative": True, "pi0": 0.5}
CASES = {
    "φ = 0.98": Case(process(Dgp1(phi=0.98))),
    "GARCH(0.08, 0.91)": Case(process(Dgp1(errors=Errors("garch")))),
    "Error sd × 1.5 in the last tenth": Case(process(Dgp1(errors=BREAK))),
    "Error sd ÷ 1.5 in the last tenth": Case(process(Dgp1(errors=Errors("break", break_size=1 / 1.5)))),
    "Random walk on its own level, π₀ = 0.5": Case(random_walk(500), WALK),
    "DGP2": Case(process(Dgp2()), DGP2),
    "h = 4": Case(process(Dgp1()), {"horizon": 4}),
    "DGP2, h = 4": Case(process(Dgp2()), DGP2 | {"horizon": 4}),
    "Overlapping sums made in the file, h = 4": Case(
        changed(process(Dgp1()), y=lambda frame: frame["y"].rolling(4).sum()), {"horizon": 4}
    ),
    "φ = 1, ρ = −0.95": Case(process(RATIO)),
    "φ = 1, ρ = −0.8": Case(process(Dgp1(phi=1.0))),
    "φ = 0.995, ρ = −0.95, lagged once in the file": Case(
        changed(process(Dgp1(phi=0.995, rho=-0.95)), x1=lambda frame: frame["x1"].shift())
    ),
    "ARMA(0.95, −0.6) target, AR(1) model, T = 400": Case(inflation_like, {"own_lags": 1, "pi0": 0.3}),
    "Random walk's 12-period change on its level, T = 312, π₀ = 0.5": Case(random_walk(312), WALK | YEAR),
    "The same, made in the file": Case(
        changed(random_walk(312), y=lambda frame: frame["level"].diff(12)),
        {"extra": ["level"], "horizon": 12, "pi0": 0.5},
    ),
    "The same, 36 periods": Case(random_walk(312), WALK | YEAR | {"horizon": 36}),
    "12-period sum, φ = 1, ρ = −0.9, T = 400, π₀ = 0.5": Case(process(Dgp1(phi=1.0, rho=-0.9), 400), YEAR),
    "Rolling window of 120": Case(process(Dgp1()), {"scheme": "rolling", "window": 120}),
    "Rolling window of 120, φ = 1, ρ = −0.95": Case(process(RATIO), {"scheme": "rolling", "window": 120}),
    "Fixed window, φ = 1, ρ = −0.95": Case(process(RATIO), {"scheme": "fixed"}),
    "Two correlated unit-root predictors": Case(two_ratios, {"extra": ["x1", "x2"]}),
    "One of them in the small model": Case(two_ratios, {"small": ["x2"]}),
    "T = 100": Case(process(Dgp1(), 100)),
    "T = 100, φ = 1, ρ = −0.95": Case(process(RATIO, 100)),
    "T = 100, DGP2": Case(process(Dgp2(), 100), DGP2),
    "T = 100, h = 12, a single period": Case(process(Dgp2(), 100), DGP2 | {"horizon": 12, "pi0": 0.5}),
    "ARMA target, 12-period sum, AR(4) model, a year excluded": Case(
        inflation_like, YEAR | {"own_lags": 4, "exclude": [2005]}
    ),
    "Excess return on log(D/P), as formulas": Case(
        stock_market, {"target": "dlog(P) - lag(rf, 1)", "extra": ["log(D / P)"]}
    ),
    "One random walk's level on another's, without own lags": Case(
        lambda rng: dated(dict(zip(("y", "x1"), rng.standard_normal((2, 500)).cumsum(axis=1), strict=True)))
    ),
    "Power: φ = 0.75, β = −1.5": Case(process(Dgp1(phi=0.75, beta=-1.5))),
    "Power: φ = 0.98, ρ = −0.95, unit shocks, β = 0.015": Case(process(Dgp1(0.015, 0.98, -0.95, 1.0, 1.0))),
}
SEARCHES = ("Random walk on its own level, π₀ = 0.5",)
