"""What becomes of a rejection after its challenges, in words and as a table."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from nestdash.data.dataframes import counted, describe_row
from nestdash.data.sample import Sample
from nestdash.labels import p_equals, percent
from nestdash.verdicts.challenges import FAIR, INTERCEPT, LEVEL, SEASONS, TREND, WILD, Challenge, tests_a_predictor
from nestdash.verdicts.verdict import Verdict

GAIN = "the gain may come"
PENDING = "Harder tests of that come next."
_CAUSES = {SEASONS: "the seasons", TREND: "a trend", LEVEL: "a drifting mean"}


class Trial(NamedTuple):
    """A challenge's p-value. It is NaN if the test is undefined or, for the reason in `refusal`, could not be run."""

    challenge: Challenge
    p_value: float
    kind: str = ""  # of p-value, such as "bootstrap "
    refusal: str = ""

    @property
    def said(self) -> str:
        return "there is no test" if math.isnan(self.p_value) else f"{self.kind}{p_equals(self.p_value)}"


class Trials(NamedTuple):
    """A rejection's p-value, the words for its kind, and its trials: None while they are still to be run."""

    p_value: float
    kind: str
    each: Sequence[Trial] | None

    def failed(self, alpha: float) -> list[Trial]:
        """Those that undo the rejection."""
        return [each for each in self.each or () if not each.p_value <= alpha and not each.challenge.joint]


def _listed(parts: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(parts[:-1])} {last} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def change(challenge: Challenge) -> str:
    """What is different, as a phrase."""
    dates = [f"without {_listed([describe_row(each) for each in challenge.dates])}"] * bool(challenge.dates)
    return ", and ".join(dates + [f"with {_listed(challenge.added)} in both models"] * bool(challenge.added))


def cause(challenge: Challenge) -> str:
    """What the gain of a rejection that fails it came from."""
    lacks = [_CAUSES[each] for each in challenge.added if each in _CAUSES] or ["the intercept"] * bool(challenge.added)
    return _listed([counted(len(challenge.dates), "wild date")] * bool(challenge.dates) + lacks, "or")


def remark(trial: Trial) -> str:
    """A failure in a few words, for a table's cell."""
    return f"{GAIN} from {cause(trial.challenge)}"


def why(trials: Trials, alpha: float) -> str:
    """Why the first failure matters."""
    challenge, p_value, _, refusal = trial = trials.failed(alpha)[0]
    source = f"The gain {'comes' if p_value > 2 * alpha else 'may come'} from {cause(challenge)}"
    source += "." if challenge.dates else ", which the small model lacks."
    harder = change(challenge) if challenge.dates else f"against a fair benchmark, {change(challenge)}"
    return f"{source} {harder[0].upper()}{harder[1:]}, {trial.said}. {refusal}".strip()


def survived(trials: Trials, sample: Sample | None, alpha: float) -> str:
    """The one line on a rejection that no challenge undoes."""
    said, every = {FAIR: "a fair benchmark", WILD: "losing its wildest dates"}, trials.each or ()
    if sample and (joint := [each.said for each in every if not each.p_value <= alpha]):
        beaten = "no change" if sample.target.is_change and not sample.small else "the small model"
        return (
            f"Drift and {_listed([term.label for term in sample.extra])} together beat {beaten}. The gain may be "
            f"the drift's alone: with the intercept in both models, {joint[0]}."
        )
    if every:
        return f"It survives {_listed([f'{said[each.challenge.kind]} ({p_equals(each.p_value)})' for each in every])}."
    others = "trend, drifting mean, season or " * (sample is None or tests_a_predictor(sample))
    return f"It survives the challenges: no {others}wild date explains it."


def after(verdict: Verdict, trials: Trials, sample: Sample | None, alpha: float) -> Verdict:
    """The verdict on a rejection, given its trials."""
    evidence, firm = f"({trials.kind}{p_equals(trials.p_value)}, {percent(alpha)} level)", verdict.outcome == "better"
    favours = f"The test favours the larger model {evidence}"
    if trials.each is None:
        return Verdict("unproven", f"{favours}.", PENDING) if firm else verdict
    if not (lost := trials.failed(alpha)):
        return (
            replace(verdict, detail=f"{survived(trials, sample, alpha)} {verdict.detail}".strip()) if firm else verdict
        )
    if firm and lost[0].challenge.added == (INTERCEPT,):
        favours = f"The intercept and the extra predictors together beat the small model {evidence}"
    detail = f"{why(trials, alpha)} {verdict.detail * (not firm)}"
    return Verdict("fragile", f"{favours}, but the result is fragile.", detail.strip())


def _rows(trials: Trials | None) -> dict[str, tuple[str, Trial]]:
    """A challenge that changes nothing has the rejection's own p-value."""
    if trials is None or trials.each is None:
        return {}
    idle = {FAIR: "nothing to add", WILD: "no date is wild"}
    rows = {name: (text, Trial(Challenge(name, ""), trials.p_value, trials.kind)) for name, text in idle.items()}
    for each in trials.each:
        rows[each.challenge.kind] = ". ".join(filter(None, [change(each.challenge), each.refusal])), each
    return rows


def table(trials: Trials | None, alpha: float) -> pd.DataFrame:
    """A row a challenge."""
    rows = {name: (text, each.p_value, each.p_value <= alpha) for name, (text, each) in _rows(trials).items()}
    types = {"change": str, "p_value": float, "survived": bool}
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="challenge"), list(types)).astype(types)


def facts(trials: Trials | None, alpha: float) -> dict[str, str]:
    """The same table as one line of a document's facts, if there was a rejection."""
    said = [
        f"{name} ({text}): {each.said}, {'survived' if each.p_value <= alpha else 'failed'}"
        for name, (text, each) in _rows(trials).items()
    ]
    return {"Challenges": "; ".join(said)} if said else {}
