"""How many well-behaved samples get no warning: `python -m benchmarks.warned`."""

import argparse

import numpy as np
import pandas as pd

import nestdash
from nestdash.core.dgps import Dgp1, Dgp2, Errors

# The paper's designs, each with its rows and horizon.
DESIGNS: dict[str, tuple[Dgp1 | Dgp2, int, int]] = {
    "DGP1, no effect": (Dgp1(), 250, 1),
    "DGP1, no effect, h = 4": (Dgp1(), 250, 4),
    "DGP1, t errors": (Dgp1(errors=Errors("t")), 250, 1),
    "DGP1, β = −2": (Dgp1(beta=-2.0), 500, 1),
    "DGP1, β = −2, h = 4": (Dgp1(beta=-2.0), 500, 4),
    "DGP1, β = −8, h = 4": (Dgp1(beta=-8.0), 250, 4),
    "DGP2, no effect": (Dgp2(), 500, 1),
    "DGP2, an effect, t errors, h = 4": (Dgp2((0.15, 0.15, -0.15), errors=Errors("t")), 250, 4),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=500)
    samples = parser.parse_args().samples
    for name, (dgp, rows, horizon) in DESIGNS.items():
        targets, small, extra = dgp.draw(np.random.default_rng(1), samples, rows)
        names, dates = [f"x{i}" for i in range(len(extra))], pd.date_range("1970", periods=targets.shape[1], freq="MS")
        quiet = 0
        for columns in zip(targets, *extra, strict=True):
            frame = pd.DataFrame(dict(zip(["y", *names], columns, strict=True)), dates)
            quiet += not nestdash.compare(frame, "y", ["y"] * len(small), names, horizon=horizon).warnings()
        print(f"{name:<36}{quiet / samples:.1%}")


if __name__ == "__main__":
    main()
