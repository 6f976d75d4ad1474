"""What is said of a search of the sliders."""

import numpy as np
import pytest

import nestdash
from nestdash.pair.p_value_maps import PValueMap
from nestdash.pair.search import Search
from nestdash.pair.search_report import search_verdict


@pytest.fixture(scope="module")
def found():
    result = nestdash.compare(nestdash.load_example("predictable"), "y", extra="x")
    return result, Search.of(result, 199)


@pytest.mark.slow
def test_the_verdict_follows_the_adjusted_p_value_and_its_caveat(found):
    p_value = found[1].p_value
    assert search_verdict(*found, p_value).outcome == "better"
    assert search_verdict(*found, p_value / 2).outcome == "unproven"
    doubted = search_verdict(*found, p_value, "It rejects too often here.")
    assert doubted.outcome == "fragile" and doubted.detail.startswith("It rejects too often here.")


def test_the_contrast_counts_the_maps_rejections():
    alpha = 0.3
    result = nestdash.compare(nestdash.load_example("inflation"), "diff(inflation)", extra="unemployment")
    search = Search.of(result, 199)
    maps = [PValueMap.around(result, name) for name in ("sbar_adj", "s0_adj")]
    paper = sum(np.sum(each.p_values <= alpha) for each in maps)
    bootstrap = sum(np.sum(each.resampled(search).p_values <= alpha) for each in maps)
    assert f"rejects at {paper:,} and the bootstrap's at {bootstrap:,}." in search_verdict(result, search, alpha).detail
    assert [each.resampled(search).advised_rejections(0.05)[1] for each in maps] == [66, 16]


def test_noise_gets_no_verdict_however_small_its_best_p_value(sample):
    frame = sample.assign(noise=np.random.default_rng(0).standard_normal(len(sample)))
    result = nestdash.compare(frame, "noise", extra="x1")
    search = Search.of(result, 199)
    assert search.best("paper") < 0.05 and search_verdict(result, search, 0.05).outcome == "unproven"
