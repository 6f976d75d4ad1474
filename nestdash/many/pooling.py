"""The candidates taken together: the mean of their forecasts, and the test that any of them helps."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Self

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, Ints
from nestdash.core.beyond.other_statistics import gonzalo_pitarakis
from nestdash.data.dataframes import counted
from nestdash.errors import InputError
from nestdash.fitting.forecasting import MIN_ERRORS, Forecasts
from nestdash.inference.resampling import REPLICATIONS
from nestdash.labels import HEADLINE
from nestdash.many.shared_dates import frequency_of, usual_frequency
from nestdash.pair.result import Result
from nestdash.spec.description import Comparison
from nestdash.verdicts.findings import examine
from nestdash.verdicts.verdict import Verdict

MU0 = 0.4  # Gonzalo and Pitarakis split the errors after this share
_OF_LENGTH = ("small_n", "long_horizon")  # the mean inherits its members' doubts, but finds these for itself


@dataclass(frozen=True, eq=False, repr=False)
class Combination(Result):
    """The result for the mean of several models' forecasts. Its verdict follows its table's `bootstrap_p_value`."""

    bootstrap_p_value: float = math.nan

    def retune(self, **windows: float | None) -> Self:
        result = super().retune(**windows)
        return self if result.tuning == self.tuning else replace(self, tuning=result.tuning, bootstrap_p_value=math.nan)

    def verdict(self, alpha: float = 0.05, bootstrap: "pd.Series[float] | None" = None) -> Verdict:
        return super().verdict(alpha, pd.Series({HEADLINE: self.bootstrap_p_value}) if bootstrap is None else bootstrap)

    def bootstrap(self, replications: int = REPLICATIONS, seed: int = 0) -> "pd.Series[float]":
        raise InputError("The mean forecast is resampled with its table. See its bootstrap_p_value.")

    def facts(self) -> dict[str, str]:
        return super().facts() | {"Models": "the small model, and the mean of the candidates' forecasts"}


@dataclass(frozen=True, eq=False)
class Pool:
    """`positions` are those, among each member's errors, of the dates that all the members forecast."""

    positions: dict[str, Ints]
    mean: Combination
    any_helps: float  # Gonzalo and Pitarakis's statistic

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
        small, large, horizon = small[:, same], large[:, same], next(iter(members.values())).horizon
        note = f"The larger model's forecast is the mean over {counted(len(members), 'candidate')}."
        doubts = (
            doubt for each in members.values() for doubt in examine(each).cautions if doubt.code not in _OF_LENGTH
        )
        notes = (note, *dict.fromkeys(doubts))
        forecasts = Forecasts(small.mean(axis=0), large.mean(axis=0), dates[same], horizon, notes, actual[0, same])
        mean = Combination(**vars(Result.of(forecasts, base.tuning, base.variance, base.lags)))
        each = gonzalo_pitarakis(small / forecasts.unit, large / forecasts.unit, MU0, mean.lags)
        return cls({label: at[same] for label, at in positions.items()}, mean, float(each.mean()))

    def share_of(self, label: str, unit: float, small: Floats, large: Floats) -> Floats:
        """A member's part in each draw, from errors over `unit`: its statistic, then both errors, along a row.

        The parts add up to the pool's statistic and mean errors.
        """
        small, large = (each[..., self.positions[label]] for each in (small, large))
        statistic, scale = gonzalo_pitarakis(small, large, MU0, self.mean.lags), unit / self.mean.forecasts.unit
        return np.concatenate([statistic[:, None], scale * small, scale * large], axis=1) / len(self.positions)
