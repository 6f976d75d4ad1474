"""The Learn page's numbers from the shipped US data. They are the Test page's own, for the same settings."""

import math
from typing import NamedTuple

import pandas as pd

from nestdash.data.examples import EXAMPLES, load_example, with_random_walk
from nestdash.lab.lessons import LEVEL, hundredths
from nestdash.labels import HEADLINE
from nestdash.pair.comparing import compare
from nestdash.pair.result import Result
from nestdash.verdicts.challenges import FAIR
from nestdash.verdicts.verdict import Verdict

WALKS = 40


class Judged(NamedTuple):
    result: Result
    p_value: float  # the bootstrap's
    verdict: Verdict
    fair_p_value: float  # NaN without a rejection to challenge


def _judged(result: Result) -> Judged:
    bootstrap = result.bootstrap()
    fair = float(result.challenges(LEVEL, bootstrap)["p_value"].get(FAIR, math.nan))
    return Judged(result, float(bootstrap[HEADLINE]), result.verdict(LEVEL, bootstrap), fair)


def rates_by_pi0() -> dict[float, Judged]:
    example, table = EXAMPLES["rates"], load_example("rates")
    return {
        pi0: _judged(compare(table, example.target, example.small, example.extra, pi0=pi0))
        for pi0 in hundredths(20, 70, 5)
    }


def random_walks() -> dict[int, tuple["pd.Series[float]", Judged]]:
    """By seed, a random walk and its test as a predictor of inflation, against inflation's average so far."""
    example, frame = EXAMPLES["random"], load_example("inflation").frame
    tables = {seed: with_random_walk(frame, seed) for seed in range(1, WALKS + 1)}
    return {
        seed: (table["random_walk"], _judged(compare(table, example.target, example.small, example.extra)))
        for seed, table in tables.items()
    }
