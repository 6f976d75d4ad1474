"""The Learn page's figures. Each carries all its frames, so that it moves in the browser during a drag."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.statistics import critical_value
from nestdash.core.variances import v0
from nestdash.figures.simulation_plots import histogram, normal_curve
from nestdash.figures.style import GOLD, GREY, LEGEND, MARGIN, MODEL, Spec, axis, colour, faded, figure, line, rule

LEVEL = 0.05
_AT_ONCE = {"mode": "immediate", "frame": {"duration": 0, "redraw": False}, "transition": {"duration": 0}}


def _scrubbed(
    view: str, symbol: str, frames: Mapping[float, tuple[list[Spec], str]], start: float, **layout: Any
) -> Figure:
    """A figure with a slider over `frames`: for each value, the traces and a line of text."""
    animation: list[Spec] = []
    steps = []
    for value, (traces, remark) in frames.items():
        text: Spec = {
            "type": "scatter",
            "mode": "text",
            "x": [layout["xaxis"]["range"][1]],
            "y": [layout["yaxis"]["range"][1]],
        }
        text |= {
            "text": [remark],
            "textposition": "top left",
            "cliponaxis": False,
            "textfont": {"size": 15},
            "showlegend": False,
        }
        animation.append({"name": f"{value:g}", "data": [*traces, text]})
        steps.append({"label": f"{value:g}", "method": "animate", "args": [[f"{value:g}"], _AT_ONCE]})
    active = list(frames).index(start)
    slider: Spec = {"steps": steps, "active": active, "pad": {"t": 50, "l": 4, "r": 4}, "transition": {"duration": 0}}
    slider |= {"currentvalue": {"prefix": f"{symbol} = ", "font": {"size": 15}}, "ticklen": 0, "minorticklen": 0}
    slider |= {"bgcolor": colour("sbar"), "activebgcolor": colour("sbar"), "bordercolor": GREY}
    layout |= {"legend": LEGEND | {"y": 1.1}, "margin": MARGIN | {"t": 72}}
    return figure(
        animation[active]["data"], view, 500, animation, sliders=[slider], hovermode=False, dragmode=False, **layout
    )


def nested_fits(predictor: Floats, noise: Floats) -> Figure:
    """Both models fitted to one cloud of points, as the true slope grows."""
    frames = {}
    ends = np.array([-3.0, 3.0])
    for beta in np.arange(21) / 20:
        target = beta * predictor + noise
        slope, level = np.polyfit(predictor, target, 1)
        cloud = {"type": "scatter", "mode": "markers", "x": predictor, "y": target, "name": "Data"}
        traces = [
            cloud | {"marker": {"color": faded(GREY, 0.6), "size": 6}},
            line(ends, np.full(2, target.mean()), "Small model", GOLD, 3),
            line(ends, level + slope * ends, "Large model", MODEL, 3),
        ]
        frames[float(beta)] = traces, f"Fitted slope: {slope:z.2f}"
    axes = {"xaxis": axis("Predictor today", range=[-3, 3]), "yaxis": axis("Target tomorrow", range=[-4.5, 5])}
    return _scrubbed("nested", "True slope β", frames, 0.5, **axes)


def vanishing_spread(spreads: Mapping[int, Floats]) -> Figure:
    """Diebold and Mariano's numerator under the null, as the sample grows."""
    edges = np.linspace(-0.5, 0.3, 65)
    frames: dict[float, tuple[list[Spec], str]] = {
        rows: ([histogram(values, edges, "Equal windows", colour("dm"))], f"Standard deviation: {values.std():.3f}")
        for rows, values in spreads.items()
    }
    axes = {"xaxis": axis("√n (MSE₁ − MSE₂) / σ", range=[-0.5, 0.3]), "yaxis": axis("Density", range=[0, 22])}
    return _scrubbed("vanishing", "T", frames, min(spreads), **axes)


def restored_spread(spreads: Mapping[float, Floats]) -> Figure:
    """The same difference as the large model's window shortens, with the normal curve of eq. 10."""
    edges = np.linspace(-2.5, 2.5, 81)
    frames = {}
    for lambda2, values in spreads.items():
        spread = float(np.sqrt(v0(1.0, lambda2)))
        traces = [
            histogram(values, edges, "Simulated", colour("s0")),
            normal_curve(edges, spread, "The paper's normal"),
        ]
        theory = "0" if np.isnan(spread) else f"{spread:.2f}"
        frames[lambda2] = traces, f"Standard deviation: {values.std():.2f} (theory: {theory})"
    axes = {"xaxis": axis("√n (MSE₁ − MSE₂) / σ", range=[-2.5, 2.5]), "yaxis": axis("Density", range=[0, 3])}
    return _scrubbed("restored", "λ₂", frames, 1.0, **axes)


def _rejects(values: Floats) -> str:
    return f"{np.mean(values > critical_value(LEVEL)):.0%}"


def adjustment_gain(statistics: Mapping[float, Mapping[str, Floats]]) -> Figure:
    """S⁰ with and without the adjustment, as the true slope grows."""
    edges = np.linspace(-4, 12, 65)
    frames = {}
    for beta, values in statistics.items():
        traces = [
            histogram(values["s0"], edges, "S⁰", colour("s0"), dash="dot") | {"fill": "none"},
            histogram(values["s0_adj"], edges, "S⁰ adjusted", colour("s0")),
        ]
        frames[beta] = (traces, f"Rejects: {_rejects(values['s0'])} plain, {_rejects(values['s0_adj'])} adjusted")
    axes = {
        "xaxis": axis("Statistic (dotted: 5% critical value)", range=[-4, 12]),
        "yaxis": axis("Density", range=[0, 0.5]),
    }
    return _scrubbed("adjustment", "True slope β", frames, 0.0, shapes=[rule("x", critical_value(LEVEL))], **axes)


def window_trap(statistics: Mapping[float, Mapping[str, Floats]]) -> Figure:
    """S⁰ adjusted under a true null, as the errors' size changes late in the sample."""
    edges = np.linspace(-5, 8, 53)
    frames = {
        size: (
            [histogram(values["s0_adj"], edges, "S⁰ adjusted", colour("s0")), normal_curve(edges)],
            f"False rejections: {_rejects(values['s0_adj'])} (should be 5%)",
        )
        for size, values in statistics.items()
    }
    axes = {
        "xaxis": axis("Statistic (dotted: 5% critical value)", range=[-5, 8]),
        "yaxis": axis("Density", range=[0, 0.8]),
    }
    return _scrubbed("trap", "Late error size", frames, 1.0, shapes=[rule("x", critical_value(LEVEL))], **axes)
