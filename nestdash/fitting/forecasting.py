"""Two models' forecast errors: made here from a sample, or brought from elsewhere."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats, Ints
from nestdash.core.batches import Progress
from nestdash.core.losses import Losses, running_losses
from nestdash.core.ols.schemes import first_dependent, first_origin, first_singular_window
from nestdash.data.dataframes import complete_rows, counted, describe_row
from nestdash.data.sample import Sample
from nestdash.data.time.periods import cut, days_of, within
from nestdash.errors import InputError
from nestdash.spec import checks
from nestdash.spec.description import MAX_HORIZON, Comparison

MIN_ERRORS = 5
IDENTICAL = (
    "The two models give identical forecasts, so there is nothing to compare. "
    "Choose other extra predictors, or two different columns."
)
UNNAMED = ("the first forecast", "the second forecast")

Split = float | date  # where the forecasts start: π₀, or the first one's date


@dataclass(frozen=True, eq=False)
class Forecasts:
    """The n out-of-sample errors (actual less forecast). `sample` is None if they were made elsewhere."""

    small_errors: Floats
    large_errors: Floats
    dates: pd.Index
    horizon: int
    notes: tuple[str, ...]
    actual: Floats | None = None
    sample: Sample | None = None
    pi0: float | None = None
    k0: int = 0
    nested: bool = True
    names: tuple[str, ...] = ()  # of the two series that were made elsewhere, if each has its own

    def __post_init__(self) -> None:
        if self.coincide and not (self.sample and self.sample.design.restricted):
            raise InputError(IDENTICAL)
        if not 1e-150 < self.unit < 1e150:
            raise InputError("The forecast errors are too large or too small to square. Change the data's units.")
        if np.ptp(np.abs(self.large_errors)) <= 1e-12 * self.unit:
            raise InputError(
                "The larger model's squared errors never vary, so they have no variance to test against. "
                "Check that its forecasts do not contain the target itself."
            )

    @property
    def n(self) -> int:
        return len(self.small_errors)

    @property
    def called(self) -> tuple[str, str]:
        """The two forecasts in a sentence."""
        if self.nested:
            return "the small model", "the larger model"
        return (f"“{self.names[0]}”", f"“{self.names[1]}”") if self.names else UNNAMED

    @property
    def legends(self) -> tuple[str, str]:
        """The two forecasts in a figure."""
        if self.nested:
            return "Small model", "Large model"
        return (self.names[0][:30], self.names[1][:30]) if self.names else ("First forecast", "Second forecast")

    @property
    def coincide(self) -> bool:
        """Whether the two forecasts are the same throughout, as a restriction can make them."""
        return bool(np.isfinite(self.unit) and np.abs(self.small_errors - self.large_errors).max() <= 1e-11 * self.unit)

    def losses(self, lags: int, lengths: Ints | None = None) -> Losses:
        """Forecasts that coincide have no σ, so that the window effect alone makes no statistic."""
        losses = running_losses(*self.unit_errors, lags, lengths)
        return replace(losses, sigma=np.array(np.nan)) if np.isnan(losses.dm) and self.coincide else losses

    @property
    def scheme(self) -> str | None:
        """How the estimation window moves; None if the forecasts were made elsewhere."""
        return None if self.sample is None else self.sample.design.scheme

    @property
    def window(self) -> int | None:
        """The number of pairs in the first estimation window."""
        return None if self.sample is None else self.sample.design.window or self.k0 - self.horizon

    @property
    def comparison(self) -> Comparison:
        """The models behind these errors, for forecasts that were not made from a description."""
        if (sample := self.sample) is None:
            return Comparison(horizon=self.horizon, nested=self.nested)
        small, extra = ([*map(str, dict.fromkeys(group))] for group in (sample.small, sample.extra + sample.panel))
        terms = {"target": str(sample.target), "small": small, "extra": extra, "pi0": self.pi0}
        if (factors := sample.design.factors) is not None:
            terms |= {"components": factors.count, "outliers": factors.outliers}
        return Comparison.of(vars(sample.design) | terms)

    @property
    def unit(self) -> float:
        """The largest error. Statistics are computed in this unit, so that fourth powers cannot overflow."""
        return float(np.maximum(np.abs(self.small_errors).max(), np.abs(self.large_errors).max()))

    @property
    def unit_errors(self) -> tuple[Floats, Floats]:
        unit = self.unit
        return self.small_errors / unit, self.large_errors / unit

    @property
    def frame(self) -> pd.DataFrame:
        """The errors by date, with the actual values and both forecasts where they are known."""
        columns = {}
        if self.actual is not None:
            columns["actual"] = self.actual
            columns["small_forecast"] = self.actual - self.small_errors
            columns["large_forecast"] = self.actual - self.large_errors
        columns |= {"small_error": self.small_errors, "large_error": self.large_errors}
        label = "date" if isinstance(self.dates, pd.DatetimeIndex) else "row"
        return pd.DataFrame(columns, index=self.dates.rename(label))


def _fault(sample: Sample, predictors: list[Floats], position: int, pairs: slice) -> str:
    """Why this predictor has no slope over these pairs."""
    terms = [f"“{term}”" for term in (*sample.small, *sample.extra)]
    values = predictors[position][pairs]
    if first_dependent([values], len(values), bool(sample.design.intercept)) is not None:
        return f"{terms[position]} is constant"
    return f"{terms[position]} is collinear with the other predictors ({', '.join(dict.fromkeys(terms[:position]))})"


def _check_rank(sample: Sample, predictors: list[Floats], k0: int) -> None:
    design = sample.design
    intercept, first = bool(design.intercept), k0 - design.horizon
    if not predictors:
        return
    if (position := first_dependent(predictors, first, intercept)) is not None:
        fault = _fault(sample, predictors, position, slice(first))
        if first_dependent(predictors[: position + 1], len(predictors[0]), intercept) is not None:
            raise InputError(f"{fault}, so its slope cannot be estimated. Remove it.")
        raise InputError(
            f"{fault} in the first estimation window ({counted(first, 'row')}, to "
            f"{describe_row(sample.calendar[design.origins[first - 1]])}), so its slope cannot be estimated there. "
            "Raise π₀ (pi0), or remove it."
        )
    window = design.window or first
    if design.scheme == "rolling" and (
        found := first_singular_window(predictors, k0, design.horizon, intercept, design.known(k0), window)
    ):
        position, opening = found
        since, until = map(describe_row, sample.calendar[design.origins[[opening, opening + window - 1]]])
        raise InputError(
            f"{_fault(sample, predictors, position, slice(opening, opening + window))} from {since} to {until}, a "
            "whole rolling window, so its slope cannot be estimated there. Lengthen the window, use the recursive "
            "scheme, or remove it."
        )


def first_rows(sample: Sample, splits: Sequence[Split]) -> Ints:
    """For each, k₀, the row at which the first forecast is made: round(T·π₀), or the one that a date asks for."""
    dated = np.array([isinstance(each, date) for each in splits], dtype=bool)
    rows = np.array([0 if isinstance(each, date) else first_origin(sample.design.rows, each) for each in splits])
    if dated.any():
        days = days_of(sample.forecast_dates, "first_forecast", "Use pi0")
        rows[dated] = days.searchsorted(np.array([each for each in splits if isinstance(each, date)], days.dtype)) + 1
    return rows


def first_row(sample: Sample, pi0: float, first_forecast: date | None = None) -> int:
    return int(first_rows(sample, [first_forecast or pi0])[0])


def _check_rows(sample: Sample, k0: int, pi0: float, first_forecast: date | None) -> None:
    design = sample.design
    first, n = k0 - design.horizon, design.rows - k0 - design.horizon + 1
    coefficients = len(design.predictors) + bool(design.intercept) + (design.factors.count if design.factors else 0)
    if first_forecast is None:
        choice, later, earlier = f"π₀ = {pi0:g}", "Raise π₀ (pi0)", "Lower π₀ (pi0)"
    else:
        since, until = map(describe_row, sample.dates[[0, -1]])
        choice = f"the sample runs from {since} to {until}, and a first forecast on {first_forecast}"
        later, earlier = "Start the forecasts later", "Start the forecasts earlier"
    if first <= coefficients:
        raise InputError(
            f"Too few rows: {choice} leaves {max(first, 0)} of {design.rows:,} to estimate "
            f"{counted(coefficients, 'coefficient')}. {later}, or use more data or fewer predictors."
        )
    if n < MIN_ERRORS:
        raise InputError(
            f"Too few rows: {choice} leaves {max(n, 0)} of {design.rows:,} to forecast, and at least "
            f"{MIN_ERRORS} are needed. {earlier}, shorten the horizon, or use more data."
        )
    if design.window is None:
        return
    if design.scheme == "recursive" or (design.scheme == "fixed" and design.window != first):
        raise InputError(
            f"window is {design.window:,}, but the {design.scheme} scheme starts from all {first:,} observations "
            "before the first forecast. Choose the rolling scheme, or leave window out."
        )
    if design.window > first:
        raise InputError(
            f"A rolling window of {design.window:,} is longer than the {first:,} observations before the first "
            f"forecast. {later}, or shorten the window."
        )
    if design.window <= coefficients:
        raise InputError(
            f"A rolling window of {design.window} is too short to estimate {counted(coefficients, 'coefficient')}. "
            "Lengthen the window, or use fewer predictors."
        )


def forecast(
    sample: Sample,
    pi0: float,
    *,
    first_forecast: date | None = None,
    scheme: str = "recursive",
    window: int | None = None,
    progress: Progress | None = None,
) -> Forecasts:
    """Both models' forecasts, from `first_row` on."""
    pi0 = checks.number("pi0", pi0, 0, 1)
    if (sample.design.scheme, sample.design.window) != (scheme, window):  # the same sample keeps its challenges
        sample = replace(sample, design=replace(sample.design, scheme=scheme, window=window))
    design, k0 = sample.design, first_row(sample, pi0, first_forecast)
    _check_rows(sample, k0, pi0, first_forecast)
    target, small, extra = design.pairs()
    rounding = 1e-14 * np.abs(target).max()
    if np.ptp(target) <= 100 * rounding:
        raise InputError(f"The target “{sample.target}” is constant, so there is nothing to forecast. Choose another.")
    with np.errstate(all="ignore"):  # an overflow is reported by `Forecasts`
        _check_rank(sample, small + extra, k0)
        small_errors, large_errors = design.errors(target, small + extra, k0, progress=progress)
    if design.factors is not None and (lost := np.isnan(large_errors)).any():
        where = describe_row(sample.forecast_dates[k0 - 1 + int(lost.argmax())])
        raise InputError(
            f"For the forecast of {where}, the panel has fewer than {design.factors.count} distinct series that vary "
            "and have half the rows. Ask for fewer components, or start the data later."
        )
    if np.abs(large_errors).max() <= max(1e-10 * np.ptp(target), rounding):
        raise InputError(
            f"The larger model forecasts “{sample.target}” without error, so a predictor must contain the "
            "target's future value. Remove that predictor."
        )
    dates, actual = sample.forecast_dates[k0 - 1 :], target[k0 - 1 :]
    share = pi0 if first_forecast is None else k0 / design.rows
    return Forecasts(small_errors, large_errors, dates, design.horizon, sample.notes, actual, sample, share, k0)


