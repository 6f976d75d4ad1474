"""The steps on real data: how to read a verdict, and whether random numbers can forecast inflation."""

from nestdash.figures import real_lesson_plots
from nestdash.lab import real_lessons
from nestdash.lab.lessons import LEVEL
from nestdash.labels import p_equals
from nestdash.ui.sections.learn.step import Outcome, Step


def _verdict() -> Outcome:
    judged = real_lessons.rates_by_pi0()
    half, early, rejecting = judged[0.5], judged[0.3], sum(each.p_value <= LEVEL for each in judged.values())
    years = [each.result.forecasts.dates[0].year for each in (half, early)]
    return Outcome(
        real_lesson_plots.verdicts_by_pi0(judged, 0.5),
        rejecting / len(judged),
        f"The test rejects at {rejecting} of these {len(judged)} values. With forecasts from {years[0]}, "
        f"{p_equals(half.p_value)}; from {years[1]}, {p_equals(early.p_value)}. A verdict is about the dates forecast. "
        "If you try many settings, quote Tuning's one p-value for the whole search.",
    )


STEPS = {
    "verdict": Step(
        "Verdict",
        "How to read a verdict",
        "**Better** means that luck is a poor explanation of the gain. **Not enough evidence** does not mean that the "
        "models are equally good. **Fragile** means that the test rejects, but something other than the predictor "
        "may be why.\n\nDoes the change in US unemployment help to forecast the change in the Treasury bill rate? "
        "At π₀ = 0.5 the test says that it does.",
        "Try π₀ from 0.2 to 0.7. At how many values does the test still reject?",
        {"At all of them": 1.0, "At some of them": 0.5, "At hardly any": 0.0},
        _verdict,
        "Move the first forecast, and read the verdict.",
        "The bootstrap's p-value along π₀ falls below the significance level once the early 1980s are not forecast.",
        "tuning?source=example&example=rates",
        "Allow for the whole search",
    ),
}
