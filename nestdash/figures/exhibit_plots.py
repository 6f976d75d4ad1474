"""The pictures beside two exhibits: the models in order of loss, and the outcomes against a forecast."""

import math

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from nestdash.figures import style
from nestdash.figures.style import GREY, MODEL, faded
from nestdash.fitting.forecasting import Forecasts
from nestdash.inference import forecast_checks
from nestdash.labels import p_equals
from nestdash.many.conclusion import shortened

MAX_MODELS, MAX_POINTS = 30, 2_000
_ROW_HEIGHT = 34


def ranking(table: pd.DataFrame, loss: str) -> Figure:
    """The confidence set's table, which is in order of mean loss."""
    table = table.iloc[:MAX_MODELS]
    losses, places, traces = table["mean_loss"].to_numpy(), np.arange(len(table)), []
    texts = np.array(["  p = 1" if each == 1 else f"  {style.plain(p_equals(each))}" for each in table["p_value"]])
    for inside, name, ink, symbol in ((True, "In the set", MODEL, "circle"), (False, "Ruled out", GREY, "x")):
        rows = table["in_set"].to_numpy() == inside
        spots = {"x": losses[rows], "y": places[rows], "text": texts[rows].tolist(), "textposition": "middle right"}
        look = {"marker": {"size": 14, "color": ink, "symbol": symbol}, "cliponaxis": False}
        hover = "Mean loss %{x:.4g}<extra></extra>"
        traces.append({"type": "scatter", "mode": "markers+text", "name": name, "hovertemplate": hover} | spots | look)
    names = [style.plain(shortened(str(name), 24)) for name in table.index]
    room = float(np.ptp(losses) or losses[0] or 1)
    return style.figure(
        traces,
        f"ranking {list(table.index)} {loss}",
        120 + _ROW_HEIGHT * len(table),
        xaxis=style.axis(
            f"Mean {loss} error (lower is better)",
            range=[losses[0] - 0.06 * room, losses[-1] + 0.3 * room],
            showgrid=True,
        ),
        yaxis=style.axis(
            tickvals=places.tolist(), ticktext=names, range=[len(table) - 0.5, -0.5], fixedrange=True, showgrid=False
        ),
        hovermode="closest",
        showlegend=True,
    )


def outcomes_against_forecasts(forecasts: Forecasts) -> Figure:
    """The larger model's, with the line on which an unbiased forecast's outcomes lie on average, and the fitted one."""
    actual, forecast = forecast_checks.outcomes_and_forecasts(forecasts, "large")
    fitted, step = forecast_checks.mincer_zarnowitz(forecasts), math.ceil(forecasts.n / MAX_POINTS)
    ends, name = np.array([forecast.min(), forecast.max()]), "Outcomes" + f" (1 in {step})" * (step > 1)
    dots = {"type": "scatter", "mode": "markers", "x": forecast[::step], "y": actual[::step], "name": name}
    dots |= {"marker": {"size": 5, "color": faded(GREY, 0.55)}}
    traces = [
        dots | {"hovertemplate": "Forecast %{x:.4g}, outcome %{y:.4g}<extra></extra>"},
        style.line(ends, ends, "Unbiased", style.GOLD, 2.4, "dash", hoverinfo="skip"),
    ]
    if not math.isnan(fitted.slope):
        label = f"Fitted: slope {fitted.slope:.3g}".replace("-", "−")
        traces.append(style.line(ends, fitted.intercept + fitted.slope * ends, label, MODEL, 2.6, hoverinfo="skip"))
    title = "The larger model's forecast" if forecasts.nested else "The second forecast"
    view = style.dated_view("outcomes", forecasts.dates)
    return style.figure(traces, view, xaxis=style.axis(title), yaxis=style.axis("Outcome"), hovermode="closest")
