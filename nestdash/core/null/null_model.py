"""A wild bootstrap under the null. It keeps each date's volatility, and with it the window effect.

This is nestdash's own addition, backed by simulation and not by the paper's theorems.
"""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, dataclass, fields
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nestdash.core.arrays import Floats, Ints, filled, moving_total
from nestdash.core.batches import CHUNK_VALUES, Progress, in_chunks
from nestdash.core.losses import Losses, running_losses
from nestdash.core.null import rebuilding
from nestdash.core.null.feedback import Feedback, impulse_response
from nestdash.core.null.links import Derived, Link
from nestdash.core.null.outside import Autoregression
from nestdash.core.null.rebuilding import Batch
from nestdash.core.null.summing import Redrawn
from nestdash.core.ols.bic import order_by_bic
from nestdash.core.ols.schemes import least_squares
from nestdash.core.variables.design import Design, Variable
from nestdash.imports import load

RECURSIVE_CHUNK_VALUES = 1_500_000  # a loop over time pays only across many draws at once
UNIT_ROOT_DISTANCE = 20  # T·(1 − root) that a random walk exceeds less than once in a hundred samples
MAX_ADDED_LAGS = 8
AIC = 2.0
_BUFFER = 256  # NumPy copies the rows of a broadcast or a slice if they are shorter than its buffer


class Signs(NamedTuple):
    """Random signs for `dates` dates, drawn `chunk` samples at a time. A model takes those at `positions`, or all."""

    seed: int
    dates: int
    chunk: int
    positions: Ints | None = None


