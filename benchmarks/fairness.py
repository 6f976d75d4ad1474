"""How often random numbers are said to forecast, before and after the challenges: `python -m benchmarks.fairness`."""

import argparse
import time
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import nestdash
from nestdash.inference.resampling import null_draws
from nestdash.pair.retesting import retests

ROWS, LEVEL, DRAWS = 400, 0.05, 199
WAVE, DATES = np.sin(np.arange(ROWS) * np.pi / 6), pd.date_range("1985-01-01", periods=ROWS, freq="MS")
REAL = ("CPIAUCSL", "M2SL", "CES3000000008", "RPI", "PAYEMS", "INDPRO")
FINDINGS = (("CPIAUCSL", "dlog(OILPRICEx)"), ("INDPRO", "dlog(CLAIMSx)"), ("INDPRO", "BAA - AAA"))

Rng = np.random.Generator
Case = Callable[[Rng], nestdash.Result]


def simulated(
    rng: Rng, mean: str = "", size: float = 1, beta: float = 0, phi: float = 1, rho: float = 0, **options: Any
) -> nestdash.Result:
    """The target is its `mean`, plus unit noise, plus β times last month's x, an AR(1) whose shocks have corr ρ."""
    shocks, noise = rng.normal(size=(2, ROWS + 200))
    x = lfilter([1], [1, -phi], shocks + 0.2 * (mean == "trend"))[200:]
    if mean == "seasons" and not beta:
        x = 2 * np.roll(WAVE, -1) + shocks[200:]
    means = {"walk": 0.1 * rng.normal(size=ROWS).cumsum(), "shift": np.arange(ROWS) > 160, "seasons": WAVE}
    y = size * (means | {"trend": np.linspace(0, 1.5, ROWS), "": np.zeros(ROWS)})[mean]
    y = y + (rho * shocks + np.sqrt(1 - rho**2) * noise)[200:] + beta * np.append(0, x[:-1])
    return nestdash.compare(pd.DataFrame({"y": y, "x": x}, DATES), "y", [], ["x"], pi0=0.3, **options)


SIMULATED: dict[str, dict[str, Any]] = {
    "The mean is a random walk, and x another": {"mean": "walk"},
    "The mean shifts by 1; φ = 0.99": {"mean": "shift", "phi": 0.99},
    "The mean shifts by 0.5; φ = 0.99": {"mean": "shift", "size": 0.5, "phi": 0.99},
    "Both trend": {"mean": "trend"},
    "Both trend; 4 own lags": {"mean": "trend", "own_lags": 4},
    "Both trend; a sum over 6 months": {"mean": "trend", "horizon": 6, "cumulative": True},
    "The mean is a random walk; h = 6": {"mean": "walk", "horizon": 6},
    "The mean is a random walk; rolling window": {"mean": "walk", "scheme": "rolling"},
    "The mean is a random walk; fixed window": {"mean": "walk", "scheme": "fixed"},
    "Both have seasons": {"mean": "seasons"},
    "Both have seasons; 12 own lags": {"mean": "seasons", "own_lags": 12},
    "Power: β = 0.05, φ = 0.98": {"beta": 0.05, "phi": 0.98},
    "Power: β = 0.1, φ = 1": {"beta": 0.1},
    "Power: β = 0.3, φ = 0.5, beside seasons": {"mean": "seasons", "beta": 0.3, "phi": 0.5},
    "Power: β = 0.3, φ = 0.5, beside a drifting mean": {"mean": "walk", "beta": 0.3, "phi": 0.5},
    "Power: β = 0.13, φ = 0.75, ρ = −0.8": {"beta": 0.13, "phi": 0.75, "rho": -0.8},
}


@cache
def panel(path: Path) -> pd.DataFrame:
    return nestdash.read_table(path).frame.loc[:"2019"]


def real(rng: Rng, path: Path, target: str) -> nestdash.Result:
    """A real target with four own lags, and a random walk that drifts in half of the tries."""
    frame = panel(path).copy(deep=False)
    frame["walk"] = rng.normal(0.1 * rng.integers(2), 1, len(frame)).cumsum()
    return nestdash.compare(frame, target, [], ["walk"], own_lags=4)


def called_better(name: str, case: Case, seed: int) -> tuple[bool, bool]:
    """Without the challenges, and with them."""
    result = case(np.random.default_rng([zlib.crc32(name.encode()), seed]))
    draws = null_draws(result.forecasts, result.lags, result.tuning.fractions, DRAWS, seed, threads=1)
    bootstrap, unchallenged = result.p_values_against(draws), result.p_values_against(draws)
    unchallenged.attrs["trials"] = ()
    if result.verdict(LEVEL, unchallenged).outcome != "better":
        return False, False
    retests(result, DRAWS, seed, threads=1)
    return True, result.verdict(LEVEL, bootstrap).outcome == "better"


def rows(options: argparse.Namespace) -> Iterator[tuple[str, list[Case], int]]:
    for name, settings in SIMULATED.items():
        yield name, [partial(simulated, **settings)], options.samples
    if options.fred_md:
        for name in REAL:
            yield name, [partial(real, path=options.fred_md, target=f"1200 * dlog({name})")], options.samples // 2
        targets = [f"coded({name})" for name in panel(options.fred_md)]
        yield f"All {len(targets)} series, coded", [partial(real, path=options.fred_md, target=t) for t in targets], 8


def cost(name: str, make: Callable[[], nestdash.Result]) -> None:
    """The least processor time in five tries, of the bootstrap alone and with the verdict's challenges."""
    times = []
    for result in (make() for _ in range(5)):
        start, bootstrap, middle = time.process_time(), result.bootstrap(), time.process_time()
        verdict = result.verdict(LEVEL, bootstrap)
        times.append((middle - start, time.process_time() - start))
    alone, whole = np.min(times, axis=0)
    print(f"{name}: {alone:.2f} s, and {whole:.2f} s with the verdict. {verdict}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=200)
    parser.add_argument("--fred-md", type=Path, help="FRED-MD's monthly file, for the real targets")
    parser.add_argument("--only", default="", help="run the cases whose name holds this text")
    parser.add_argument("--processes", type=int, help="default: one a core")
    options = parser.parse_args()
    print("| Case | Unchallenged | Challenged |\n|---|---|---|")
    with ProcessPoolExecutor(options.processes) as pool:
        for name, cases, tries in rows(options):
            if options.only in name:
                work = [(name, case, at * tries + each) for at, case in enumerate(cases) for each in range(tries)]
                before, after = np.mean(list(pool.map(called_better, *zip(*work, strict=True), chunksize=10)), axis=0)
                print(f"| {name} | {before:.3f} | {after:.3f} |", flush=True)
    for name in ("Both trend", "Both trend; 4 own lags", "Both have seasons"):
        cost(name, partial(simulated, np.random.default_rng(1), **SIMULATED[name]))
    for target, extra in FINDINGS if options.fred_md else ():
        models = panel(options.fred_md), f"1200 * dlog({target})", (), [extra]
        cost(f"{extra} for {target}", partial(nestdash.compare, *models, own_lags=4))


if __name__ == "__main__":
    main()
