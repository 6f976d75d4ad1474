"""How the p-value moves with the windows and with π₀."""

from collections.abc import Mapping

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.figures.style import (
    BESIDE_COLOUR_BAR,
    GOLD,
    GREY,
    MARGIN,
    Spec,
    Updates,
    axis,
    colour,
    faded,
    figure,
    line,
    statistic_line,
    you_are_here,
)
from nestdash.inference.resampling import REPLICATIONS
from nestdash.labels import SYMBOLS
from nestdash.pair.p_value_maps import KINDS, PValueMap

_FLOOR = 1 / (REPLICATIONS + 1)  # the smallest bootstrap p-value, so that one scale serves both kinds
_TICKS = {"tickvals": [-3, -2, -1, 0], "ticktext": ["≤ 0.001", "0.01", "0.1", "1"]}
_UNDER_TITLE = {"t": 62}


def _title(text: str) -> Spec:
    return {"text": text, "x": 0, "xref": "paper", "y": 1, "yanchor": "top", "pad": {"t": 10}, "font": {"size": 15}}


def p_value_map(grid: PValueMap, alpha: float) -> Figure:
    """A heat map with the α contour. Invisible points over the cells take the clicks, which a heat map cannot."""
    symbol = "λ₁" if grid.name.startswith("s0") else "τ₀"
    logs = np.log10(np.maximum(grid.p_values.T, _FLOOR)).astype(np.float32)
    cells = {"x": grid.first, "y": grid.lambda2, "z": logs, "hoverinfo": "skip"}
    bar = {"thickness": 10, "outlinewidth": 0, "len": 0.95, **_TICKS}
    scale = [[0, colour(grid.name)], [1, faded(colour(grid.name), 0.05)]]
    level = {"start": np.log10(alpha), "end": np.log10(alpha), "size": 1, "coloring": "none"}
    across, upward = np.meshgrid(grid.first, grid.lambda2)
    clickable = {"x": across.ravel(), "y": upward.ravel(), "customdata": grid.p_values.T.ravel().astype(np.float32)}
    hover = f"{symbol} = %{{x:.2f}}<br>λ₂ = %{{y:.2f}}<br>{KINDS[grid.kind]} p = %{{customdata:.4f}}<extra></extra>"
    unseen = {"color": "rgba(0,0,0,0)", "size": 8, "maxdisplayed": 1}  # the others answer without being drawn
    half = (grid.first[1] - grid.first[0]) / 2
    (left, right), (bottom, top) = (np.add(ends, (-0.005, 0.005)) for ends in grid.advised)
    box = [left, right, right, left, left], [bottom, bottom, top, top, bottom]
    ticks = {"showgrid": False, "nticks": 8}
    traces = [
        cells | {"type": "heatmap", "colorscale": scale, "zmin": np.log10(_FLOOR), "zmax": 0, "colorbar": bar},
        cells
        | {"type": "contour", "contours": level, "line": {"color": GREY, "width": 2}, "connectgaps": True}
        | {"name": f"p = {alpha:g}", "showlegend": True, "showscale": False},
        line(*box, "Advised", GOLD, 2.5, hoverinfo="skip", cliponaxis=False),
        you_are_here(*grid.point, showlegend=False),
        clickable
        | {"type": "scatter", "mode": "markers", "marker": unseen, "showlegend": False, "hovertemplate": hover},
    ]
    return figure(
        traces,
        f"map {symbol} {grid.first[0]}",
        400,
        title=_title(f"{SYMBOLS[grid.name]}: the {KINDS[grid.kind]} p-values"),
        xaxis=axis(f"{symbol} (circled: yours)", range=[grid.first[0] - half, grid.first[-1] + 2 * half], **ticks),
        yaxis=axis("λ₂", range=[grid.lambda2[0] - half, grid.lambda2[-1] + half], **ticks),
        margin=BESIDE_COLOUR_BAR | _UNDER_TITLE,
        hovermode="closest",
    )


def map_updates(across: Floats, upward: Floats, alphas: Floats) -> Updates:
    """`p_value_map`'s marker and contour."""
    levels = np.log10(alphas).tolist()
    contour = {"contours.start": levels, "contours.end": levels, "name": [f"p = {each:g}" for each in alphas]}
    marker: Updates = {(3, "x"): across[:, None].tolist(), (3, "y"): upward[:, None].tolist()}
    # Where only scatter traces change they are animated, and Plotly's animation erases a heat map.
    touched: Updates = {(0, "meta"): np.column_stack([across, upward]).tolist()}
    return {**{(1, path): values for path, values in contour.items()}, **marker, **touched}


def p_value_path(
    splits: Floats, p_values: Mapping[str, Floats], pi0: float, alpha: float, kind: str = "paper"
) -> Figure:
    """The adjusted statistics' p-values along π₀."""
    guides: Spec = {"hoverinfo": "skip", "showlegend": False}
    traces = [
        line([pi0, pi0], [0, 1], "Your π₀", GOLD, 2.5, **guides),
        line([0.04, 0.96], [alpha, alpha], "α", GREY, 1.5, "dot", **guides),
        *(statistic_line(name, splits, values, mode="lines+markers") for name, values in p_values.items()),
    ]
    return figure(
        traces,
        "pi0",
        320,
        title=_title(f"Along π₀: the {KINDS[kind]} p-values"),
        xaxis=axis("π₀ (upright line: yours)", range=[0.04, 0.96], hoverformat=".2f"),
        yaxis=axis("p-value (dotted: α)", range=[-0.03, 1.03], hoverformat=".4f"),
        margin=MARGIN | _UNDER_TITLE,
        hovermode="closest",
    )


def path_updates(splits: Floats, alphas: Floats) -> Updates:
    """`p_value_path`'s two lines."""
    return {
        (0, "x"): [[each, each] for each in splits.tolist()],
        (1, "y"): [[each, each] for each in alphas.tolist()],
    }
