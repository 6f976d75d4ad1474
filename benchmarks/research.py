"""What own lags add to a bootstrap, and what a table saves: `python -m benchmarks.research`.

The times are the processor's, over all threads, so that other work on the machine counts for little.
"""

import statistics
import time
from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

import nestdash
from benchmarks.engine import currency
from benchmarks.many import useless
from nestdash.pair.all_splits import AllSplits

ROWS, PREDICTORS, TURNS = 780, 60, 5


def in_turns(works: Mapping[str, Callable[[], object]], turns: int = TURNS) -> None:
    """Print each one's median time, and its median ratio to the first's in the same turn."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(turns):
        for name, work in works.items():
            start = time.process_time()
            work()
            times[name].append(time.process_time() - start)
    for name, each in times.items():
        ratio = statistics.median(own / first for own, first in zip(each, next(iter(times.values())), strict=True))
        print(f"| {name} | {statistics.median(each):.2f} s | {ratio:.2f} |", flush=True)


def one_by_one(frame: pd.DataFrame, own_lags: int) -> None:
    """What a table finds for each cell: its tests, its bootstrap and its warnings."""
    for name in frame.columns[1:]:
        result = nestdash.compare(frame, "y", [], [name], own_lags=own_lags)
        result.bootstrap()
        result.warnings()


def main() -> None:
    frame = useless(ROWS, PREDICTORS, 0)
    nestdash.screen(frame, "y", [], ["x1", "x2"], own_lags=1)  # to warm up
    print("| Work, with 999 draws | Time | Ratio |\n|---|---|---|")
    in_turns({f"Bootstrap, 5,655 days, {lags} own lags": currency(own_lags=lags)().bootstrap for lags in (0, 1, 2, 4)})
    on_page = {lags: partial(AllSplits.of, currency(own_lags=lags)(), threads=1) for lags in (0, 4)}
    in_turns({f"The Test page's, for every π₀, {lags} own lags": work for lags, work in on_page.items()})
    models = {"4 own lags": [], "and a trend and 11 dummies": ["trend", "season()"]}
    results = {name: nestdash.compare(frame, "y", small, ["x1"], own_lags=4) for name, small in models.items()}
    in_turns({f"Bootstrap, {ROWS} months, {name}": result.bootstrap for name, result in results.items()})
    for lags in (0, 4):
        table = partial(nestdash.screen, frame, "y", [], list(frame.columns[1:]), own_lags=lags)
        name = f"{PREDICTORS} predictors, {ROWS} months, {lags} own lags"
        in_turns({f"{name}, one by one": partial(one_by_one, frame, lags), f"{name}, as a table": table}, 3)


if __name__ == "__main__":
    main()
