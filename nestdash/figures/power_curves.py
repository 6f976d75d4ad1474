"""Local-power curves."""

from collections.abc import Mapping

from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.statistics import S_NAMES
from nestdash.figures.style import (
    HEADLINE_FIRST,
    Updates,
    axis,
    coarse,
    colour,
    figure,
    level_line,
    rule,
    statistic_line,
)
from nestdash.lab.simulation import standard_error
from nestdash.labels import SYMBOLS

CURVES = tuple(name for name in HEADLINE_FIRST if name in S_NAMES)
Simulated = tuple[Floats, Mapping[str, Floats], int]


def power_curves(
    effects: Floats,
    curves: Mapping[str, Floats],
    title: str,
    alpha: float,
    simulated: Simulated | None = None,
) -> Figure:
    """Asymptotic power as lines. `simulated` (effects, rejection rates, replications) is laid over as points."""
    names = [name for name in HEADLINE_FIRST if name in curves]
    traces = [statistic_line(name, effects, curves[name]) for name in names]
    traces.append(level_line([0, float(effects[-1])], [alpha, alpha], "α"))
    if simulated is not None:
        points, rates, replications = simulated
        for name in names:
            bars = {"array": 1.96 * standard_error(rates[name], replications), "thickness": 1, "width": 3}
            marker = {"color": colour(name), "size": 9, "symbol": "circle" if "adj" in name else "circle-open"}
            traces.append(
                {"type": "scatter", "mode": "markers", "x": points, "y": rates[name], "marker": marker}
                | {"name": f"{SYMBOLS[name]}, simulated", "legendgroup": name, "showlegend": False}
                | {"error_y": bars | {"color": colour(name)}}
            )
    return figure(
        traces,
        f"power {title}",
        400,
        xaxis=axis(title, hoverformat=".3g", exponentformat="power", range=[0, float(effects[-1])]),
        yaxis=axis("Power", range=[0, 1.02], tickformat=".0%", hoverformat=".1%"),
        shapes=[rule("y", 0.8, "80%")],
    )


def curve_updates(curves: Mapping[str, Floats], alphas: Floats, dots: bool | None) -> Updates:
    """For all of `CURVES`, with a row a step. `dots` says whether simulated points, if there are any, still hold."""
    updates: Updates = {(trace, "y"): coarse(curves[name]) for trace, name in enumerate(CURVES)}
    if dots is not None:
        updates |= {
            (len(CURVES) + 1 + trace, "opacity"): [1 if dots else 0.15] * len(alphas) for trace in range(len(CURVES))
        }
    return updates | {(len(CURVES), "y"): [[alpha, alpha] for alpha in alphas.tolist()]}
