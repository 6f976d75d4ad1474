"""How the p-value moves with the windows and with π₀."""

from collections.abc import Mapping, Sequence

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
_AXES = ("y", "y2")


def _title(text: str) -> Spec:
    return {"text": text, "x": 0, "xref": "paper", "y": 1, "yanchor": "top", "pad": {"t": 10}, "font": {"size": 15}}


def _tally(grid: PValueMap, alpha: float) -> str:
    """A panel's heading. A pale map is a finding, so it says what it found."""
    defined, rejecting = np.count_nonzero(~np.isnan(grid.p_values)), np.count_nonzero(grid.p_values <= alpha)
    found = f" rejects at <b>{f'{rejecting:,}' if rejecting else 'none'}</b> of {defined:,}" if defined else ""
    return f"The {KINDS[grid.kind]} p{found}"


def _panel(grid: PValueMap, alpha: float, symbol: str, place: int) -> list[Spec]:
    """A heat map with the α contour. Invisible points over the cells take the clicks, which a heat map cannot."""
    logs = np.log10(np.maximum(grid.p_values.T, _FLOOR)).astype(np.float32)
    cells = {"x": grid.first, "y": grid.lambda2, "z": logs, "hoverinfo": "skip"}
    bar = {"thickness": 10, "outlinewidth": 0, "len": 0.95, **_TICKS}
    scale = {"colorscale": [[0, colour(grid.name)], [1, faded(colour(grid.name), 0.05)]], "showscale": not place}
    level = {"start": np.log10(alpha), "end": np.log10(alpha), "size": 1, "coloring": "none"}
    across, upward = np.meshgrid(grid.first, grid.lambda2)
    clickable = {"x": across.ravel(), "y": upward.ravel(), "customdata": grid.p_values.T.ravel().astype(np.float32)}
    hover = f"{symbol} = %{{x:.2f}}<br>λ₂ = %{{y:.2f}}<br>{KINDS[grid.kind]} p = %{{customdata:.4f}}<extra></extra>"
    # The others answer without being drawn. A point takes clicks within its radius, which is at least 3 pixels.
    unseen = {"color": "rgba(0,0,0,0)", "size": 6, "maxdisplayed": 1}
    (left, right), (bottom, top) = (np.add(ends, (-0.005, 0.005)) for ends in grid.advised)
    box = [left, right, right, left, left], [bottom, bottom, top, top, bottom]
    traces = [
        cells | scale | {"type": "heatmap", "zmin": np.log10(_FLOOR), "zmax": 0, "colorbar": bar},
        cells
        | {"type": "contour", "contours": level, "line": {"color": GREY, "width": 2}, "connectgaps": True}
        | {"showscale": False},
        line(*box, "Advised", GOLD, 2.5, hoverinfo="skip", cliponaxis=False),
        you_are_here(*grid.point),
        clickable | {"type": "scatter", "mode": "markers", "marker": unseen, "hovertemplate": hover},
    ]
    return [each | {"yaxis": _AXES[place]} for each in traces]


def p_value_map(grid: PValueMap, alpha: float, below: PValueMap | None = None) -> Figure:
    """One statistic's map and, `below` it on the same scale, that of the other kind of p-value."""
    grids = [grid] if below is None else [grid, below]
    symbol, half = "λ₁" if grid.name.startswith("s0") else "τ₀", (grid.first[1] - grid.first[0]) / 2
    ticks = {"showgrid": False, "fixedrange": True}
    upward = axis("λ₂", range=[grid.lambda2[0] - half, grid.lambda2[-1] + half], nticks=4, **ticks)
    domains: Sequence[list[float]] = ([0.55, 1], [0, 0.45]) if len(grids) > 1 else ([0, 1],)
    heading = {"xref": "paper", "yref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
    across, ends = f"{symbol} (circled: yours; boxed: advised)", [grid.first[0] - half, grid.first[-1] + 2 * half]
    return figure(
        [trace for place, each in enumerate(grids) for trace in _panel(each, alpha, symbol, place)],
        f"map {symbol} {grid.first[0]}",
        440,
        title=_title(f"{SYMBOLS[grid.name]}, by {symbol} and λ₂"),
        xaxis=axis(across, range=ends, anchor=_AXES[len(grids) - 1], nticks=8, **ticks),
        annotations=[
            heading | {"y": domain[1], "text": _tally(each, alpha), "font": {"size": 13}, "yshift": 2}
            for each, domain in zip(grids, domains, strict=True)
        ],
        margin=BESIDE_COLOUR_BAR | {"l": 60, "t": 56, "b": 54},
        hovermode="closest",
        showlegend=False,
        **{f"yaxis{name[1:]}": upward | {"domain": domain} for name, domain in zip(_AXES, domains, strict=False)},
    )


def map_updates(across: Floats, upward: Floats, alphas: Floats, grids: Sequence[PValueMap] = ()) -> Updates:
    """`p_value_map`'s markers and contours, and the tallies of `grids`."""
    levels = np.log10(alphas).tolist()
    # Where only scatter traces change they are animated, and Plotly's animation erases a heat map.
    updates: Updates = {(0, "meta"): np.column_stack([across, upward]).tolist()}
    for place in range(len(grids) or 1):
        contour, marker = 5 * place + 1, 5 * place + 3
        updates |= {(contour, "contours.start"): levels, (contour, "contours.end"): levels}
        updates |= {(marker, "x"): across[:, None].tolist(), (marker, "y"): upward[:, None].tolist()}
    for place, grid in enumerate(grids):
        tallies = {alpha: _tally(grid, alpha) for alpha in set(alphas.tolist())}
        updates["layout", f"annotations[{place}].text"] = [tallies[alpha] for alpha in alphas.tolist()]
    return updates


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
