"""The cases in which a p-value deserves doubt."""

import math
from collections.abc import Iterator

import numpy as np

from nestdash.core.beyond.symptoms import Symptoms
from nestdash.core.statistics import Split, Tuning, critical_value
from nestdash.data.caution import REMARKS, Caution
from nestdash.data.dataframes import counted
from nestdash.fitting.forecasting import Forecasts
from nestdash.imports import load
from nestdash.labels import ADJUSTED, SYMBOLS, format_number, p_equals
from nestdash.verdicts.findings import SMALL_N, Examination, examine
from nestdash.verdicts.verdict import Traits, window_cause

__all__ = ["FEW_APART", "LARGE_WINDOW", "SET_ASIDE", "SMALL_N", "Caution", "cautions", "why_undefined"]

FEW_APART = 10
LARGE_WINDOW = 1.645  # the window part is N(0, 1) when the error variance is stable
NOT_NESTED = 2.4  # of Clark and West's t-ratio in the reverse order; estimation noise alone puts it near 1

SET_ASIDE = {
    "sbar": "S̄ is set aside because the models are not nested. It counts any difference between two forecasts in the "
    "second one's favour, so it would reject even if they were equally good.",
    "s0": "S⁰ and Clark–West are set aside too, since they also need nested models. The Diebold–Mariano test is "
    "two-sided, with Harvey, Leybourne and Newbold's correction.",
}
_WINDOW_CAUSES = {
    "outliers": "A few huge errors make the stretches differ.",
    "volatility": "The errors' volatility changes over this sample.",
    "overlap": "Overlapping forecast periods make such gaps more common than the test allows.",
    "serial_correlation": "Serially correlated errors make such gaps more common than the test allows.",
    "chance": "The errors show no clear change in size, so the gap may be chance.",
}


def _window_effect(name: str, split: Split, alpha: float, traits: Traits, fitted: bool) -> Iterator[Caution]:
    """A large window part that changes the decision."""
    critical, window, gain = critical_value(alpha), float(split.window), float(split.gain)
    drives = window + gain > critical >= gain and window > LARGE_WINDOW
    hides = window + gain <= critical < gain and window < -LARGE_WINDOW
    if not (drives or hides):
        return
    total, gap, earned = (format_number(part, 2) for part in (window + gain, window, gain))
    cause = _WINDOW_CAUSES[window_cause(window, traits)]
    cause += " Rely on the bootstrap's p-value." * fitted
    if drives:
        message = (
            f"The window effect drives this rejection: {SYMBOLS[name]} is {total}, of which {gap} comes from comparing "
            f"two different stretches of time, and only {earned} from the larger model. {cause}"
        )
        yield Caution("window_drives", message, name, "paper")
    else:
        message = (
            f"The window effect may hide a rejection: the larger model earns {SYMBOLS[name]} {earned}, but comparing "
            f"two different stretches of time adds {gap}, which leaves {total}. {cause}"
        )
        yield Caution("window_hides", message, name)


def _close_windows(tuning: Tuning, n: int) -> list[Caution]:
    length1, length2, start, length2_bar = tuning.lengths(n)
    cases = [
        ("s0_adj", abs(length1 - length2), "S⁰", "Move λ₁ and λ₂ further apart."),
        ("sbar_adj", n - min(start, length2_bar) if start < n else 0, "S̄", "Lower τ₀."),
    ]
    return [
        Caution(
            "close_windows",
            f"The windows of {symbol} are only {counted(apart, 'error')} apart, too few for the normal "
            f"approximation. {remedy}",
            name,
            "paper",
        )
        for name, apart, symbol, remedy in cases
        if 0 < apart < FEW_APART
    ]


def _outliers(found: Examination, nested: bool, alpha: float) -> Iterator[Caution]:
    """They undo a rejection only if the other errors would not bear it out."""
    if not found.outliers:
        return
    rest = found.symptoms.without_outliers
    if nested:
        borne_out = rest.gap > 0 and rest.large_adds > critical_value(alpha)
    else:
        borne_out = rest.gap * np.sign(found.symptoms.gap) > critical_value(alpha / 2)
    them = "it" if len(found.symptoms.outliers) == 1 else "them"
    message = (
        f"{found.outliers}, which can hide a real difference or make a false one. "
        f"Check the data there, and see what the test says with {them} left out (exclude)."
    )
    yield Caution("outliers", message, undoes="" if borne_out else "any")


