"""Size and power of the normal, bootstrap and whole-search p-values: `python -m benchmarks.bootstrap_size`."""

import argparse
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, ProcessPoolExecutor

import numpy as np

import nestdash
from benchmarks.null_cases import CASES, SEARCHES
from nestdash.inference.resampling import null_draws
from nestdash.pair.search import Search

LEVEL, DRAWS = 0.10, 199
SHOWN = ["s0_adj", "sbar_adj"]


def result_of(name: str, seed: int) -> nestdash.Result:
    case = CASES[name]
    return nestdash.compare(case.make(np.random.default_rng([zlib.crc32(name.encode()), seed])), **case.model)


def rejections(name: str, seed: int) -> list[bool]:
    """Whether each statistic rejects by the normal and by the bootstrap p-value; and whether there is a warning."""
    result = result_of(name, seed)
    draws = null_draws(result.forecasts, result.lags, result.tuning.fractions, DRAWS, seed, threads=1)
    p_values = [*(result.p_values[each] for each in SHOWN), *result.p_values_against(draws)[SHOWN]]
    return [*(p_value <= LEVEL for p_value in p_values), bool(result.warnings() or draws.caveat)]


def search_rejections(name: str, seed: int) -> list[bool]:
    """Whether the best normal p-value of a search rejects, the best bootstrap one, and the one that allows for it."""
    search = Search.of(result_of(name, seed), DRAWS, seed, threads=1)
    return [p_value <= LEVEL for p_value in (search.best("paper"), search.best("bootstrap"), search.p_value)]


def table(pool: Executor, work: Callable[[str, int], list[bool]], names: Iterable[str], samples: int, row: str) -> None:
    for name in names:
        rates = np.mean(list(pool.map(work, [name] * samples, range(samples), chunksize=25)), axis=0)
        print(row.format(name, *rates), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000)
    parser.add_argument(
        "--only", default="", help="run the cases whose name holds this text; 'search' for the searches"
    )
    parser.add_argument("--processes", type=int, help="default: one a core")
    options = parser.parse_args()
    with ProcessPoolExecutor(options.processes) as pool:
        print("| Case | Normal | Bootstrap | Warned |\n|---|---|---|---|")
        names = [name for name in CASES if options.only in name]
        table(pool, rejections, names, options.samples, "| {} | {:.3f} / {:.3f} | {:.3f} / {:.3f} | {:.0%} |")
        if options.only in ("", "search"):
            print("\n| Search | Best normal | Best bootstrap | Whole-search |\n|---|---|---|---|")
            table(pool, search_rejections, SEARCHES, options.samples, "| {} | {:.3f} | {:.3f} | {:.3f} |")


if __name__ == "__main__":
    main()
