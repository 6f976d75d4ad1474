"""One analysis as it is shown and exported: where the data came from, and what was found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, partial
from typing import Any

import pandas as pd

from nestdash.core.batches import Progress
from nestdash.data.headings import Headings
from nestdash.inference import other_tests
from nestdash.inference.exhibits import Exhibit
from nestdash.inference.other_results import PeerTest
from nestdash.inference.resampling import REPLICATIONS
from nestdash.pair.result import Result
from nestdash.pair.search import Search
from nestdash.pair.search_report import search_verdict
from nestdash.spec.description import Reporting
from nestdash.verdicts.survival import Trial, Trials
from nestdash.verdicts.verdict import Verdict

Tests = dict[str, PeerTest]


@dataclass(frozen=True, eq=False)
class Dataset:
    """A loaded table. `loader` and `arguments` name the call of `nestdash` that loads it again."""

    key: str  # changes whenever the values do
    frame: pd.DataFrame
    title: str
    provenance: tuple[str, ...]  # each source, with its last date
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    loader: str
    arguments: tuple[Any, ...]
    options: dict[str, Any] = field(default_factory=dict)
    dates: tuple[date | None, date | None] = (None, None)  # the range cut out after loading
    outage: str = ""  # why FRED itself did not supply the data

    @property
    def private(self) -> bool:
        return self.loader == "read_table"

    @cached_property
    def columns(self) -> list[str]:
        return Headings.of(self.frame)


@dataclass(frozen=True, eq=False)
class Analysis:
    """`columns` are those that hold uploaded errors or forecasts; empty if the models were fitted here."""

    dataset: Dataset
    result: Result
    alpha: float
    columns: tuple[str, ...] = ()
    bootstrap: "pd.Series[float] | None" = None
    bootstrap_remark: str = ""  # why there is none
    fluctuation_share: float = other_tests.SHARE
    mu0: float = other_tests.MU0
    search: Search | None = None  # of the sliders, on the page that shows one
    search_remark: str = ""  # why that page has none
    search_trials: Sequence[Trial] | None = None  # its challenges, once they have been run
    reporting: Reporting = field(default_factory=Reporting)
    pool: Callable[[Callable[[Progress], Tests]], Tests | str] | None = None  # where the other tests' bootstrap is run

    @property
    def trials(self) -> Trials | None:
        """The challenges of the rejection, if there is one."""
        return self.result.trials(self.alpha, self.bootstrap)

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.dataset.warnings, *map(str, self.result.warnings(self.alpha))]))

    @property
    def notes(self) -> list[str]:
        """The dataset's notes and the result's, each once, but for those that are among the `warnings`."""
        warnings = self.warnings
        return [note for note in dict.fromkeys([*self.dataset.notes, *self.result.notes]) if note not in warnings]

    def after_search(self, alpha: float | None = None) -> Verdict:
        """The answer that allows for the search, at this level or else at `self.alpha`."""
        assert self.search is not None and self.bootstrap is not None
        caveat = self.bootstrap.attrs.get("caveat", "")
        return search_verdict(self.result, self.search, alpha or self.alpha, caveat, lambda _: self.search_trials)

    @property
    def test_settings(self) -> dict[str, Any]:
        """Keywords for `peers.all_tests`: the result's lags, and a split with at least one error before it."""
        mu0 = max(self.mu0, 1 / self.result.n)
        return {"lags": self.result.lags, "share": self.fluctuation_share, "mu0": mu0}

    def run_tests(self, resampled: bool, progress: Progress | None = None) -> dict[str, PeerTest]:
        """The field's other tests."""
        settings: dict[str, Any] = self.test_settings | {"replications": REPLICATIONS if resampled else None}
        return other_tests.all_tests(self.result.forecasts, threads=1, progress=progress, **settings)

    @cached_property
    def tests(self) -> dict[str, PeerTest]:
        """The other tests, with a bootstrap if the result has one."""
        if self.bootstrap is None or self.pool is None:
            return self.run_tests(resampled=self.bootstrap is not None)
        found = self.pool(partial(self.run_tests, True))
        return self.run_tests(resampled=False) if isinstance(found, str) else found

    @cached_property
    def exhibits(self) -> list[Exhibit]:
        """Direction and bias, unless only errors were given; and the periods and the gain, if they were asked for."""
        found = self.result.exhibits(self.alpha, self.dataset.frame, **self.reporting.changes())
        return found[self.result.forecasts.actual is None :]
