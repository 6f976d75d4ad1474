"""How a comparison's p-value depends on the user's choices."""

from dataclasses import dataclass, replace

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.batches import Progress
from nestdash.core.losses import SLIDER_FRACTIONS, Losses, kept_lengths
from nestdash.core.statistics import Tuning, p_value, splits
from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.fitting.forecasting import forecast
from nestdash.labels import ADJUSTED
from nestdash.pair.all_splits import COARSE_SPLITS
from nestdash.pair.result import Result
from nestdash.pair.search import CURVE_SPLITS, Search, map_axes
from nestdash.spec import checks

KINDS = {"bootstrap": "bootstrap's", "paper": "paper's"}  # of p-value
Region = tuple[tuple[float, float], tuple[float, float]]

# Section 5.3 advises λ₁ = 1 with λ₂ from 0.8 to 0.95. For S̄ the paper uses τ₀ of 0.8 and 0.9, whose best λ₂
# are 0.9 and 0.95; the region is the box that these span.
ADVISED: dict[str, Region] = {"s0_adj": ((1.0, 1.0), (0.8, 0.95)), "sbar_adj": ((0.8, 0.9), (0.9, 0.95))}


def _hundredths(low: float, high: float) -> Floats:
    return np.arange(round(100 * low), round(100 * high) + 1) / 100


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
    kind: str = "paper"

    @classmethod
    def around(cls, result: Result, name: str) -> "PValueMap":
        """The paper's p-values over `map_axes`."""
        lambda1, lambda2, tau0, lambda2_bar = result.tuning.fractions
        point = (lambda1, lambda2) if name == "s0_adj" else (tau0, lambda2_bar)
        down, across = map_axes(result.tuning, name)
        advised = result.p_value_map(name, *(_hundredths(*ends) for ends in ADVISED[name]))
        return cls(name, down, across, result.p_value_map(name, down, across), point, ADVISED[name], advised)

    def resampled(self, search: Search | None) -> "PValueMap":
        """With the bootstrap's p-values of the same result's search; blank while there is none."""
        p_values = np.full_like(self.p_values, np.nan) if search is None else search.maps.bootstrap[self.name]
        axes = zip((self.first, self.lambda2), self.advised, strict=True)
        inside = np.ix_(*(np.isin(values, _hundredths(*ends)) for values, ends in axes))
        return replace(self, p_values=p_values, advised_p_values=p_values[inside], kind="bootstrap")

    def advised_rejections(self, alpha: float) -> tuple[int, int]:
        """How many of the recommended settings reject, and how many are defined."""
        return int(np.sum(self.advised_p_values <= alpha)), int(np.sum(~np.isnan(self.advised_p_values)))


def losses_along_pi0(
    sample: Sample,
    variance: str,
    lags: int | None,
    progress: Progress,
    scheme: str = "recursive",
    window: int | None = None,
) -> dict[float, Losses]:
    """The losses at each workable π₀ from 0.1 to 0.9, kept for every slider position."""
    found = {}
    for pi0 in CURVE_SPLITS if scheme == "recursive" and sample.design.cost < 1_000_000 else COARSE_SPLITS:
        progress(pi0)
        try:
            forecasts = forecast(sample, pi0, scheme=scheme, window=window)
            used = checks.variance_lags(variance, lags, forecasts.n, forecasts.horizon)
        except InputError:
            continue
        found[pi0] = forecasts.losses(used, kept_lengths(forecasts.n, SLIDER_FRACTIONS))
    return found


def p_values_along(path: dict[float, Losses], tuning: Tuning) -> dict[str, Floats]:
    parts = [splits(losses, tuning) for losses in path.values()]
    return {name: p_value([each[name].statistic for each in parts]) for name in ADJUSTED}


def curve_of(search: Search, kind: str) -> tuple[Floats, dict[str, Floats]]:
    """A search's values of π₀, and each adjusted statistic's p-values of this kind."""
    points = [getattr(trials, kind) for trials in search.curve.values()]
    return np.array(list(search.curve)), {name: np.array([each[name] for each in points]) for name in ADJUSTED}


def curve_note(result: Result) -> str:
    """What the curve along π₀ holds still, though moving the slider would not."""
    sample = result.forecasts.sample
    if sample is None or result.comparison.own_lags != "bic":
        return ""
    return (
        f"The curve holds the number of own lags at the {sample.own_lags} that BIC chose for your π₀. "
        "Moving the slider lets BIC choose again."
    )
