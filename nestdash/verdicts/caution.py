"""A warning, and what it does to the verdict."""

from dataclasses import dataclass
from typing import Literal

# Each code in a few words, for a table's cell or a verdict's reason.
REMARKS = {
    "opposite_signs": "the signs look reversed",
    "wrong_columns": "the columns look wrong",
    "not_nested": "the forecasts do not look nested",
    "long_horizon": "the horizon is long for the sample",
    "outliers": "a few errors dominate",
    "hom_horizon": "the variance ignores the horizon",
    "overlap": "the forecast periods overlap",
    "serial_correlation": "the errors are serially correlated",
    "near_unit_root": "a predictor is close to a random walk",
    "window_drives": "the window effect drives a rejection",
    "window_hides": "the window effect may hide a rejection",
    "small_n": "few forecast errors",
    "close_windows": "the windows are very close",
    "level_target": "the target looks like a level",
    "data": "the data need checking",
}


@dataclass(frozen=True)
class Caution:
    """A warning. `code` is a key of `REMARKS`; `statistic` is None if it concerns them all.

    `undoes` names the rejections that it makes fragile: none, those by the paper's p-value, or the bootstrap's too.
    """

    code: str
    message: str
    statistic: str | None = None
    undoes: Literal["", "paper", "any"] = ""

    def __str__(self) -> str:
        return self.message
