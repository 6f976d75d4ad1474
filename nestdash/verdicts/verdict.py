"""The answer, in words. Everything here is a cheap function of a few numbers."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from nestdash.fitting.forecasting import UNNAMED
from nestdash.labels import HEADLINE, SYMBOLS, format_p, p_equals, percent

BEYOND_CHANCE = 3.0  # for the window part, which is N(0, 1) when the errors keep their size

_NOT_EQUAL = "This does not show that the two are equally good."
_ASSUMES_NESTED = "This assumes that the models are nested: that the second is the first with more predictors."
# Each completes "the paper's formula …".
_REASONS = {
    "outliers": "is thrown by a few huge errors, while the bootstrap keeps them where they fell",
    "volatility": "assumes errors of the same size throughout, while the bootstrap keeps your calm and rough spells",
    "overlap": "allows too little for overlapping forecast periods, which the bootstrap reproduces",
    "serial_correlation": "allows too little for the errors' serial correlation, which the bootstrap reproduces",
    "chance": "counts a chance gap between the two windows as evidence, while the bootstrap sets that gap aside",
    "noise": "treats the chance gap between the two windows as noise, while the bootstrap sets that gap aside",
    "persistence": "rejects too often with a predictor as persistent as yours, which the bootstrap reproduces",
    "short": "assumes a very long sample, while the bootstrap repeats the test on samples as short as yours",
    "estimation": "ignores the noise in the estimated slopes, while the bootstrap estimates them again in every sample",
}


@dataclass(frozen=True)
class Verdict:
    """One sentence, and what a reader should know beside it. Only models that are not nested can be "worse"."""

    outcome: Literal["better", "worse", "fragile", "unproven", "undefined"]
    sentence: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.sentence} {self.detail}".strip()


class Traits(NamedTuple):
    """What the data have been found to show. An explanation may name these, and nothing else."""

    outliers: bool = False
    volatility: bool = False
    overlap: bool = False
    serial_correlation: bool = False
    persistence: bool = False  # of an extra predictor
    short: bool = False

    def first(self, *names: str) -> str | None:
        return next((name for name in names if getattr(self, name)), None)


NO_TRAITS = Traits()


def window_cause(window: float, traits: Traits) -> str:
    """Why the two stretches of time differ: a trait's name, or "chance"."""
    shown = traits.first("outliers", "volatility", "overlap", "serial_correlation")
    return shown or ("volatility" if abs(window) > BEYOND_CHANCE else "chance")


def disagreement(paper: float, bootstrap: float, window: float, alpha: float, traits: Traits = NO_TRAITS) -> str:
    """Which p-value to believe and why, if they lead to different decisions."""
    if math.isnan(paper + bootstrap) or (paper <= alpha) == (bootstrap <= alpha):
        return ""
    if window >= 1 if paper <= alpha else window <= -1:
        cause = window_cause(window, traits)
    elif paper <= alpha:
        cause = traits.first("overlap", "serial_correlation", "persistence", "outliers", "short") or "estimation"
    else:
        cause = traits.first("outliers") or "noise"
    return (
        f"The paper's p-value ({format_p(paper)}) and the bootstrap's ({format_p(bootstrap)}) disagree. "
        f"Believe the bootstrap: the paper's formula {_REASONS[cause]}."
    )


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _because(doubt: str) -> str:
    return doubt and f"Do not rely on it as it stands: {doubt}."


def judge(
    paper: float,
    bootstrap: float,
    window: float,
    r2: float,
    alpha: float,
    fragile: bool,
    caveat: str,
    traits: Traits = NO_TRAITS,
    doubt: str = "",
    assumed: bool = False,
) -> Verdict:
    """The verdict of the headline statistic: the bootstrap's if there is one (NaN if not), else the paper's.

    `fragile` says that the window effect drives the paper's rejection; `caveat`, why the bootstrap may over-reject;
    `doubt`, what else undoes a rejection; and `assumed`, that the models are nested only on the user's word.
    """
    if math.isnan(paper):
        return Verdict("undefined", f"There is no verdict at these settings, since {SYMBOLS[HEADLINE]} is undefined.")
    by_bootstrap = not math.isnan(bootstrap)
    p_value = bootstrap if by_bootstrap else paper
    evidence = f"{'bootstrap ' if by_bootstrap else ''}{p_equals(p_value)}, {percent(alpha)} level"
    detail, premise = disagreement(paper, bootstrap, window, alpha, traits), _ASSUMES_NESTED * assumed
    if p_value > alpha:
        sentence = f"There is not enough evidence that the larger model forecasts better ({evidence})."
        return Verdict("unproven", sentence, _joined(detail, _NOT_EQUAL, premise))
    windows = "Most of it comes from the window effect, not from better forecasts." * (fragile and not by_bootstrap)
    if assumed and r2 <= 0:
        excess = f"{-r2:.1%} higher" if -math.inf < r2 <= -0.0005 else "no lower"
        sentence = f"The test rejects ({evidence}), but the larger model's mean squared error is {excess}."
        return Verdict(
            "fragile", sentence, _joined("That is not a better forecast.", windows, _because(doubt), premise)
        )
    if windows or doubt:
        test = "The test" if by_bootstrap else "The paper's test"
        sentence = f"{test} favours the larger model ({evidence}), but the result is fragile."
        return Verdict("fragile", sentence, _joined(windows, _because(doubt), premise))
    if caveat and p_value > alpha / 4:
        return Verdict("fragile", f"The test favours the extra predictors ({evidence}), but is fragile.", caveat)
    if r2 <= 0:
        sentence = f"The extra predictors carry information about the target ({evidence})."
        cost = "In this sample, though, the larger model's mean squared error is no lower than the small one's."
        return Verdict("fragile", sentence, _joined(detail, cost))
    subject = "If the models are nested, the larger model" if assumed else "The larger model"
    return Verdict("better", f"{subject} forecasts better ({evidence}).", _joined(detail, premise))


def judge_non_nested(
    p_value: float, r2: float, alpha: float, doubt: str = "", called: tuple[str, str] = UNNAMED
) -> Verdict:
    """The verdict of the two-sided Diebold–Mariano test, on the second forecast against the first."""
    if math.isnan(p_value):
        return Verdict("undefined", "There is no verdict, since the difference in squared errors never varies.")
    evidence = f"two-sided {SYMBOLS['dm']} {p_equals(p_value)}, {percent(alpha)} level"
    size = f"{abs(r2):,.1%} {'lower' if r2 > 0 else 'higher'}" if math.isfinite(r2) else "higher"
    detail = f"The mean squared error of {called[1]} is {size}."
    premise = "The models are not nested, so the S statistics are set aside."
    if p_value > alpha:
        sentence = f"There is not enough evidence that either forecast is better ({evidence})."
        return Verdict("unproven", sentence, _joined(detail, _NOT_EQUAL, premise))
    if doubt:
        sentence = f"The test favours {called[bool(r2 > 0)]} ({evidence}), but is fragile."
        return Verdict("fragile", sentence, _joined(detail, _because(doubt), premise))
    outcome: Literal["better", "worse"] = "better" if r2 > 0 else "worse"
    sentence = f"{called[1][0].upper()}{called[1][1:]} is {outcome} than {called[0]} ({evidence})."
    return Verdict(outcome, sentence, _joined(detail, premise))
