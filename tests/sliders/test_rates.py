import numpy as np

import nestdash
from nestdash.sliders.rate_steps import LEVELS, rates


def test_each_rate_is_the_simulations_own():
    run, steps = nestdash.simulate(T=100, replications=400, beta=-1.0, pi0=0.5), (0.3, 0.9, 0.99)
    cases = {"s0_adj": ("lambda1", (0.9,)), "sbar": ("tau0", (0.95,))}
    for name, (slider, second) in cases.items():
        table = rates(run, name, (steps, second))
        expected = [
            [run.rejection_rates(alpha, **{slider: step}, lambda2_bar=0.95)[name] for alpha in LEVELS] for step in steps
        ]
        np.testing.assert_array_equal(table, expected)
        assert np.isnan(table[:, 0]).sum() == 1
    assert rates(run, "cw", ())[0, 9] == run.rejection_rates(0.1)["cw"]
