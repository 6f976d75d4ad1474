"""Published figures against ours."""

import pandas as pd
from plotly.graph_objects import Figure

from nestdash.figures.style import GREY, HEADLINE_FIRST, axis, colour, figure, line
from nestdash.labels import SYMBOLS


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
