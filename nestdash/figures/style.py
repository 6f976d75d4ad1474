"""What every figure shares: colours, layout, thinning and escaping."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats, Ints
from nestdash.labels import SYMBOLS

Spec = dict[str, Any]
# How a figure changes along a slider: for a trace's number (or "layout") and an attribute, its value at each step.
Updates = dict[tuple[int | str, str], Any]

# After Okabe and Ito's colour-blind-safe palette, at a lightness that reads on white and on near-black.
_COLOURS = {"sbar": "#2B7FD0", "s0": "#D55E00", "dm": "#C2689D", "cw": "#009E73"}
GREY = "#858C98"
GOLD = "#D9A013"
INK = "#1B2330"  # for marks on a heat map, whose colours do not follow the theme
MODEL = "#7A68D8"
# Room for the usual labels and legend: Plotly draws the whole figure again each time it must widen a margin.
MARGIN = {"l": 72, "r": 16, "t": 44, "b": 60, "pad": 4}
LEGEND = {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "font": {"size": 13}}
BESIDE_COLOUR_BAR = MARGIN | {"r": 84}
HEADLINE_FIRST = ("sbar_adj", "sbar", "s0_adj", "s0", "cw", "dm")


def colour(name: str) -> str:
    return _COLOURS[name.removesuffix("_adj")]


def faded(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: object) -> str:
    """Users' text, safe from Plotly's pseudo-HTML, its templates and MathJax."""
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def line(x: ArrayLike, y: ArrayLike, name: str, ink: str, width: float = 2, dash: str = "solid", **more: Any) -> Spec:
    style = {"color": ink, "width": width, "dash": dash}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": style, **more}


def statistic_line(name: str, x: ArrayLike, y: ArrayLike, **more: Any) -> Spec:
    """One colour a statistic; the unadjusted S statistics are dashed."""
    unadjusted = name in ("s0", "sbar")
    dash = "dash" if unadjusted else "solid"
    return line(x, y, SYMBOLS[name], colour(name), 1.8 if unadjusted else 2.6, dash, legendgroup=name, **more)


def rule(axis: str, at: float, label: str = "") -> Spec:
    """A dotted reference line across the plot, at this value of "x" or "y"."""
    across = "y" if axis == "x" else "x"
    shape = {"type": "line", f"{axis}0": at, f"{axis}1": at, f"{across}ref": "paper", f"{across}0": 0, f"{across}1": 1}
    text = {"text": label, "textposition": "end", "textangle": 0, "font": {"size": 12}, "padding": 3}
    text |= {"xanchor": "left", "yanchor": "top"} if axis == "x" else {"xanchor": "right", "yanchor": "bottom"}
    return shape | {"line": {"color": GREY, "width": 1.2, "dash": "dot"}, "label": text}


def band(start: float, end: float, ink: str, **more: object) -> Spec:
    """Shades the plot between two values of x."""
    box = {"type": "rect", "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return box | {"fillcolor": faded(ink, 0.2), "line": {"width": 0}, **more}


def level_line(x: ArrayLike, y: ArrayLike, label: str) -> Spec:
    """A `rule` between two points that is a trace, and so can move without the whole figure being drawn again."""
    text = {"text": ["", label], "textposition": "top left", "textfont": {"size": 12}}
    return line(x, y, label, GREY, 1.2, "dot", mode="lines+text", hoverinfo="skip", showlegend=False, **text)


def you_are_here(x: float, y: float, **more: Any) -> Spec:
    marker = {"size": 13, "color": "white", "line": {"color": INK, "width": 3}}
    trace = {"type": "scatter", "mode": "markers", "x": [x], "y": [y], "marker": marker, "name": "Your settings"}
    return trace | {"hoverinfo": "skip", "cliponaxis": False, **more}


def coarse(values: ArrayLike) -> Floats:
    """Shares between 0 and 1, to well under a pixel. The zeros that this leaves compress."""
    return np.round(np.asarray(values) * 2**15) / 2**15


def rule_updates(shape: int, axis: str, at: Floats) -> Updates:
    """Moves a `rule`."""
    return {("layout", f"shapes[{shape}].{axis}{end}"): at.tolist() for end in (0, 1)}


def axis(title: str = "", **more: Any) -> Spec:
    return {"title": {"text": title, "standoff": 14}, "automargin": True, "zeroline": False, **more}


def time_values(dates: pd.Index) -> Floats:
    """Dates as the milliseconds that a date axis takes, which travel as one binary array."""
    if isinstance(dates, pd.DatetimeIndex):
        return dates.to_numpy().astype("datetime64[ms]").astype(float)
    return dates.to_numpy(dtype=float)


def dated_view(name: str, dates: pd.Index) -> str:
    """A `view` under which a zoom lasts for as long as the data end on the same date."""
    return f"{name} {time_values(dates[-1:])[0]:.0f}"


def time_axis(dates: pd.Index, **more: Any) -> Spec:
    return axis(type="date", **more) if isinstance(dates, pd.DatetimeIndex) else axis("Row", **more)


def extremes(values: Floats, buckets: int = 300) -> Ints:
    """The positions to draw of a long series: both ends, and the lowest and highest of each stretch."""
    if len(values) <= 2 * buckets:
        return np.arange(len(values))
    width = -(-len(values) // buckets)
    stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    picks = np.stack([stretches.argmin(axis=1), stretches.argmax(axis=1)]) + width * np.arange(len(stretches))
    return np.unique(np.append(picks, [0, len(values) - 1]))


def thinned_line(times: Floats, values: Floats, name: str, ink: str, width: float = 2, **more: Any) -> Spec:
    kept = extremes(values)
    return line(times[kept], values[kept], name, ink, width, **more)


def figure(traces: Sequence[Spec], view: str, height: int = 340, frames: Any = (), **layout: Any) -> Figure:
    """A figure. Zoom and camera carry over between figures of the same `view`.

    Plotly's validation costs more than all our arithmetic, so the tests run it and the pages do not.
    """
    shared = {
        "template": {"layout": {}},
        "height": height,
        "uirevision": view,
        "margin": MARGIN,
        "legend": LEGEND,
        "hovermode": "x unified",
    }
    return Figure(data=list(traces), layout=shared | layout, frames=list(frames) or None, _validate=False)
