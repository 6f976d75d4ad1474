"""How the p-value moves with the windows and with π₀."""

from collections.abc import Mapping

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.figures.style import (
    BESIDE_COLOUR_BAR,
    GOLD,
    GREY,
    axis,
    colour,
    faded,
    figure,
    rule,
    statistic_line,
    you_are_here,
)
from nestdash.labels import percent
from nestdash.sensitivity import PValueMap

_FLOOR = 1e-4
_TICKS = {"tickvals": [-4, -3, -2, -1, 0], "ticktext": ["≤ 0.0001", "0.001", "0.01", "0.1", "1"]}


def p_value_map(grid: PValueMap, alpha: float) -> Figure:
    """A heat map with the α contour. Invisible points over the cells take the clicks, which a heat map cannot."""
    symbol = "λ₁" if grid.name.startswith("s0") else "τ₀"
    logs = np.log10(np.maximum(grid.p_values.T, _FLOOR)).astype(np.float32)
    cells = {"x": grid.first, "y": grid.lambda2, "z": logs, "hoverinfo": "skip"}
    bar = {"title": {"text": "p-value"}, "thickness": 10, "outlinewidth": 0, "len": 0.9, **_TICKS}
    scale = [[0, colour(grid.name)], [1, faded(colour(grid.name), 0.05)]]
    level = {"start": np.log10(alpha), "end": np.log10(alpha), "size": 1, "coloring": "none"}
    across, upward = np.meshgrid(grid.first, grid.lambda2)
    clickable = {"x": across.ravel(), "y": upward.ravel(), "customdata": grid.p_values.T.ravel()}
    half = (grid.first[1] - grid.first[0]) / 2
    (left, right), (bottom, top) = (np.add(ends, (-0.005, 0.005)) for ends in grid.advised)
    traces = [
        cells | {"type": "heatmap", "colorscale": scale, "zmin": -4, "zmax": 0, "colorbar": bar},
        cells
        | {"type": "contour", "contours": level, "line": {"color": GREY, "width": 2}, "connectgaps": True}
        | {"name": f"p = {alpha:g}", "showlegend": True, "showscale": False},
        {
            "type": "scatter",
            "mode": "lines",
            "x": [left, right, right, left, left],
            "y": [bottom, bottom, top, top, bottom],
        }
        | {"line": {"color": GOLD, "width": 2.5}, "name": "Recommended", "hoverinfo": "skip", "cliponaxis": False},
        you_are_here(*grid.point),
        clickable
        | {"type": "scatter", "mode": "markers", "marker": {"color": "rgba(0,0,0,0)", "size": 8}, "showlegend": False}
        | {"hovertemplate": symbol + " = %{x:.2f}<br>λ₂ = %{y:.2f}<br>p = %{customdata:.4f}<extra></extra>"},
    ]
    return figure(
        traces,
        f"map {symbol} {grid.first[0]}",
        420,
        xaxis=axis(symbol, range=[grid.first[0] - half, grid.first[-1] + 2 * half], showgrid=False),
        yaxis=axis("λ₂", range=[grid.lambda2[0] - half, grid.lambda2[-1] + half], showgrid=False),
        margin=BESIDE_COLOUR_BAR,
        hovermode="closest",
    )


def p_value_path(splits: Floats, p_values: Mapping[str, Floats], pi0: float, alpha: float) -> Figure:
    """The adjusted statistics' p-values along π₀."""
    traces = [statistic_line(name, splits, values, mode="lines+markers") for name, values in p_values.items()]
    return figure(
        traces,
        "pi0",
        300,
        xaxis=axis("π₀ (dotted: yours)", hoverformat=".2f"),
        yaxis=axis("p-value", range=[-0.03, 1.03], hoverformat=".4f"),
        shapes=[rule("y", alpha, f"α = {percent(alpha)}"), rule("x", pi0)],
        hovermode="closest",
    )