def _false_rejections(forecasts: Forecasts, found: Examination, alpha: float, by_windows: bool) -> Iterator[Caution]:
    """Faults that make the gain large though the larger model is no better, so they matter only after a rejection."""
    symptoms, fitted = found.symptoms, forecasts.sample is not None
    codes = {each.code for each in found.cautions}
    if not fitted and "opposite_signs" not in codes and symptoms.small_adds > NOT_NESTED:
        message = (
            "These forecasts do not look nested: the first knows something that the second does not, so the test "
            "would reject in the other order too. The S statistics then reject even for equally good forecasts. "
            "Unless the second model contains the first, say that they are not nested (nested=False)."
        )
        yield Caution("not_nested", message, undoes="" if symptoms.gap > critical_value(alpha / 2) else "any")
    if symptoms.missed_correlation:
        remedy = "Add the target's own lags to the small model" + ", and rely on the bootstrap" * fitted
        message = (
            f"The errors are serially correlated (autocorrelation {symptoms.missed_correlation:.2f}), so both models "
            f"miss something, and any slow-moving predictor can seem to help. {remedy}."
        )
        yield Caution("serial_correlation", message, undoes="paper")
    elif symptoms.beyond_doubt or "long_horizon" in codes:
        return
    elif symptoms.overlapping:
        remedy = "Rely on the bootstrap's." if fitted else "Load the series themselves to get a bootstrap p-value."
        message = (
            f"At horizon {forecasts.horizon} the forecast periods overlap, and with a slow-moving predictor the "
            f"paper's p-value then rejects far too often. {remedy}"
        )
        yield Caution("overlap", message, undoes="paper")
    elif found.near_unit_root and not by_windows:
        message = f"{found.near_unit_root}, and the paper's p-value then rejects too often. Rely on the bootstrap's."
        yield Caution("near_unit_root", message, undoes="paper")


def _long_overlap(symptoms: Symptoms, alpha: float) -> Iterator[Caution]:
    """For models that are not nested, whose test is done again with a variance that allows for the overlap."""
    if symptoms.memory == 1:
        return
    ratio, freedom = symptoms.patient_gap
    p_value = float(2 * load("scipy.special").stdtr(freedom, -abs(ratio)))
    undone, understated = p_value > alpha, symptoms.memory > 2 * symptoms.horizon + 1
    if understated or (undone and abs(symptoms.gap) > critical_value(alpha / 2)):
        remedy = "If they were made further ahead, give that horizon." if understated else "Use more data."
        message = (
            f"The errors stay correlated for about {symptoms.memory} periods, and the horizon is {symptoms.horizon}. "
            f"With a variance that allows for that, {p_equals(p_value)}. {remedy}"
        )
        yield Caution("long_overlap", message, undoes="any" if undone else "")


def cautions(
    forecasts: Forecasts, tuning: Tuning, splits: dict[str, Split], alpha: float, variance: str = "nw"
) -> tuple[Caution, ...]:
    """Every warning that applies to the tests that are shown, the gravest first; none when all is well."""
    found = examine(forecasts)
    raised = [*found.cautions, *_outliers(found, forecasts.nested, alpha)]
    if variance == "hom" and forecasts.horizon > 1:
        message = (
            f"The homoskedastic variance takes the errors to be uncorrelated, but at horizon {forecasts.horizon} they "
            'overlap, which makes the p-values too small. Use Newey–West (variance="nw").'
        )
        raised.append(Caution("hom_horizon", message, undoes="paper"))
    if forecasts.nested:
        windows = [
            each
            for name in ADJUSTED
            for each in _window_effect(name, splits[name], alpha, found.traits, forecasts.sample is not None)
        ]
        if rejecting := {name for name in ADJUSTED if splits[name].statistic > critical_value(alpha)}:
            raised += _false_rejections(forecasts, found, alpha, rejecting <= {each.statistic for each in windows})
        raised += windows
        raised += _close_windows(tuning, forecasts.n)
    else:
        raised += _long_overlap(found.symptoms, alpha)
    return tuple(sorted(raised, key=lambda each: list(REMARKS).index(each.code)))


def why_undefined(tuning: Tuning, splits: dict[str, Split], n: int) -> dict[str, str]:
    """For `s0` and `sbar`, if undefined, the reason and the remedy."""
    if not math.isnan(splits["s0"].statistic + splits["sbar"].statistic):
        return {}
    length1, length2, _, length2_bar = tuning.lengths(n)
    reasons = {}
    if min(length1, length2) == 0:
        reasons["s0"] = "S⁰ is undefined because one of its windows holds no error. Raise λ₁ or λ₂."
    elif np.isnan(splits["s0"].statistic):
        reasons["s0"] = (
            f"S⁰ is undefined because λ₁ and λ₂ select the same {length1:,} errors. If the extra predictors are "
            "useless, both models then make the same errors and the variance to divide by is zero: the very "
            "breakdown of Diebold–Mariano that the paper sets out to mend. Move λ₁ and λ₂ apart."
        )
    if length2_bar == 0:
        reasons["sbar"] = "S̄ is undefined because the larger model's window holds no error. Raise its λ₂."
    elif np.isnan(splits["sbar"].statistic):
        reasons["sbar"] = f"S̄ is undefined because τ₀ leaves no distinct windows among {n} errors. Lower τ₀."
    return reasons
