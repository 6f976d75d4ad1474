"""Size and power of the normal and the bootstrap p-values: `python -m benchmarks.bootstrap_size`."""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

import nestdash
from nestdash.core.bootstrap import NullModel
from nestdash.core.dgps import Dgp1, Dgp2, Errors
from nestdash.core.losses import kept_lengths
from nestdash.resampling import NullDraws, null_draws

ROWS, LEVEL, DRAWS = 500, 0.10, 199
SHOWN = ["s0_adj", "sbar_adj"]
Maker = Callable[[np.random.Generator], pd.DataFrame]


def process(dgp: Dgp1 | Dgp2) -> Maker:
    def make(rng: np.random.Generator) -> pd.DataFrame:
        target, _, extra = dgp.draw(rng, 1, ROWS)
        return pd.DataFrame({"y": target[0]} | {f"x{i}": each[0] for i, each in enumerate(extra, 1)})

    return make


def random_walk(rng: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame({"level": rng.standard_normal(ROWS + 1).cumsum()})


def overlapping(rng: np.random.Generator) -> pd.DataFrame:
    """The target is a sum over four periods, so that errors four steps ahead are MA(3)."""
    frame = process(Dgp1())(rng)
    return frame.assign(y=frame["y"].rolling(4).sum())


@dataclass(frozen=True)
class Case:
    make: Maker
    model: dict[str, Any] = field(default_factory=dict)


DGP2 = {"small": ["y"], "extra": ["x1", "x2", "x3"]}
CASES = {
    "Null, DGP1, φ = 0.98": Case(process(Dgp1(phi=0.98))),
    "Null, GARCH(0.08, 0.91)": Case(process(Dgp1(errors=Errors("garch")))),
    "Null, error sd × 1.5 in the last tenth": Case(process(Dgp1(errors=Errors("break")))),
    "Null, error sd ÷ 1.5 in the last tenth": Case(process(Dgp1(errors=Errors("break", break_size=1 / 1.5)))),
    "Null, random walk and its own level, π₀ = 0.5": Case(
        random_walk, {"target": "diff(level)", "extra": ["level"], "pi0": 0.5}
    ),
    "Null, DGP2": Case(process(Dgp2()), DGP2),
    "Null, DGP1, h = 4": Case(process(Dgp1()), {"horizon": 4}),
    "Null, DGP2, h = 4": Case(process(Dgp2()), DGP2 | {"horizon": 4}),
    "Null, overlapping sums, h = 4": Case(overlapping, {"horizon": 4}),
    "Null, outside predictor, φ = 1, ρ = −0.95": Case(process(Dgp1(phi=1.0, rho=-0.95))),
    "Null, outside predictor, φ = 1, ρ = −0.8": Case(process(Dgp1(phi=1.0))),
    "Power, DGP1, φ = 0.75, β = −1.5": Case(process(Dgp1(phi=0.75, beta=-1.5))),
}


def rejections(name: str, seed: int) -> list[bool]:
    """Whether each statistic rejects by the normal and by the bootstrap p-value; a warning; a refusal.

    Where the product refuses a bootstrap, it is run regardless, to show what the refusal prevents.
    """
    case = CASES[name]
    frame = case.make(np.random.default_rng([list(CASES).index(name), seed]))
    model: dict[str, Any] = {"target": "y", "extra": ["x1"], "pi0": 0.25, **case.model}
    result = nestdash.compare(frame, **model)
    forecasts, fractions, refused = result.forecasts, result.tuning.fractions, False
    try:
        draws = null_draws(forecasts, result.lags, fractions, DRAWS, seed, threads=1)
    except nestdash.InputError:
        assert forecasts.sample is not None
        null, lengths = NullModel.fit(forecasts.sample.design), kept_lengths(result.n, fractions)
        draws, refused = NullDraws(null.losses(forecasts.k0, result.lags, lengths, DRAWS, seed, 1), ""), True
    p_values = [*(result.p_values[each] for each in SHOWN), *result.p_values_against(draws)[SHOWN]]
    return [*(p_value <= LEVEL for p_value in p_values), bool(result.warnings()), refused]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000)
    parser.add_argument("--only", default="", help="run the cases whose name holds this text")
    options = parser.parse_args()
    print("| Case | Normal | Bootstrap | Warned | Refused |\n|---|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        for name in (name for name in CASES if options.only in name):
            rows = pool.map(rejections, [name] * options.samples, range(options.samples), chunksize=50)
            print(
                "| {} | {:.3f} / {:.3f} | {:.3f} / {:.3f} | {:.0%} | {:.0%} |".format(
                    name, *np.mean(list(rows), axis=0)
                )
            )


if __name__ == "__main__":
    main()
