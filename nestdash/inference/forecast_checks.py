"""Tests of one forecast by itself: is it right in direction, and is it unbiased?"""

import html
import math
import textwrap
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats
from nestdash.core.beyond import one_forecast
from nestdash.core.statistics import p_value
from nestdash.core.variances import long_run_variance, newey_west_lags
from nestdash.data.dataframes import counted
from nestdash.errors import InputError
from nestdash.fitting.forecasting import MIN_ERRORS, Forecasts
from nestdash.inference.exhibits import Exhibit, attempted
from nestdash.inference.resampling import REPLICATIONS, checked
from nestdash.labels import format_number, format_p, p_equals
from nestdash.spec import checks
from nestdash.spec.description import ABOUT

MODELS = ("small", "large")
MIN_SPANS = 8  # with fewer, the bootstrap's blocks are hardly longer than the errors' memory
FEW_TURNS = 10
NO_OUTCOMES = "These tests need the outcomes and the forecasts, and only the errors were given. Load those instead."


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ForecastCheck:
    """`p_value` is the textbook's, which rejects too often. `bootstrap_p_value` holds, unless `caveat` says why not."""

    name: str
    question: str
    model: str  # in words
    n: int
    statistic: float
    p_value: float
    reference: str
    settings: str
    finding: str  # the estimates, or why the statistic is undefined
    caveat: str
    note: str = ""
    scores: Floats
    blocks: int

    @property
    def applies(self) -> bool:
        """Whether any p-value holds."""
        return not self.caveat

    def bootstrap(self, replications: int = REPLICATIONS, seed: int = 0) -> float:
        """The wild block bootstrap's p-value. It refits nothing, so forecasts made elsewhere have one too."""
        drawn = checked(replications, seed)
        return (
            math.nan if math.isnan(self.statistic) else one_forecast.flipped_p_value(self.scores, self.blocks, *drawn)
        )

    @cached_property
    def bootstrap_p_value(self) -> float:
        return self.bootstrap()

    def cells(self) -> dict[str, str]:
        """The test's row of a table, by heading."""
        return {
            "Statistic": format_number(self.statistic),
            "Textbook p-value": format_p(self.p_value),
            "Bootstrap p-value": format_p(self.bootstrap_p_value) + " (does not hold)" * bool(self.caveat),
        }

    @property
    def remarks(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.finding, self.caveat, self.note)))

    @property
    def _facts(self) -> dict[str, str]:
        return self.cells() | {"Distribution": self.reference, "Settings": self.settings}

    def __repr__(self) -> str:
        texts = f"{self.name}, {self.model}. {self.question}", *self.remarks, WHICH_P_VALUE
        heading, *prose = (textwrap.fill(each, 100) for each in texts)
        return "\n\n".join([heading, "\n".join(f"{name:<20}{value}" for name, value in self._facts.items()), *prose])

    def _repr_html_(self) -> str:
        table = pd.Series(self._facts).to_frame().to_html(header=False, border=0)
        items = "".join(f"<li>{html.escape(each)}</li>" for each in (*self.remarks, WHICH_P_VALUE))
        return f"<div><p><b>{self.name}, {self.model}.</b> {self.question}</p>{table}<ul>{items}</ul></div>"


