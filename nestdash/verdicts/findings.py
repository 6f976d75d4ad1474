"""What a pair of forecasts shows by itself, found once and kept while the sliders move."""

from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.beyond.symptoms import Symptoms, autocorrelation, cosine
from nestdash.data.caution import Caution
from nestdash.data.dataframes import counted, describe_row
from nestdash.data.missing_codes import codes_in, kept_code
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference.resampling import MIN_HORIZONS
from nestdash.labels import format_number
from nestdash.verdicts.known_target import known_target
from nestdash.verdicts.smoothing import averaged, smoothed
from nestdash.verdicts.verdict import Traits

SMALL_N = 100
BOOTSTRAP_HORIZONS = 3  # the fewest separate periods at which the bootstrap's size was measured
PERSISTENT = 0.9
ENDOGENOUS = 0.9


@dataclass(frozen=True, eq=False)
class Examination:
    """`cautions` hold at any windows and level. The two texts describe those faults, and are empty without them."""

    symptoms: Symptoms
    traits: Traits
    cautions: tuple[Caution, ...]
    outliers: str
    near_unit_root: str


def _odd_errors(symptoms: Symptoms, nested: bool) -> Iterator[Caution]:
    """Two forecasts of one outcome err in the same direction, about zero, and unpredictably."""
    pair = symptoms.small, symptoms.large
    together = cosine(*pair)
    if nested and together < 0 and (together < -0.7 or symptoms.t_ratio(pair[0] * pair[1]) < -2.5):
        message = (
            f"The two errors have opposite signs (correlation {format_number(together, 2)}), which makes the adjusted "
            "statistics reject whatever the forecasts are worth. One may be actual − forecast and the other "
            "forecast − actual: reverse the sign of one."
        )
        yield Caution("opposite_signs", message, undoes="any")
    elif all(each.mean() ** 2 > 2 * each.var() for each in pair):
        message = (
            "Both series of errors lie far to one side of zero. If the columns hold forecasts, or absolute or squared "
            "errors, give the actual values and the forecasts instead, or the errors with their signs."
        )
        yield Caution("wrong_columns", message, undoes="any")
    elif nested and all(each.min() >= 0 for each in pair) and len(pair[0]) >= 20 * symptoms.horizon:
        message = "No error is negative. If the columns hold absolute or squared errors, give them with their signs."
        yield Caution("wrong_columns", message, undoes="any")


def _odd_forecasts(symptoms: Symptoms, actual: Floats) -> Iterator[Caution]:
    """A forecast moves with the outcome, and misses it by no more than about its spread."""
    for which, errors in (("first", symptoms.small), ("second", symptoms.large)):
        forecast = actual - errors
        if cosine(actual, forecast) < -0.2 and symptoms.t_ratio(actual * forecast) < -3:
            message = (
                f"The {which} forecast tends to have the opposite sign to the actual values. Check that both follow "
                "one sign convention, and that the column holds forecasts, not errors."
            )
            yield Caution("opposite_signs", message, undoes="any")
        elif np.mean(errors**2) > 4 * actual.var() > 0:
            message = (
                f"The {which} forecast's errors are {np.sqrt(np.mean(errors**2) / actual.var()):,.1f} times as large "
                "as the spread of the actual values. Check that the columns are the right ones, in the same units."
            )
            yield Caution("wrong_columns", message, undoes="any")


def _missing_codes(forecasts: Forecasts) -> Iterator[Caution]:
    """In the values that are used. Series made elsewhere were examined while they still had their names."""
    for name, values in {} if forecasts.sample is None else forecasts.sample.columns.items():
        yield from (kept_code(code, f"“{name}”", (name,)) for code in codes_in(values))


def _too_few(forecasts: Forecasts) -> Iterator[Caution]:
    n, horizon, fitted = forecasts.n, forecasts.horizon, forecasts.sample is not None
    if horizon > 1 and n < MIN_HORIZONS * horizon:
        mended = fitted and n >= BOOTSTRAP_HORIZONS * horizon
        doubt = "too few for the paper's p-value, though not for the bootstrap's" if mended else "too few for any test"
        message = (
            f"The horizon is long for the sample: {n:,} errors at horizon {horizon:,} span only "
            f"{counted(max(n // horizon, 1), 'separate period')}, {doubt}. "
            f"Shorten the horizon, {'lower π₀, ' * fitted}or use more data."
        )
        yield Caution("long_horizon", message, undoes="paper" if mended else "any")
    if n < SMALL_N:
        remedy = "Lower π₀, or use more data." if fitted else "Use more data."
        yield Caution(
            "small_n", f"There are only {n} forecast errors, a small sample for a large-sample test. {remedy}"
        )


