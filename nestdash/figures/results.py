"""Pictures of one comparison."""

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from nestdash.core.statistics import S_NAMES, critical_value
from nestdash.figures import style
from nestdash.figures.style import GOLD, GREY, MODEL, Spec, axis, colour, faded, figure, thinned_line
from nestdash.forecasting import Forecasts
from nestdash.labels import SYMBOLS, percent
from nestdash.result import Result


def _view(name: str, dates: pd.Index) -> str:
    return f"{name} {style.time_values(dates[-1:])[0]:.0f}"


def _edges(result: Result) -> list[float]:
    """Where the errors start, and where each of the four windows ends."""
    times = style.time_values(result.forecasts.dates)
    return [float(times[max(length - 1, 0)]) for length in (0, *result.tuning.lengths(result.n), result.n)]


def timeline(result: Result) -> Figure:
    """The estimation sample, and the stretch of errors that each model is judged on."""
    forecasts = result.forecasts
    length1, length2, _, length2_bar = result.tuning.lengths(result.n)
    start, end1, end2, tau, end2_bar, end = _edges(result)
    s0, sbar, dark = colour("s0"), colour("sbar"), "#5E6673"
    bars = [
        ("Sample", start, end, dark, f"{result.n:,} forecasts"),
        ("S⁰ small", start, end1, s0, f"ℓ₁ = {length1:,} errors"),
        ("S⁰ large", start, end2, s0, f"ℓ₂ = {length2:,} errors"),
        ("S̄ small", start, tau, sbar, "ends anywhere past τ₀"),
        ("S̄ small", tau, end, faded(sbar, 0.4), ""),
        ("S̄ large", start, end2_bar, sbar, f"ℓ₂ = {length2_bar:,} errors"),
    ]
    shapes = []
    if forecasts.sample is not None:
        first = float(style.time_values(forecasts.sample.dates[:1])[0])
        bars.insert(0, ("Sample", first, start, "#737B89", f"First estimation: {forecasts.k0:,} rows"))
        shapes.append(_band(first, start, GREY))
    rows, starts, ends, inks, texts = map(list, zip(*bars, strict=True))
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "base": starts,
        "x": np.subtract(ends, starts).tolist(),
        "marker": {"color": inks, "line": {"width": 0}},
        "text": texts,
        "textposition": "inside",
        "insidetextanchor": "start",
        "textangle": 0,
        "textfont": {"color": "white", "size": 13},
        "hoverinfo": "skip",
    }
    return figure(
        [trace],
        _view("timeline", forecasts.dates),
        200,
        xaxis=style.time_axis(forecasts.dates, showgrid=False, range=[starts[0], end], fixedrange=True),
        yaxis=axis(autorange="reversed", fixedrange=True, showgrid=False),
        margin=style.MARGIN | {"t": 4, "b": 36},
        barmode="overlay",
        bargap=0.22,
        shapes=shapes,
        showlegend=False,
    )


