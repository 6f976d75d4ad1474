"""The public comparisons, and the stages that lead from a description to a result."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from nestdash.core.batches import Progress
from nestdash.core.variances import newey_west_lags
from nestdash.data import roles
from nestdash.data.dataframes import as_frame, counted
from nestdash.data.headings import HORIZON, POOLED
from nestdash.data.sample import Sample, build_sample
from nestdash.data.table import Alert, Table
from nestdash.fitting import forecasting, lag_order
from nestdash.fitting.forecasting import Forecasts
from nestdash.fitting.pooled_horizons import PooledForecasts
from nestdash.pair.result import Result
from nestdash.spec.description import Comparison

Terms = str | Iterable[str] | None
When = date | str | int | None
Periods = Iterable[tuple[When, When]] | None


def sample_of(frame: pd.DataFrame | Table, comparison: Comparison) -> Sample:
    """The pairs that the models are fitted on."""
    frame = as_frame(frame)
    if comparison.own_lags == "bic":
        return lag_order.sample_by_bic(frame, comparison)
    return build_sample(frame, **comparison.arguments("sample"))


def result_of(forecasts: Forecasts, comparison: Comparison) -> Result:
    result = Result.of(forecasts, comparison.tuning, **comparison.arguments("variance"))
    return replace(result, asked=comparison)


def fit(sample: Sample, comparison: Comparison, progress: Progress | None = None) -> Result:
    """The result, given `sample_of` this comparison or of any with the same `key("sample")`."""
    return result_of(forecasting.forecast(sample, **comparison.arguments("forecasts"), progress=progress), comparison)


def _files_horizon(series: Sequence[ArrayLike]) -> int | None:
    """The horizon that the series' file gives them, in their names or for all its columns."""
    columns = [each for each in series if isinstance(each, pd.Series | pd.DataFrame)]
    names = [name for each in columns for name in (each.columns if each.ndim == 2 else [each.name])]
    stated = [*(roles.horizon_of(str(name)) for name in names), *(each.attrs.get(HORIZON) for each in columns)]
    return max((roles.periods_ahead(each) for each in stated if each is not None), default=None)


def judge_series(series: Sequence[ArrayLike], comparison: Comparison) -> Result:
    """The result for forecasts made elsewhere: two series of errors, or the outcomes and two forecasts."""
    make: Any = forecasting.from_errors if len(series) == 2 else forecasting.from_forecasts
    stated = _files_horizon(series)
    if stated and comparison.horizon == 1:  # which is the default, and so says nothing
        comparison = replace(comparison, horizon=stated)
    forecasts = make(*series, **comparison.arguments("sample", "forecasts", fitted=False))
    if stated and stated != comparison.horizon:
        note = Alert(
            f"By their file, these forecasts are {counted(stated, 'period')} ahead. They were tested at horizon "
            f"{comparison.horizon}, as asked."
        )
        forecasts = replace(forecasts, notes=(*forecasts.notes, note))
    if any(getattr(each, "attrs", {}).get(POOLED) for each in series):
        forecasts = pooled = PooledForecasts(**vars(forecasts))
        if comparison.variance == "nw" and comparison.lags is None:
            comparison = replace(comparison, lags=max(pooled.lags, newey_west_lags(pooled.n)))
    return result_of(forecasts, comparison)


def compare(
    frame: pd.DataFrame | Table,
    target: str,
    small: Terms = (),
    extra: Terms = (),
    *,
    pi0: float = 0.5,
    horizon: int = 1,
    intercept: bool | str = True,
    lambda1: float = 1.0,
    lambda2: float = 0.9,
    tau0: float = 0.8,
    lambda2_bar: float | None = None,
    variance: str = "nw",
    lags: int | None = None,
    own_lags: int | str = 0,
    start: When = None,
    end: When = None,
    first_forecast: When = None,
    exclude: Periods = (),
    cumulative: bool = False,
    scheme: str = "recursive",
    window: int | None = None,
    sign: int | None = None,
    floor: float | None = None,
    components: int = 0,
    outliers: bool = False,
) -> Result:
    """Test whether adding `extra` to `small` improves out-of-sample forecasts of `target`.

    Args:
        target, small, extra: Terms: a column's name, or a formula such as `log(D12 / Index)` or `1200 * dlog(CPI)`.
        pi0: The first forecast is made at row round(T·`pi0`).
        horizon, cumulative: Forecast the target at t + `horizon`; or, if `cumulative`, its sum from t + 1 to then.
        intercept: True for both models, False for neither, or "large" for the large model alone.
        lambda1, lambda2: S⁰ takes these shares of the small and the large model's errors, from the first.
        tau0, lambda2_bar: S̄ averages over the small model's windows beyond `tau0`, against a window of
            `lambda2_bar` (0.5·`tau0` + 0.5 if None).
        variance, lags: "hom", or "nw" for Newey–West with `lags` lags or floor(1.2·n^(1/3)), and never fewer than
            `horizon` − 1.
        own_lags: How many of the target's latest values join the small model; "bic" chooses on the first window.
        start, end: The table is cut to these dates before anything else.
        first_forecast: In place of `pi0`: the errors start at the first date on or after this one.
        exclude: Periods, as (first, last). A pair that touches one is neither fitted nor scored.
        scheme, window: "recursive", "fixed", or "rolling" over `window` pairs (by default, those of the first fit).
        sign, floor: Campbell and Thompson's restrictions. Where the one extra slope opposes `sign` (1 or -1), the
            larger model takes the small one's forecast; then any forecast of its own below `floor` is raised to it.
        components, outliers: In place of `extra`, its first principal components, estimated afresh at each origin.
            With no `extra`, those of every column, transformed by its code. `outliers` first blanks values over 10
            interquartile ranges from the median.
    """
    comparison = Comparison.of(locals())
    return fit(sample_of(frame, comparison), comparison)


def compare_errors(
    e1: ArrayLike,
    e2: ArrayLike,
    *,
    horizon: int = 1,
    lambda1: float = 1.0,
    lambda2: float = 0.9,
    tau0: float = 0.8,
    lambda2_bar: float | None = None,
    variance: str = "nw",
    lags: int | None = None,
    nested: bool = True,
    start: When = None,
    end: When = None,
    exclude: Periods = (),
) -> Result:
    """The same tests on errors made elsewhere, oldest first: `e1` of the small model and `e2` of the large.

    If neither model contains the other, pass `nested=False`: the verdict is then the two-sided Diebold–Mariano test.
    Columns from `read_table` bring their file's horizon, which then takes the place of 1.
    """
    return judge_series([e1, e2], Comparison.of(locals()))


def compare_forecasts(
    actual: ArrayLike,
    f1: ArrayLike,
    f2: ArrayLike,
    *,
    horizon: int = 1,
    variance: str = "nw",
    lags: int | None = None,
    nested: bool = True,
    start: When = None,
    end: When = None,
    exclude: Periods = (),
    **windows: float | None,
) -> Result:
    """As `compare_errors`, from the outcomes and the small (`f1`) and large (`f2`) models' forecasts of them."""
    return judge_series([actual, f1, f2], Comparison.of(locals())).retune(**windows)
