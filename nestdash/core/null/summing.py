"""The series that a bootstrap redraws: the target, or the one-period changes that it sums."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from nestdash.core.arrays import Floats, Ints, moving_total, shift
from nestdash.core.null.links import Link, match
from nestdash.core.variables.design import Design

MIN_CYCLES = 4  # horizons in an unbroken stretch, for its sums to be undone


@dataclass(frozen=True, eq=False)
class Redrawn:
    """`values` are forecast `ahead` periods by the null model, and a pair's outcome sums `summed` of them.

    `in_target` is how many of them one value of the target's own term sums.
    """

    design: Design
    values: Floats
    ahead: int
    summed: int = 1
    in_target: int = 1

    @classmethod
    def of(cls, design: Design) -> "Redrawn":
        target, horizon = design.target.values, design.horizon
        if design.cumulative:
            return cls(design, target, 1, horizon)
        if horizon > 1:
            for changes in (_from_a_column, _from_the_sums):
                if (values := changes(design)) is not None:
                    return cls(design, values, 1, horizon, horizon)
        return cls(design, target, horizon)

    @property
    def dates(self) -> Ints:
        """Those that some pair's outcome holds."""
        ends = np.zeros(len(self.values))
        ends[self.design.origins + self.design.horizon] = 1
        return np.flatnonzero((moving_total(ends[::-1], self.summed)[::-1] > 0) & np.isfinite(self.values))

    def link(self, column: Floats) -> Link | None:
        """The target's own column is linked by its transform; another is if the data show an exact tie."""
        target, start = self.design.target, int(self.design.origins[0])
        if column is target.column:
            return Link.of(column, target.transform, -target.lag, 1.0, self.in_target)
        link = match(self.values, column, start)
        if link is None and self.in_target > 1 and (link := match(target.values, column, start)):
            return replace(link, span=self.in_target)
        return link


def _from_a_column(design: Design) -> Floats | None:
    """The changes of a series in the models, if the target is their sum over the horizon, as in diff(p, 12)."""
    target = design.target.values
    columns: dict[object, Floats] = {}
    for variable in (design.target, *design.predictors):
        if variable.formula is None:
            columns[id(variable.column)] = variable.column
        else:
            columns.update((part, part.evaluate(variable.inputs)) for part in variable.formula.parts() if part.columns)
    for column in columns.values():
        if link := match(target, column, int(design.origins[0]), design.horizon):
            changes = shift(np.where(np.isnan(column), np.nan, link.observed), -link.delay) / link.slope
            return changes + np.nanmean(target - moving_total(np.nan_to_num(changes), design.horizon)) / design.horizon
    return None


def _from_the_sums(design: Design) -> Floats | None:
    """The changes behind a target that was summed in the file, if it was.

    Δy(t) = r(t) − r(t−h) gives r up to a seasonal pattern, which is taken to be flat. For a true sum, Δr then has
    half the variance of Δ²y; for any other series r wanders, and Δr has more.
    """
    target, horizon = design.target.values, design.horizon
    changes = np.full(len(target), np.nan)
    edges = np.flatnonzero(np.diff(np.isfinite(target), prepend=False, append=False))
    for start, stop in list(pairwise(edges))[::2]:
        if (count := stop - start - 1) >= MIN_CYCLES * horizon:
            steps = np.append(np.diff(target[start:stop]), [np.nan] * (-count % horizon)).reshape(-1, horizon)
            cycles = np.cumsum(steps, axis=0)
            level = target[start:stop].mean() / horizon
            changes[start + 1 : stop] = (cycles - np.nanmean(cycles, axis=0)).ravel()[:count] + level
    if np.isfinite(changes).sum() < 0.8 * len(design.origins):
        return None
    unit = np.nanmax(np.abs(np.diff(target)))
    return changes if np.nanvar(np.diff(changes) / unit) < 0.7 * np.nanvar(np.diff(target, 2) / unit) else None
