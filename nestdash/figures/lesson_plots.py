"""The Learn page's figures. Each carries all its frames, so that it moves in the browser during a drag."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.core.statistics import Tuning, critical_value
from nestdash.core.variances import v0
from nestdash.figures.simulation_plots import histogram, normal_curve
from nestdash.figures.style import GOLD, GREY, MARGIN, MODEL, Spec, axis, colour, faded, figure, line, rule
from nestdash.lab.lessons import LEVEL, Worlds, rejections
from nestdash.labels import SYMBOLS, format_number, percent

Frames = Mapping[float, tuple[list[Spec], str]]  # for each value of the slider, the traces and a remark
_AT_ONCE = {"mode": "immediate", "frame": {"duration": 0}, "transition": {"duration": 0}}
_DIFFERENCE = "√n (MSE₁ − MSE₂) / σ"


def scrubbed(view: str, symbol: str, frames: Frames, start: float, **layout: Any) -> Figure:
    """A figure with a slider over `frames`, whose remarks are their titles. A frame's first trace bears its number."""
    animation: list[Spec] = [
        {"name": str(place), "data": [first | {"meta": place}, *others], "layout": {"title": {"text": remark}}}
        for place, ((first, *others), remark) in enumerate(frames.values())
    ]
    steps = [
        {"label": f"{value:,g}", "method": "animate", "args": [[str(place)], _AT_ONCE]}
        for place, value in enumerate(frames)
    ]
    active = list(frames).index(start if start in frames else next(iter(frames)))
    slider = {"steps": steps, "active": active, "pad": {"t": 50}, "currentvalue": {"prefix": f"{symbol} = "}}
    layout |= animation[active]["layout"] | {"sliders": [slider], "margin": MARGIN | {"t": 80}, "showlegend": True}
    return figure(
        animation[active]["data"], f"lesson {view}", 500, animation, hovermode=False, dragmode=False, **layout
    )


def apart(whole: Figure) -> tuple[Figure, Spec]:
    """A `scrubbed` figure without its slider and remarks, and those for a page to draw in its own way."""
    spec = whole.to_dict()
    layout, frames = spec["layout"], spec["frames"]
    (slider,), _ = layout.pop("sliders"), layout.pop("title")
    control = {
        "view": layout["uirevision"],
        "prefix": slider["currentvalue"]["prefix"],
        "values": [each["label"] for each in slider["steps"]],
        "remarks": [each.pop("layout")["title"]["text"] for each in frames],
        "start": slider["active"],
    }
    layout |= {name: each | {"fixedrange": True} for name, each in layout.items() if name[1:5] == "axis"}
    layout |= {"height": 370, "margin": MARGIN | {"l": 56, "t": 36}}
    return Figure(data=spec["data"], layout=layout, frames=frames, _validate=False), control


def _bar(row: int, start: float, end: float, ink: str) -> Spec:
    """A stretch of time, in the strip that `_with_strip` makes."""
    return line([start, end], [row, row], "", ink, 13, xaxis="x2", yaxis="y2", showlegend=False)


def _with_strip(axes: Spec, *rows: str) -> Spec:
    """Room above the plot for the stretches of time that a slider sets."""
    ticks: Spec = {"tickvals": [0, 1], "ticktext": rows, "showgrid": False}
    return axes | {
        "yaxis": axes["yaxis"] | {"domain": [0, 0.7]},
        "xaxis2": axis(range=[0, 1], anchor="y2", tickformat=".0%", showgrid=True),
        "yaxis2": axis(range=[1.6, -0.6], domain=[0.83, 1], anchor="x2", **ticks),
    }


def _densities(title: str, edges: Floats, top: float) -> Spec:
    ends = [edges[0], edges[-1]]
    return {"xaxis": axis(title, range=ends), "yaxis": axis("Share of samples", range=[0, top], showticklabels=False)}


def _tested(name: str, edges: Floats, top: float = 0.5) -> Spec:
    critical = rule("x", critical_value(LEVEL)) | {"yref": "y domain"}
    return _densities(f"{name} (dotted: the {percent(LEVEL)} critical value)", edges, top) | {"shapes": [critical]}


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
        gain = 1 - np.var(target - slope * predictor) / np.var(target)
        frames[float(beta)] = traces, f"The fitted slope is {format_number(slope, 2)}, and the fit {gain:.1%} better."
    axes = {"xaxis": axis("Predictor today", range=[-3, 3]), "yaxis": axis("Target tomorrow", range=[-4.5, 5])}
    return scrubbed("nested", "True slope β", frames, 0.0, **axes)


