"""One analysis as it is shown and exported: where the data came from, and what was found."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd

from nestdash.result import Result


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

    @property
    def columns(self) -> list[str]:
        return self.frame.columns.tolist()


@dataclass(frozen=True, eq=False)
class Analysis:
    """`columns` are those that hold uploaded errors or forecasts; empty if the models were fitted here."""

    dataset: Dataset
    result: Result
    alpha: float
    columns: tuple[str, ...] = ()
    bootstrap: "pd.Series[float] | None" = None
    bootstrap_remark: str = ""  # why there is none

    @property
    def warnings(self) -> list[str]:
        return [*self.dataset.warnings, *map(str, self.result.warnings(self.alpha))]
