"""The candidates taken together: the mean of their forecasts, and the test that any of them helps."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Self

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, Ints
from nestdash.core.beyond.other_statistics import gonzalo_pitarakis
from nestdash.core.losses import kept_lengths, running_losses
from nestdash.data.sample import Sample
from nestdash.errors import InputError
from nestdash.fitting.forecasting import MIN_ERRORS
from nestdash.inference.resampling import REPLICATIONS, NullDraws
from nestdash.labels import HEADLINE
from nestdash.many.blending import Blend, sample_behind
from nestdash.many.shared_dates import frequency_of, usual_frequency
from nestdash.pair.result import Result
from nestdash.spec.description import Comparison
from nestdash.verdicts.findings import examine
from nestdash.verdicts.survival import Trial, Trials
from nestdash.verdicts.verdict import Verdict

MU0 = 0.4  # Gonzalo and Pitarakis split the errors after this share
_OF_LENGTH = ("small_n", "long_horizon")  # the mean inherits its members' doubts, but finds these for itself


@dataclass(frozen=True, eq=False, repr=False)
class Combination(Result):
    """The result for a `blend` of several models' forecasts. Its verdict follows its `bootstrap_p_value`."""

    bootstrap_p_value: float = math.nan
    made_by: Blend | None = field(default=None, kw_only=True)
    challenger: Callable[[float], Sequence[Trial]] | None = None  # gives its trials at a level

    @classmethod
    def blended(cls, blend: Blend, base: Comparison) -> Self:
        members = blend.members.values()
        doubts = (doubt for each in members for doubt in examine(each).cautions if doubt.code not in _OF_LENGTH)
        forecasts = blend.forecasts(tuple(dict.fromkeys(doubts)))
        return cls(**vars(Result.of(forecasts, base.tuning, base.variance, base.lags)), made_by=blend)

    @property
    def blend(self) -> Blend:
        if self.made_by is None:
            raise InputError("The mean forecast is resampled with its table. See its bootstrap_p_value.")
        return self.made_by

    @property
    def source(self) -> Sample | None:
        return self.made_by.first.sample if self.made_by else None

    def retune(self, **windows: float | None) -> Self:
        result = super().retune(**windows)
        return self if result.tuning == self.tuning else replace(self, tuning=result.tuning, bootstrap_p_value=math.nan)

    def verdict(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> Verdict:
        return super().verdict(alpha, pd.Series({HEADLINE: self.bootstrap_p_value}) if bootstrap is None else bootstrap)

    def trials(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> Trials | None:
        own = self.bootstrap_p_value if bootstrap is None else float(bootstrap[HEADLINE])
        p_value, kind = (self.p_values[HEADLINE], "") if math.isnan(own) else (own, "bootstrap ")
        return Trials(p_value, kind, self.challenger(alpha)) if self.challenger and p_value <= alpha else None

    def bootstrap(self, replications: int = REPLICATIONS, seed: int = 0) -> "pd.Series[float]":
        """Each draw refits every member, and weights, pools and floors their forecasts as in the data."""
        small, large = self.blend.draws(replications, seed)
        with np.errstate(all="ignore"):  # a draw that could not be built is NaN
            losses = running_losses(small, large, self.lags, kept_lengths(self.n, self.tuning.fractions))
        return self.p_values_against(NullDraws(losses, "", seed))

    def facts(self) -> dict[str, str]:
        kind = "mean" if self.made_by is None or self.made_by.theta is None else "weighted mean"
        return super().facts() | {"Models": f"the small model, and the {kind} of the candidates' forecasts"}


@dataclass(frozen=True, eq=False)
class Pool:
    """`positions` are those, among each member's errors, of the dates that all the members forecast."""

    positions: dict[str, Ints]
    mean: Combination
    any_helps: float  # Gonzalo and Pitarakis's statistic
    restricted: bool = False  # whether the members are; the mean is of their unrestricted forecasts

    @classmethod
    def of(cls, results: Mapping[str, Result], base: Comparison) -> "Pool":
        """Members estimated on different rows have different small models. The benchmark is the mean of those."""
        usual = usual_frequency(results)
        members = {label: each.forecasts for label, each in results.items() if frequency_of(each) == usual}
        dates = reduce(pd.Index.intersection, (each.dates for each in members.values())).sort_values()
        positions = {label: each.dates.get_indexer(dates) for label, each in members.items()}
        actual, small, large = (
            np.array([getattr(members[label], name)[at] for label, at in positions.items()])
            for name in ("actual", "small_errors", "large_errors")
        )
        # After a holiday of one candidate alone, its outcome is a change over more days than the others'.
        same = np.ptp(actual, axis=0) <= 1e-9 * np.abs(actual).max(initial=0)
        if same.sum() < MIN_ERRORS:
            raise InputError("The candidates forecast too few of the same dates to be averaged.")
        mean = Combination.blended(Blend.of(members, dates[same], base.floor), base)
        small, large = (each[:, same] / mean.forecasts.unit for each in (small, large))
        statistic = float(gonzalo_pitarakis(small, large, MU0, mean.lags).mean())
        restricted = any(sample_behind(each).design.restricted for each in members.values())
        return cls({label: at[same] for label, at in positions.items()}, mean, statistic, restricted)

    def weighted(self, base: Comparison, theta: float, holdout: int) -> Combination:
        blend = self.mean.blend
        return Combination.blended(Blend.of(blend.members, blend.dates, blend.floor, theta, holdout), base)

    def share_of(self, label: str, unit: float, small: Floats, large: Floats) -> Floats:
        """A member's part in each draw, from errors over `unit`: its statistic, then both errors, along a row.

        The parts add up to the pool's statistic and mean errors.
        """
        small, large = (each[..., self.positions[label]] for each in (small, large))
        statistic, scale = gonzalo_pitarakis(small, large, MU0, self.mean.lags), unit / self.mean.forecasts.unit
        return np.concatenate([statistic[:, None], scale * small, scale * large], axis=1) / len(self.positions)
