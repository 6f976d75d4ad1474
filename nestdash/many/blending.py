"""Several models' unrestricted forecasts as one: weighted equally or by discounted past errors, and then floored.

A blend is a ratio of sums over its members. So the same parts give it in the data and in each bootstrap draw, and the
draws of one member at a time are enough.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from typing import Self

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, Ints, autoregress
from nestdash.core.batches import Progress, share_of
from nestdash.core.null.null_model import Signs
from nestdash.core.ols.restrictions import floored
from nestdash.data.dataframes import counted
from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.fitting import forecasting
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference import resampling

MAX_POOLED = 7_000_000  # draws × forecasts, which are held
_TINY = 1e-150  # for a member that has made no error so far


def sample_behind(forecasts: Forecasts) -> Sample:
    assert forecasts.sample is not None
    return forecasts.sample


def refitted(forecasts: Forecasts, sign: int | None = None, floor: float | None = None, holdout: int = 0) -> Forecasts:
    """The same models under these restrictions alone, and starting `holdout` forecasts earlier."""
    sample = sample_behind(forecasts)
    design = sample.design
    if (design.sign, design.floor, holdout) == (sign, floor, 0):
        return forecasts
    changed = replace(sample, design=replace(design, sign=sign, floor=floor))
    if (design.sign, design.floor, holdout) == (sign, None, 0) and forecasts.actual is not None:
        return replace(forecasts, sample=changed, large_errors=floored(forecasts.large_errors, forecasts.actual, floor))
    if holdout and design.scheme == "fixed":
        raise InputError("A fixed window makes no forecast before its first, so it has no holdout. Set holdout to 0.")
    window, first = forecasts.window if design.scheme == "rolling" else None, forecasts.k0 - design.horizon
    if holdout and first - holdout < (window or len(design.predictors) + 3):
        raise InputError(
            f"A holdout of {holdout:,} leaves {max(first - holdout, 0):,} of the {first:,} observations before the "
            f"first forecast to fit on. Shorten the holdout{' or the rolling window' * bool(window)}, or start the "
            "forecasts later."
        )
    return forecasting.forecast(changed, (forecasts.k0 - holdout) / design.rows, scheme=design.scheme, window=window)


@dataclass(frozen=True, eq=False)
class Blend:
    """`dates` are those that are scored. With `theta`, the weights are Stock and Watson's (2004) discounted MSFE."""

    members: dict[str, Forecasts]
    dates: pd.Index
    floor: float | None = None
    theta: float | None = None
    holdout: int = 0

    @classmethod
    def of(
        cls,
        members: Mapping[str, Forecasts],
        dates: pd.Index,
        floor: float | None = None,
        theta: float | None = None,
        holdout: int = 0,
    ) -> Self:
        free = {label: refitted(each, holdout=holdout) for label, each in members.items()}
        return cls(free, dates, floor, theta, holdout)

    @property
    def first(self) -> Forecasts:
        return next(iter(self.members.values()))

    @cached_property
    def unit(self) -> float:
        return max(each.unit for each in self.members.values())

    @property
    def description(self) -> str:
        what = f"the {'mean' if self.theta is None else 'weighted mean'} over {counted(len(self.members), 'candidate')}"
        if self.theta is not None:
            what += f", by their past squared errors (discount {self.theta:g}, holdout {self.holdout:,})"
        return what + ("" if self.floor is None else f" without restrictions, then floored at {self.floor:g}")

    @cached_property
    def _history(self) -> pd.Index:
        """The dates whose errors enter the weights: the holdout's that all members share, and the scored ones."""
        shared = reduce(pd.Index.intersection, (each.dates for each in self.members.values())).sort_values()
        return shared[shared < self.dates[0]][-self.holdout :].append(self.dates) if self.holdout else self.dates

    @cached_property
    def _periods(self) -> Ints:
        places = sample_behind(self.first).calendar.get_indexer(self._history).astype(np.int64)
        return places - places[0]

    def _weights(self, errors: Floats) -> Floats:
        """In proportion to 1/Σθ^(s−t)·e(t)² over the errors known at the origin s; equal until there is one."""
        periods, scored = self._periods, slice(-len(self.dates), None)
        if self.theta is None:
            return np.ones_like(errors[..., scored])
        squares = np.zeros((*errors.shape[:-1], periods[-1] + 1))
        squares[..., periods] = errors**2
        latest = np.searchsorted(periods, periods[scored] - self.first.horizon, side="right") - 1
        return np.where(latest < 0, 1.0, 1 / np.maximum(autoregress(squares, self.theta)[..., periods[latest]], _TINY))

    def _parts(self, member: Forecasts, small: Floats, large: Floats) -> Floats:
        """From errors over the member's unit: its part in the small model's errors, in the large's, and its weight."""
        at, n = member.dates.get_indexer(self._history), len(self.dates)
        small, large = (each[..., at] * (member.unit / self.unit) for each in (small, large))
        weights = self._weights(large)
        return np.stack([small[..., -n:] / len(self.members), weights * large[..., -n:], weights], axis=-2)

    def _errors(self, total: Floats, outcomes: Floats) -> tuple[Floats, Floats]:
        floor = None if self.floor is None else self.floor / self.unit
        return total[..., 0, :], floored(total[..., 1, :] / total[..., 2, :], outcomes, floor)

    def forecasts(self, doubts: tuple[str, ...] = ()) -> Forecasts:
        assert self.first.actual is not None
        actual = self.first.actual[self.first.dates.get_indexer(self.dates)]
        total = np.sum([self._parts(each, *each.unit_errors) for each in self.members.values()], axis=0)
        small, large = (self.unit * each for each in self._errors(total, actual / self.unit))
        notes = f"The larger model's forecast is {self.description}.", *doubts
        return Forecasts(small, large, self.dates, self.first.horizon, notes, actual)

    def _outcomes(self, member: Forecasts, run: Callable[..., Floats]) -> Floats:
        """A member's part in each draw's outcomes. Under a floor above every forecast, errors are outcomes less it."""
        sample = sample_behind(member)
        high = float(np.nanmax(np.abs(sample.design.target.values))) * member.horizon + 1e3 * member.unit
        pinned = replace(member, sample=replace(sample, design=replace(sample.design, floor=high)))
        return run(pinned, lambda _, errors: self._parts(member, errors + high / member.unit, errors)[:, 0])

    def draws(
        self,
        replications: int,
        seed: int,
        threads: int | None = None,
        progress: Progress | None = None,
        signs: Mapping[str, Signs] | None = None,
    ) -> tuple[Floats, Floats]:
        """Both errors in each bootstrap sample, over `unit`. Every member is refitted, and weighted afresh."""
        (replications, seed), n = resampling.checked(replications, seed), len(self.dates)
        if replications * n > MAX_POOLED:
            raise InputError(f"The mean of {n:,} forecasts can have at most {MAX_POOLED // n:,} draws.")
        signs = signs or dict(zip(self.members, resampling.common_signs([*self.members.values()], seed), strict=True))
        total, outcomes = np.zeros((replications, 3, n)), np.zeros((replications, n))
        for done, (label, member) in enumerate(self.members.items()):
            run = partial(resampling.null_statistics, replications=replications, seed=seed, threads=threads)
            report = share_of(progress, done, len(self.members))
            total += run(member, partial(self._parts, member), progress=report, signs=signs[label])
            if self.floor is not None:
                outcomes += self._outcomes(member, partial(run, signs=signs[label]))
        with np.errstate(all="ignore"):  # a draw that could not be built is NaN
            return self._errors(total, outcomes)
