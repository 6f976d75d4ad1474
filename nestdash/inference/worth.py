"""What a larger model's forecasts were worth: to an investor, and in each kind of period."""

import math
import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from nestdash.core.arrays import Floats
from nestdash.core.beyond import investor
from nestdash.core.statistics import p_value
from nestdash.core.variables.expressions import Expression
from nestdash.core.variances import long_run_variance, newey_west_lags
from nestdash.data.dataframes import as_numbers, counted, describe_row, in_time_order
from nestdash.data.formulas import grammar
from nestdash.data.sample import Sample
from nestdash.data.side_series import term_on
from nestdash.data.terms import Term, parse_term
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts
from nestdash.spec import checks

MAX_GROUPS = 12
MAX_VOLATILITY = 2.0  # a year: a cryptocurrency's is under 1 as a fraction, and a bond's over 2 in per cent
PERIODS_A_YEAR = {"daily": 252, "weekly": 52, "monthly": 12, "quarterly": 4, "half-yearly": 2, "annual": 1}
CW_NOTE = (
    "Clark–West's p-values are one-sided and normal, without lags. They are a rough guide: they usually reject less "
    "often than their level, and more often for a persistent predictor that moves with the target."
)
OVERLAP_NOTE = "Beyond one period the errors overlap, and Clark–West without lags then rejects far too often."
_NAMED_AS_LOG = re.compile(r"(?<![a-z])(log|ln)(ret|returns?|exc?|excess)?(?![a-z])", re.IGNORECASE)
_ONE = Expression("number", value=1.0)


def at_target_dates(forecasts: Forecasts, sample: Sample | None, given: object, role: str) -> pd.Series:
    """A term of the sample's table, a dated Series, one number, or a value a forecast; by the date forecast."""
    if isinstance(given, str):
        if sample is None or (frame := sample.source) is None:
            raise InputError(f"{role} is a name, and these forecasts came without a table. Give the column itself.")
        labels = {str(name): name for name in frame.columns}
        if given in labels and not is_numeric_dtype(frame[labels[given]]):
            return frame[labels[given]].reindex(forecasts.dates)
        anchors = dict.fromkeys(name for term in (sample.target, *sample.small, *sample.extra) for name in term.columns)
        values = term_on(frame, parse_term(given, labels), [labels[name] for name in anchors], sample.calendar)
        return pd.Series(values, sample.calendar).reindex(forecasts.dates)
    if isinstance(given, pd.Series):
        return in_time_order(given.to_frame())[0].iloc[:, 0].reindex(forecasts.dates)
    if np.shape(values := as_numbers(given, role)) not in ((), (forecasts.n,)):
        raise InputError(f"{role} has {values.size:,} values for {forecasts.n:,} forecasts. Give a name, or a Series.")
    return pd.Series(np.broadcast_to(values, forecasts.n), forecasts.dates)


def _in_logs(part: Expression) -> bool:
    if part.op == "column":
        return bool(_NAMED_AS_LOG.search(str(part.value)))
    return part.op in ("log", "dlog") or (part.op != "exp" and any(map(_in_logs, part.args)))


def _simple(part: Expression) -> Expression:
    """Each log return in a sum or difference as a simple one."""
    if not _in_logs(part):
        return part
    if part.op in ("+", "-", "neg", "lag"):
        return Expression(part.op, tuple(map(_simple, part.args)), part.value)
    if part.op == "dlog":
        return Expression("/", (grammar.call("pct", part.args[0], part.periods), Expression("number", value=100.0)))
    if part.op != "log":
        raise InputError(
            "Utility needs simple returns as fractions, and the target looks like a log return. Forecast the simple "
            "excess return instead: for a log return r, that is exp(r) - 1."
        )
    (gross,) = part.args
    if gross.op == "+" and _ONE in gross.args:
        return gross.args[gross.args[0] == _ONE]
    return Expression("-", (gross, _ONE))


def simple_return(sample: Sample) -> str | None:
    """The term for the simple return that a target in logs stands for; None if it is not in logs."""
    target, columns = sample.target, () if sample.source is None else list(map(str, sample.source.columns))
    return Term.of(_simple(target.expression)).text(columns) if _in_logs(target.expression) else None


class Portfolios(NamedTuple):
    """The returns of an investor who follows the small model, and of one who follows the large."""

    returns: Floats
    gamma: float
    periods_a_year: float

    def gain(self, rows: "slice | np.typing.NDArray[np.bool_]" = slice(None)) -> float:
        """The difference in utility over these dates, in per cent a year; NaN for fewer than two."""
        if (returns := self.returns[:, rows]).shape[-1] < 2:
            return math.nan
        small, large = investor.utility(returns, self.gamma)
        return float(100 * self.periods_a_year * (large - small))


def _periods_a_year(sample: Sample, given: float | None) -> float:
    if given is not None:
        return checks.number("periods_a_year", given, 0)
    if sample.frequency not in PERIODS_A_YEAR:
        raise InputError(f"The gain is stated by the year, and these rows are {sample.frequency}. Give periods_a_year.")
    weekends = sample.frequency == "daily" and np.mean(pd.DatetimeIndex(sample.calendar).dayofweek >= 5) > 0.25
    return 365 if weekends else PERIODS_A_YEAR[sample.frequency]


