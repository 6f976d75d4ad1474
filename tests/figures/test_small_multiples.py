import pytest
from plotly.graph_objects import Figure

import nestdash
from nestdash.figures.many_plots import small_multiples


def test_each_line_ends_at_its_r2_and_names_stay_text(sample):
    table = nestdash.screen(sample, "y", [], {"<b>a</b>": "x1", "b": "x2", "c": "x3"}, replications=0)
    rows = {label: table.result(label).forecasts for label in table.plan.labels}
    figure = Figure(small_multiples(rows).to_dict())
    assert [trace.y[-1] for trace in small_multiples(rows).data] == pytest.approx(list(100 * table.summary()["r2_oos"]))
    assert [each.text for each in figure.layout.annotations] == ["&lt;b&gt;a&lt;/b&gt;", "b", "c"]
