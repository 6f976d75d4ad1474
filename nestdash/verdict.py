"""The answer, in words."""

import math
from dataclasses import dataclass
from typing import Literal

from nestdash.labels import HEADLINE, SYMBOLS, format_p, p_equals, percent


@dataclass(frozen=True)
class Verdict:
    """One sentence, and what a reader should know beside it."""

    outcome: Literal["better", "fragile", "unproven", "undefined"]
    sentence: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.sentence} {self.detail}".strip()


def disagreement(paper: float, bootstrap: float, window: float, alpha: float) -> str:
    """Which p-value to believe and why, if they lead to different decisions."""
    if math.isnan(paper + bootstrap) or (paper <= alpha) == (bootstrap <= alpha):
        return ""
    if paper > alpha and window > -1:
        reason = (
            "treats the chance gap between the two windows as noise, while the bootstrap measures it and sets it aside"
        )
    elif abs(window) >= 1:
        reason = "assumes errors of the same size throughout, while the bootstrap keeps your calm and rough spells"
    else:
        reason = "assumes a very long sample, while the bootstrap repeats the test on samples as long as yours"
    return (
        f"The paper's p-value ({format_p(paper)}) and the bootstrap's ({format_p(bootstrap)}) disagree. "
        f"Believe the bootstrap: the paper's formula {reason}."
    )


def judge(
    paper: float, bootstrap: float, window: float, r2: float, alpha: float, fragile: bool, caveat: str
) -> Verdict:
    """The verdict of the headline statistic: the bootstrap's if there is one (NaN if not), else the paper's.

    `fragile` says that the window effect drives the paper's rejection; `caveat`, why the bootstrap may over-reject.
    """
    if math.isnan(paper):
        return Verdict("undefined", f"There is no verdict at these settings, since {SYMBOLS[HEADLINE]} is undefined.")
    by_bootstrap = not math.isnan(bootstrap)
    p_value = bootstrap if by_bootstrap else paper
    evidence = f"{'bootstrap ' if by_bootstrap else ''}{p_equals(p_value)}, {percent(alpha)} level"
    detail = disagreement(paper, bootstrap, window, alpha)
    if p_value > alpha:
        sentence = f"There is not enough evidence that the larger model forecasts better ({evidence})."
        return Verdict("unproven", sentence, f"{detail} This does not show that the two are equally good.".strip())
    if fragile and not by_bootstrap:
        sentence = f"The paper's test favours the larger model ({evidence}), but the result is fragile."
        return Verdict("fragile", sentence, "Most of it comes from the window effect, not from better forecasts.")
    if caveat and p_value > alpha / 4:
        return Verdict("fragile", f"The test favours the extra predictors ({evidence}), but is fragile.", caveat)
    if r2 <= 0:
        sentence = f"The extra predictors carry information about the target ({evidence})."
        cost = "In this sample, though, the larger model's mean squared error is no lower than the small one's."
        return Verdict("fragile", sentence, f"{detail} {cost}".strip())
    return Verdict("better", f"The larger model forecasts better ({evidence}).", detail)
