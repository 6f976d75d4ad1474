"""The time, memory and size of a table of many predictors: `python -m benchmarks.many`."""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import nestdash

LEVEL = 0.10
ROOTS = (0.0, 0.5, 0.9, 0.98)


def useless(rows: int, predictors: int, seed: int) -> pd.DataFrame:
    """A target that nothing forecasts. Every other predictor's shocks are correlated with the target's."""
    shocks = np.random.default_rng(seed).standard_normal((predictors + 1, rows))
    columns = {"y": shocks[0]}
    for j, own in enumerate(shocks[1:]):
        shared = -0.7 * (j % 2)
        columns[f"x{j + 1}"] = lfilter([1], [1, -ROOTS[j // 2 % 4]], shared * shocks[0] + np.sqrt(1 - shared**2) * own)
    return pd.DataFrame(columns, pd.date_range("1927-01-01", periods=rows, freq="MS"))


def cost(predictors: int, horizons: list[int], draws: int) -> str:
    frame, start = useless(1009, predictors, 0), time.process_time()
    nestdash.screen(frame, "y", [], list(frame.columns[1:]), horizons, draws).summary()
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return f"| {predictors} × {len(horizons)} × {draws:,} | {seconds:.1f} s | {megabytes:.0f} MB |"


def rejections(draws: int, seed: int) -> list[bool]:
    frame = useless(300, 8, seed)
    table = nestdash.screen(frame, "y", [], list(frame.columns[1:]), [1, 3, 6], draws, seed)
    cells, overall = table.summary(), table.overall().xs(1, level="horizon")
    best = cells[["p_value", "bootstrap_p_value", "adjusted_p_value"]].min()
    return [each < LEVEL for each in (*best, *overall["p_value"], *overall["bootstrap_p_value"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["cost", "size"])
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--draws", type=int, default=199, help="in each of the samples")
    parser.add_argument("--processes", type=int, help="default: one a core")
    options = parser.parse_args()
    if options.only != "size":
        print("| Predictors × horizons × draws, on 1,009 rows | Processor time | Peak memory |\n|---|---|---|")
        four, eight = [1, 3, 6, 12], [1, 2, 3, 4, 6, 9, 12, 18]
        for case in ((14, four, 999), (28, four, 999), (14, eight, 999), (14, four, 1999)):
            with ProcessPoolExecutor(1) as fresh:
                print(fresh.submit(cost, *case).result(), flush=True)
    if options.only != "cost":
        with ProcessPoolExecutor(options.processes) as pool:
            found = list(pool.map(partial(rejections, options.draws), range(options.samples), chunksize=25))
        names = [f"Some cell's {each} p-value" for each in ("normal", "bootstrap", "adjusted")]
        names += [f"{test}, h = 1, {how}" for how in ("normal", "bootstrap") for test in ("Mean forecast", "Any helps")]
        print(f"\n| 8 useless predictors, 3 horizons, {options.samples:,} samples | Under {LEVEL:.2f} |\n|---|---|")
        for name, rate in zip(names, np.mean(found, axis=0), strict=True):
            print(f"| {name} | {rate:.1%} |")


if __name__ == "__main__":
    main()
