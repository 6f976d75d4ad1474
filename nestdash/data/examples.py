"""Data that need no network."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from nestdash.core.dgps import Dgp1
from nestdash.data.table import Table
from nestdash.data.time.alignment import PUBLISHED_LATE
from nestdash.errors import InputError

FILES = Path(__file__).parent / "files"


@dataclass(frozen=True)
class Example:
    """What an example is, and the models it is meant for. `beta` is the true slope of a simulated one."""

    title: str
    about: str
    target: str = "y"
    small: tuple[str, ...] = ()
    extra: tuple[str, ...] = ("x",)
    beta: float | None = None


EXAMPLES = {
    "inflation": Example(
        "US inflation and unemployment",
        "The public-domain macrodata set of statsmodels, from FRED and the Bureau of Labor Statistics.",
        "diff(inflation)",
        ("diff(inflation)", "lag(diff(inflation), 1)"),
        ("unemployment",),
    ),
    "predictable": Example(
        "Simulated, with predictability",
        "The paper's first process with φ = 0.95 and β = −2: x really does help to forecast y.",
        beta=-2.0,
    ),
    "unpredictable": Example(
        "Simulated, without predictability",
        "The paper's first process with φ = 0.95 and β = 0: x says nothing about the next y.",
        beta=0.0,
    ),
}


def load_example(name: str) -> Table:
    """One of "inflation", "predictable" and "unpredictable"."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. Choose one of: {', '.join(EXAMPLES)}.")
    example = EXAMPLES[name]
    if example.beta is None:
        return Table(pd.read_csv(FILES / "us_macro.csv", index_col="date", parse_dates=True), (PUBLISHED_LATE,))
    target, _, (predictor,) = Dgp1(example.beta).draw(np.random.default_rng(1), 1, 600)
    return Table(pd.DataFrame({"y": target[0], "x": predictor[0]}))
