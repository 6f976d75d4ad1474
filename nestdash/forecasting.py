"""Two models' forecast errors: made here from a sample, or brought from elsewhere."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from nestdash import checks
from nestdash.core.arrays import Floats
from nestdash.core.forecasts import first_dependent, first_origin
from nestdash.data.sample import Sample, as_numbers, counted, describe_row, in_time_order
from nestdash.errors import InputError

MIN_ERRORS = 5
MAX_HORIZON = 1000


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

    def __post_init__(self) -> None:
        if np.isfinite(self.unit) and np.abs(self.small_errors - self.large_errors).max() <= 1e-11 * self.unit:
            raise InputError(
                "The two models give identical forecasts, so there is nothing to compare. "
                "Choose other extra predictors, or two different columns."
            )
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


def _check_rank(sample: Sample, predictors: list[Floats], window: int) -> None:
    intercept = sample.design.intercept
    position = first_dependent(predictors, window, intercept)
    if position is None:
        return
    terms = [f"“{term}”" for term in (*sample.small, *sample.extra)]
    constant = first_dependent([predictors[position]], window, intercept) is not None
    fault = "is constant" if constant else f"is collinear with the other predictors ({', '.join(terms[:position])})"
    if first_dependent(predictors[: position + 1], len(predictors[0]), intercept) is None:
        raise InputError(
            f"{terms[position]} {fault} in the first estimation window ({counted(window, 'row')}), so its slope "
            "cannot be estimated there. Raise π₀ (pi0), or remove it."
        )
    raise InputError(f"{terms[position]} {fault}, so its slope cannot be estimated. Remove it.")


def forecast(sample: Sample, pi0: float) -> Forecasts:
    """Both models' recursive forecasts, from row k0 = round(T·π₀) on."""
    design, pi0 = sample.design, checks.number("pi0", pi0, 0, 1)
    k0 = first_origin(design.rows, pi0)
    window, n = k0 - design.horizon, design.rows - k0 - design.horizon + 1
    coefficients = len(design.predictors) + design.intercept
    if window <= coefficients:
        raise InputError(
            f"Too few rows: π₀ = {pi0:g} leaves {max(window, 0)} of {design.rows:,} to estimate "
            f"{counted(coefficients, 'coefficient')}. Raise π₀ (pi0), or use more data or fewer predictors."
        )
    if n < MIN_ERRORS:
        raise InputError(
            f"Too few rows: π₀ = {pi0:g} leaves {max(n, 0)} of {design.rows:,} to forecast, and at least "
            f"{MIN_ERRORS} are needed. Lower π₀ (pi0) or the horizon, or use more data."
        )
    target, small, extra = design.pairs()
    rounding = 1e-14 * np.abs(target).max()
    if np.ptp(target) <= 100 * rounding:
        raise InputError(f"The target “{sample.target}” is constant, so there is nothing to forecast. Choose another.")
    with np.errstate(all="ignore"):  # an overflow is reported by `Forecasts`
        _check_rank(sample, small + extra, window)
        small_errors, large_errors = design.errors(target, small + extra, k0)
    if np.abs(large_errors).max() <= max(1e-10 * np.ptp(target), rounding):
        raise InputError(
            f"The larger model forecasts “{sample.target}” without error, so a predictor must contain the "
            "target's future value. Remove that predictor."
        )
    dates = sample.calendar[design.origins[k0 - 1 :] + design.horizon]
    actual = target[k0 - 1 :]
    return Forecasts(small_errors, large_errors, dates, design.horizon, sample.notes, actual, sample, pi0, k0)


def _aligned(named: dict[str, object]) -> tuple[list[Floats], pd.Index, tuple[str, ...]]:
    """Series of one length as complete rows, oldest first."""
    labels = [str(getattr(values, "name", None) or name) for name, values in named.items()]
    arrays = [as_numbers(values, label) for values, label in zip(named.values(), labels, strict=True)]
    if any(array.ndim != 1 or array.shape != arrays[0].shape for array in arrays):
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(named, arrays, strict=True))
        raise InputError(f"The series differ in length or shape: {shapes}. Give one value a date in each.")
    indexes = [values.index for values in named.values() if isinstance(values, pd.Series)]
    if any(not index.equals(indexes[0]) for index in indexes):
        raise InputError(f"{' and '.join(named)} are indexed by different dates. Align them first.")
    frame, notes = in_time_order(pd.DataFrame(np.column_stack(arrays), index=indexes[0] if indexes else None))
    for label, infinite in zip(labels, np.isinf(frame.to_numpy()).T, strict=True):
        if infinite.any():
            where = describe_row(frame.index[infinite.argmax()])
            raise InputError(f"“{label}” is infinite at {where}. Correct that cell, or empty it.")
    complete = frame.dropna()
    if len(complete) < MIN_ERRORS:
        raise InputError(f"Too few rows: {len(complete)} are complete. Give at least {MIN_ERRORS} forecasts.")
    if len(complete) < len(frame):
        notes.append(f"{counted(len(frame) - len(complete), 'row')} with a missing value went.")
    return list(complete.to_numpy().T.copy()), complete.index, tuple(notes)


def from_errors(e1: object, e2: object, horizon: int) -> Forecasts:
    (small, large), dates, notes = _aligned({"e1": e1, "e2": e2})
    return Forecasts(small, large, dates, checks.whole("horizon", horizon, 1, MAX_HORIZON), notes)


def from_forecasts(actual: object, f1: object, f2: object, horizon: int) -> Forecasts:
    (outcome, small, large), dates, notes = _aligned({"actual": actual, "f1": f1, "f2": f2})
    horizon = checks.whole("horizon", horizon, 1, MAX_HORIZON)
    return Forecasts(outcome - small, outcome - large, dates, horizon, notes, outcome)