WHICH_P_VALUE = (
    "The textbook p-values reject too often in short samples, at long horizons and for slow forecasts. Report the "
    "bootstrap's, which gives blocks of dates random signs. For direction it measures each call against the recent "
    "ones, so it can also be the smaller."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DirectionTest(ForecastCheck):
    hit_rate: float
    expected_rate: float


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class BiasTest(ForecastCheck):
    """`bias` is the mean of actual less forecast, with its t-ratio and a textbook two-sided p-value."""

    intercept: float
    slope: float
    se_intercept: float
    se_slope: float
    r2: float
    bias: float
    bias_t: float
    bias_p: float


def model_name(forecasts: Forecasts, model: str) -> str:
    names = ("small model", "larger model") if forecasts.nested else ("first forecast", "second forecast")
    return names[MODELS.index(checks.choice("model", model, MODELS))]


def outcomes_and_forecasts(forecasts: Forecasts, model: str) -> tuple[Floats, Floats]:
    if forecasts.actual is None:
        raise InputError(NO_OUTCOMES)
    errors = forecasts.small_errors if checks.choice("model", model, MODELS) == "small" else forecasts.large_errors
    return forecasts.actual, forecasts.actual - errors


def _latest_known(forecasts: Forecasts, actual: Floats) -> Floats:
    """The outcome h periods before each, by the calendar; NaN unless that one was forecast too."""
    horizon, sample = forecasts.horizon, forecasts.sample
    dates = np.arange(forecasts.n) if sample is None else sample.design.origins[forecasts.k0 - 1 :]
    return np.asarray(pd.Series(actual, dates).reindex(dates - horizon), dtype=np.float64)


def too_short(n: int, span: float, horizon: int) -> str:
    if n >= MIN_SPANS * span:
        return ""
    cause = f"overlap by {counted(horizon - 1, 'period')}" if span == horizon > 1 else "are too few or too persistent"
    return f"No p-value holds: the {n:,} forecasts {cause}, and make fewer than {MIN_SPANS} independent stretches."


def pesaran_timmermann(forecasts: Forecasts, model: str = "large", about: str = "zero") -> DirectionTest:
    """Whether a forecast is on the outcome's side of zero, or of the "last" outcome, more often than by chance."""
    actual, forecast = outcomes_and_forecasts(forecasts, model)
    rounding = 4 * np.finfo(float).eps * np.maximum(np.abs(actual), np.abs(forecast))  # of actual − error
    if checks.choice("about", about, ABOUT) == "last":
        kept = ~np.isnan(latest := _latest_known(forecasts, actual))
        actual, forecast, rounding = (actual - latest)[kept], (forecast - latest)[kept], rounding[kept]
    if (n := len(actual)) < MIN_ERRORS - 1:
        raise InputError(f"Only {n} forecasts have an earlier outcome to compare with. Use more data, or about='zero'.")
    forecast = np.where(np.abs(forecast) <= rounding, 0.0, forecast)
    found, scores = one_forecast.pesaran_timmermann(actual, forecast), one_forecast.direction_scores(actual, forecast)
    span = min(one_forecast.memory((each > 0).astype(np.float64), forecasts.horizon) for each in (actual, forecast))
    blocks, turns = one_forecast.block_count(n, span), int(np.count_nonzero(np.diff(forecast > 0)))
    line = "zero" if about == "zero" else "the last known value"
    finding = f"Right {found.hit_rate:.1%} of the time, where chance gives {found.expected_rate:.1%}."
    if undefined := math.isnan(found.statistic):
        remedy = " For a level, judge the direction about the last known value." * bool(turns == 0 and actual.min() > 0)
        finding = f"Undefined: the {'outcome' if turns else 'forecast'} never crosses {line}."
        finding += remedy * (about == "zero")
    seldom = f"The forecast changes side only {counted(turns, 'time')}, so the test seldom rejects, skill or none."
    return DirectionTest(
        name="Pesaran–Timmermann",
        question=f"Is the forecast on the outcome's side of {line} more often than by chance?",
        model=model_name(forecasts, model),
        n=n,
        p_value=float(p_value(found.statistic)),
        reference="standard normal, right tail",
        settings=f"about {line}, {counted(blocks, 'block')}",
        finding=finding,
        caveat="" if undefined else too_short(n, span, forecasts.horizon),
        note=seldom * (turns < FEW_TURNS and not undefined),
        scores=scores,
        blocks=blocks,
        **found._asdict(),
    )


def mincer_zarnowitz(forecasts: Forecasts, model: str = "large", lags: int | None = None) -> BiasTest:
    """Whether the outcomes' regression on a forecast has intercept 0 and slope 1. `lags` is as in `diebold_mariano`."""
    n, horizon, unit = forecasts.n, forecasts.horizon, forecasts.unit
    actual, forecast = (each / unit for each in outcomes_and_forecasts(forecasts, model))
    used = min(newey_west_lags(n, horizon), n - 1) if lags is None else checks.whole("lags", lags, 0, n - 1)
    line, errors = one_forecast.mincer_zarnowitz(actual, forecast, used), actual - forecast
    line = line._replace(intercept=unit * line.intercept, se_intercept=unit * line.se_intercept)
    variance, span = float(long_run_variance(errors, used)), one_forecast.memory(errors, horizon)
    bias, blocks = unit * float(errors.mean()), one_forecast.block_count(n, span)
    bias_t = float(errors.mean()) * math.sqrt(n / variance) if variance > 0 else math.nan
    finding = f"Intercept {line.intercept:.3g}, slope {line.slope:.3g}, mean error {bias:.3g}.".replace(" -", " −")
    caveat = too_short(n, span, horizon)
    if math.isnan(line.statistic):
        finding, caveat = "Undefined: the forecast is constant, or fits the outcomes exactly.", ""
    elif not caveat and one_forecast.follows_its_errors(actual, forecast, horizon):
        caveat = (
            "No p-value holds: the forecast is slow and moves with its own errors, which biases the slope, so that "
            "even a perfect one is rejected too often."
        )
    return BiasTest(
        name="Mincer–Zarnowitz",
        question="Is the forecast unbiased: do the outcomes lie about a line with intercept 0 and slope 1?",
        model=model_name(forecasts, model),
        n=n,
        p_value=math.exp(-line.statistic / 2),
        reference="χ² with 2 degrees of freedom",
        settings=f"{counted(used, 'lag')}, {counted(blocks, 'block')}",
        finding=finding,
        caveat=caveat,
        scores=one_forecast.bias_scores(actual, forecast),
        blocks=blocks,
        bias=bias,
        bias_t=bias_t,
        bias_p=float(2 * p_value(abs(bias_t))),
        **line._asdict(),
    )


def _conclusion(test: ForecastCheck, alpha: float, claim: str) -> str:
    if math.isnan(test.statistic) or test.caveat:
        return f"Whether it {claim} cannot be tested here."
    evidence = "evidence" if test.bootstrap_p_value <= alpha else "not enough evidence"
    return f"There is {evidence} that it {claim} (bootstrap {p_equals(test.bootstrap_p_value)})."


def exhibit(forecasts: Forecasts, about: str, alpha: float) -> Exhibit:
    """Both tests of both models. The answer is about the larger one."""

    def make(key: str, title: str) -> Exhibit:
        tests = [
            each
            for model in MODELS[::-1]
            for each in (pesaran_timmermann(forecasts, model, about), mincer_zarnowitz(forecasts, model))
        ]
        index = pd.MultiIndex.from_tuples(
            [(each.model.capitalize(), each.name) for each in tests], names=["model", "test"]
        )
        numbers = [
            {name: value for name, value in vars(each).items() if isinstance(value, float) or name == "n"}
            | {"bootstrap_p_value": each.bootstrap_p_value, "bootstrap_holds": each.applies}
            for each in tests
        ]
        cells = [
            {
                "Statistic": format_number(each.statistic),
                "Textbook p": format_p(each.p_value),
                "Bootstrap p": format_p(each.bootstrap_p_value) + "†" * (not each.applies),
            }
            for each in tests
        ]
        direction, bias = tests[:2]
        lead = _conclusion(direction, alpha, "gets the direction right").replace(" it ", f" the {bias.model} ", 1)
        notes = [
            *(f"{each.name}. {each.question}" for each in (direction, bias)),
            *(
                " ".join(
                    filter(
                        None,
                        [
                            f"{each.model.capitalize()}, {each.name} ({each.settings}).",
                            each.finding,
                            each.caveat and f"† {each.caveat}",
                            each.note,
                        ],
                    )
                )
                for each in tests
            ),
            WHICH_P_VALUE,
        ]
        lead = f"{lead} {_conclusion(bias, alpha, 'is biased')}"
        return Exhibit(key, title, lead, pd.DataFrame(numbers, index), pd.DataFrame(cells, index), tuple(notes))

    return attempted("direction_and_bias", "Direction and bias", make)
