"""Time and memory of the library: `python -m benchmarks.engine`."""

import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
import pandas as pd

import nestdash
from nestdash.lab import paper


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median time, after one run to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def currency(**options: Any) -> Callable[[], nestdash.Result]:
    """The paper's model on a random walk with as many days as its sample."""
    rates = np.exp(np.random.default_rng(0).normal(0, 0.006, 5656).cumsum())
    frame = pd.DataFrame({"rate": rates}, pd.bdate_range("1999-01-04", periods=len(rates)))
    return lambda: nestdash.compare(frame, "dlog(rate)", [], ["log(rate)"], **options)


def wide(rows: int) -> Callable[[], nestdash.Result]:
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((rows, 21))).add_prefix("x")
    return lambda: nestdash.compare(frame, "x0", list(frame.columns[1:11]), list(frame.columns[11:]))


def _peak(name: str, settings: dict[str, Any]) -> int:
    if name == "wide":
        wide(100_000)()
    elif name == "bootstrap":
        currency(**settings)().bootstrap()
    else:
        nestdash.simulate(name, **settings).rejection_rates()
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def peak(name: str, **settings: Any) -> str:
    """The peak resident memory of a new process that does this, Python and its libraries included (Linux)."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return f"{pool.submit(_peak, name, settings).result() * 1024 / 1e6:.0f} MB"


def simulation_ratio(dgp: str, series: int, **settings: Any) -> str:
    ratios, times = [], []
    for _ in range(5):  # in turns, so that both meet the same load
        draws = seconds(lambda: np.random.default_rng().standard_normal((series, 10_000, 500)), 1)
        times.append(seconds(lambda: nestdash.simulate(dgp, T=500, **settings).rejection_rates(), 1))
        ratios.append(times[-1] / draws)
    return f"{statistics.median(times):.2f} s, {statistics.median(ratios):.1f} times its draws"


def main() -> None:
    result, grid = currency()(), np.arange(50, 100) / 100
    euro, rolling = currency(), currency(scheme="rolling")
    print(f"compare and summary, 5,655 rows: {1e3 * seconds(lambda: euro().summary(), 50):.1f} ms")
    print(f"  with a rolling window: {1e3 * seconds(lambda: rolling().summary(), 50):.1f} ms")
    for rows in (25_000, 50_000, 100_000):
        print(f"compare, {rows:,} rows and 20 predictors: {seconds(wide(rows), 3):.2f} s")
    print(f"  peak at 100,000 rows: {peak('wide')}")
    for name in ("s0_adj", "sbar_adj"):
        took = seconds(lambda: result.p_value_map(name, grid, grid))  # noqa: B023
        print(f"50 × 50 map of {name}: {1e3 * took:.1f} ms")
    print(f"bootstrap, 999 draws on 5,655 rows: {seconds(result.bootstrap, 5):.2f} s, {peak('bootstrap')}")
    print(f"search_adjusted, 5,655 rows: {seconds(result.search_adjusted, 1):.1f} s")
    print(f"DGP1, T = 500, 10,000 replications: {simulation_ratio('dgp1', 2)}")
    print(f"  with Newey–West: {simulation_ratio('dgp1', 2, variance='nw')}")
    print(f"  on one thread: {simulation_ratio('dgp1', 2, threads=1)}")
    print(f"DGP2: {simulation_ratio('dgp2', 4, beta=0.15)}")
    for rows, replications in ((500, 10_000), (1000, 10_000), (500, 37_000), (100, 200_000), (100_000, 100)):
        memory = peak("dgp2", T=rows, replications=replications)
        print(f"peak, DGP2, T = {rows:,}, {replications:,} replications: {memory}")
    start = time.perf_counter()
    cells = paper.recompute_cells(paper.published_cells(range(1, 9)))
    print(f"Tables 1 to 8 in {time.perf_counter() - start:.0f} s. {paper.agreement(cells)}")


if __name__ == "__main__":
    main()
