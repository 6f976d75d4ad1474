"""Power against false rejections, as the windows draw together."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.figures.style import INK, MARGIN, Spec, Updates, axis, coarse, colour, figure, level_line, line
from nestdash.labels import ADJUSTED, SYMBOLS

# For each statistic, the input that its curve follows, the values of it that are named on the curve, and on which side.
_ALONG = {"sbar_adj": ("τ₀", (0.9, 0.99), "top left"), "s0_adj": ("λ₂", (0.5, 0.99), "bottom right")}
STEPS = tuple(each / 100 for each in (*range(5, 90, 5), *range(90, 100)))


class Rates(NamedTuple):
    """How often a test rejects a true null, and a false one."""

    size: Floats
    power: Floats


def _cells(values: Floats) -> list[list[float | None]]:
    return [[None if math.isnan(each) else round(each, 5) for each in row] for row in values.tolist()]


def updates(
    curves: Mapping[str, Rates], advice: Mapping[str, Rates], yours: Mapping[str, Rates], alphas: Floats
) -> Updates:
    """Every value of the figure, with a row a step. A curve has a column for each of `STEPS`."""
    found: Updates = {(0, "x"): [[alpha, alpha] for alpha in alphas.tolist()]}
    for key, part in (("x", 0), ("y", 1)):
        found |= {(1 + place, key): coarse(curves[name][part]) for place, name in enumerate(ADJUSTED)}
        for trace, points in ((3, advice), (4, yours)):
            found[trace, key] = _cells(np.column_stack([points[name][part] for name in ADJUSTED]))
    return found


def _curve(name: str, x: Floats, y: Floats) -> Spec:
    symbol, named, side = _ALONG[name]
    labels = [f" {symbol} = {each:g}" * (each in named) for each in STEPS]
    trace = line(x, y, f"{SYMBOLS[name]}, along {symbol}", colour(name), 2.6, mode="lines+text", customdata=STEPS)
    hover = symbol + " = %{customdata}<br>False rejections: %{x:.1%}<br>Power: %{y:.0%}<extra></extra>"
    font = {"size": 12}
    return trace | {"text": labels, "textposition": side, "textfont": font, "hovertemplate": hover}


def trade_off(at: Mapping[tuple[int, str], Floats], widest: float, view: str) -> Figure:
    """`at` is one step of `updates`. The axis of false rejections ends at `widest`."""
    inks = [colour(name) for name in ADJUSTED]

    def points(trace: int, name: str, **marker: object) -> Spec:
        hover = name + "<br>False rejections: %{x:.1%}<br>Power: %{y:.0%}<extra></extra>"
        spec = {"type": "scatter", "mode": "markers", "x": at[trace, "x"], "y": at[trace, "y"], "name": name}
        return spec | {"marker": marker, "hovertemplate": hover, "cliponaxis": False}

    traces = [
        level_line(at[0, "x"], [1.05, 0], "α "),
        *(_curve(name, at[1 + place, "x"], at[1 + place, "y"]) for place, name in enumerate(ADJUSTED)),
        points(3, "The paper's advice", symbol="diamond-open", size=19, color="#B98300", line={"width": 2.5}),
        points(4, "Your settings", size=12, color=inks, line={"color": INK, "width": 2}),
    ]
    return figure(
        traces,
        view,
        400,
        xaxis=axis("False rejections, when β = 0", range=[0, widest], tickformat=".0%"),
        yaxis=axis("Power", range=[0, 1.05], tickformat=".0%"),
        margin=MARGIN | {"b": 52},
        hovermode="closest",
    )
