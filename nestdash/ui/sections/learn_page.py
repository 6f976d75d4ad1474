"""The Learn page's five steps."""

from collections.abc import Callable
from dataclasses import dataclass

from plotly.graph_objects import Figure

from nestdash.figures import lesson_plots
from nestdash.lab import lessons
from nestdash.ui.cached import simulation_runs


@dataclass(frozen=True)
class Step:
    name: str
    title: str
    story: str
    task: str
    alt: str
    draw: Callable[[], Figure]
    page: str
    invitation: str


STEPS = {
    1: Step(
        "Nesting",
        "One model inside another",
        "Two people forecast tomorrow's return. One always says the average so far. The other also looks at a "
        "predictor, and fits a slope to it. Set that slope to zero and the second model *is* the first: they are "
        "**nested**.\n\nThe larger model always fits the past at least as well, so fit proves nothing. We let both "
        "forecast data they have not seen, and compare their mean squared errors, MSE₁ and MSE₂.",
        "Drag the true slope to zero. The two lines nearly coincide, and so will the two models' errors.",
        "A cloud of points with the small model's flat line and the large model's fitted line.",
        lambda: lesson_plots.nested_fits(*lessons.cloud()),
        "data",
        "Choose two nested models of your own",
    ),
    2: Step(
        "Breakdown",
        "Why the usual test breaks down",
        "The Diebold–Mariano test divides the difference in mean squared errors by its standard error, and expects "
        "a bell curve.\n\nBut if the predictor is useless, its estimated slope shrinks toward zero as data arrive. "
        "The two models end up making the *same* errors. The difference and its standard error both vanish, and "
        "zero over zero is no bell curve: the test almost never rejects.",
        "Drag the sample size up. The difference is already scaled by √n, and still it collapses to a spike.",
        "The scaled difference in mean squared errors collapses toward zero as the sample grows.",
        lambda: lesson_plots.vanishing_spread(lessons.spreads_by_size()),
        "simulation",
        "See the collapse on the Simulation page",
    ),
    3: Step(
        "Repair",
        "Unequal windows bring the variance back",
        "Pitarakis's idea is to judge the two models on slightly different stretches: the small one on all the "
        "forecast errors, and the large one on the first share λ₂ of them.\n\nNow the two averages differ by chance "
        "even when the errors are identical, and by a known amount. Dividing by it gives **S⁰**, which is standard "
        "normal. **S̄** does the same for many windows at once, and averages.",
        "Drag λ₂ down from 1. The spike opens into the normal curve that the paper predicts.",
        "As the second window shortens, the difference spreads into a normal curve.",
        lambda: lesson_plots.restored_spread(lessons.spreads_by_window()),
        "efficiency",
        "Compare choices of window on the Efficiency page",
    ),
    4: Step(
        "Adjustment",
        "What the adjustment buys",
        "The larger model pays a price for estimating its extra slope, even when the predictor is useful. The "
        "**adjusted** statistics refund it, by taking the squared gap between the two forecasts off the larger "
        "model's loss.\n\nWith a useless predictor the refund fades away, so the test stays honest. With a useful "
        "one, it doubles the distance that the statistic moves.",
        "Raise the true slope. The adjusted statistic crosses the dotted line much sooner.",
        "As the true slope grows, the adjusted statistic moves twice as far as the plain one.",
        lambda: lesson_plots.adjustment_gain(lessons.statistics_by_slope()),
        "local_power",
        "Read off the gain on the Local power page",
    ),
    5: Step(
        "Caution",
        "When to distrust the answer",
        "Comparing different stretches has a cost. If the last stretch happens to be rougher, only the small model "
        "is charged for it, and it looks worse through no fault of its own. We call this the **window effect**.\n\n"
        "The Test page splits each statistic into that effect and the real gain. It also runs a bootstrap that "
        "keeps your data's calm and rough spells. When the two p-values disagree, believe the bootstrap.",
        "The predictor here is useless. Make the last tenth's errors 1.5 times as large, and count false alarms.",
        "A late rise in volatility pushes the statistic past its critical value although the predictor is useless.",
        lambda: lesson_plots.window_trap(lessons.statistics_by_break()),
        "tuning",
        "See how fragile your own answer is on the Tuning page",
    ),
}


def figure(step: int) -> Figure:
    return simulation_runs.lesson(step, STEPS[step].draw)
