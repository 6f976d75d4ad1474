"""The bootstrap across the sliders, and the p-value that allows for trying them."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from benchmarks.bootstrap_size import search_rejections
from nestdash.inference.resampling import common_signs, null_statistics
from nestdash.pair.all_splits import AllSplits
from nestdash.pair.search import Search, map_axes, search_adjusted


@pytest.mark.parametrize("options", [{}, {"horizon": 4, "cumulative": True, "own_lags": 2, "exclude": [1999]}])
def test_one_set_of_draws_gives_each_first_forecasts_own_bootstrap(sample, options):
    runs = AllSplits.of(nestdash.compare(sample, "y", ["x1"], ["x3"], **options), 99, seed=3)
    assert len(runs.points) == 91
    for split in ({"pi0": 0.05}, {"pi0": 0.37}, {"pi0": 0.95}, {"first_forecast": "1995-02"}):
        result = nestdash.compare(sample, "y", ["x1"], ["x3"], tau0=0.6, **options, **split)
        expected = result.bootstrap(99, seed=3)
        pd.testing.assert_series_equal(result.p_values_against(runs.draws(result)), expected)


@pytest.mark.parametrize("scheme", ["recursive", "rolling", "fixed"])
def test_a_point_of_the_search_is_that_comparisons_bootstrap(sample, scheme):
    def compare(**options):
        return nestdash.compare(sample, "y", ["x1"], ["x3"], scheme=scheme, **options)

    search = Search.of(compare(), 99)
    assert search.curve[0.3].bootstrap["sbar_adj"] == compare(pi0=0.3).bootstrap(99)["sbar_adj"]
    assert search.curve[0.3].paper["s0_adj"] == pytest.approx(compare(pi0=0.3).p_values["s0_adj"])
    for name, keys in (("s0_adj", ("lambda1", "lambda2")), ("sbar_adj", ("tau0", "lambda2_bar"))):
        down, across = map_axes(compare().tuning, name)
        assert (
            search.maps.bootstrap[name][7, 31] == compare(**{keys[0]: down[7], keys[1]: across[31]}).bootstrap(99)[name]
        )
    assert search.p_value >= search.best() and search.count > 5000


@pytest.mark.slow
def test_a_search_of_noise_finds_nothing_once_it_is_allowed_for():
    """50 samples have a standard error of 0.042; benchmarks/bootstrap_size.py runs 2,000."""
    paper, bootstrap, adjusted = np.mean([search_rejections("φ = 0.98", seed) for seed in range(50)], axis=0)
    assert paper > 0.9 and bootstrap > 0.3
    assert adjusted < 0.1 + 3 * 0.042


def test_a_real_effect_survives_the_search():
    assert search_adjusted(nestdash.compare(nestdash.load_example("predictable"), "y", extra="x"), 199) <= 0.05


def test_the_euros_best_cell_does_not(paper_rates):
    search = Search.of(nestdash.compare(paper_rates, "dlog(DEXUSEU)", extra="log(DEXUSEU)"), 199)
    assert search.best("paper") < 1e-5 and search.p_value > 0.2


def test_rivals_get_the_same_signs_at_the_same_date(sample):
    """With a zero forecast, the small model's errors are the redrawn target itself."""
    frame = sample.assign(noise=np.random.default_rng(0).standard_normal(len(sample)))
    rivals = [nestdash.compare(frame, "noise", [], ["x1"], intercept=False, start=start) for start in (None, 1985)]
    signs = common_signs([each.forecasts for each in rivals], 0)
    errors = [
        each.forecasts.unit * null_statistics(each.forecasts, lambda small, _: small[:, -50:], 20, signs=own)
        for each, own in zip(rivals, signs, strict=True)
    ]
    np.testing.assert_allclose(*errors)
    np.testing.assert_allclose(np.abs(errors[0]), np.tile(frame["noise"].abs()[-50:], (20, 1)))
