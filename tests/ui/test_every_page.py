"""Every page, in each of its views."""

import json

import pytest
from plotly.graph_objects import Figure

from nestdash.ui.shell.frame import PAGES
from nestdash.ui.shell.parameters import TUNING
from tests.support.apptest import (
    set_slider,
    visit,
)

VIEWS = [
    *((page, {}) for page in PAGES),
    ("data", {"series": "DEXUSEU,UNRATE", "frequency": "quarterly"}),
    ("many", {"series": "DEXUSEU,DEXJPUS"}),
    ("many", {"source": "example"}),
    ("local_power", {"regime": "persistent", "overlay": "true", "against": "gamma"}),
    ("local_power", {"overlay": "true", "kurtosis": "6"}),
    ("efficiency", {"efficiency_view": "surface"}),
    ("simulation", {"simulation_view": "distributions", "dgp": "dgp2", "errors": "garch", "replications": "1000"}),
    *(
        ("simulation", {"simulation_view": "curves", "along": each, "replications": "1000"})
        for each in ("lambda2", "tau0", "T", "beta")
    ),
    ("paper", {"table": "9", "reading": "literal"}),
]
CORNERS = [(0.05, 0.05, 0.05, 0.05), (0.95, 1.0, 1.0, 0.99), (0.95, 0.05, 1.0, 0.05), (0.5, 0.3, 0.31, 0.99)]


@pytest.mark.slow
@pytest.mark.parametrize(("page", "query"), VIEWS)
def test_each_view_draws_valid_described_figures(page, query):
    app = visit(page, **query)
    assert app.title[0].value == PAGES[page][1]
    assert not app.error
    assert app.get("plotly_chart") or page in ("learn", "data", "many")  # whose figures wait to be asked for
    for chart in app.get("plotly_chart"):
        assert Figure(json.loads(chart.proto.spec)).data
        assert chart.proto.alt


@pytest.mark.slow
@pytest.mark.parametrize("page", ["learn", "paper"])
def test_a_page_that_no_slider_moves_has_no_sidebar(page):
    assert not visit(page, table="9").sidebar.children


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if page not in ("learn", "paper")])
def test_no_corner_of_the_sliders_breaks_a_page(page):
    app = visit(page, source="example", T="100", replications="1000", overlay="true", rows="60")
    for corner in CORNERS:
        for name, value in zip(TUNING, corner, strict=False):
            set_slider(app, name, value)
        assert app.title[0].value == PAGES[page][1]


@pytest.mark.slow
@pytest.mark.parametrize("page", ["local_power", "efficiency", "simulation"])
def test_the_theory_says_that_it_is_recursive(page):
    assert "for recursive forecasts" in visit(page, scheme="rolling", replications="1000").warning[0].value
    assert not visit(page, replications="1000").warning
