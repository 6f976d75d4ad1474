"""The simulations behind the Learn page. All use DGP1 with a unit-variance predictor and errors."""

from typing import Any

import numpy as np

from nestdash.core.arrays import Floats, round_half_up
from nestdash.core.losses import Losses, kept_lengths
from nestdash.core.statistics import Tuning, statistics
from nestdash.lab.simulation import plan

REPLICATIONS = 2000


def _run(fractions: Any, rows: int = 500, **settings: Any) -> Losses:
    unit: dict[str, Any] = {"phi": 0.0, "rho": 0.0, "error_variance": 1.0, "shock_variance": 1.0}
    experiment = plan("dgp1", rows, replications=REPLICATIONS, **unit, **settings)
    return experiment.run(kept_lengths(experiment.n, fractions))


def _spread(losses: Losses, lambda2: float) -> Floats:
    """Eq. 8 at λ₁ = 1: the scaled difference of the mean squared errors, before division by √v⁰."""
    large = losses.at(losses.large, round_half_up(losses.n * lambda2))
    return np.sqrt(losses.n) * (losses.small[..., -1] - large) / losses.sigma


def cloud() -> tuple[Floats, Floats]:
    predictor, noise = np.random.default_rng(0).standard_normal((2, 150))
    return predictor, noise


def spreads_by_size() -> dict[int, Floats]:
    return {rows: _spread(_run([1.0], rows), 1.0) for rows in (100, 140, 200, 280, 400, 560, 800, 1100, 1600, 2400)}


def spreads_by_window() -> dict[float, Floats]:
    fractions = (np.arange(50, 101, 2) / 100).tolist()
    losses = _run(fractions, 1000)
    return {lambda2: _spread(losses, lambda2) for lambda2 in fractions}


def statistics_by_slope() -> dict[float, dict[str, Floats]]:
    slopes = (np.arange(13) * 3 / 100).tolist()
    return {beta: statistics(_run(Tuning().fractions, beta=beta), Tuning()) for beta in slopes}


def statistics_by_break() -> dict[float, dict[str, Floats]]:
    runs = {
        size: _run(Tuning().fractions, errors="break", break_size=size) for size in (np.arange(7, 19) / 10).tolist()
    }
    return {size: statistics(losses, Tuning()) for size, losses in runs.items()}
