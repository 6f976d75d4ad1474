"""The dashboard's figures, dressed to stand alone in a notebook or a report."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike
from plotly.graph_objects import Figure
from plotly.io import templates

from nestdash.core.statistics import Tuning
from nestdash.errors import InputError
from nestdash.figures import forecast_plots
from nestdash.figures.efficiency_maps import Plane, contour_map, surface
from nestdash.figures.fluctuation_plot import fluctuation_path
from nestdash.figures.power_curves import power_curves
from nestdash.inference.other_results import FluctuationTest, PeerTest
from nestdash.lab.theory import MAP_AXES, local_power
from nestdash.pair.result import Result
from nestdash.spec import checks

TITLES = {
    "timeline": "Which errors are compared",
    "forecasts": "Forecasts",
    "cumulative": "Cumulative difference in squared errors",
    "window_and_gain": "Window and gain",
    "variance": "Rolling error variance",
    "fluctuation": "When was the larger model better?",
}
_OF_S_STATISTICS = ("timeline", "window_and_gain", "variance")


def dressed(figure: Figure) -> Figure:
    """On a page, Streamlit's theme supplies the fonts, the grid and the background."""
    template = templates["plotly_white"].to_plotly_json()
    template["layout"]["font"] |= {"family": "system-ui, sans-serif", "size": 13}
    figure.layout.template = template
    return figure


def figures_of(result: Result, alpha: float = 0.05, tests: Mapping[str, PeerTest] | None = None) -> dict[str, Figure]:
    """The Test page's figures, by the keys of `TITLES`; those of the S statistics only for nested models.

    Given the `tests` of `peers.all_tests`, the fluctuation test's path is among them.
    """
    forecasts, alpha = result.forecasts, checks.level(alpha)
    figures = {
        "timeline": forecast_plots.timeline(result),
        "forecasts": forecast_plots.forecasts_against_actuals(forecasts),
        "cumulative": forecast_plots.cumulative_difference(forecasts),
        "window_and_gain": forecast_plots.window_and_gain(result, alpha),
        "variance": forecast_plots.rolling_variance(result),
    }
    if tests and isinstance(fluctuation := tests["fluctuation"], FluctuationTest):
        figures["fluctuation"] = fluctuation_path(fluctuation, alpha)
    return {key: dressed(figure) for key, figure in figures.items() if forecasts.nested or key not in _OF_S_STATISTICS}


def power_figure(effect: ArrayLike | None = None, **inputs: Any) -> Figure:
    """The Local power page's curves. The arguments are those of `nestdash.local_power`."""
    table = local_power(effect, **inputs).sort_index().dropna(axis="columns")
    if len(table) < 2 or table.index[0] < 0:
        raise InputError("A curve needs two or more values of effect, none negative. Give those, or leave it out.")
    title = "γ" if table.index.name == "gamma" else f"Slope β at T = {table.attrs['rows']:,}"
    curves = {name: table[name].to_numpy() for name in table.columns}
    return dressed(power_curves(table.index.to_numpy(), curves, title, table.attrs["alpha"]))


def efficiency_figure(over: str = "tau0", view: str = "contour", **windows: float | None) -> Figure:
    """A map of the Efficiency page: over "tau0" or "lambda1", as a "contour" or a "surface".

    `windows` (`lambda1`, `lambda2`, `tau0`, `lambda2_bar`) place the marker, and fix what the axes do not vary.
    """
    name = "τ₀" if checks.choice("over", over, MAP_AXES) == "tau0" else "λ₁"
    draw = contour_map if checks.choice("view", view, ("contour", "surface")) == "contour" else surface
    return dressed(draw(Plane(name, checks.tuning(**(vars(Tuning()) | windows)))))
