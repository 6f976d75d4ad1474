"""The cases in which the paper's p-value deserves doubt."""

from dataclasses import dataclass

import numpy as np

from nestdash.core.statistics import Split, Tuning, critical_value
from nestdash.data.sample import counted
from nestdash.forecasting import Forecasts
from nestdash.labels import ADJUSTED, SYMBOLS, format_number

SMALL_N = 100
FEW_APART = 10
LARGE_WINDOW = 1.645  # the window part is N(0, 1) when the error variance is stable


@dataclass(frozen=True)
class Caution:
    """A warning. `code` is window_drives, window_hides, small_n, close_windows or level_target."""

    code: str
    message: str
    statistic: str | None = None

    def __str__(self) -> str:
        return self.message


def _window_effect(name: str, split: Split, alpha: float) -> list[Caution]:
    """A large window part that changes the decision."""
    critical = critical_value(alpha)
    total, window, gain = (format_number(float(part), 2) for part in (split.statistic, *split))
    if split.statistic > critical >= split.gain and split.window > LARGE_WINDOW:
        message = (
            f"The window effect drives this rejection: {SYMBOLS[name]} is {total}, of which {window} comes from "
            f"errors being larger in one stretch of time than in another, and only {gain} from the larger model."
        )
        return [Caution("window_drives", message, name)]
    if split.statistic <= critical < split.gain and split.window < -LARGE_WINDOW:
        message = (
            f"The window effect may hide a rejection: the larger model earns {SYMBOLS[name]} {gain}, but errors "
            f"being larger in one stretch of time than in another add {window}, which leaves {total}."
        )
        return [Caution("window_hides", message, name)]
    return []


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
        )
        for name, apart, symbol, remedy in cases
        if 0 < apart < FEW_APART
    ]


def _level_target(forecasts: Forecasts) -> list[Caution]:
    """A first autocorrelation that a random walk of this length could well have."""
    if forecasts.sample is None:
        return []
    target = forecasts.sample.design.pairs()[0]
    target = target / np.abs(target).max()
    if min(np.ptp(target[1:]), np.ptp(target[:-1])) == 0:
        return []
    correlation = np.corrcoef(target[1:], target[:-1])[0, 1]
    if correlation < np.clip(1 - 20 / len(target), 0.9, 0.98):
        return []
    message = (
        f"The target, {forecasts.sample.target.label}, looks like a level (autocorrelation {correlation:.3f}), and "
        "any trending predictor can seem to forecast one. Forecast its difference or its log change instead."
    )
    return [Caution("level_target", message)]


def cautions(forecasts: Forecasts, tuning: Tuning, splits: dict[str, Split], alpha: float) -> tuple[Caution, ...]:
    """Every warning that applies to the two adjusted statistics; none when all is well."""
    found = [caution for name in ADJUSTED for caution in _window_effect(name, splits[name], alpha)]
    if forecasts.n < SMALL_N:
        remedy = "Use more data." if forecasts.sample is None else "Lower π₀, or use more data."
        message = f"There are only {forecasts.n} forecast errors, a small sample for a large-sample test. {remedy}"
        found.append(Caution("small_n", message))
    return (*found, *_close_windows(tuning, forecasts.n), *_level_target(forecasts))


def why_undefined(tuning: Tuning, splits: dict[str, Split], n: int) -> dict[str, str]:
    """For `s0` and `sbar`, if undefined, the reason and the remedy."""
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
