"""The figures that stand alone."""

import numpy as np
import pytest
from plotly.graph_objects import Figure
from plotly.io import templates

import nestdash
from nestdash.figures.gallery import TITLES, efficiency_figure, figures_of, power_figure
from nestdash.inference import other_tests


def validated(figure):
    """Plotly's own checks, which building a figure leaves out."""
    checked = Figure(figure.to_dict())
    assert checked.layout.template.layout.plot_bgcolor == "white"
    return checked


@pytest.mark.slow
def test_a_result_has_every_figure_and_plotlys_template_is_left_alone(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"])
    figures = figures_of(result, 0.1, other_tests.all_tests(result.forecasts, replications=None))
    assert list(figures) == list(TITLES) and all(validated(each).data for each in figures.values())
    assert figures["cumulative"].data[0].y[-1] == pytest.approx(result.n * (result.mse1 - result.mse2))
    assert figures["window_and_gain"].layout.shapes[0].x0 == pytest.approx(1.2815516)
    assert templates["plotly_white"].layout.font.size is None


def test_the_figures_follow_what_applies(sample):
    result = nestdash.compare(sample, "y", ["x1"], ["x2"])
    tests = other_tests.all_tests(result.forecasts, replications=19)
    assert figures_of(result, tests=tests)["fluctuation"].layout.shapes[0].y0 == tests["fluctuation"].draws.max()
    rivals = nestdash.compare_errors(sample["x1"], sample["x2"], nested=False)
    assert list(figures_of(rivals)) == ["forecasts", "cumulative"]


def test_the_power_figure_draws_the_table_without_an_undefined_statistic():
    inputs = {"rows": 200, "lambda2": 1, "alpha": 0.1}
    figure, table = power_figure(**inputs), nestdash.local_power(**inputs)
    assert [trace.name for trace in validated(figure).data] == ["S̄ adjusted", "S̄", "α"]
    np.testing.assert_array_equal([figure.data[1].x, figure.data[1].y], [table.index, table["sbar"]])


@pytest.mark.parametrize("view", ["contour", "surface"])
@pytest.mark.parametrize(("over", "across"), [("tau0", 0.6), ("lambda1", 1)])
def test_an_efficiency_figure_marks_the_windows(view, over, across):
    drawn = {trace.name or trace.type: trace for trace in validated(efficiency_figure(over, view, tau0=0.6)).data}
    assert ("surface" in drawn) == (view == "surface")
    assert set(zip(drawn["Your settings"].x, drawn["Your settings"].y, strict=True)) == {(across, 0.9)}


@pytest.mark.parametrize("call", [lambda: power_figure(0.1), lambda: efficiency_figure(view="pie")])
def test_what_cannot_be_drawn_is_refused(call):
    with pytest.raises(nestdash.InputError):
        call()