def _like_random_walk(values: Floats) -> bool:
    """A first autocorrelation that a random walk of this length could well have."""
    return autocorrelation(values) >= min(max(1 - 20 / len(values), PERSISTENT), 0.98)


def _level_target(forecasts: Forecasts) -> Iterator[Caution]:
    """A sum over the horizon is persistent too, but its autocorrelation ends there."""
    if (sample := forecasts.sample) is None:
        return
    target = sample.design.paired(sample.design.target.values, forecasts.horizon)
    if _like_random_walk(target) and autocorrelation(target, forecasts.horizon) > 0.5:
        message = (
            f"The target, {sample.target.label}, looks like a level (autocorrelation {autocorrelation(target):.3f}), "
            "and any trending predictor can seem to forecast one. Forecast its difference or its log change instead."
        )
        own = set(sample.target.columns)
        spurious = not any(own & set(term.columns) for term in sample.small) and any(
            not own & set(term.columns) for term in sample.extra
        )  # a level on another series, with no own lag: even the bootstrap rejects too often
        yield Caution("level_target", message, undoes="any" if spurious else "")


def _near_unit_root(forecasts: Forecasts) -> str:
    """An extra predictor with Stambaugh's bias at its worst, such as the level whose change is the target."""
    if (sample := forecasts.sample) is None:
        return ""
    design = sample.design
    adjacent = np.diff(design.origins) == 1
    shocks = design.paired(design.target.values, 1)[:-1][adjacent]
    for term, values in zip(sample.extra, design.pairs()[2], strict=True):
        changes = np.diff(values)[adjacent]
        if adjacent.any() and _like_random_walk(values):
            together = cosine(changes - changes.mean(), shocks - shocks.mean())
            if abs(together) > ENDOGENOUS:
                return f"“{term.label}” is close to a random walk and moves with the target"
    return ""


def _made_to_look_good(forecasts: Forecasts, symptoms: Symptoms) -> Iterator[Caution]:
    """Faults in how the columns were made. Those of the predictors are sought only where there is some gain."""
    if (sample := forecasts.sample) is None:
        return
    r2 = 1 - float(symptoms.large @ symptoms.large) / float(symptoms.small @ symptoms.small or 1)
    if doubt := known_target(sample, r2):
        yield doubt
    elif symptoms.large_adds > 1:
        yield from list(smoothed(sample, r2)) or averaged(forecasts, sample)


def _outliers(forecasts: Forecasts, symptoms: Symptoms) -> str:
    places = symptoms.outliers
    if not len(places):
        return ""
    share = max(np.sum(each[places] ** 2) / (each @ each) for each in (symptoms.small, symptoms.large) if each.any())
    dates = ", ".join(describe_row(label) for label in forecasts.dates[places])
    subject = f"One error ({dates}) is" if len(places) == 1 else f"{len(places)} errors ({dates}) are"
    return f"{subject} {share:.0%} of the sum of squared errors"


def _examine(forecasts: Forecasts) -> Examination:
    symptoms, sample = Symptoms(*forecasts.unit_errors, forecasts.horizon), forecasts.sample
    found = [*(note for note in forecasts.notes if isinstance(note, Caution)), *_missing_codes(forecasts)]
    if sample is None and forecasts.actual is None:
        found += _odd_errors(symptoms, forecasts.nested)
    elif sample is None and forecasts.actual is not None:
        found += _odd_forecasts(symptoms, forecasts.actual / forecasts.unit)
    found += [*_too_few(forecasts), *_level_target(forecasts), *_made_to_look_good(forecasts, symptoms)]
    extra = [] if sample is None else sample.design.pairs()[2]
    traits = Traits(
        outliers=len(symptoms.outliers) > 0,
        volatility=symptoms.changing_volatility,
        overlap=symptoms.overlapping,
        serial_correlation=symptoms.missed_correlation > 0,
        persistence=any(autocorrelation(each) > PERSISTENT for each in extra),
        short=forecasts.n < SMALL_N * forecasts.horizon,
    )
    return Examination(symptoms, traits, tuple(found), _outliers(forecasts, symptoms), _near_unit_root(forecasts))


_EXAMINED: WeakKeyDictionary[Forecasts, Examination] = WeakKeyDictionary()


def examine(forecasts: Forecasts) -> Examination:
    """Kept for as long as the forecasts are."""
    if forecasts not in _EXAMINED:
        _EXAMINED[forecasts] = _examine(forecasts)
    return _EXAMINED[forecasts]
