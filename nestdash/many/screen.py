"""The result of many comparisons: its cells, with their verdict and their printed forms."""

from typing import Any

import pandas as pd

from nestdash.core.batches import Progress, share_of
from nestdash.inference.exhibits import Exhibit
from nestdash.many import best_forecasts, conclusion, full_table, printing
from nestdash.many.best_forecasts import REPLICATIONS, Ranking, SpaTest
from nestdash.many.cells import Cells
from nestdash.spec import checks
from nestdash.spec.description import RANKING, Reporting
from nestdash.verdicts.verdict import Verdict


class Screen(Cells):
    def verdict(self, alpha: float = 0.05) -> Verdict:
        """The answer in words. It follows the adjusted p-values."""
        return conclusion.verdict(self, checks.level(alpha))

    def facts(self) -> dict[str, str]:
        """The models, the dates and the settings, in words."""
        return conclusion.facts(self)

    def confidence_set(
        self,
        horizon: int | None = None,
        loss: str = "squared",
        rule: str = "range",
        block: int | None = None,
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """Hansen, Lunde and Nason's model confidence set, of the benchmark and its rivals: those with p ≥ α.

        By model: `mean_loss`, `p_value`, its `order` of removal, a `sign_flip_p_value` that holds its size, and
        `remarks`. `block` is the stationary bootstrap's mean length, by default √n.
        """
        return Ranking(self, self._horizon(horizon), loss, block, replications, seed).confidence_set(rule)

    def spa(
        self,
        horizon: int | None = None,
        loss: str = "squared",
        block: int | None = None,
        replications: int = REPLICATIONS,
        seed: int = 0,
    ) -> SpaTest:
        """Hansen's test of superior predictive ability, whose null is that no rival beats the benchmark."""
        return Ranking(self, self._horizon(horizon), loss, block, replications, seed).spa()

    def full_table(self, horizon: int | None = None, **reporting: Any) -> pd.DataFrame:
        """Each predictor and four pooled forecasts, without and with the restrictions, overall and by kind of period.

        The columns are `n`, `r2_oos`, `cw_p_value` and, given `rf`, `utility_gain`. The keywords are `by`, `rf`,
        `gamma`, `span`, `min_share`, `max_share`, `flipped`, `theta` and `holdout`.
        """
        return full_table.numbers(self, self._horizon(horizon), Reporting.given(reporting, "table"))

    def has_exhibits(self, asked: Reporting) -> bool:
        """Whether a document should add them: for three forecasts that can be ranked, or for any option of theirs."""
        if self.plan.kind == "forecasts":
            return not self.nested and (len(self.plan.labels) > 1 or bool(asked.changes().keys() & RANKING))
        return any(each.restricted for each in self.pools.values()) or bool(
            self.pools and asked.changes().keys() - RANKING
        )

    def exhibits(
        self, alpha: float = 0.05, seed: int = 0, progress: Progress | None = None, **reporting: Any
    ) -> list[Exhibit]:
        """For each horizon, as tables that print well: the best forecasts or, of predictors, the `full_table`.

        The keywords are that table's, and `loss`, `rule` and `block_length`.
        """
        asked, alpha, steps = Reporting.given(reporting, "table"), checks.level(alpha), self.plan.horizons
        found: list[Exhibit] = []
        for done, step in enumerate(steps):
            report = share_of(progress, done, len(steps))
            if self.plan.kind == "forecasts":
                found.append(best_forecasts.exhibit(self, step, asked, alpha, seed, report))
            else:
                found += full_table.exhibits(self, step, asked, report)
        return found[:1] if all(each.refused and each.lead == found[0].lead for each in found) else found

    def to_text(self, alpha: float = 0.05) -> str:
        return printing.text(self, alpha)

    def to_html(self, alpha: float = 0.05) -> str:
        return printing.html(self, alpha)

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return self.to_html()
