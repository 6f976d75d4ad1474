"""A step's verdict and warnings are those of the whole comparison, done afresh at that step."""

from dataclasses import replace

import numpy as np
import pytest

import nestdash
from nestdash.core.losses import SLIDER_FRACTIONS
from nestdash.inference.resampling import null_draws
from nestdash.labels import ADJUSTED
from nestdash.pair.all_splits import AllSplits
from nestdash.pair.retesting import retests
from nestdash.sliders import result_steps
from nestdash.sliders.track import WINDOWS, Track

DRAWS = 99


@pytest.fixture(params=["predictable", "noise"])
def compare(request):
    frame = nestdash.load_example("predictable").frame.head(150).copy()
    if request.param == "noise":  # nothing can forecast it, and a rough end sets the window effect to work
        frame["y"] = np.random.default_rng(1).standard_normal(150) * np.repeat([1, 3], [138, 12])
    return lambda **settings: replace(nestdash.compare(frame, "y", extra="x", **settings), challenge_draws=0)


def assert_agree(step, result, resampled, challenged=True):
    bootstrap = result.bootstrap(DRAWS) if resampled else None
    if resampled and not challenged:  # another π₀ needs a run of its own
        bootstrap.attrs["trials"] = None
    assert step.result.verdict(step.alpha, step.bootstrap) == result.verdict(step.alpha, bootstrap)
    assert step.result.warnings(step.alpha) == result.warnings(step.alpha)
    assert step.result.undefined == result.undefined
    for name in ADJUSTED:
        np.testing.assert_allclose(step.result.splits[name].statistic, result.statistics[name], rtol=1e-9)
        if resampled:
            np.testing.assert_equal(step.bootstrap[name], bootstrap[name])


@pytest.mark.parametrize("resampled", [False, True])
@pytest.mark.parametrize("slider", ["alpha", *WINDOWS])
def test_along_a_window_or_the_level(compare, slider, resampled):
    result, values = compare(), (0.01, 0.2) if slider == "alpha" else (0.05, 0.6, 0.9, 0.99)
    null = null_draws(result.forecasts, result.lags, SLIDER_FRACTIONS, DRAWS) if resampled else None
    track = Track(0.5, 0.05, result.tuning, slider, values)
    found = result_steps.steps_along(result, null, track, retests(result, DRAWS * resampled))
    for step, value in zip(found, values, strict=True):
        assert step.alpha == (value if slider == "alpha" else 0.05)
        assert_agree(step, result if slider == "alpha" else compare(**{slider: value}), resampled)


@pytest.mark.slow
@pytest.mark.parametrize(("scheme", "resampled"), [("recursive", True), ("rolling", False)])
def test_along_pi0(compare, scheme, resampled):
    result = compare(scheme=scheme, tau0=0.6)
    results, splits = result_steps.results_by_pi0(result), AllSplits.of(result, DRAWS) if resampled else None
    windows = {"s0_adj": result.tuning.fractions[:2], "sbar_adj": result.tuning.fractions[2:]}
    found = {name: result_steps.values_by_pi0(name, results, splits, each) for name, each in windows.items()}
    count, caveat = len(results), "" if resampled else None
    steps = result_steps.steps(list(results.values()), [result.tuning] * count, np.full(count, 0.05), found, caveat)
    for pi0, step in list(zip(results, steps, strict=True))[::15]:
        assert_agree(step, compare(scheme=scheme, tau0=0.6, pi0=pi0), resampled, challenged=False)


@pytest.mark.slow
@pytest.mark.parametrize("windows", [(1.0, 0.9, 0.8, 0.9), (0.05, 1.0, 0.05, 0.05), (0.99, 1.0, 0.99, 1.0)])
def test_every_pi0_at_once_gives_each_ones_own_bootstrap(compare, windows):
    """The last windows are undefined once few errors are left."""
    result = compare(**dict(zip(WINDOWS, windows, strict=True)))
    results, splits = result_steps.results_by_pi0(result), AllSplits.of(result, DRAWS)
    for name, own in (("s0_adj", windows[:2]), ("sbar_adj", windows[2:])):
        one_by_one = [each.p_values_against(splits.draws(each))[name] for each in results.values()]
        np.testing.assert_equal(result_steps.values_by_pi0(name, results, splits, own).bootstrap, one_by_one)
