"""Predictors that derive from the target: how they are found, and rebuilt when the target is redrawn.

The data decide, not the names, so a price is tied to its return whether a formula or a spreadsheet made the return.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from nestdash.core.arrays import Floats, filled, moving_total, shift
from nestdash.core.variables import transforms
from nestdash.core.variables.design import Variable, trailing_sum
from nestdash.core.variables.expressions import Expression

MAX_LINK_LAG = 12  # how far back a column that copies the target is looked for
LINK_WINDOW = 2000  # and over how many dates
FADED = 25  # half-lives after which a value no longer shows in an "ewm"
LINK_CORRELATION = 0.9999  # leaves room for values rounded in the file

_COLUMN = Expression("column", value="")


@dataclass(frozen=True, eq=False)
class Link:
    """A column tied to the target: its transform at t + delay moves `slope` for each unit of y(t).

    With a `span`, it moves with the sum of that many values of y, up to t.
    """

    column: Floats  # with gaps filled; no pair uses the filled values
    transform: str
    delay: int
    slope: float
    observed: Floats  # the transform of `column`
    span: int = 1

    @classmethod
    def of(cls, column: Floats, transform: str, delay: int, slope: float, span: int = 1) -> "Link":
        whole = filled(column)
        return cls(whole, transform, delay, slope, transforms.step(transform, whole, shift(whole, 1, whole[0])), span)

    def rebuild(self, departure: Floats) -> Floats:
        """The column, had the target departed from its observed values by this much."""
        moved = shift(moving_total(departure, self.span), self.delay, 0.0) * self.slope
        moved += self.observed
        return transforms.undo(self.transform, moved, self.column[0])


def match(reference: Floats, column: Floats, start: int, summed: int = 1) -> Link | None:
    """The transform and delay under which the column moves exactly as `reference` does, from date `start` on.

    With `summed`, it is the sum of that many of the column's transformed values that must do so.
    """
    window = slice(start, start + LINK_WINDOW)
    changes = np.diff(reference[window])  # changes, since two trending levels correlate anyway
    best, link = LINK_CORRELATION, None
    for transform in transforms.TRANSFORMS:
        candidate = np.diff(trailing_sum(transforms.apply(transform, column[window]), summed))
        theirs = np.lib.stride_tricks.sliding_window_view(np.append(candidate, [np.nan] * MAX_LINK_LAG), len(changes))
        both = np.isfinite(theirs + changes)  # a row a delay
        theirs, ours = np.where(both, theirs, 0.0), np.where(both, changes, 0.0)
        products, squares = (ours * theirs).sum(axis=1), (ours * ours).sum(axis=1)
        correlations = np.abs(products) / np.sqrt(squares) / np.linalg.norm(theirs, axis=1)
        correlations[(both.sum(axis=1) < 10) | ~np.isfinite(correlations)] = 0.0
        if correlations[delay := int(correlations.argmax())] > best:
            found = Link.of(column, transform, delay, products[delay] / squares[delay])
            if np.isfinite(found.observed).all():
                best, link = correlations[delay], found
    return link


def is_deterministic(values: Floats) -> bool:
    """A dummy or a linear trend has no residuals to flip."""
    dates = np.flatnonzero(np.isfinite(values))
    slopes = np.diff(values[dates]) / np.diff(dates)
    return len(np.unique(values[dates])) <= 2 or bool(np.ptp(slopes) <= 1e-7 * np.abs(slopes).max())


@dataclass(frozen=True, eq=False)
class Derived:
    """A predictor as a formula of parts that are linked to the target, and of parts that stay as they are."""

    expression: Expression
    links: Mapping[Expression, Link]
    fixed: Mapping[Expression, Floats]
    gaps: Mapping[Expression, Floats] = field(default_factory=dict)  # NaN where a link's filled values must not count

    @classmethod
    def of(cls, variable: Variable, link: Link) -> "Derived":
        """A variable whose own column is linked."""
        expression = _COLUMN
        if variable.transform == link.transform:  # no need to undo the transform and redo it
            link = Link.of(link.observed, "level", link.delay, link.slope, link.span)
        elif (variable.transform, link.transform) == ("log", "dlog"):
            link = Link.of(np.log(link.column), "diff", link.delay, link.slope, link.span)
        elif variable.transform != "level":
            periods = 1 if variable.transform in transforms.CHANGES else None
            expression = Expression(variable.transform, (_COLUMN,), periods)
        return cls(Expression("lag", (expression,), variable.lag), {_COLUMN: link}, {})

    @classmethod
    def find(cls, variable: Variable, target: Floats, link_of: Callable[[Floats], Link | None]) -> "Derived | None":
        """The variable through the parts of it that are linked, if together they leave nothing random."""
        leaf = variable.formula or _COLUMN
        inputs = variable.inputs or {_COLUMN: variable.column}
        if variable.transform != "level":
            leaf = Expression(variable.transform, (leaf,), 1 if variable.transform in transforms.CHANGES else None)

        def cover(part: Expression) -> dict[Expression, Link | Floats] | None:
            values = part.evaluate(inputs)
            if not part.columns or (not part.args and is_deterministic(values)):
                return {} if part.is_constant else {part: values}
            if part.args and not np.array_equal(values, target, equal_nan=True):
                inner = [cover(arg) for arg in part.args]
                if None not in inner:
                    return {key: value for each in inner if each for key, value in each.items()}
            link = link_of(values)
            return None if link is None else {part: link}

        parts = cover(leaf) or {}
        links = {part: each for part, each in parts.items() if isinstance(each, Link)}
        fixed = {part: each for part, each in parts.items() if not isinstance(each, Link)}
        gaps = {part: 0 * part.evaluate(inputs) for part in links if leaf.half_lives}
        return cls(Expression("lag", (leaf,), variable.lag), links, fixed, gaps) if links else None

    def rebuild(self, departure: Floats, done: dict[Link, Floats] | None = None) -> Floats:
        """The predictor on the calendar. `done` keeps the rebuilt columns, for other predictors that read them."""
        done = {} if done is None else done
        done |= {link: link.rebuild(departure) for link in self.links.values() if link not in done}
        return self.expression.evaluate(self.parts(done))

    def parts(self, columns: Mapping[Link, Floats], dates: slice = slice(None)) -> dict[Expression, Floats]:
        """What the formula reads at these dates, given the linked columns."""
        known = {part: values[dates] for part, values in self.fixed.items()}
        known |= {part: columns[link][..., dates] for part, link in self.links.items()}
        return known | {part: known[part] + gap[dates] for part, gap in self.gaps.items()}

    @cached_property
    def observed(self) -> dict[Expression, Floats]:
        """Those parts, with no departure."""
        return self.parts({link: link.rebuild(np.zeros(len(link.column))) for link in self.links.values()})

    @cached_property
    def memory(self) -> int:
        """How many periods a change of the target can last in it, unless it lasts for ever."""
        reach = self.expression.reach + FADED * self.expression.half_lives
        return reach + max(max(link.delay, 0) + link.span for link in self.links.values())

    def effect(self, departure: Floats) -> Floats:
        """How far one series of departures moves it; 0 where it has no value."""
        before, after = self.rebuild(np.stack([np.zeros_like(departure), departure]))
        return np.nan_to_num(after - before, posinf=0.0, neginf=0.0)