def moving_average(residuals: Floats, order: int) -> tuple[Floats, Floats]:
    """Weights θ (the first is 1) and innovations ε such that the residuals are exactly Σ θ(j)·ε(t−j).

    Errors h steps ahead overlap, as a moving average of order h − 1. Flipping its innovations keeps that
    serial correlation; one sign for a block of dates would too, but also keeps the sample's own correlation
    of predictor and error, and the test then hardly ever rejects. θ is the start of a long autoregression's
    impulse response, made invertible.
    """
    if order == 0:
        return np.ones(1), residuals
    solve_toeplitz, lfilter = load("scipy.linalg").solve_toeplitz, load("scipy.signal").lfilter
    scaled = residuals / np.abs(residuals).max()
    depth = min(max(5 * order, 12), len(scaled) // 4)
    covariances = np.array([scaled[lag:] @ scaled[: len(scaled) - lag] for lag in range(depth + 1)])
    slopes = solve_toeplitz(covariances[:-1], covariances[1:])
    weights = lfilter([1.0], np.append(1.0, -slopes), np.eye(1, order + 1)[0])
    weights *= min(1.0, 0.995 / np.abs(np.roots(weights)).max()) ** np.arange(order + 1)
    return weights, lfilter([1.0], weights, residuals)


def _as_derived(variable: Variable, recipe: rebuilding.Recipe) -> Derived | None:
    if isinstance(recipe, Link):
        return Derived.of(variable, recipe)
    return recipe if isinstance(recipe, Derived) else None


def _response(term: Derived, redrawn: Redrawn) -> tuple[Floats, int]:
    """The term's response to a small departure in mid-sample, and that date."""
    dates = redrawn.dates
    at, size = int(dates[len(dates) // 2]), 1e-3 * float(np.abs(np.diff(redrawn.values[dates])).mean())
    return impulse_response(term, len(redrawn.values), at, size), at


def _is_own_lag(term: Derived, redrawn: Redrawn) -> bool:
    """Whether it forgets a change of the target, as a lag or an average of lags does and a price level does not."""
    response, at = _response(term, redrawn)
    return bool(np.abs(response[at + term.memory :]).max(initial=0) <= 1e-6 * np.abs(response).max())


def _added_lags(redrawn: Redrawn, predictors: list[Floats]) -> dict[int, Floats]:
    """The redrawn series' lags that the large model misses; beside the small one they would absorb the alternative.

    BIC says whether there are any, and AIC how many: BIC's fewer leave correlation for a slow predictor to catch.
    """
    dates, intercept = redrawn.dates, bool(redrawn.design.intercept)
    past = filled(redrawn.values)
    small, offered = predictors[: len(redrawn.design.small)], {}
    for lag in range(min(MAX_ADDED_LAGS, len(dates) // 10)):
        values = past[np.maximum(dates - redrawn.ahead - lag, 0)]
        if not small or np.abs(least_squares(values, small, True)[1]).mean() > 1e-3 * np.abs(np.diff(values)).mean():
            offered[lag] = values
    choose = partial(order_by_bic, redrawn.values[dates], predictors, list(offered.values()), intercept)
    order = choose() and choose(penalty=AIC)
    return dict(list(offered.items())[:order])


@dataclass(frozen=True, eq=False)
class NullModel:
    """The small model fitted on the whole sample, and the recipes that rebuild the predictors.

    To it are added the target's `lags` that both models miss, unless such lags are what is being tested. A target
    that sums the horizon's changes is modelled one period at a time.
    """

    design: Design
    slopes: Floats  # on the small model's predictors, and then on `lags`
    weights: Floats  # of the residuals' moving average
    innovations: Floats  # on the calendar; 0 at dates that no pair forecasts
    recipes: list[rebuilding.Recipe]
    lags: tuple[int, ...] = ()

    @classmethod
    def fit(cls, design: Design) -> "NullModel":
        with np.errstate(all="ignore"):  # the search for links tries logs of any column
            redrawn = Redrawn.of(design)
            links, dates, count = rebuilding.tied(redrawn), redrawn.dates, len(design.small)
            tested = [_as_derived(*each) for each in zip(design.extra, links[count:], strict=True)]
            tests_own_lags = any(_is_own_lag(term, redrawn) for term in tested if term)
        predictors = [filled(each.values)[dates - redrawn.ahead] for each in design.predictors]
        added = {} if tests_own_lags else _added_lags(redrawn, predictors)
        regressors = [*predictors[:count], *added.values()]
        slopes, residuals = least_squares(redrawn.values[dates], regressors, design.intercept is True)
        innovations = np.zeros(len(redrawn.values))
        weights, innovations[dates] = moving_average(residuals, redrawn.ahead - 1)
        recipes = rebuilding.recipes(design, innovations, links, redrawn.summed > 1)
        return cls(design, slopes, weights, innovations, recipes, tuple(added))

    @cached_property
    def redrawn(self) -> Redrawn:
        with np.errstate(all="ignore"):
            return Redrawn.of(self.design)

    @cached_property
    def _dates(self) -> Ints:
        return self.redrawn.dates

    @cached_property
    def _derived(self) -> list[Derived | None]:
        return [_as_derived(*each) for each in zip(self.design.predictors, self.recipes, strict=True)]

    @property
    def feedback(self) -> list[tuple[Variable, Link | Derived, float]]:
        """The small model's predictors that derive from the target, which make it recursive."""
        rows = zip(self.design.small, self.recipes, self.slopes, strict=False)
        return [(variable, link, slope) for variable, link, slope in rows if isinstance(link, Link | Derived)]

    @cached_property
    def _feedback(self) -> Feedback:
        count, forecast = len(self.design.small), np.zeros(len(self.innovations), dtype=bool)
        forecast[self._dates] = True
        terms = [(term, slope) for term, slope in zip(self._derived[:count], self.slopes, strict=False) if term]
        lags = dict(zip(self.lags, self.slopes[count:], strict=True))
        with np.errstate(all="ignore"):
            return Feedback.of(terms, lags, forecast, self.redrawn.ahead, 0.1 * np.abs(self.innovations).mean())

    def looks_ahead(self, position: int) -> bool:
        """Whether this predictor holds a value of the target that it is used to forecast."""
        if (term := self._derived[position]) is None:
            return False
        with np.errstate(all="ignore"):
            response, at = _response(term, self.redrawn)
        return bool(response[: max(at - self.redrawn.ahead + 1, 0)].any())

    def endogeneity(self, position: int) -> float:
        """For an outside predictor that may have a unit root, |corr| of its shocks with the target's; else 0."""
        fit = self.recipes[position]
        if not isinstance(fit, Autoregression) or len(fit.dates) * (1 - fit.root) > UNIT_ROOT_DISTANCE:
            return 0.0
        shared = sum(fit.shared)
        return float(np.linalg.norm(shared) / np.linalg.norm(shared + fit.residuals))

    def sample(self, signs: NDArray[np.int8]) -> tuple[Floats, list[Floats]]:
        """The pairs of each bootstrap sample."""
        batch = self._departed(Batch(signs))
        return self._target(batch), self._predictors(batch, slice(None))

    def _departed(self, batch: Batch) -> Batch:
        design, redrawn, dates = self.design, self.redrawn, self._dates
        departure = (batch.signs - 1) * self.innovations
        if redrawn.ahead > 1:  # with a denominator of [1.0] alone, SciPy loops over the draws in Python
            departure[..., dates] = load("scipy.signal").lfilter(self.weights, [1.0, 0.0], departure[..., dates])
        for variable, recipe, slope in zip(design.small, self.recipes, self.slopes, strict=False):
            if isinstance(recipe, Autoregression):
                origins = dates - redrawn.ahead
                moved = batch.series(variable, recipe)[..., origins - variable.lag] - variable.values[origins]
                departure[..., dates] += slope * np.nan_to_num(moved, copy=False)
        batch.departure = self._feedback.apply(departure)
        return batch

    def _target(self, batch: Batch) -> Floats:
        design = self.design
        return design.paired(moving_total(batch.departure, self.redrawn.summed), design.horizon) + self._outcomes

    def _predictors(self, batch: Batch, which: slice) -> list[Floats]:
        design = self.design

        def paired(variable: Variable, recipe: rebuilding.Recipe, term: Derived | None) -> Floats:
            if rule := term or (recipe if isinstance(recipe, Autoregression) else None):
                return design.paired(batch.series(variable, rule), -variable.lag)
            return np.broadcast_to(design.paired(variable.values), (*batch.signs.shape[:-1], len(design.origins)))

        return [paired(*each) for each in list(zip(design.predictors, self.recipes, self._derived, strict=True))[which]]

    @cached_property
    def _outcomes(self) -> Floats:
        return self.design.outcomes(self.design.target.values)

    @cached_property
    def small_key(self) -> bytes:
        """Equal for two models that turn the same signs into the same target, and the same small model's errors."""
        design, count = self.design, len(self.design.small)
        arrays = [design.origins, self.slopes, self.weights, self.innovations, self._outcomes]
        arrays += [each.values for each in (design.target, *design.small)]
        for fit in self.recipes[:count]:
            if isinstance(fit, Autoregression):
                arrays += [fit.dates, np.array([fit.root, fit.drift, fit.level]), fit.residuals, *fit.shared]
        settings = [getattr(design, each.name) for each in fields(design) if each.default is not MISSING]
        settings += [design.horizon, design.intercept]
        kinds = [type(each) for each in self.recipes[:count]]
        words = repr(
            (settings, kinds, self.lags, self.redrawn.ahead, self.redrawn.summed, [len(each) for each in arrays])
        )
        return hashlib.sha256(b"".join([words.encode(), *(each.tobytes() for each in arrays)])).digest()

    def signs(self, seed: int, dates: int | None = None) -> Signs:
        """The signs that a seed means for this model, or for a calendar of `dates` that several models share."""
        dates = dates or len(self.innovations)
        values = 2 * RECURSIVE_CHUNK_VALUES if self.feedback else CHUNK_VALUES
        return Signs(seed, dates, max(1, values // (dates * (1 + len(self.recipes)))))

    def run(
        self,
        take: Callable[[slice, Floats, Floats], None],
        k0: int,
        unit: float,
        replications: int,
        signs: Signs,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Hand `take` both models' errors, over `unit`, for a few draws at a time and on any thread.

        A draw that cannot be built (the log of a negative level) has NaN.
        """
        self.run_with(
            [self], lambda rows, errors: take(rows, *next(errors)), k0, unit, replications, signs, threads, progress
        )

    def run_with(
        self,
        rivals: Sequence["NullModel"],
        take: Callable[[slice, Iterator[tuple[Floats, Floats]]], None],
        k0: int,
        unit: float,
        replications: int,
        signs: Signs,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        """As `run`, for each in turn of the `rivals` that have this model's `small_key`.

        The new target and the small model's fits are made once for them all.
        """
        room = CHUNK_VALUES * (3 if self.design.scheme == "recursive" else 1) // (1 + len(self.recipes))
        size, count = max(1, min(room, CHUNK_VALUES // 2) // len(self.innovations)), len(self.design.small)
        loops = bool(self._feedback.others)  # which holds the interpreter lock, so threads would only add memory

        def errors(batch: Batch) -> Iterator[tuple[Floats, Floats]]:
            adding = self.design.fitted(self._target(batch) / unit, self._predictors(batch, slice(count)), k0, unit)
            for rival in rivals:
                own = batch if rival is self else Batch(batch.signs, batch.departure)  # so nothing of a rival's lingers
                yield adding(rival._predictors(own, slice(count, None)))

        def draw(rng: np.random.Generator, rows: slice) -> None:
            flips = rng.integers(0, 2, (rows.stop - rows.start, signs.dates), dtype=np.int8) * 2 - 1
            with np.errstate(all="ignore"):
                np.setbufsize(_BUFFER)  # until the block ends
                whole = self._departed(Batch(flips if signs.positions is None else flips[:, signs.positions]))
                parts = -(-len(flips) // size)
                for start, stop in pairwise(len(flips) * part // parts for part in range(parts + 1)):
                    take(slice(rows.start + start, rows.start + stop), errors(whole.part(slice(start, stop))))

        in_chunks(replications, draw, signs.chunk, signs.seed, 1 if loops else threads, progress)

    def losses(
        self,
        k0: int,
        lags: int,
        lengths: Ints,
        replications: int,
        seed: int,
        threads: int | None = None,
        progress: Progress | None = None,
        signs: Signs | None = None,
    ) -> Losses:
        """Each draw's losses. A draw that cannot be built has σ = NaN."""
        whole = Losses.empty(replications, lengths)

        def take(rows: slice, small: Floats, large: Floats) -> None:
            whole.fill(rows, running_losses(small, large, lags, lengths))

        unit = np.abs(self.innovations).max()  # so that fourth powers cannot overflow
        self.run(take, k0, unit, replications, signs or self.signs(seed), threads, progress)
        return whole


def bootstrap_p_value(observed: float, draws: Floats) -> float:
    """(1 + the number of draws at least as large)/(B + 1); NaN for an undefined statistic."""
    draws = draws[np.isfinite(draws)]
    if np.isnan(observed):
        return np.nan
    return (1 + int(np.count_nonzero(draws >= observed))) / (len(draws) + 1)
