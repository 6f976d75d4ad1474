"""A table of many comparisons in pictures."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.figures import style
from nestdash.figures.style import GREY, MODEL, faded
from nestdash.fitting.forecasting import Forecasts
from nestdash.many.conclusion import shortened

_PANEL_HEIGHT, _TITLE_HEIGHT, _TICKS_HEIGHT = 96, 44, 26
_SIDE_GAP = 0.14  # of the width, for the next panel's ticks
_TITLE_LENGTH = 46  # across the whole figure
_BUCKETS = 100


def gain_path(forecasts: Forecasts) -> Floats:
    """The running sum of e1² − e2², in per cent of the sum of all e1². It ends at the out-of-sample R²."""
    small, large = map(np.square, forecasts.unit_errors)
    return 100 * np.cumsum(small - large) / (small.sum() or np.nan)


def small_multiples(rows: Mapping[str, Forecasts], across: int = 2) -> Figure:
    """Each row's cumulative difference in squared errors, on the same dates and on a scale of its own."""
    down = math.ceil(len(rows) / across)
    height = down * (_PANEL_HEIGHT + _TITLE_HEIGHT)
    width = (1 - _SIDE_GAP * (across - 1)) / across
    traces, titles = [], []
    axes: dict[str, Any] = {}
    for position, (label, forecasts) in enumerate(rows.items()):
        line, place = divmod(position, across)
        left, top = place * (width + _SIDE_GAP), 1 - (line * (_PANEL_HEIGHT + _TITLE_HEIGHT) + _TITLE_HEIGHT) / height
        number, path = str(position + 1) * (position > 0), gain_path(forecasts)
        kept, ink = style.extremes(path, _BUCKETS), MODEL if path[-1] > 0 else GREY
        name = style.plain(label.replace("`", ""))
        look = {"fill": "tozeroy", "fillcolor": faded(ink, 0.16), "hovertemplate": f"%{{y:.2f}}%<extra>{name}</extra>"}
        times = style.time_values(forecasts.dates)[kept]
        traces.append(style.line(times, path[kept], name, ink, 1.6, xaxis=f"x{number}", yaxis=f"y{number}", **look))
        ticks = {"nticks": 4, "tickfont": {"size": 11}, "title": None, "automargin": False}
        axes[f"xaxis{number}"] = style.time_axis(forecasts.dates) | ticks | {"tickangle": 0}
        axes[f"xaxis{number}"] |= {"domain": [left, min(left + width, 1)], "anchor": f"y{number}"}
        axes[f"xaxis{number}"] |= {"matches": "x"} if position else {}
        axes[f"yaxis{number}"] = ticks | {"domain": [max(top - _PANEL_HEIGHT / height, 0), top], "anchor": f"x{number}"}
        axes[f"yaxis{number}"] |= {"zeroline": True, "zerolinecolor": GREY, "showgrid": False, "fixedrange": True}
        title = {"text": style.plain(shortened(label.replace("`", ""), _TITLE_LENGTH // across)), "hovertext": name}
        spot = {"x": left, "y": top, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        titles.append(title | spot | {"showarrow": False, "font": {"size": 12}})
    first = next(iter(rows.values())).dates
    return style.figure(
        traces,
        f"multiples {list(rows)} {first[0]} {first[-1]}",
        height + _TICKS_HEIGHT,
        margin={"l": 40, "r": 12, "t": 0, "b": _TICKS_HEIGHT, "pad": 2},
        annotations=titles,
        showlegend=False,
        hovermode="x",
        **axes,
    )
