"""The picture of the fluctuation test draws only a critical value that applies."""

import numpy as np
import pytest
from plotly.graph_objects import Figure

import nestdash
from nestdash.figures.fluctuation_plot import fluctuation_path
from nestdash.inference import other_tests


def lines(test, alpha=0.05):
    return [shape.y0 for shape in Figure(fluctuation_path(test, alpha).to_dict()).layout.shapes]


def test_an_expanding_window_gets_the_bootstraps_line_or_none(sample):
    forecasts = nestdash.compare(sample, "y", ["x1"], ["x2"]).forecasts
    assert lines(other_tests.fluctuation(forecasts)) == []
    test = other_tests.all_tests(forecasts, replications=99)["fluctuation"]
    assert lines(test) == [np.sort(test.draws)[-5]]
    larger, small, path = (trace.y for trace in fluctuation_path(test).data)
    assert larger + small == pytest.approx(path) and path == pytest.approx(test.path.to_numpy())


@pytest.mark.parametrize(("alpha", "value"), [(0.01, 3.012), (0.05, 3.012), (0.1, 2.766)])
def test_a_rolling_window_gets_the_nearest_published_pair(sample, alpha, value):
    forecasts = nestdash.compare(sample, "y", ["x1"], ["x2"], scheme="rolling").forecasts
    assert lines(other_tests.fluctuation(forecasts), alpha) == [value, -value]
