"""How often the other tests reject at 10% when nothing can be forecast: `python -m benchmarks.peers_size`."""

import argparse
from typing import Any

import numpy as np
import pandas as pd

import nestdash
from nestdash.core.arrays import autoregress
from nestdash.inference import other_tests
from nestdash.inference.other_results import FluctuationTest, PeerTest

ALPHA, ROWS, DRAWS = 0.10, 300, 199
DESIGNS: dict[str, dict[str, Any]] = {
    "recursive": {},
    "rolling": {"scheme": "rolling", "window": 60},
    "fixed": {"scheme": "fixed"},
    "fixed, short": {"scheme": "fixed", "pi0": 0.1},
    "horizon 4": {"horizon": 4},
    "volatility break": {"late_scale": 1.5},
}


def _textbook_rejects(test: PeerTest) -> bool:
    return (test.bracket[1] if isinstance(test, FluctuationTest) else test.p_value) <= ALPHA


def rejections(seed: int, late_scale: float = 1.0, horizon: int = 1, **options: Any) -> pd.DataFrame:
    """On one sample, whose target sums `horizon` shocks and whose predictor is an unrelated AR(1)."""
    shocks, other = np.random.default_rng(seed).normal(size=(2, ROWS))
    shocks[-ROWS // 10 :] *= late_scale
    frame = pd.DataFrame({"y": np.convolve(shocks, np.ones(horizon))[:ROWS], "x": autoregress(other, 0.9)})
    forecasts = nestdash.compare(frame, "y", [], ["x"], horizon=horizon, **options).forecasts
    return pd.DataFrame(
        {
            key: {
                "textbook": (textbook := _textbook_rejects(test)),
                "textbook, for the larger model": textbook and test.favours == "larger model",
                "the same, and said to apply": textbook and test.favours == "larger model" and test.applies,
                "bootstrap": test.bootstrap_p_value <= ALPHA,
            }
            for key, test in other_tests.all_tests(forecasts, replications=DRAWS, seed=seed, threads=1).items()
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=1000)
    samples = parser.parse_args().samples
    for name, options in DESIGNS.items():
        rates = pd.concat(rejections(seed, **options) for seed in range(samples)).groupby(level=0, sort=False).mean()
        print(f"{name} (% of {samples} samples)\n{(100 * rates).round(1).to_string()}\n", flush=True)


if __name__ == "__main__":
    main()