def vanishing_spread(spreads: Mapping[int, Floats]) -> Figure:
    """Diebold and Mariano's numerator under the null, as the sample grows."""
    edges = np.linspace(-0.5, 0.3, 65)
    frames: Frames = {
        rows: (
            [histogram(values, edges, "Useless predictor", colour("dm"))],
            f"The standard deviation is {values.std():.2f}.",
        )
        for rows, values in spreads.items()
    }
    return scrubbed("vanishing", "Sample size T", frames, min(spreads), **_densities(_DIFFERENCE, edges, 22))


def restored_spread(spreads: Mapping[float, Floats]) -> Figure:
    """The same difference as the large model's window shortens, with the normal curve of eq. 10."""
    edges = np.linspace(-2.5, 2.5, 81)
    frames = {}
    for lambda2, values in spreads.items():
        spread = float(np.sqrt(v0(1.0, lambda2)))
        traces = [
            histogram(values, edges, "Useless predictor", colour("s0")),
            normal_curve(edges, spread, "The paper's normal"),
            *_windows("s0", Tuning(lambda2=lambda2)),
        ]
        theory = "0" if np.isnan(spread) else f"{spread:.2f}"
        frames[lambda2] = traces, f"The standard deviation is {values.std():.2f}, and in theory {theory}."
    return scrubbed("restored", "λ₂", frames, 1.0, **_with_strip(_densities(_DIFFERENCE, edges, 3), "Small", "Large"))


def _windows(name: str, tuning: Tuning) -> list[Spec]:
    if name == "s0":
        return [_bar(0, 0, tuning.lambda1, GOLD), _bar(1, 0, tuning.lambda2, MODEL)]
    small = [_bar(0, 0, tuning.tau0, GOLD), _bar(0, tuning.tau0, 1, faded(GOLD, 0.4))]
    return [*small, _bar(1, 0, tuning.bar_lambda2, MODEL)]


def two_worlds(name: str, slider: str, symbol: str, worlds: Mapping[float, Worlds], start: float) -> Figure:
    """A statistic with a useless and a useful predictor, under the stretches of time that `slider` sets."""
    edges, frames = np.linspace(-4, 12, 49), {}
    for value, (useless, useful) in worlds.items():
        strip = [_bar(0, 0, value, GREY), _bar(1, value, 1, colour(name))]
        traces = [
            histogram(useless, edges, "Useless predictor", GREY),
            histogram(useful, edges, "Useful predictor", colour(name)),
            *(strip if slider == "pi0" else _windows(name, Tuning(**{slider: value}))),
        ]
        frames[value] = traces, f"Power is {rejections(useful):.0%}, and false alarms are {rejections(useless):.1%}."
    rows: Sequence[str] = ("First fit", "Forecasts") if slider == "pi0" else ("Small", "Large")
    return scrubbed(slider, symbol, frames, start, **_with_strip(_tested(SYMBOLS[name], edges), *rows))


def adjustment_gain(statistics: Mapping[float, Mapping[str, Floats]], start: float = 0.0) -> Figure:
    """S̄ with and without the adjustment, as the true slope grows."""
    edges, frames = np.linspace(-4, 16, 61), {}
    for beta, values in statistics.items():
        traces = [
            histogram(values["sbar"], edges, "S̄", colour("sbar"), dash="dot") | {"fill": "none"},
            histogram(values["sbar_adj"], edges, "S̄ adjusted", colour("sbar")),
        ]
        plain, adjusted = rejections(values["sbar"]), rejections(values["sbar_adj"])
        frames[beta] = traces, f"S̄ rejects in {plain:.0%} of samples, and S̄ adjusted in {adjusted:.0%}."
    return scrubbed("adjustment", "True slope β", frames, start, **_tested("The statistic", edges))


def against_normal(symbol: str, values: Mapping[float, Floats], start: float, name: str, remark: str) -> Figure:
    """S̄ adjusted beside the curve that its p-value assumes. `remark` takes the share that rejects."""
    edges = np.linspace(-5, 12, 52)
    frames = {
        value: (
            [histogram(each, edges, name, colour("sbar")), normal_curve(edges, name="What the p-value assumes")],
            remark.format(rejections(each)),
        )
        for value, each in values.items()
    }
    return scrubbed(symbol, symbol, frames, start, **_tested("S̄ adjusted", edges, 0.6))


def window_trap(statistics: Mapping[float, Mapping[str, Floats]], start: float = 1.0) -> Figure:
    """S̄ adjusted under a true null, as the errors' size changes late in the sample."""
    values = {size: each["sbar_adj"] for size, each in statistics.items()}
    remark = "By the paper's p-value, false alarms are {:.0%}."
    return against_normal("Last errors' size", values, start, "Useless predictor", remark)
