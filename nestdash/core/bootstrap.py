"""A wild bootstrap under the null. It keeps each date's volatility, and with it the window effect.

This is nestdash's own addition, backed by simulation and not by the paper's theorems.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nestdash.core import transforms
from nestdash.core.arrays import Floats, Ints, shift
from nestdash.core.batches import CHUNK_VALUES, Progress, fill_in_chunks
from nestdash.core.design import Design, Variable
from nestdash.core.forecasts import least_squares
from nestdash.core.losses import Losses, running_losses
from nestdash.core.rebuilding import Autoregression, Link, recipes

RECURSIVE_CHUNK_VALUES = 1_500_000  # a loop over time pays only across many draws at once
UNIT_ROOT_DISTANCE = 20  # T·(1 − root) that a random walk exceeds less than once in a hundred samples


def moving_average(residuals: Floats, order: int) -> tuple[Floats, Floats]:
    """Weights θ (the first is 1) and innovations ε such that the residuals are exactly Σ θ(j)·ε(t−j).

    Errors h steps ahead overlap, as a moving average of order h − 1. Flipping its innovations keeps that
    serial correlation; one sign for a block of dates would too, but also keeps the sample's own correlation
    of predictor and error, and the test then hardly ever rejects. θ is the start of a long autoregression's
    impulse response, made invertible.
    """
    if order == 0:
        return np.ones(1), residuals
    from scipy.linalg import solve_toeplitz
    from scipy.signal import lfilter

    scaled = residuals / np.abs(residuals).max()
    depth = min(max(5 * order, 12), len(scaled) // 4)
    covariances = np.array([scaled[lag:] @ scaled[: len(scaled) - lag] for lag in range(depth + 1)])
    slopes = solve_toeplitz(covariances[:-1], covariances[1:])
    weights = lfilter([1.0], np.append(1.0, -slopes), np.eye(1, order + 1)[0])
    weights *= min(1.0, 0.995 / np.abs(np.roots(weights)).max()) ** np.arange(order + 1)
    return weights, lfilter([1.0], weights, residuals)


@dataclass(frozen=True, eq=False)
class NullModel:
    """The small model fitted on the whole sample, and the recipes that rebuild the predictors."""

    design: Design
    slopes: Floats
    weights: Floats  # of the residuals' moving average
    innovations: Floats  # on the calendar; 0 at dates that no pair forecasts
    recipes: list[Link | Autoregression | None]

    @classmethod
    def fit(cls, design: Design) -> "NullModel":
        target, small, _ = design.pairs()
        slopes, residuals = least_squares(target, small, design.intercept)
        weights, paired = moving_average(residuals, design.horizon - 1)
        innovations = np.zeros(len(design.target.column))
        innovations[design.origins + design.horizon] = paired
        with np.errstate(all="ignore"):  # the search for links tries logs of any column
            return cls(design, slopes, weights, innovations, recipes(design))

    @property
    def feedback(self) -> list[tuple[Variable, Link, float]]:
        """The small model's predictors that derive from the target, which make it recursive."""
        rows = zip(self.design.small, self.recipes, self.slopes, strict=False)
        return [(variable, link, slope) for variable, link, slope in rows if isinstance(link, Link)]

    def endogeneity(self, position: int) -> float:
        """For an outside predictor that may have a unit root, |corr| of its shocks with the target's; else 0.

        No bias correction pins such a root down, and the larger this is, the more the bootstrap over-rejects.
        """
        fit = self.recipes[position]
        if not isinstance(fit, Autoregression) or len(fit.dates) * (1 - fit.root) > UNIT_ROOT_DISTANCE:
            return 0.0
        ours, theirs = self.innovations[fit.dates], fit.residuals
        scale = np.linalg.norm(ours) * np.linalg.norm(theirs)
        return float(abs(ours @ theirs) / scale) if scale else 0.0

    def sample(self, signs: NDArray[np.int8]) -> tuple[Floats, list[Floats]]:
        """The pairs of each bootstrap sample. Signs of +1 give back the data."""
        design = self.design
        fits = {recipe for recipe in self.recipes if isinstance(recipe, Autoregression)}
        series: dict[Link | Autoregression, Floats] = {fit: fit.rebuild(signs) for fit in fits}
        departure = (signs - 1) * self.innovations  # of the new target from the observed one
        if design.horizon > 1:
            from scipy.signal import lfilter

            dates = design.origins + design.horizon
            departure[..., dates] = lfilter(self.weights, [1.0], departure[..., dates])
        for variable, recipe, slope in zip(design.small, self.recipes, self.slopes, strict=False):
            if isinstance(recipe, Autoregression):
                moved = design.paired(series[recipe], -variable.lag) - design.paired(variable.values)
                departure[..., design.origins + design.horizon] += slope * moved
        if self.feedback:
            departure = self._feed_back(departure)
        links = {recipe for recipe in self.recipes if isinstance(recipe, Link)}
        series |= {link: link.rebuild(departure) for link in links}
        target = design.paired(departure, design.horizon) + design.paired(design.target.values, design.horizon)

        def predictor(variable: Variable, recipe: Link | Autoregression | None) -> Floats:
            if recipe is None:
                return np.broadcast_to(design.paired(variable.values), target.shape)
            values = series[recipe]
            if isinstance(recipe, Link):
                values = transforms.apply(variable.transform, values)
            return design.paired(values, -variable.lag)

        return target, [predictor(*each) for each in zip(design.predictors, self.recipes, strict=True)]

    def _feed_back(self, departure: Floats) -> Floats:
        """Pass each date's departure on to later dates, through the small model's own terms."""
        design, feedback = self.design, self.feedback
        moves = np.ascontiguousarray(departure.T)
        columns = {link: np.repeat(link.column[:, None], len(departure), axis=1) for _, link, _ in feedback}
        forecast = np.zeros(len(moves), dtype=bool)
        forecast[design.origins + design.horizon] = True
        observed = [shift(variable.values, design.horizon) for variable, _, _ in feedback]
        for date in range(design.origins[0] + design.horizon, design.origins[-1] + design.horizon + 1):
            move = moves[date]
            if forecast[date]:
                for (variable, link, slope), values in zip(feedback, observed, strict=True):
                    column, at = columns[link], date - design.horizon - variable.lag
                    move += slope * (transforms.step(variable.transform, column[at], column[at - 1]) - values[date])
            for link, column in columns.items():
                if (at := date + link.delay) < len(column):
                    value = link.observed[at] + link.slope * move
                    column[at] = transforms.undo_step(link.transform, value, column[at - 1])
        return np.ascontiguousarray(moves.T)

    def losses(
        self,
        k0: int,
        lags: int,
        lengths: Ints,
        replications: int,
        seed: int,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Losses:
        """Each draw's losses. A draw that cannot be built (the log of a negative level) has σ = NaN."""
        dates = len(self.innovations)
        size = max(1, CHUNK_VALUES // (dates * (1 + len(self.recipes))))
        unit = np.abs(self.innovations).max()  # so that fourth powers cannot overflow

        def draw(rng: np.random.Generator, draws: int) -> Losses:
            chunk = Losses.empty(draws, lengths)
            with np.errstate(all="ignore"):
                target, predictors = self.sample(rng.integers(0, 2, (draws, dates), dtype=np.int8) * 2 - 1)
                for rows in (slice(start, start + size) for start in range(0, draws, size)):
                    errors = self.design.errors(target[rows] / unit, [each[rows] for each in predictors], k0)
                    chunk.fill(rows, running_losses(*errors, lags, lengths))
            return chunk

        whole = Losses.empty(replications, lengths)
        if self.feedback:  # its loop holds the interpreter lock, so threads would only add memory
            wide = RECURSIVE_CHUNK_VALUES * 2 // (dates * (1 + len(self.recipes)))
            return fill_in_chunks(whole, draw, max(size, wide), seed, 1, progress)
        return fill_in_chunks(whole, draw, size, seed, threads, progress)


def bootstrap_p_value(observed: float, draws: Floats) -> float:
    """(1 + the number of draws at least as large)/(B + 1); NaN for an undefined statistic."""
    draws = draws[np.isfinite(draws)]
    if np.isnan(observed):
        return np.nan
    return (1 + int(np.count_nonzero(draws >= observed))) / (len(draws) + 1)
