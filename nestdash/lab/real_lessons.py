"""The Learn page's numbers from the shipped US data. They are the Test page's own, for the same settings."""

from typing import NamedTuple

from nestdash.data.examples import EXAMPLES, load_example
from nestdash.lab.lessons import LEVEL, hundredths
from nestdash.labels import HEADLINE
from nestdash.pair.comparing import compare
from nestdash.pair.result import Result
from nestdash.verdicts.verdict import Verdict


class Judged(NamedTuple):
    result: Result
    p_value: float  # the bootstrap's
    verdict: Verdict


def _judged(result: Result) -> Judged:
    bootstrap = result.bootstrap()
    return Judged(result, float(bootstrap[HEADLINE]), result.verdict(LEVEL, bootstrap))


def rates_by_pi0() -> dict[float, Judged]:
    example, table = EXAMPLES["rates"], load_example("rates")
    return {
        pi0: _judged(compare(table, example.target, example.small, example.extra, pi0=pi0))
        for pi0 in hundredths(20, 70, 5)
    }
