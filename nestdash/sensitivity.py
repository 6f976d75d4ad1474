"""How a comparison's p-value depends on the user's choices."""

from dataclasses import dataclass

import numpy as np

from nestdash import checks
from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress
from nestdash.core.losses import SLIDER_FRACTIONS, Losses, kept_lengths, running_losses
from nestdash.core.statistics import Tuning, p_value, splits
from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.forecasting import forecast
from nestdash.labels import ADJUSTED
from nestdash.result import Result

Region = tuple[tuple[float, float], tuple[float, float]]

# Section 5.3 advises λ₁ = 1 with λ₂ from 0.8 to 0.95. For S̄ the paper uses τ₀ of 0.8 and 0.9, whose best λ₂
# are 0.9 and 0.95; the region is the box that these span.
ADVISED: dict[str, Region] = {"s0_adj": ((1.0, 1.0), (0.8, 0.95)), "sbar_adj": ((0.8, 0.9), (0.9, 0.95))}


def _hundredths(low: float, high: float, step: int = 1) -> Floats:
    return np.arange(round(100 * low), round(100 * high) + 1, step) / 100


@dataclass(frozen=True, eq=False)
class PValueMap:
    """p-values with λ₁ or τ₀ (`first`) down the rows and λ₂ across, and over the recommended region."""

    name: str
    first: Floats
    lambda2: Floats
    p_values: Floats
    point: tuple[float, float]
    advised: Region
    advised_p_values: Floats

    @classmethod
    def around(cls, result: Result, name: str) -> "PValueMap":
        """The 50 × 50 slider positions nearest 1; every other position, if the user's lies outside those."""
        lambda1, lambda2, tau0, lambda2_bar = result.tuning.fractions
        point = (lambda1, lambda2) if name == "s0_adj" else (tau0, lambda2_bar)
        across = _hundredths(0.51, 1) if min(point) > 0.5 else _hundredths(0.06, 1, 2)
        down = across if name == "s0_adj" else np.round(across - 0.01, 2)
        advised = result.p_value_map(name, *(_hundredths(*ends) for ends in ADVISED[name]))
        return cls(name, down, across, result.p_value_map(name, down, across), point, ADVISED[name], advised)

    def advised_rejections(self, alpha: float) -> tuple[int, int]:
        """How many of the recommended settings reject, and how many are defined."""
        return int(np.sum(self.advised_p_values <= alpha)), int(np.sum(~np.isnan(self.advised_p_values)))


def losses_along_pi0(sample: Sample, variance: str, lags: int | None, progress: Progress) -> dict[float, Losses]:
    """The losses at each workable π₀ from 0.1 to 0.9, kept for every slider position."""
    found = {}
    for pi0 in _hundredths(0.1, 0.9, 2 if sample.design.cost < 1_000_000 else 10).tolist():
        progress(pi0)
        try:
            forecasts = forecast(sample, pi0)
            used = checks.variance_lags(variance, lags, forecasts.n, forecasts.horizon)
        except InputError:
            continue
        found[pi0] = running_losses(*forecasts.unit_errors, used, kept_lengths(forecasts.n, SLIDER_FRACTIONS))
    return found


def p_values_along(path: dict[float, Losses], tuning: Tuning) -> dict[str, Floats]:
    parts = [splits(losses, tuning) for losses in path.values()]
    return {name: p_value([each[name].statistic for each in parts]) for name in ADJUSTED}
