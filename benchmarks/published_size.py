"""How often what a published comparison also reports rejects a true null at 10%.

`python -m benchmarks.published_size`. A "warned" row is the share of samples in which no p-value is said to hold, and
"unwarned" the rate among the others.
"""

import argparse
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

import nestdash
from nestdash.core.arrays import Floats, autoregress, moving_total
from nestdash.labels import HEADLINE
from nestdash.many.best_forecasts import Ranking
from nestdash.spec.description import RULES

ALPHA, DRAWS, BURN_IN = 0.10, 199, 100
PValues = dict[str, float]


def _noise(rng: np.random.Generator, n: int, horizon: int = 1) -> Floats:
    return moving_total(rng.normal(size=n + BURN_IN), horizon)[-n:] / math.sqrt(horizon)


def _slow(rng: np.random.Generator, shape: tuple[int, ...], root: float) -> Floats:
    shocks = rng.normal(size=(*shape[:-1], shape[-1] + BURN_IN))
    return autoregress(shocks, root)[..., BURN_IN:] * math.sqrt(1 - root**2)


def _held(name: str, p_value: float, applies: bool) -> PValues:
    return {name: p_value if applies else math.nan}


def best(seed: int, n: int, models: int, horizon: int = 1) -> PValues:
    """Equally useless forecasts of noise. A set is wrong if it lacks any of them."""
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(0.5 * _slow(rng, (models, n), 0.9 * (horizon > 1)).T).add_prefix("m")
    many = nestdash.screen_forecasts(frame.assign(y=_noise(rng, n, horizon)), "y", "m0", horizons=horizon, nested=False)
    ranking = Ranking(many, horizon, replications=DRAWS, seed=seed)
    spa, found = ranking.spa(), PValues()
    for rule in RULES:
        table = ranking.confidence_set(rule)
        found[rule] = table["p_value"].min()
        found |= _held(f"{rule}, flips", table["sign_flip_p_value"].min(), spa.applies)
    return found | {"SPA": spa.p_value} | _held("SPA, flips", spa.sign_flip_p_value, spa.applies)


def one_forecast(seed: int, n: int, horizon: int = 1, root: float = 0.9) -> PValues:
    """A slow forecast: unrelated to the outcome for direction, and the outcome's true mean for bias."""
    rng = np.random.default_rng(seed)
    noise, forecast, found = _noise(rng, n, horizon), _slow(rng, (n,), root), PValues()
    judge = partial(nestdash.compare_forecasts, horizon=horizon, nested=False)
    bias = judge(noise + forecast, np.zeros(n), forecast).mincer_zarnowitz()
    for name, test in (("direction", judge(noise, np.zeros(n), forecast).pesaran_timmermann()), ("bias", bias)):
        found |= {name: test.p_value} | _held(f"{name}, bootstrap", test.bootstrap(DRAWS, seed), test.applies)
    return found | {"mean error": bias.bias_p}


def _returns(seed: int, predictors: int, rho: float = 0.0, root: float = 0.95) -> pd.DataFrame:
    """300 returns of mean 0.1 deviations, and useless predictors whose shocks have correlation `rho` with them."""
    shocks, *others = np.random.default_rng(seed).normal(size=(1 + predictors, 300 + BURN_IN))
    slow = autoregress(rho * shocks + math.sqrt(1 - rho**2) * np.array(others), root)
    frame = pd.DataFrame(slow.T).add_prefix("x").assign(y=0.1 + shocks)[BURN_IN:].reset_index(drop=True)
    return frame.assign(recession=1.0 * (frame.index % 60 < 12))


def restricted(seed: int, rho: float) -> PValues:
    """A sample in which the two forecasts coincide has no p-value, and counts as no rejection."""
    frame = _returns(seed, 1, rho)
    results = {"floor": {"floor": 0}, "sign and floor": {"sign": 1, "floor": 0}, "free": {}}
    fitted = {name: nestdash.compare(frame, "y", [], ["x0"], **each) for name, each in results.items()}  # type: ignore[arg-type]
    periods = fitted.pop("free").by("recession")["cw_p_value"]
    found = {f"{name}, bootstrap": each.bootstrap(DRAWS, seed)[HEADLINE] for name, each in fitted.items()}
    found |= {"sign and floor, Clark–West": fitted["sign and floor"].p_values["cw"]}
    found |= {"expansions, Clark–West": periods[0], "recessions, Clark–West": periods[1]}
    return {name: float(np.nan_to_num(value, nan=1)) for name, value in found.items()}


def pooled(seed: int) -> PValues:
    many = nestdash.screen(_returns(seed, 3, -0.5), "y", [], ["x0", "x1", "x2"], replications=0, floor=0)
    blends = {"floored mean": many.combination(), "floored DMSFE": many.combination(weights="dmsfe", holdout=40)}
    return {f"{name}, bootstrap": each.bootstrap(99, seed)[HEADLINE] for name, each in blends.items()}


def factors(seed: int, late_scale: float = 1.0) -> PValues:
    """Two components of 10 useless series. The target's deviation is `late_scale` in the last tenth."""
    frame = _returns(seed, 10, root=0.5)[:200].drop(columns="recession")
    frame.loc[180:, "y"] *= late_scale
    result = nestdash.compare(frame, "y", [], [f"x{each}" for each in range(10)], components=2)
    return {
        "paper's": result.p_values[HEADLINE],
        "said to be better": 1.0 * (result.verdict(ALPHA).outcome != "better"),
    }


def _cases() -> Iterator[tuple[str, str, Callable[[int], PValues]]]:
    for n, models, horizon in ((100, 6, 1), (400, 3, 1), (400, 6, 1), (400, 20, 1), (400, 6, 4), (400, 6, 12)):
        yield "best", f"n = {n}, {models} models, h = {horizon}", partial(best, n=n, models=models, horizon=horizon)
    for n, horizon in ((100, 1), (400, 1), (100, 4), (400, 4), (100, 12), (400, 12)):
        yield "one", f"n = {n}, h = {horizon}", partial(one_forecast, n=n, horizon=horizon)
    for rho in (0.0, -0.9):
        yield "restricted", f"correlation {rho:g}", partial(restricted, rho=rho)
    yield "pooled", "3 predictors", pooled
    for scale in (1.0, 0.5):
        yield "factors", f"late deviation {scale:g}", partial(factors, late_scale=scale)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=1000)
    parser.add_argument("--only", nargs="+", choices=sorted({group for group, _, _ in _cases()}))
    options = parser.parse_args()
    for group, name, run in _cases():
        if group in (options.only or [group]):
            found = pd.DataFrame([run(seed) for seed in range(options.samples)])
            rates = {"unwarned": (found <= ALPHA).sum() / found.count(), "warned": found.isna().mean()}
            print(f"{group}: {name} (%)\n{(100 * pd.DataFrame(rates).T).round(1).to_string()}\n", flush=True)


if __name__ == "__main__":
    main()
