"""Local-power curves."""

from collections.abc import Mapping, Sequence

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.statistics import S_NAMES
from nestdash.figures.style import (
    GREY,
    HEADLINE_FIRST,
    LEGEND,
    MARGIN,
    Spec,
    Updates,
    axis,
    coarse,
    colour,
    figure,
    level_line,
    line,
    rule,
    statistic_line,
)
from nestdash.lab.simulation import standard_error
from nestdash.labels import SYMBOLS

CURVES = tuple(name for name in HEADLINE_FIRST if name in S_NAMES)
Simulated = tuple[Floats, Mapping[str, Floats], int]


def corollary(name: str, persistent: bool) -> str:
    """The one that gives this statistic's power."""
    return f"Corollary {3 if name.endswith('_adj') else 2 if persistent else 1}"


def power_curves(
    effects: Floats,
    curves: Mapping[str, Floats],
    title: str,
    alpha: float,
    simulated: Simulated | None = None,
    persistent: bool | None = None,
    more: Sequence[Spec] = (),
) -> Figure:
    """Asymptotic power as lines. `simulated` (effects, rejection rates, replications) is laid over as points.

    Given the regime, each curve bears its corollary's name. `more` are the last traces.
    """
    names = [name for name in HEADLINE_FIRST if name in curves]
    traces = [statistic_line(name, effects, curves[name]) for name in names]
    if persistent is not None:
        for name, trace in zip(names, traces, strict=True):
            trace["name"] = f"{corollary(name, persistent)}: {SYMBOLS[name]}"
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
        [*traces, *more],
        f"power {title} {effects[-1]:g}",
        340,
        xaxis=axis(title, hoverformat=".3g", exponentformat="power", range=[0, float(effects[-1])]),
        yaxis=axis("Power", range=[0, 1.02], tickformat=".0%", hoverformat=".1%"),
        shapes=[rule("y", 0.8, "80%")],
        margin=MARGIN | {"t": 52, "b": 52},
        legend=LEGEND | {"traceorder": "normal"},
    )


def slope_marks(at: float, powers: Mapping[str, float]) -> list[Spec]:
    """A line at the slope to detect, and a dot where it meets each curve."""
    quiet: Spec = {"hoverinfo": "skip", "showlegend": False}
    label: Spec = {"mode": "lines+text", "text": ["", " to detect"], "textposition": "bottom right"}
    dots = {"type": "scatter", "mode": "markers", "x": [at] * len(CURVES), "y": [powers[name] for name in CURVES]}
    marker = {"size": 8, "color": [colour(name) for name in CURVES]}
    return [line([at, at], [0, 0.97], "To detect", GREY, 1.2, **label, **quiet), dots | quiet | {"marker": marker}]


def mark_updates(first: int, at: Floats, powers: Mapping[str, Floats]) -> Updates:
    """Moves `slope_marks`, whose first trace has this number."""
    return {
        (first, "x"): np.repeat(at[:, None], 2, axis=1).tolist(),
        (first + 1, "x"): np.repeat(at[:, None], len(CURVES), axis=1).tolist(),
        (first + 1, "y"): coarse(np.stack([powers[name] for name in CURVES], axis=1)),
    }


def faint_copy(effects: Floats, curves: Mapping[str, Floats]) -> list[Spec]:
    """Earlier curves, to compare against."""
    faint = {"opacity": 0.3, "showlegend": False}
    return [
        statistic_line(name, effects, curves[name], **faint) | {"name": f"{SYMBOLS[name]}, kept"} for name in CURVES
    ]


def curve_updates(curves: Mapping[str, Floats], alphas: Floats, dots: bool | None) -> Updates:
    """For all of `CURVES`, with a row a step. `dots` says whether simulated points, if there are any, still hold."""
    updates: Updates = {(trace, "y"): coarse(curves[name]) for trace, name in enumerate(CURVES)}
    if dots is not None:
        updates |= {
            (len(CURVES) + 1 + trace, "opacity"): [1 if dots else 0.15] * len(alphas) for trace in range(len(CURVES))
        }
    return updates | {(len(CURVES), "y"): [[alpha, alpha] for alpha in alphas.tolist()]}
