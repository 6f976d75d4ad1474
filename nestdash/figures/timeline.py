"""Which dates the models are fitted on, and which errors each test compares."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats, Ints, round_half_up
from nestdash.figures import style
from nestdash.figures.style import GOLD, Updates, axis, band, colour, faded, figure
from nestdash.fitting.forecasting import Forecasts
from nestdash.pair.result import Result

_FITTED, _FORECAST = "#6B7381", "#4F5765"


def edges(forecasts: Forecasts, counts: Ints, fractions: Sequence[ArrayLike]) -> list[Floats]:
    """With the last `counts` errors: where they start, where each of the four windows ends, and the last date."""
    times = style.time_values(forecasts.dates if forecasts.sample is None else forecasts.sample.forecast_dates)
    lengths = [np.ones_like(counts), *(round_half_up(counts * np.asarray(each)) for each in fractions), counts]
    return [times[len(times) - counts + np.maximum(length - 1, 0)] for length in lengths]


def _told(template: str, numbers: Ints) -> list[str]:
    return [template.format(each) for each in numbers.tolist()]


def _fits(forecasts: Forecasts, counts: Ints, start: Floats) -> list[tuple]:
    """The first estimation window and, unless it only grows, the last."""
    if (sample := forecasts.sample) is None:
        return []
    times, k0 = style.time_values(sample.dates), forecasts.k0 + forecasts.n - counts
    held = k0 - forecasts.horizon
    size = np.minimum(held, sample.design.window or held)
    bars = [("Sample", times[held - size], start, _FITTED, _told("First fit: {:,} observations", size))]
    if forecasts.scheme == "fixed":
        bars.append(("Last fit", times[0 * size], start, _FITTED, ["Fixed: never fitted again"] * len(counts)))
    elif forecasts.scheme == "rolling":
        last = np.full_like(size, len(times) - 1 - forecasts.horizon)
        bars.append(("Last fit", times[np.maximum(last - size, 0)], times[last], _FITTED, _told("Rolling: {:,}", size)))
    return bars


def _bars(forecasts: Forecasts, counts: Ints, fractions: Sequence[ArrayLike]) -> list[tuple]:
    """Each bar's row and colour, and at each step its start, its end and its text."""
    start, end1, end2, tau, end2_bar, end = edges(forecasts, counts, fractions)
    length1, length2, _, length2_bar = (round_half_up(counts * np.asarray(each)) for each in fractions)
    s0, sbar, scheme = colour("s0"), colour("sbar"), f", {forecasts.scheme}" if forecasts.scheme else ""
    return [
        ("Sample", start, end, _FORECAST, _told("{:,} forecasts" + scheme, counts)),
        *_fits(forecasts, counts, start),
        ("S⁰ small", start, end1, s0, _told("ℓ₁ = {:,} errors", length1)),
        ("S⁰ large", start, end2, s0, _told("ℓ₂ = {:,} errors", length2)),
        ("S̄ small", start, tau, sbar, ["ends anywhere past τ₀"] * len(counts)),
        ("S̄ small", tau, end, faded(sbar, 0.4), [""] * len(counts)),
        ("S̄ large", start, end2_bar, sbar, _told("ℓ₂ = {:,} errors", length2_bar)),
    ]


def updates(forecasts: Forecasts, counts: Ints, fractions: Sequence[ArrayLike]) -> Updates:
    """As the number of forecasts and the four fractions take these values in turn."""
    _, starts, ends, _, texts = zip(*_bars(forecasts, counts, fractions), strict=True)
    places, widths = (np.transpose(each).astype(np.int64).tolist() for each in (starts, np.subtract(ends, starts)))
    return {(0, "base"): places, (0, "x"): widths, (0, "text"): list(zip(*texts, strict=True))}


def timeline(result: Result) -> Figure:
    forecasts, counts = result.forecasts, np.array([result.n])
    rows, _, _, inks, _ = zip(*_bars(forecasts, counts, result.tuning.fractions), strict=True)
    trace: dict[str, Any] = {
        key: list(steps[0]) for (_, key), steps in updates(forecasts, counts, result.tuning.fractions).items()
    }
    trace |= {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "marker": {"color": inks, "line": {"width": 0}},
        "textposition": "inside",
        "insidetextanchor": "start",
        "textangle": 0,
        "textfont": {"color": "white", "size": 13},
        "hoverinfo": "skip",
    }
    dates = forecasts.dates if forecasts.sample is None else forecasts.sample.dates
    label = {"text": "Excluded", "textposition": "top center", "yanchor": "bottom", "font": {"size": 12}, "padding": 1}
    excluded = [
        band(first, last, GOLD, label=label)
        | {"layer": "above", "fillcolor": faded(GOLD, 0.55), "line": {"color": GOLD, "width": 1}}
        for first, last in (style.time_values(pd.DatetimeIndex(period)) for period in result.comparison.exclude)
    ]
    return figure(
        [trace],
        style.dated_view("timeline", forecasts.dates),
        40 + 28 * len(set(rows)) + 16 * bool(excluded),
        xaxis=style.time_axis(dates, showgrid=False, range=style.time_values(dates[[0, -1]]).tolist(), fixedrange=True),
        yaxis=axis(autorange="reversed", fixedrange=True, showgrid=False),
        margin=style.MARGIN | {"t": 4 + 16 * bool(excluded), "b": 36},
        barmode="overlay",
        bargap=0.2,
        shapes=excluded,
        showlegend=False,
    )
