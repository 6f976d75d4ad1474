"""With the horizons pooled, the evidence is that of the origins."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nestdash


def cross_validation(origins, horizons=range(1, 13)):
    """Two equally good forecasts, whose errors build up over each origin's window."""
    y, a, b = np.random.default_rng(0).normal(size=(3, origins, len(horizons))).cumsum(axis=-1).reshape(3, -1)
    dates = pd.date_range("2000-01-01", periods=len(y), freq="MS")
    long = pd.DataFrame({"ds": dates, "horizon": [*horizons] * origins, "y": y, "a": a, "b": b})
    return nestdash.read_table(long.to_csv(index=False).encode(), pool=True).frame


@pytest.mark.parametrize("horizons", [range(1, 13), range(4)])
def test_the_p_value_is_that_of_a_t_test_on_the_origins_means(horizons):
    frame = cross_validation(8, horizons)
    differences = ((frame["y"] - frame["a"]) ** 2 - (frame["y"] - frame["b"]) ** 2).to_numpy()
    expected = stats.ttest_1samp(differences.reshape(8, -1).mean(axis=1), 0)
    result = nestdash.compare_forecasts(frame["y"], frame["a"], frame["b"], nested=False)
    assert (result.statistics["dm"], result.p_values["dm"]) == pytest.approx(tuple(expected))
    assert "clustered on 8 origins" in result.facts()["Variance"]
    assert nestdash.screen_forecasts(frame, "y", "a", nested=False).result("b").p_values["dm"] == result.p_values["dm"]


def test_the_papers_tests_take_two_windows_of_lags():
    frame = cross_validation(8)
    assert nestdash.compare_forecasts(frame["y"], frame["a"], frame["b"]).lags == 23


def test_one_origin_is_refused():
    frame = cross_validation(1)
    with pytest.raises(nestdash.InputError, match="more origins"):
        nestdash.compare_forecasts(frame["y"], frame["a"], frame["b"], nested=False)
