"""How each predictor is rebuilt in a bootstrap sample: from the new target, from its own past, or not at all."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nestdash.core import transforms
from nestdash.core.arrays import Floats, Ints, autoregress, shift
from nestdash.core.design import Design, Variable

MAX_LINK_LAG = 12  # how far back a column that copies the target is looked for
LINK_WINDOW = 2000  # and over how many dates
LINK_CORRELATION = 0.9999  # leaves room for values rounded in the file


@dataclass(frozen=True, eq=False)
class Link:
    """A column tied to the target: its transform at t + delay moves `slope` for each unit of y(t)."""

    column: Floats  # with gaps filled; no pair uses the filled values
    transform: str
    delay: int
    slope: float
    observed: Floats  # the transform of `column`

    @classmethod
    def of(cls, column: Floats, transform: str, delay: int, slope: float) -> "Link":
        present = np.flatnonzero(~np.isnan(column))
        filled = column[present[np.maximum(np.searchsorted(present, np.arange(len(column)), "right") - 1, 0)]]
        observed = transforms.step(transform, filled, shift(filled, 1, filled[0]))
        return cls(filled, transform, delay, slope, observed)

    def rebuild(self, departure: Floats) -> Floats:
        """The column, had the target departed from its observed values by this much."""
        moved = shift(departure, self.delay, 0.0) * self.slope
        moved += self.observed
        return transforms.undo(self.transform, moved, self.column[0])


def find_link(design: Design, column: Floats) -> Link | None:
    """The target's own column is linked by its transform; another is if the data show an exact tie.

    The second covers files that hold both a price and its return, or a lag made in a spreadsheet.
    """
    target = design.target
    if column is target.column:
        return Link.of(column, target.transform, -target.lag, 1.0)
    window = slice(design.origins[0], design.origins[0] + LINK_WINDOW)
    changes = np.diff(target.values[window])  # changes, since two trending levels correlate anyway
    best, link = LINK_CORRELATION, None
    for transform in transforms.TRANSFORMS:
        candidate = np.diff(transforms.apply(transform, column[window]))
        for delay in range(MAX_LINK_LAG + 1):
            ours, theirs = changes, shift(candidate, -delay)
            both = np.isfinite(ours + theirs)
            ours, theirs = ours[both], theirs[both]
            product = float(ours @ theirs)
            correlation = float(abs(product) / np.linalg.norm(ours) / np.linalg.norm(theirs))
            if len(ours) >= 10 and correlation > best:
                found = Link.of(column, transform, delay, product / float(ours @ ours))
                if np.isfinite(found.observed).all():
                    best, link = correlation, found
    return link


@dataclass(frozen=True, eq=False)
class Autoregression:
    """A predictor's AR(1), with Kendall's bias correction and its root capped at 1."""

    values: Floats
    dates: Ints
    root: float
    drift: float
    residuals: Floats  # the first is 0

    @classmethod
    def fit(cls, design: Design, variable: Variable) -> "Autoregression":
        values = transforms.apply(variable.transform, variable.column)
        first = design.origins[0] - max(each.lag for each in design.predictors if each.column is variable.column)
        dates = np.flatnonzero(np.isfinite(values))
        dates = dates[(dates >= first) & (dates <= design.origins[-1] + design.horizon)]
        series = values[dates] - values[dates[0]]
        before, after = series[:-1] - series[:-1].mean(), series[1:]
        root = float(before @ after / (before @ before))
        root = float(np.clip(root + (1 + 3 * root) / len(after), -1, 1))
        innovations = after - root * series[:-1]
        drift = float(innovations.mean())
        return cls(values, dates, root, drift, np.append(0.0, innovations - drift))

    def rebuild(self, signs: NDArray[np.int8]) -> Floats:
        """The predictor on the calendar, had its residuals taken these signs."""
        shocks = signs[..., self.dates] * self.residuals
        shocks[..., 1:] += self.drift
        rebuilt = np.full(signs.shape, np.nan)
        rebuilt[..., self.dates] = autoregress(shocks, self.root) + self.values[self.dates[0]]
        return rebuilt


def _is_deterministic(values: Floats) -> bool:
    """A dummy or a linear trend has no residuals to flip."""
    dates = np.flatnonzero(np.isfinite(values))
    slopes = np.diff(values[dates]) / np.diff(dates)
    return len(np.unique(values[dates])) <= 2 or bool(np.ptp(slopes) <= 1e-7 * np.abs(slopes).max())


def recipes(design: Design) -> list[Link | Autoregression | None]:
    """One recipe for each predictor (None: keep it). Lags of one series share theirs, and so stay its lags."""
    links = {id(each.column): each.column for each in design.predictors}
    found = {key: find_link(design, column) for key, column in links.items()}
    fits: dict[tuple[int, str], Autoregression] = {}

    def recipe(variable: Variable) -> Link | Autoregression | None:
        key = id(variable.column), variable.transform
        if found[key[0]] is not None or _is_deterministic(variable.values):
            return found[key[0]]
        if key not in fits:
            fits[key] = Autoregression.fit(design, variable)
        return fits[key]

    return [recipe(variable) for variable in design.predictors]
