"""The results of the field's other tests, and how they are shown."""

import html
import math
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from nestdash.core.arrays import Floats
from nestdash.core.null.null_model import bootstrap_p_value
from nestdash.errors import InputError
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference.resampling import REPLICATIONS, null_statistics
from nestdash.inference.resampling import caveat as bootstrap_caveat
from nestdash.labels import UNDEFINED, format_number, format_p
from nestdash.spec import checks

INAPPLICABLE = " (does not apply)"
BOOTSTRAP_TAIL = (
    "The bootstrap p-value is one-sided, for the larger model: when the extra predictors are useless the small "
    "model is expected to win, so its winning is no evidence against that."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PeerTest:
    """One test of two models' forecasts.

    `p_value` is the textbook's, from the distribution that `reference` names. `caveat` says why it does not apply to
    these models or this window, and is empty if it does. `note` says how to read it. `favours` names the model that
    the statistic leans to, whether or not significantly.
    """

    name: str
    question: str
    statistic: float
    p_value: float
    reference: str
    settings: str
    favours: str
    caveat: str
    note: str
    forecasts: Forecasts
    evidence: Callable[[Floats, Floats], Floats]  # of the two series of errors; large when the larger model is better
    tail: str  # what `evidence` is, in words
    draws: Floats | None = None  # of `evidence` under the null, where `all_tests` made them
    no_bootstrap: str = ""  # why there are none

    @property
    def applies(self) -> bool:
        """Whether the textbook p-value applies to these models and this window."""
        return not self.caveat

    @property
    def bootstrap_p_value(self) -> float:
        """From the draws that this result holds; NaN without any."""
        if self.draws is None:
            return math.nan
        return bootstrap_p_value(float(self.evidence(*self.forecasts.unit_errors)), self.draws)

    def bootstrap(self, replications: int = REPLICATIONS, seed: int = 0) -> float:
        """The wild bootstrap's p-value for the null that the extra predictors are useless.

        It is one-sided, for the larger model; `tail` says how. Raises `InputError` where there can be none.
        """
        return replace(self, draws=null_statistics(self.forecasts, self.evidence, replications, seed)).bootstrap_p_value

    def bootstrap_critical_value(self, alpha: float) -> float:
        """The value above which the bootstrap p-value is at most α; NaN with no draws, or too few."""
        draws = np.empty(0) if self.draws is None else np.sort(self.draws[np.isfinite(self.draws)])
        rank = math.floor(checks.level(alpha) * (len(draws) + 1) + 1e-9)
        return float(draws[-rank]) if 0 < rank <= len(draws) else math.nan

    def cells(self) -> dict[str, str]:
        """The test's row of a table, by heading."""
        textbook = UNDEFINED if math.isnan(self.statistic) else self._textbook()
        return {
            "Statistic": format_number(self.statistic),
            "Leans to": UNDEFINED if math.isnan(self.statistic) else self.favours,
            "Textbook p-value": textbook if self.applies or textbook == UNDEFINED else textbook + INAPPLICABLE,
            "Bootstrap p-value": format_p(self.bootstrap_p_value),
        }

    @property
    def remarks(self) -> tuple[str, ...]:
        """Why the textbook p-value does not apply, how to read the test, and any doubt of the bootstrap."""
        undefined = "The statistic is undefined: there are too few forecasts, or their losses differ too evenly."
        doubt = "" if self.draws is None else bootstrap_caveat(self.forecasts)
        return (undefined,) if math.isnan(self.statistic) else tuple(filter(None, (self.caveat, self.note, doubt)))

    def _textbook(self) -> str:
        return format_p(self.p_value)

    @cached_property
    def _shown(self) -> Self:
        """With the bootstrap, if the textbook cannot answer and it has not been tried."""
        if self.applies or self.draws is not None or self.no_bootstrap:
            return self
        try:
            return replace(self, draws=null_statistics(self.forecasts, self.evidence))
        except InputError as error:
            return replace(self, no_bootstrap=str(error))

    def _facts_and_remarks(self) -> tuple[dict[str, str], list[str]]:
        shown = self._shown
        facts, remarks = shown.cells() | {"Distribution": self.reference, "Settings": self.settings}, [*shown.remarks]
        if shown.draws is None:
            del facts["Bootstrap p-value"]
            return facts, remarks + [f"No bootstrap p-value. {shown.no_bootstrap}"] * (not self.applies)
        return facts, [*remarks, f"{BOOTSTRAP_TAIL} It ranks {self.tail} among {len(shown.draws):,} draws."]

    def __repr__(self) -> str:
        facts, remarks = self._facts_and_remarks()
        table = "\n".join(f"{name:<20}{value}" for name, value in facts.items())
        heading, *prose = (textwrap.fill(each, 100) for each in (f"{self.name}. {self.question}", *remarks))
        return "\n\n".join([heading, table, *prose])

    def _repr_html_(self) -> str:
        facts, remarks = self._facts_and_remarks()
        table = pd.Series(facts).to_frame().to_html(header=False, border=0)
        items = "".join(f"<li>{html.escape(remark)}</li>" for remark in remarks)
        return f"<div><p><b>{self.name}.</b> {html.escape(self.question)}</p>{table}<ul>{items}</ul></div>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FluctuationTest(PeerTest):
    """`statistic` is the largest absolute value of `path`, which is dated at the end of each `window` of errors.

    Only `critical_values` (by level) are published, so `p_value` is NaN and `bracket` holds it.
    """

    path: "pd.Series[float]"
    window: int
    critical_values: Mapping[float, float]

    @property
    def title(self) -> str:
        """What the path shows."""
        return f"When was {self.forecasts.called[1]} better?"

    @property
    def bracket(self) -> tuple[float, float]:
        """The textbook p-value lies between these."""
        rejected = {level: self.statistic > value for level, value in self.critical_values.items()}
        low = max((level for level in rejected if not rejected[level]), default=0.0)
        return low, min((level for level in rejected if rejected[level]), default=1.0)

    def _textbook(self) -> str:
        low, high = self.bracket
        return f"< {high:.2f}" if low == 0 else f"> {low:.2f}" if high == 1 else f"{low:.2f} to {high:.2f}"
