"""One comparison, and its bootstrap, at every π₀."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import ArrayLike

from nestdash.core.arrays import Floats, round_half_up
from nestdash.core.batches import Progress, share_of
from nestdash.core.losses import SLIDER_FRACTIONS, Losses, kept_lengths
from nestdash.core.null.tails import Tails
from nestdash.core.ols.schemes import first_origin
from nestdash.core.statistics import s0, sbar
from nestdash.errors import InputError
from nestdash.fitting.forecasting import MIN_ERRORS, Forecasts, forecast
from nestdash.inference import resampling
from nestdash.inference.resampling import REPLICATIONS, NullDraws
from nestdash.labels import ADJUSTED
from nestdash.pair.scores import Scores
from nestdash.spec import checks

SLIDER_SPLITS = tuple((np.arange(5, 96) / 100).tolist())
COARSE_SPLITS = SLIDER_SPLITS[5:-5:10]
MAX_KEPT_BYTES = 180_000_000


def adjusted_statistics(losses: Losses, fractions: Sequence[ArrayLike]) -> dict[str, Floats]:
    """The two adjusted statistics at λ₁, λ₂, τ₀ and S̄'s λ₂, any of which may be a grid."""
    lambda1, lambda2, tau0, lambda2_bar = fractions
    with np.errstate(all="ignore"):  # a draw that could not be built
        parts = sbar(losses, tau0, lambda2_bar, adjusted=True), s0(losses, lambda1, lambda2, adjusted=True)
        return {name: part.statistic for name, part in zip(ADJUSTED, parts, strict=True)}


def one_run_serves(result: Scores, replications: int = REPLICATIONS) -> bool:
    """Whether one set of draws serves every π₀: under the recursive scheme, if they fit in memory."""
    rows = result.n + result.forecasts.k0
    return result.forecasts.scheme == "recursive" and Tails.size(replications, rows) <= MAX_KEPT_BYTES


def kept_bytes(result: Scores, replications: int = REPLICATIONS) -> int:
    """About the memory that `AllSplits` takes."""
    if one_run_serves(result, replications):
        return Tails.size(replications, result.n + result.forecasts.k0)
    return 32 * replications * len(COARSE_SPLITS) * len(np.unique(SLIDER_FRACTIONS))


class Point(NamedTuple):
    """The comparison at one π₀: its forecasts, and its number of Newey–West lags."""

    forecasts: Forecasts
    lags: int

    def losses(self) -> Losses:
        return self.forecasts.losses(self.lags)


def _tail(longer: Forecasts, pi0: float) -> Forecasts:
    k0 = first_origin(longer.k0 + longer.n + longer.horizon - 1, pi0)
    if longer.n - (k0 - longer.k0) < MIN_ERRORS:
        raise InputError("Too few rows are left to forecast.")
    series = ("small_errors", "large_errors", "dates", "actual")
    return replace(longer, pi0=pi0, k0=k0, **{name: getattr(longer, name)[k0 - longer.k0 :] for name in series})


def points(result: Scores, splits: Iterable[float] = SLIDER_SPLITS) -> dict[float, Point]:
    """The same models at each of these increasing π₀ that works. Recursive ones are fitted once."""
    sample, asked = result.forecasts.sample, result.comparison
    found: dict[float, Point] = {}
    if sample is None:
        return found
    for pi0 in splits:
        try:
            if found and asked.scheme == "recursive":
                forecasts = _tail(next(iter(found.values())).forecasts, pi0)
            else:
                forecasts = forecast(sample, **replace(asked, pi0=pi0, first_forecast=None).arguments("forecasts"))
            lags = checks.variance_lags(asked.variance, asked.lags, forecasts.n, forecasts.horizon)
        except InputError:
            continue
        found[pi0] = Point(forecasts, lags)
    return found


@dataclass(frozen=True, eq=False)
class AllSplits:
    """Bootstrap draws at many π₀, with the signs of the comparison's own bootstrap.

    If `one_run_serves`, they cover every step of the slider and any date between. Otherwise each of a few π₀ has a run.
    """

    points: dict[float, Point]
    observed: dict[float, Losses]
    kept: Tails | dict[float, Losses]
    caveat: str = ""
    _latest: dict[bytes, Losses] = field(default_factory=dict)  # a page asks for the same ones again and again
    _in_use: WeakValueDictionary[bytes, Losses] = field(default_factory=WeakValueDictionary, init=False, repr=False)

    @classmethod
    def of(
        cls,
        result: Scores,
        replications: int = REPLICATIONS,
        seed: int = 0,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> "AllSplits":
        replications, seed = resampling.checked(replications, seed)
        model, once = resampling.null_model(result.forecasts), one_run_serves(result, replications)
        found = points(result, SLIDER_SPLITS if once else COARSE_SPLITS)
        observed = {pi0: point.losses() for pi0, point in found.items()}
        if once and found:
            first = next(iter(found.values())).forecasts
            unit = float(np.abs(model.innovations).max())
            tails = Tails.empty(replications, first.small_errors / unit)
            model.run(tails.fill, first.k0, unit, replications, model.signs(seed), threads, share_of(progress, 0, 2))
            tails.prepare([(each.n, lags) for each, lags in found.values()], share_of(progress, 1, 2))
            return cls(found, observed, tails, resampling.caveat(result.forecasts, model))
        runs = {}
        for position, (pi0, (forecasts, lags)) in enumerate(found.items()):
            lengths, report = kept_lengths(forecasts.n, SLIDER_FRACTIONS), share_of(progress, position, len(found))
            runs[pi0] = model.losses(forecasts.k0, lags, lengths, replications, seed, threads, report)
        return cls(found, observed, runs)

    def draws(self, result: Scores, fractions: ArrayLike = SLIDER_FRACTIONS) -> NullDraws | None:
        """What `null_draws` gives for the same models from any first forecast; None if it needs a run of its own."""
        if not isinstance(self.kept, Tails) or result.n > self.kept.dates:
            return None
        lengths = kept_lengths(result.n, fractions)
        if (losses := self._in_use.get(key := np.append(lengths, result.lags).tobytes())) is None:
            losses = self._in_use[key] = self.kept.losses(lengths, result.lags)  # a class is at many π₀ at once
            self._latest.clear()
            self._latest[key] = losses
        resampling.check_draws(result.forecasts, losses.sigma + losses.small[:, -1])
        return NullDraws(losses, self.caveat)

    def losses(self, pi0: float, fractions: Sequence[ArrayLike]) -> tuple[Losses, Losses]:
        """The data's losses and the draws', enough for `adjusted_statistics` at these fractions."""
        (forecasts, lags), observed = self.points[pi0], self.observed[pi0]
        every = np.concatenate([np.ravel(each) for each in fractions])
        if isinstance(self.kept, Tails):
            beyond = int(round_half_up(forecasts.n * np.min(fractions[2])))
            return observed, self.kept.losses(kept_lengths(forecasts.n, every), lags, beyond)
        return observed, self.kept[pi0]
