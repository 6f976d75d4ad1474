"""Two nested models on a calendar, with each variable's recipe kept so that a bootstrap can rebuild it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from nestdash.core.arrays import Floats, Ints, shift
from nestdash.core.batches import Progress
from nestdash.core.ols.components import Factors
from nestdash.core.ols.recursive import Regression
from nestdash.core.ols.restrictions import floored, signed_errors
from nestdash.core.ols.schemes import fitted_pairs, forecast_errors
from nestdash.core.variables import transforms
from nestdash.core.variables.expressions import Expression

_SERIES = Expression("column", value="series")


def trailing_sum(values: Floats, periods: int) -> Floats:
    """At each date, the sum of the last `periods` values; NaN if one is missing."""
    return values if periods == 1 else Expression("sum", (_SERIES,), periods).evaluate({_SERIES: values})


@dataclass(frozen=True, eq=False)
class Variable:
    """A column (NaN where missing), transformed and then lagged. Variables of one column share its array.

    For a `formula`, the column holds its values, and `inputs` those of the columns that it reads.
    """

    column: Floats
    transform: str = "level"
    lag: int = 0
    formula: Expression | None = None
    inputs: Mapping[Expression, Floats] = field(default_factory=dict)

    @cached_property
    def values(self) -> Floats:
        with np.errstate(all="ignore"):  # only the values that some pair uses are known to be valid
            return shift(transforms.apply(self.transform, self.column), self.lag)


@dataclass(frozen=True, eq=False)
class Design:
    """The models, and the dates t whose pair (x(t), y(t + horizon)) is complete.

    If `cumulative`, a pair's target is the sum of y from t + 1 to t + horizon. `intercept` may be "large". The
    large model may also have `factors`, a `sign` that its one extra slope must have, and a `floor` under its forecasts.
    """

    target: Variable
    small: tuple[Variable, ...]
    extra: tuple[Variable, ...]
    origins: Ints
    horizon: int
    intercept: bool | str
    cumulative: bool = False
    scheme: str = "recursive"
    window: int | None = None
    sign: int | None = None
    floor: float | None = None
    factors: Factors | None = None

    @property
    def rows(self) -> int:
        """T. Without gaps, the number of rows after transforms."""
        return len(self.origins) + self.horizon

    @property
    def predictors(self) -> tuple[Variable, ...]:
        return self.small + self.extra

    @property
    def restricted(self) -> bool:
        return self.sign is not None or self.floor is not None

    @property
    def cost(self) -> int:
        """Proportional to the work of one set of forecasts."""
        panel = 0 if self.factors is None else self.rows * self.factors.panel.size
        return panel + self.rows * (len(self.predictors) + 2) ** 2 * (3 if self.scheme == "rolling" else 1)

    @property
    def has_gaps(self) -> bool:
        return bool(self.origins[-1] - self.origins[0] >= len(self.origins))

    def paired(self, values: Floats, ahead: int = 0) -> Floats:
        """Calendar values, `ahead` periods after each pair's origin."""
        if self.has_gaps:
            return values[..., self.origins + ahead]
        return values[..., self.origins[0] + ahead : self.origins[-1] + ahead + 1]

    def outcomes(self, values: Floats) -> Floats:
        """What each pair forecasts, given the target on the calendar."""
        return self.paired(trailing_sum(values, self.horizon if self.cumulative else 1), self.horizon)

    def pairs(self) -> tuple[Floats, list[Floats], list[Floats]]:
        """The target, and the small and the extra predictors, pair by pair."""
        small, extra = ([self.paired(each.values) for each in group] for group in (self.small, self.extra))
        return self.outcomes(self.target.values), small, extra

    def known(self, k0: int) -> Ints | None:
        """How many pairs are complete at each origin from row `k0` on, where gaps make that irregular."""
        if self.has_gaps and self.horizon > 1:
            return np.searchsorted(self.origins + self.horizon, self.origins[k0 - 1 :], side="right")
        return None

    def errors(
        self, target: Floats, predictors: list[Floats], k0: int, unit: float = 1.0, progress: Progress | None = None
    ) -> tuple[Floats, Floats]:
        """Both models' forecast errors, on these pairs or, without `factors`, on a batch of pairs like them.

        `target` has been divided by `unit`, and the floor is too.
        """
        small, extra = predictors[: len(self.small)], predictors[len(self.small) :]
        timing = self.known(k0), self.scheme, self.window

        def fit(
            y: Floats, old: Sequence[Floats], new: Sequence[Floats], intercept: bool | str
        ) -> tuple[Floats, Floats]:
            return forecast_errors(y, old, new, k0, self.horizon, intercept, *timing)

        if self.factors is not None:
            small_errors = fit(target, small, (), self.intercept is True)[0]
            windows = fitted_pairs(len(target), k0, self.horizon, *timing)
            errors = self.factors.errors(target, predictors, self.origins, windows, bool(self.intercept), progress)
        elif self.sign is not None:
            small_errors, errors = signed_errors(fit, target, small, extra[0], self.intercept, self.sign)
        else:
            small_errors, errors = fit(target, small, extra, self.intercept)
        return small_errors, floored(errors, target[..., k0 - 1 :], None if self.floor is None else self.floor / unit)

    def fitted(
        self, target: Floats, small: list[Floats], k0: int, unit: float = 1.0
    ) -> Callable[[list[Floats]], tuple[Floats, Floats]]:
        """`errors`, as a function of the extra predictors. A plain recursive small model is fitted only once."""
        if self.scheme != "recursive" or self.intercept == "large" or self.restricted or self.factors is not None:
            return lambda extra: self.errors(target, [*small, *extra], k0, unit)
        alone = Regression.of(target, bool(self.intercept), k0, self.horizon, self.known(k0)).adding(small)
        return lambda extra: (alone.errors, alone.adding(extra, last=True).errors)
