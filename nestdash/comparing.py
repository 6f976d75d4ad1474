"""The public comparisons."""

from collections.abc import Iterable

import pandas as pd
from numpy.typing import ArrayLike

from nestdash import checks, forecasting
from nestdash.core.statistics import Tuning
from nestdash.data.sample import build_sample
from nestdash.data.table import Table
from nestdash.errors import InputError
from nestdash.result import Result

Terms = str | Iterable[str] | None


def _listed(name: str, terms: Terms) -> list[str]:
    if terms is not None and not isinstance(terms, Iterable):
        raise InputError(f"{name} is {terms!r}. Give a list of terms, such as ['x', 'lag(y, 1)'].")
    return [terms] if isinstance(terms, str) else [] if terms is None else list(terms)


def compare(
    frame: pd.DataFrame | Table,
    target: str,
    small: Terms = (),
    extra: Terms = (),
    *,
    pi0: float = 0.5,
    horizon: int = 1,
    intercept: bool = True,
    lambda1: float = 1.0,
    lambda2: float = 0.9,
    tau0: float = 0.8,
    lambda2_bar: float | None = None,
    variance: str = "nw",
    lags: int | None = None,
) -> Result:
    """Test whether adding `extra` to `small` improves recursive forecasts of `target`, `horizon` rows ahead.

    A term is a column's name, `log(c)`, `diff(c)`, `dlog(c)`, `pct(c)`, `lag(term, k)` or `trend`. The first
    forecast is made at row round(T·`pi0`). S⁰ takes the first `lambda1` of the small model's errors and the
    first `lambda2` of the large model's. S̄ averages over the small model's windows beyond `tau0`, against a
    window of `lambda2_bar` (0.5·`tau0` + 0.5 if None). `variance` is "nw" (Newey–West, with `lags` lags or
    floor(1.2·n^(1/3)), and never fewer than `horizon` − 1) or "hom".
    """
    frame = frame.frame if isinstance(frame, Table) else frame
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The data are a {type(frame).__name__}. Give a DataFrame, such as read_table(path).frame.")
    tuning = checks.tuning(lambda1, lambda2, tau0, lambda2_bar)
    horizon = checks.whole("horizon", horizon, 1, forecasting.MAX_HORIZON)
    terms = _listed("small", small), _listed("extra", extra)
    sample = build_sample(frame, target, *terms, horizon, checks.flag("intercept", intercept))
    return Result.of(forecasting.forecast(sample, pi0), tuning, variance, lags)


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
) -> Result:
    """The same tests on errors made elsewhere, oldest first: `e1` of the small model and `e2` of the large."""
    tuning = checks.tuning(lambda1, lambda2, tau0, lambda2_bar)
    return Result.of(forecasting.from_errors(e1, e2, horizon), tuning, variance, lags)


def compare_forecasts(
    actual: ArrayLike,
    f1: ArrayLike,
    f2: ArrayLike,
    *,
    horizon: int = 1,
    variance: str = "nw",
    lags: int | None = None,
    **windows: float | None,
) -> Result:
    """As `compare_errors`, from the outcomes and the small (`f1`) and large (`f2`) models' forecasts of them."""
    forecasts = forecasting.from_forecasts(actual, f1, f2, horizon)
    return Result.of(forecasts, Tuning(), variance, lags).retune(**windows)
