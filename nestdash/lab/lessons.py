"""The numbers behind the Learn page. The simulations use DGP1 with a unit-variance predictor and errors."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nestdash.core.arrays import Floats, round_half_up
from nestdash.core.losses import Losses, kept_lengths
from nestdash.core.monte_carlo import Experiment
from nestdash.core.statistics import Tuning, critical_value, statistics
from nestdash.lab.simulation import plan, rates_at

REPLICATIONS, BOOTSTRAPPED = 2000, 200
ROWS, PI0, LEVEL = 500, 0.25, 0.05
USEFUL, FAINT = 0.25, 0.1  # slopes
ROUGH = 1.5  # the last tenth's errors, against the others


class Worlds(NamedTuple):
    """A statistic's values where the predictor is useless, and where it is useful."""

    useless: Floats
    useful: Floats


def rejections(values: Floats) -> float:
    return float(np.mean(values > critical_value(LEVEL)))


def hundredths(first: int, last: int, step: int = 1) -> list[float]:
    return [each / 100 for each in range(first, last + 1, step)]


def _plan(rows: int = ROWS, pi0: float = PI0, **settings: Any) -> Experiment:
    unit: dict[str, Any] = {"phi": 0.0, "rho": 0.0, "error_variance": 1.0, "shock_variance": 1.0}
    return plan("dgp1", rows, replications=REPLICATIONS, pi0=pi0, **unit, **settings)


def _run(fractions: Iterable[float] = Tuning().fractions, **settings: Any) -> Losses:
    experiment = _plan(**settings)
    return experiment.run(kept_lengths(experiment.n, list(fractions)))


def _statistic(name: str, **settings: Any) -> Floats:
    return statistics(_run(**settings), Tuning())[name]


def _spread(losses: Losses, lambda2: float) -> Floats:
    """Eq. 8 at λ₁ = 1: the scaled difference of the mean squared errors, before division by √v⁰."""
    large = losses.at(losses.large, round_half_up(losses.n * lambda2))
    return np.sqrt(losses.n) * (losses.small[..., -1] - large) / losses.sigma


def cloud() -> tuple[Floats, Floats]:
    predictor, noise = np.random.default_rng(0).standard_normal((2, 150))
    return predictor, noise


def useless_wins() -> tuple[float, float]:
    """How often a useless predictor lowers the mean squared error: of the fit, and of the forecasts."""
    both = np.random.default_rng(0).standard_normal((2, REPLICATIONS, ROWS))
    predictor, target = both - both.mean(axis=-1, keepdims=True)
    slopes = (predictor * target).sum(axis=-1) / np.square(predictor).sum(axis=-1)
    fits, losses = (target - slopes[:, None] * predictor).var(axis=-1) < target.var(axis=-1), _run()
    return float(fits.mean()), float(np.mean(losses.large[:, -1] < losses.small[:, -1]))


def spreads_by_size() -> dict[int, Floats]:
    sizes = (100, 140, 200, 280, 400, 560, 800, 1100, 1600, 2400)
    return {rows: _spread(_run([1.0], rows=rows), 1.0) for rows in sizes}


def dm_false_alarms(rows: int) -> float:
    return rejections(_statistic("dm", rows=rows))


def spreads_by_window() -> dict[float, Floats]:
    losses = _run(fractions := hundredths(50, 100, 2), rows=2 * ROWS)
    return {lambda2: _spread(losses, lambda2) for lambda2 in fractions}


def worlds_by_window(name: str, slider: str, values: list[float]) -> dict[float, Worlds]:
    tunings = [replace(Tuning(), **{slider: value}) for value in values]
    fractions = [each for tuning in tunings for each in tuning.fractions]
    runs = [_run(fractions, beta=beta) for beta in (0.0, USEFUL)]
    return {
        value: Worlds(*(statistics(losses, tuning)[name] for losses in runs))
        for value, tuning in zip(values, tunings, strict=True)
    }


def worlds_by_pi0() -> dict[float, Worlds]:
    return {
        pi0: Worlds(*(_statistic("sbar", pi0=pi0, beta=beta) for beta in (0.0, USEFUL)))
        for pi0 in hundredths(5, 85, 10)
    }


def statistics_by_slope() -> dict[float, dict[str, Floats]]:
    return {beta: statistics(_run(beta=beta), Tuning()) for beta in hundredths(0, 36, 3)}


def faint_by_size() -> dict[float, Floats]:
    return {
        rows: _statistic("sbar_adj", rows=rows, beta=FAINT) for rows in (100, 200, 300, 500, 1000, 1500, 2000, 3000)
    }


def statistics_by_break() -> dict[float, dict[str, Floats]]:
    return {size: statistics(_run(errors="break", break_size=size), Tuning()) for size in hundredths(70, 180, 10)}


def bootstrap_false_alarms() -> float:
    """With the `ROUGH` ending."""
    p_values = _plan(errors="break", break_size=ROUGH).bootstrap_p_values(Tuning(), BOOTSTRAPPED, 99)
    return rates_at(p_values, LEVEL)["sbar_adj"]
