"""Pictures of one comparison."""

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from nestdash.core.statistics import S_NAMES, critical_value
from nestdash.figures import style
from nestdash.figures.style import GOLD, GREY, MODEL, Spec, axis, band, colour, dated_view, faded, figure, thinned_line
from nestdash.figures.timeline import edges, timeline
from nestdash.fitting.forecasting import Forecasts
from nestdash.labels import SYMBOLS, percent
from nestdash.pair.result import Result

__all__ = [
    "cumulative_difference",
    "forecasts_against_actuals",
    "rolling_variance",
    "series_preview",
    "timeline",
    "window_and_gain",
]

FLAT = 0.25  # forecasts that span less than this share of the outcomes' range are hard to tell apart


def forecasts_against_actuals(forecasts: Forecasts) -> Figure:
    """Both forecasts over the outcomes; or, where only the errors are known, the errors.

    Forecasts that would lie flat beside the outcomes are drawn underneath, on a scale of their own.
    """
    times, (small, large) = style.time_values(forecasts.dates), map(style.plain, forecasts.legends)
    axes: Spec = {"xaxis": style.time_axis(forecasts.dates)}
    if forecasts.actual is None:
        title = "Forecast error"
        traces = [
            thinned_line(times, forecasts.small_errors, small, GOLD, 1.4),
            thinned_line(times, forecasts.large_errors, large, MODEL, 1.4),
        ]
    else:
        title = "Value" if forecasts.sample is None else style.plain(forecasts.sample.target.label[:40])
        made = forecasts.actual - forecasts.small_errors, forecasts.actual - forecasts.large_errors
        traces = [
            thinned_line(times, forecasts.actual, "Actual", faded(GREY, 0.55), 1),
            thinned_line(times, made[0], small, GOLD, 2.5),
            thinned_line(times, made[1], large, MODEL, 1.5),
        ]
        if np.ptp(made) < FLAT * np.ptp(forecasts.actual):
            traces[1:] = [trace | {"yaxis": "y2"} for trace in traces[1:]]
            axes["yaxis2"] = axis("Forecasts", domain=[0, 0.5], hoverformat=".4g", exponentformat="power", nticks=4)
            axes["xaxis"]["anchor"] = "y2"
    axes["yaxis"] = axis(title, hoverformat=".4g", domain=[0.58 * ("yaxis2" in axes), 1])
    return figure(traces, dated_view(f"forecasts {title}", forecasts.dates), 340, **axes)


def cumulative_difference(forecasts: Forecasts) -> Figure:
    """Σ(e1² − e2²), which rises while the larger model is winning."""
    total = np.cumsum(np.square(forecasts.small_errors) - np.square(forecasts.large_errors))
    winner = forecasts.called[1] if forecasts.nested or not forecasts.names else forecasts.legends[1]
    name = f"Rises while {style.plain(winner)} wins"
    trace = thinned_line(style.time_values(forecasts.dates), total, name, MODEL, fill="tozeroy")
    target = style.plain(forecasts.sample.target) if forecasts.sample else ""
    return figure(
        [trace | {"fillcolor": faded(MODEL, 0.14)}],
        dated_view(f"cumulative {target}", forecasts.dates),
        340,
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
    _, end1, end2, tau, end2_bar, end = np.ravel(edges(forecasts, np.array([result.n]), result.tuning.fractions))
    trace = thinned_line(style.time_values(forecasts.dates), rolling.to_numpy(), f"Mean of {width} errors", GOLD)
    return figure(
        [trace],
        dated_view("variance", forecasts.dates),
        300,
        xaxis=style.time_axis(forecasts.dates),
        yaxis=axis("Squared error", rangemode="tozero", exponentformat="power", hoverformat=".4g"),
        shapes=[
            band(tau, end, colour("sbar"), name="S̄: past τ₀", showlegend=True),
            band(end1, end2, colour("s0"), name="S⁰: between ℓ₁ and ℓ₂", showlegend=True, y1=0.5),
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
    view = dated_view(f"series {title}", values.index)
    return figure([trace], view, 300, xaxis=style.time_axis(values.index), yaxis=axis(title, hoverformat=".6g"))
