"""The model confidence set's time against `arch`'s: `pip install arch`, then `python -m benchmarks.confidence_set`."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module

import numpy as np
import pandas as pd

import nestdash

MODELS, PERIODS, DRAWS, RUNS = 6, 400, 9_999, 7


def _seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def main() -> None:
    peer = import_module("arch.bootstrap").MCS
    errors = pd.DataFrame(np.random.default_rng(0).normal(size=(PERIODS, MODELS)) * np.linspace(1, 1.2, MODELS))
    errors = errors.add_prefix("m")

    def ours(rule: str) -> None:
        """The table's own fits, and the sign-flip p-values, are in the time."""
        nestdash.screen_errors(errors, "m0", nested=False).confidence_set(rule=rule, replications=DRAWS)

    def theirs(rule: str) -> None:
        peer(errors**2, 0.1, DRAWS, 20, {"range": "R"}.get(rule, rule), seed=0).compute()

    for rule in ("range", "max"):
        runs = [[_seconds(partial(each, rule)) for each in (ours, theirs)] for _ in range(RUNS)]
        mine, other = map(statistics.median, zip(*runs, strict=True))
        print(
            f"{rule}: nestdash {1000 * mine:.0f} ms, arch {1000 * other:.0f} ms of processor; ratio {mine / other:.2f}"
        )


if __name__ == "__main__":
    main()