def _chosen_rows(
    named: dict[str, object],
    start: date | None = None,
    end: date | None = None,
    exclude: Sequence[tuple[date, date]] = (),
) -> tuple[list[Floats], pd.Index, tuple[str, ...]]:
    """Series of one length as complete rows, oldest first, on the dates asked for."""
    series, dates, notes = complete_rows(named)
    frame = cut(pd.DataFrame(np.column_stack(series), dates), start, end)
    excluded, more = within(frame.index, exclude)
    frame = frame[~excluded]
    if len(frame) < MIN_ERRORS:
        raise InputError(f"Too few rows: the dates chosen leave {len(frame)}. Keep at least {MIN_ERRORS} forecasts.")
    return list(frame.to_numpy().T.copy()), frame.index, (*notes, *more)


def _names(*series: object) -> tuple[str, ...]:
    names = tuple(name for each in series if isinstance(name := getattr(each, "name", None), str) and name.strip())
    return names if len(set(names)) == len(series) else ()


def from_errors(e1: object, e2: object, horizon: int, *, nested: bool = True, **dates: Any) -> Forecasts:
    """`dates` may give `start`, `end` and `exclude`."""
    (small, large), kept, notes = _chosen_rows({"e1": e1, "e2": e2}, **dates)
    horizon = checks.whole("horizon", horizon, 1, MAX_HORIZON)
    return Forecasts(small, large, kept, horizon, notes, nested=nested, names=_names(e1, e2))


def from_forecasts(
    actual: object, f1: object, f2: object, horizon: int, *, nested: bool = True, **dates: Any
) -> Forecasts:
    (outcome, small, large), kept, notes = _chosen_rows({"actual": actual, "f1": f1, "f2": f2}, **dates)
    horizon = checks.whole("horizon", horizon, 1, MAX_HORIZON)
    return Forecasts(
        outcome - small, outcome - large, kept, horizon, notes, outcome, nested=nested, names=_names(f1, f2)
    )
