"""The steps on real data: how to read a verdict, and whether random numbers can forecast inflation."""

from nestdash.data.examples import LUCKY_WALK, load_example
from nestdash.figures import real_lesson_plots
from nestdash.lab import real_lessons
from nestdash.lab.lessons import LEVEL
from nestdash.labels import p_equals, percent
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


def _inflation() -> Outcome:
    walks = real_lessons.random_walks()
    winners = [judged for _, judged in walks.values() if judged.p_value <= LEVEL]
    left = sum(each.fair_p_value <= LEVEL for each in winners)
    return Outcome(
        real_lesson_plots.walks_and_inflation(walks, load_example("inflation").frame["inflation"], LUCKY_WALK),
        len(winners),
        f"It rejects for {len(winners)}, where chance would give {LEVEL * len(walks):g}. Inflation's mean drifts, and "
        "the average so far cannot follow it, so any series that drifts the right way helps. Against a **fair "
        f"benchmark**, with a trend and inflation's own recent level in both models, the count falls to {left}. The "
        "verdict makes this check on every rejection, and says “fragile” if it fails.",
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
    "inflation": Step(
        "Inflation",
        "Can random numbers forecast inflation?",
        "The target is real: quarterly US inflation. The small model forecasts its average so far. The large one adds "
        "a **random walk**, a running sum of random numbers, which knows nothing about prices.",
        f"We try {real_lessons.WALKS} walks. At the {percent(LEVEL)} level, for how many does the bootstrap reject?",
        {"None": 0, "About 2, by chance": 2, "About 10": 10, "Nearly all": real_lessons.WALKS},
        _inflation,
        "Go through the walks. What do those that reject have in common?",
        "A random walk that drifts as inflation did pulls the forecast down toward the low inflation after 1984.",
        "./?source=example&example=random",
        "Read the verdict on a lucky walk",
    ),
}
