"""The Learn page's figures of real data."""

from collections.abc import Mapping

import pandas as pd
from plotly.graph_objects import Figure

from nestdash.figures.lesson_plots import scrubbed
from nestdash.figures.style import GOLD, GREY, MODEL, axis, colour, faded, line, rule, time_axis, time_values
from nestdash.lab.lessons import LEVEL
from nestdash.lab.real_lessons import Judged
from nestdash.labels import HEADLINE, p_equals, percent


def verdicts_by_pi0(judged: Mapping[float, Judged], start: float) -> Figure:
    """The bootstrap's p-value along π₀, with the verdict at each."""
    splits, p_values = list(judged), [each.p_value for each in judged.values()]
    curve = line(splits, p_values, "Bootstrap p", colour(HEADLINE), 2.6, mode="lines+markers")
    frames = {
        pi0: (
            [line([pi0, pi0], [0, 1], "Your π₀", GOLD, 2.5), curve],
            f"Forecasts from {each.result.forecasts.dates[0].year}. {each.verdict.sentence}",
        )
        for pi0, each in judged.items()
    }
    upward = axis(f"p-value (dotted: {percent(LEVEL)})", range=[0, 1.1 * max(p_values)])
    return scrubbed("verdict", "π₀", frames, start, xaxis=axis("π₀"), yaxis=upward, shapes=[rule("y", LEVEL)])


def _told(judged: Judged) -> str:
    r2 = judged.result.r2_oos
    said = f"Its mean squared error is {abs(r2):.0%} {'lower' if r2 > 0 else 'higher'}: {p_equals(judged.p_value)}."
    fair = f" It rejects! Against a fair benchmark, {p_equals(judged.fair_p_value)}."
    return said + fair * (judged.p_value <= LEVEL)


def walks_and_inflation(
    walks: Mapping[int, tuple["pd.Series[float]", Judged]], inflation: "pd.Series[float]", start: int
) -> Figure:
    """Each random walk, above the forecasts of inflation that it makes."""
    times, frames = time_values(inflation.index), {}
    for seed, (walk, judged) in walks.items():
        made = judged.result.forecasts
        dates, actual = time_values(made.dates), inflation[made.dates].to_numpy()
        height = (walk - walk.min()) / (walk.max() - walk.min())
        traces = [
            line(times, inflation.to_numpy(), "Inflation", faded(GREY, 0.7), 1),
            line(dates, actual - made.small_errors, "Average so far", GOLD, 2.5),
            line(dates, actual - made.large_errors, "With the walk", MODEL, 2.5),
            line(times, height.to_numpy(), "The walk", MODEL, 1.5, yaxis="y2", showlegend=False),
        ]
        frames[float(seed)] = traces, _told(judged)
    axes = {
        "xaxis": time_axis(inflation.index, range=times[[0, -1]].tolist()),
        "yaxis": axis("Per cent a year", range=[-10, 16], domain=[0, 0.74]),
        "yaxis2": axis("Walk", range=[-0.05, 1.05], domain=[0.78, 1], showticklabels=False, showgrid=False),
    }
    return scrubbed("walks", "The walk's seed", frames, start, **axes)
