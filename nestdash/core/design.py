"""Two nested models on a calendar, with each variable's recipe kept so that a bootstrap can rebuild it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nestdash.core import transforms
from nestdash.core.arrays import Floats, Ints, shift
from nestdash.core.forecasts import forecast_errors


@dataclass(frozen=True, eq=False)
class Variable:
    """A column (NaN where missing), transformed and then lagged. Variables of one column share its array."""

    column: Floats
    transform: str = "level"
    lag: int = 0

    @cached_property
    def values(self) -> Floats:
        with np.errstate(all="ignore"):  # only the values that some pair uses are known to be valid
            return shift(transforms.apply(self.transform, self.column), self.lag)


@dataclass(frozen=True, eq=False)
class Design:
    """The models, and the dates t whose pair (x(t), y(t + horizon)) is complete."""

    target: Variable
    small: tuple[Variable, ...]
    extra: tuple[Variable, ...]
    origins: Ints
    horizon: int
    intercept: bool

    @property
    def rows(self) -> int:
        """T. Without gaps, the number of rows after transforms."""
        return len(self.origins) + self.horizon

    @property
    def predictors(self) -> tuple[Variable, ...]:
        return self.small + self.extra

    @property
    def cost(self) -> int:
        """Proportional to the work of one set of forecasts."""
        return self.rows * (len(self.predictors) + 2) ** 2

    @property
    def has_gaps(self) -> bool:
        return bool(self.origins[-1] - self.origins[0] >= len(self.origins))

    def paired(self, values: Floats, ahead: int = 0) -> Floats:
        """Calendar values, `ahead` periods after each pair's origin."""
        if self.has_gaps:
            return values[..., self.origins + ahead]
        return values[..., self.origins[0] + ahead : self.origins[-1] + ahead + 1]

    def pairs(self) -> tuple[Floats, list[Floats], list[Floats]]:
        """The target, and the small and the extra predictors, pair by pair."""
        small, extra = ([self.paired(each.values) for each in group] for group in (self.small, self.extra))
        return self.paired(self.target.values, self.horizon), small, extra

    def errors(self, target: Floats, predictors: list[Floats], k0: int) -> tuple[Floats, Floats]:
        """Both models' forecast errors, on these pairs or on a batch of pairs like them."""
        known = None
        if self.has_gaps and self.horizon > 1:
            known = np.searchsorted(self.origins + self.horizon, self.origins[k0 - 1 :], side="right")
        small, extra = predictors[: len(self.small)], predictors[len(self.small) :]
        return forecast_errors(target, small, extra, k0, self.horizon, self.intercept, known)
