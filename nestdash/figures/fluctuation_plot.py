"""The fluctuation test, as a picture: when was the larger model better?"""

import math

import numpy as np
from plotly.graph_objects import Figure

from nestdash.figures import style
from nestdash.figures.style import GOLD, GREY, MODEL, axis, faded, figure, line, rule
from nestdash.inference.other_results import FluctuationTest
from nestdash.labels import percent


def _thresholds(test: FluctuationTest, alpha: float) -> dict[float, str]:
    """The lines to cross, with their labels. A critical value that does not apply is never drawn."""
    if not math.isnan(resampled := test.bootstrap_critical_value(alpha)):
        return {resampled: f"Bootstrap's {percent(alpha)} critical value"}
    if not test.applies:
        return {}
    level = min(test.critical_values, key=lambda each: abs(each - alpha))
    value = test.critical_values[level]
    return {value: f"Two-sided {percent(level)} critical value", -value: ""}


def fluctuation_path(test: FluctuationTest, alpha: float = 0.05) -> Figure:
    """The test's path, shaded by who was ahead, with the bootstrap's critical value if the test holds draws."""
    dates, path = test.path.index, np.asarray(test.path, dtype=np.float64)
    kept = style.extremes(path)
    times, values = style.time_values(dates)[kept], path[kept]
    first, second = map(style.plain, test.forecasts.legends)
    shading = [
        line(times, side(values, 0), f"{name} ahead", ink, 0, fill="tozeroy", fillcolor=faded(ink, 0.4))
        | {"hoverinfo": "skip"}
        for side, name, ink in ((np.maximum, second, MODEL), (np.minimum, first, GOLD))
    ]
    thresholds = _thresholds(test, alpha)
    low, high = (float(end([0, *values, *thresholds])) for end in (np.min, np.max))
    room = 0.12 * (high - low)
    return figure(
        [*shading, line(times, values, f"Last {test.window:,} forecasts", GREY, 1.5, showlegend=False)],
        f"fluctuation {times[0]:.0f} {times[-1]:.0f}",
        300,
        xaxis=style.time_axis(dates),
        yaxis=axis("Moving t-ratio", hoverformat=".2f", range=[low - room, high + room]),
        shapes=[rule("y", value) | {"name": label, "showlegend": bool(label)} for value, label in thresholds.items()],
        showlegend=True,
    )
