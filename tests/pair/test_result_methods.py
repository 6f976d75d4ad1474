"""The other tests and the figures, as methods of a result."""

import pytest

import nestdash
from nestdash.inference import other_tests
from nestdash.pair import search


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("diebold_mariano", {"loss": "absolute", "lags": 2}),
        ("giacomini_white", {"loss": "absolute"}),
        ("fluctuation", {"share": 0.5, "lags": 2}),
        ("encompassing", {"mu0": 0.3, "lags": 2}),
    ],
)
def test_each_method_passes_on_its_options_and_shares_the_defaults(sample, name, options):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"])
    for given in ({}, options):
        assert (
            getattr(result, name)(**given).statistic == getattr(other_tests, name)(result.forecasts, **given).statistic
        )


@pytest.mark.parametrize("nested", [True, False])
def test_figures(sample, nested):
    figures = nestdash.compare_errors(sample["y"], sample["y"] - 0.1 * sample["x1"], nested=nested).figures()
    assert len(figures["cumulative"].data[0].y) >= len(sample)


def test_search_adjusted(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x3"])
    assert result.search_adjusted(39, seed=3) == search.search_adjusted(result, 39, 3)
    with pytest.raises(nestdash.InputError, match="made elsewhere"):
        nestdash.compare_errors(sample["y"], sample["x1"]).search_adjusted(39)
