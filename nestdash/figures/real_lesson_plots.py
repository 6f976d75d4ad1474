"""The Learn page's figures of real data."""

from collections.abc import Mapping

from plotly.graph_objects import Figure

from nestdash.figures.lesson_plots import scrubbed
from nestdash.figures.style import GOLD, axis, colour, line, rule
from nestdash.lab.lessons import LEVEL
from nestdash.lab.real_lessons import Judged
from nestdash.labels import HEADLINE, percent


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