def _check_fractions(sample: Sample, excess: Floats, riskless: pd.Series, year: float) -> None:
    if (simple := simple_return(sample)) is not None:
        raise InputError(
            f"Utility needs simple returns, and the target is in logs, which can move the gain by a point or more. "
            f"Forecast this instead: {simple}"
        )
    if (volatility := excess.std() * math.sqrt(year)) > MAX_VOLATILITY or np.abs(excess).mean() > 1:
        raise InputError(
            f"Utility needs returns as fractions, and “{sample.target.label}” looks like per cent: "
            f"as a fraction, it would have a volatility of {volatility:,.0%} a year. Divide it by 100."
        )
    if (missing := riskless.isna()).any():
        raise InputError(
            f"The risk-free rate is missing for {counted(int(missing.sum()), 'forecast')}, the first on "
            f"{describe_row(missing.idxmax())}. Fill it in, or leave those dates out."
        )
    if (rate := float(riskless.abs().mean()) * year) > 1:
        raise InputError(
            f"The risk-free rate looks like per cent, or a yearly rate: as a period's fraction, it is {rate:,.0%} "
            "a year. Divide it by 100, and a yearly rate by the periods in a year too."
        )


def portfolios(
    forecasts: Forecasts,
    sample: Sample | None,
    rf: object,
    gamma: float = 5,
    span: int = 60,
    bounds: tuple[float, float] = (0, 1.5),
    periods_a_year: float | None = None,
) -> Portfolios:
    """`sample` holds the returns that precede the forecasts, and the table in which `rf` is a term."""
    gamma, span, bounds = checks.number("gamma", gamma, 0), checks.whole("span", span, 2, 10**6), checks.bounds(bounds)
    if sample is None or (excess := forecasts.actual) is None:
        raise InputError(
            "The investor estimates risk from the returns before each forecast, which forecasts made elsewhere lack. "
            "Load the series themselves."
        )
    if forecasts.horizon != 1:
        raise InputError(f"The investor rebalances every period, and the horizon is {forecasts.horizon}. Set it to 1.")
    year, riskless = _periods_a_year(sample, periods_a_year), at_target_dates(forecasts, sample, rf, "rf")
    riskless = pd.Series(as_numbers(riskless, "rf"), riskless.index)
    _check_fractions(sample, excess, riskless, year)
    returns, origins = sample.design.target.values, sample.calendar.get_indexer(forecasts.dates) - 1
    variances = investor.recent_variance(returns, origins, span)
    if np.isnan(variances[0]):
        raise InputError(
            f"span is {span:,}, and only {np.isfinite(returns[: origins[0] + 1]).sum():,} returns precede the first "
            "forecast. Shorten the span, or start the forecasts later."
        )
    if not variances.min() > 0:
        where = describe_row(forecasts.dates[int(variances.argmin())])
        raise InputError(f"The {span:,} returns before {where} are all the same, so they show no risk. Lengthen span.")
    both = excess - np.stack([forecasts.small_errors, forecasts.large_errors])
    earned = investor.portfolio_returns(both, excess, np.asarray(riskless, dtype=np.float64), variances, gamma, bounds)
    return Portfolios(earned, gamma, year)


def scored(forecasts: Forecasts, rows: "np.typing.NDArray[np.bool_]", held: Portfolios | None) -> dict[str, float]:
    """R², Clark–West and the utility gain on these dates alone. Beyond one period, Clark–West with lags too."""
    small, large = forecasts.unit_errors
    n, gains, total = int(rows.sum()), small * (small - large), small[rows] @ small[rows]
    found = {"n": n, "r2_oos": float(1 - large[rows] @ large[rows] / total) if total else math.nan}
    overlap = min(newey_west_lags(forecasts.n, forecasts.horizon), forecasts.n - 1)
    for name, lags in ({"cw_p_value": 0} | ({"cw_p_value_nw": overlap} if forecasts.horizon > 1 else {})).items():
        mean = gains[rows].mean()
        variance = forecasts.n * float(long_run_variance(rows * (gains - mean), lags))
        found[name] = float(p_value(n * mean / math.sqrt(variance))) if variance > 0 and forecasts.nested else math.nan
    return found if held is None else found | {"utility_gain": held.gain(rows)}


def groups_of(
    forecasts: Forecasts, sample: Sample | None, column: object
) -> "dict[object, np.typing.NDArray[np.bool_]]":
    """The forecasts that belong to each of the column's values, by their target dates."""
    values = at_target_dates(forecasts, sample, column, "by")
    name = f"“{column if isinstance(column, str) else getattr(column, 'name', None) or 'The column'}”"
    codes, found = pd.factorize(values, sort=True)
    if not 0 < len(found) <= MAX_GROUPS:
        raise InputError(
            f"{name} has {counted(len(found), 'different value')} on the dates forecast. Choose a column that marks "
            f"from 1 to {MAX_GROUPS} kinds of period, such as 0 for expansions and 1 for recessions."
        )
    labels = (int(each) if isinstance(each, float) and each.is_integer() else each for each in found.tolist())
    return {label: codes == code for code, label in enumerate(labels)}


def by_group(forecasts: Forecasts, sample: Sample | None, column: object, held: Portfolios | None) -> pd.DataFrame:
    """A row for each of the column's values. `attrs["note"]` says how far to trust the p-values."""
    rows = {label: scored(forecasts, each, held) for label, each in groups_of(forecasts, sample, column).items()}
    name = column if isinstance(column, str) else getattr(column, "name", None)
    table = pd.DataFrame(list(rows.values()), pd.Index(list(rows), name=name))
    notes = [CW_NOTE if forecasts.nested else "Clark–West needs nested models, and these are not."]
    notes += [f"{OVERLAP_NOTE} cw_p_value_nw has Newey–West lags."] * (forecasts.horizon > 1 and forecasts.nested)
    lost = forecasts.n - int(table["n"].sum())
    table.attrs["note"] = " ".join(notes + [f"The column has no value for {counted(lost, 'forecast')}."] * bool(lost))
    return table
