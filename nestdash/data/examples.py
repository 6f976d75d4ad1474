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
LUCKY_WALK = 4  # the first seed whose walk both lowers the errors and passes the bootstrap
_MACRO = "The public-domain macrodata set of statsmodels, from FRED and the Bureau of Labor Statistics."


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
        _MACRO,
        "diff(inflation)",
        ("diff(inflation)", "lag(diff(inflation), 1)"),
        ("unemployment",),
    ),
    "rates": Example(
        "US interest rates and unemployment",
        f"{_MACRO} The Federal Reserve tends to cut rates after unemployment rises.",
        "diff(tbill)",
        extra=("diff(unemployment)",),
    ),
    "random": Example(
        "US inflation and random numbers",
        f"{_MACRO} Its random_walk is simulated: a sum of random steps, picked because it seems to help.",
        "inflation",
        extra=("random_walk",),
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


def with_random_walk(frame: pd.DataFrame, seed: int) -> pd.DataFrame:
    return frame[["inflation"]].assign(random_walk=np.random.default_rng(seed).standard_normal(len(frame)).cumsum())


def load_example(name: str) -> Table:
    """One of "inflation", "rates", "random", "predictable" and "unpredictable"."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. Choose one of: {', '.join(EXAMPLES)}.")
    example = EXAMPLES[name]
    if example.beta is None:
        frame = pd.read_csv(FILES / "us_macro.csv", index_col="date", parse_dates=True)
        return Table(with_random_walk(frame, LUCKY_WALK) if name == "random" else frame, (PUBLISHED_LATE,))
    target, _, (predictor,) = Dgp1(example.beta).draw(np.random.default_rng(1), 1, 600)
    return Table(pd.DataFrame({"y": target[0], "x": predictor[0]}))