def _band(start: float, end: float, ink: str, **more: object) -> Spec:
    box = {"type": "rect", "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return box | {"fillcolor": faded(ink, 0.2), "line": {"width": 0}, **more}


def forecasts_against_actuals(forecasts: Forecasts) -> Figure:
    """Both forecasts over the outcomes; or, where only the errors are known, the errors."""
    times = style.time_values(forecasts.dates)
    if forecasts.actual is None:
        title = "Forecast error"
        traces = [
            thinned_line(times, forecasts.small_errors, "Small model", GOLD, 1.4),
            thinned_line(times, forecasts.large_errors, "Large model", MODEL, 1.4),
        ]
    else:
        title = "Value" if forecasts.sample is None else style.plain(forecasts.sample.target.label[:40])
        traces = [
            thinned_line(times, forecasts.actual, "Actual", faded(GREY, 0.55), 1),
            thinned_line(times, forecasts.actual - forecasts.small_errors, "Small model", GOLD, 3.5),
            thinned_line(times, forecasts.actual - forecasts.large_errors, "Large model", MODEL, 1.5),
        ]
    view = _view(f"forecasts {title}", forecasts.dates)
    return figure(traces, view, 300, xaxis=style.time_axis(forecasts.dates), yaxis=axis(title, hoverformat=".4g"))


def cumulative_difference(forecasts: Forecasts) -> Figure:
    """Σ(e1² − e2²), which rises while the larger model is winning."""
    total = np.cumsum(np.square(forecasts.small_errors) - np.square(forecasts.large_errors))
    name = "Rises while the large model wins"
    trace = thinned_line(style.time_values(forecasts.dates), total, name, MODEL, fill="tozeroy")
    target = style.plain(forecasts.sample.target) if forecasts.sample else ""
    return figure(
        [trace | {"fillcolor": faded(MODEL, 0.14)}],
        _view(f"cumulative {target}", forecasts.dates),
        300,
        xaxis=style.time_axis(forecasts.dates),
        yaxis=axis("Σ (e₁² − e₂²)", exponentformat="power", hoverformat=".4g"),
        showlegend=True,
    )


def window_and_gain(result: Result, alpha: float) -> Figure:
    """Each S statistic as the sum of its two parts."""
    names = [name for name in style.HEADLINE_FIRST if name in S_NAMES]
    rows = [SYMBOLS[name] for name in names]
    window, gain = np.array([result.splits[name] for name in names], dtype=float).T
    bar = {"type": "bar", "orientation": "h", "y": rows}
    marker = {"symbol": "diamond", "size": 12, "color": [colour(name) for name in names]}
    marker["line"] = {"color": "white", "width": 1.5}
    traces = [
        bar | {"x": window, "name": "Window", "marker": {"color": faded(GREY, 0.6)}},
        bar | {"x": gain, "name": "Gain", "marker": {"color": MODEL}},
        {"type": "scatter", "mode": "markers", "y": rows, "x": window + gain, "name": "Sum", "marker": marker},
    ]
    return figure(
        traces,
        "split",
        300,
        margin=style.MARGIN | {"l": 90},
        barmode="relative",
        bargap=0.45,
        hovermode="y unified",
        xaxis=axis(f"Dotted: the {percent(alpha)} critical value", hoverformat=".3f"),
        yaxis=axis(autorange="reversed"),
        shapes=[style.rule("x", critical_value(alpha))],
    )


def rolling_variance(result: Result) -> Figure:
    """The small model's mean squared error over a moving stretch, with the errors that separate the windows."""
    forecasts = result.forecasts
    width = max(result.n // 20, 3)
    rolling = pd.Series(forecasts.small_errors**2).rolling(width, center=True, min_periods=width // 2 + 1).mean()
    _, end1, end2, tau, end2_bar, end = _edges(result)
    trace = thinned_line(style.time_values(forecasts.dates), rolling.to_numpy(), f"Mean of {width} errors", GOLD)
    return figure(
        [trace],
        _view("variance", forecasts.dates),
        300,
        xaxis=style.time_axis(forecasts.dates),
        yaxis=axis("Squared error", rangemode="tozero", exponentformat="power", hoverformat=".4g"),
        shapes=[
            _band(tau, end, colour("sbar"), name="S̄: past τ₀", showlegend=True),
            _band(end1, end2, colour("s0"), name="S⁰: between ℓ₁ and ℓ₂", showlegend=True, y1=0.5),
            style.rule("x", end2_bar),
            style.rule("y", result.mse1),
        ],
        showlegend=True,
    )


def series_preview(values: "pd.Series[float]") -> Figure:
    """One column of the table as it was read."""
    shown = values[np.isfinite(values)]
    trace = thinned_line(style.time_values(shown.index), np.asarray(shown, dtype=np.float64), "Value", MODEL, 1.6)
    title = style.plain(str(values.name)[:40])
    view = _view(f"series {title}", values.index)
    return figure([trace], view, 300, xaxis=style.time_axis(values.index), yaxis=axis(title, hoverformat=".6g"))
