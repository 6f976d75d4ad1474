"""Pictures of simulated statistics, and of the paper's against ours."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.figures import style
from nestdash.figures.style import (
    GREY,
    HEADLINE_FIRST,
    Spec,
    Updates,
    axis,
    colour,
    faded,
    figure,
    line,
    rule,
    rule_updates,
    statistic_line,
)
from nestdash.lab.simulation import standard_error
from nestdash.labels import SYMBOLS


def bar_updates(rates: Mapping[str, Floats], replications: int, alphas: Floats) -> Updates:
    """From each test's rate at each step. The axis has few lengths, so that it mostly holds still."""
    values = np.transpose([rates[name] for name in HEADLINE_FIRST])
    longest = np.fmax(np.fmax.reduce(values, axis=-1), alphas)
    ends = np.select([longest < 0.18, longest < 0.47], [0.2, 0.5], 1.02)
    updates: Updates = {(0, "x"): values, (0, "error_x.array"): 1.96 * standard_error(values, replications)}
    return updates | {("layout", "xaxis.range"): [[0, end] for end in ends.tolist()]} | rule_updates(0, "x", alphas)


def rate_bars(rates: Mapping[str, float], replications: int, alpha: float, title: str) -> Figure:
    """Each test's rejection rate, with its 95% Monte Carlo band."""
    at = bar_updates({name: np.array([rate]) for name, rate in rates.items()}, replications, np.array([alpha]))
    inks = [faded(colour(name), 0.45 if name in ("s0", "sbar") else 1) for name in HEADLINE_FIRST]
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": [SYMBOLS[name] for name in HEADLINE_FIRST],
        "x": at[0, "x"][0],
        "marker": {"color": inks},
        "error_x": {"array": at[0, "error_x.array"][0], "color": GREY, "thickness": 2},
        "hovertemplate": "%{y}: %{x:.1%}<extra></extra>",
    }
    return figure(
        [trace],
        title,
        250,
        xaxis=axis(f"{title}; dotted: α", tickformat=".0%", range=at["layout", "xaxis.range"][0]),
        yaxis=axis(range=[len(HEADLINE_FIRST) - 0.5, -0.5]),
        shapes=[rule("x", alpha)],
        margin=style.MARGIN | {"l": 128, "t": 24},
        hovermode="closest",
        bargap=0.35,
    )


def rate_curves(
    values: Floats, rates: Mapping[str, Floats], replications: int, alpha: float, titles: tuple[str, str]
) -> Figure:
    """Rejection rates against one input, each in its 95% Monte Carlo band."""
    bands, lines = [], []
    for name in HEADLINE_FIRST:
        defined = ~np.isnan(rates[name])
        x, y = values[defined], rates[name][defined]
        margin = 1.96 * standard_error(y, replications)
        outline = np.append(x, x[::-1]), np.append(y + margin, (y - margin)[::-1])
        fill: Spec = {
            "fill": "toself",
            "fillcolor": faded(colour(name), 0.16),
            "hoverinfo": "skip",
            "showlegend": False,
        }
        bands.append(style.line(*outline, "", colour(name), 0, legendgroup=name, **fill))
        lines.append(statistic_line(name, values, rates[name]))
    return figure(
        bands + lines,
        " ".join(titles),
        360,
        xaxis=axis(titles[0]),
        yaxis=axis(titles[1], tickformat=".0%", hoverformat=".1%", rangemode="tozero"),
        shapes=[rule("y", alpha)],
    )


def histogram(values: Floats, edges: Floats, name: str, ink: str, **more: object) -> Spec:
    """A density over all the values, those beyond the edges included."""
    density = np.histogram(values[np.isfinite(values)], edges)[0] / len(values) / np.diff(edges)
    trace = style.line((edges[1:] + edges[:-1]) / 2, density, name, ink, fill="tozeroy", fillcolor=faded(ink, 0.16))
    trace["line"] |= {"shape": "hvh", **more}
    return trace


def normal_curve(edges: Floats, spread: float = 1.0, name: str = "N(0, 1)") -> Spec:
    x = np.linspace(edges[0], edges[-1], 161)
    return style.line(x, np.exp(-0.5 * (x / spread) ** 2) / (spread * np.sqrt(2 * np.pi)), name, GREY, 2, "dot")


def histograms(values: Mapping[str, Floats]) -> Figure:
    edges = np.linspace(-5, 5, 51)
    traces = [
        histogram(each, edges, SYMBOLS[name], colour(name), dash="dash" if name in ("s0", "sbar") else "solid")
        for name, each in values.items()
    ]
    axes = {"xaxis": axis("Statistic", hoverformat=".1f"), "yaxis": axis("Density", hoverformat=".3f")}
    return figure([*traces, normal_curve(edges)], "histograms", 360, **axes)


def quantile_plot(values: Mapping[str, Floats]) -> Figure:
    """Simulated quantiles against the standard normal's; a valid test follows the diagonal."""
    normal = np.linspace(-2.8, 2.8, 57)
    shares = [NormalDist().cdf(each) for each in normal]
    traces = [statistic_line(name, normal, np.quantile(each, shares)) for name, each in values.items()]
    axes = {"xaxis": axis("Normal quantile", hoverformat=".1f"), "yaxis": axis("Simulated quantile", hoverformat=".2f")}
    return figure([*traces, style.line(normal, normal, "N(0, 1)", GREY, 2, "dot")], "quantiles", 360, **axes)


def agreement_plot(cells: pd.DataFrame) -> Figure:
    """A point a cell; those on the diagonal agree."""
    top = 1.03 * float(cells[["published", "recomputed"]].to_numpy().max())
    traces = [line([0, top], [0, top], "Equal", GREY, 1.2, "dot", hoverinfo="skip", showlegend=False)]
    for name in HEADLINE_FIRST:
        rows = cells[cells["statistic"] == name]
        marker = {"color": colour(name), "size": 7, "symbol": "circle-open" if name in ("s0", "sbar") else "circle"}
        points = {"x": rows["published"].to_numpy(), "y": rows["recomputed"].to_numpy(), "marker": marker}
        hover = "Published %{x:.3f}, recomputed %{y:.3f}"
        if len(rows):
            traces.append(
                points | {"type": "scatter", "mode": "markers", "name": SYMBOLS[name], "hovertemplate": hover}
            )
    axes = {"xaxis": axis("Published in the paper"), "yaxis": axis("Recomputed now")}
    return figure(traces, f"paper {cells['table'].iloc[0]}", 340, hovermode="closest", **axes)
