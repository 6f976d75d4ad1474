"""The steps in which the truth is known: the problem, the four sliders, the adjustment, power and the bootstrap."""

from nestdash.core.statistics import Tuning
from nestdash.figures import lesson_plots
from nestdash.lab import lessons
from nestdash.lab.lessons import FAINT, LEVEL, PI0, ROUGH, ROWS, USEFUL, hundredths, rejections
from nestdash.labels import percent
from nestdash.ui.sections.learn.step import Outcome, Step

_ADVICE = Tuning()
_CHANGE = {"It rises": 0.1, "It stays about the same": 0.0, "It falls": -0.1}
_RATES = "?example=rates&source=example"
_UNRELATED = f"simulation?phi=0&rho=0&pi0={PI0}"


def _nesting() -> Outcome:
    fits, forecasts = lessons.useless_wins()
    return Outcome(
        lesson_plots.nested_fits(*lessons.cloud()),
        fits,
        f"It fits better in {fits:.0%} of samples, since a slope of zero is always on offer. So fit proves nothing. "
        f"Forecasting data that it has not seen, it wins in only {forecasts:.0%}.",
    )


def _breakdown() -> Outcome:
    spreads = lessons.spreads_by_size()
    rate = lessons.dm_false_alarms(max(spreads))
    return Outcome(
        lesson_plots.vanishing_spread(spreads),
        rate,
        f"It rejects in {rate:.1%} of samples of {max(spreads):,}. The useless slope shrinks to zero, so the models "
        "end up making the *same* errors. The difference and its standard error both vanish, and their ratio is no "
        "bell curve. A test so timid also misses real predictors.",
    )


def _lambda2() -> Outcome:
    spreads = lessons.spreads_by_window()
    before, after = (spreads[each].std() for each in (1.0, _ADVICE.lambda2))
    return Outcome(
        lesson_plots.restored_spread(spreads),
        after / before,
        f"Its standard deviation goes from {before:.2f} to {after:.2f}. Averages over different stretches differ by "
        "chance even when the errors are identical, and by a known amount. Dividing by that amount gives **S⁰**, "
        "which does follow a bell curve.",
    )


def _lambda1() -> Outcome:
    values = [each for each in hundredths(30, 100, 5) if each != _ADVICE.lambda2]
    worlds = lessons.worlds_by_window("s0", "lambda1", values)
    before, after = (rejections(worlds[each].useful) for each in (1.0, 0.5))
    return Outcome(
        lesson_plots.two_worlds("s0", "lambda1", "λ₁", worlds, 1.0),
        after - before,
        f"Power goes from {before:.0%} to {after:.0%}. The gap between the windows is noise that we add on purpose, so "
        "we want little of it, but never none. The paper advises λ₁ = 1, with λ₂ a little below.",
    )


def _tau0() -> Outcome:
    worlds = lessons.worlds_by_window("sbar", "tau0", hundredths(20, 95, 5))
    before = rejections(lessons.worlds_by_window("s0", "lambda1", [1.0])[1.0].useful)
    after = rejections(worlds[_ADVICE.tau0].useful)
    return Outcome(
        lesson_plots.two_worlds("sbar", "tau0", "τ₀", worlds, _ADVICE.tau0),
        after - before,
        f"Power goes from {before:.0%} to {after:.0%}. Some of the small model's windows end before the large model's "
        "and some after, so much of their noise cancels. That is why the verdict follows S̄, and why τ₀ moves the "
        "verdict while λ₁ and λ₂ do not.",
    )


def _pi0() -> Outcome:
    worlds = lessons.worlds_by_pi0()
    before, after = (rejections(worlds[each].useful) for each in (PI0, 0.75))
    return Outcome(
        lesson_plots.two_worlds("sbar", "pi0", "π₀", worlds, PI0),
        after - before,
        f"Power goes from {before:.0%} to {after:.0%}. The slope is a little better known, but far fewer forecasts are "
        "left to judge it on. Choose π₀ before you see the answer, and report it.",
    )


def _adjustment() -> Outcome:
    statistics, slope = lessons.statistics_by_slope(), 0.15
    before, after = (rejections(statistics[slope][name]) for name in ("sbar", "sbar_adj"))
    return Outcome(
        lesson_plots.adjustment_gain(statistics, slope),
        after - before,
        f"At a slope of {slope:g}, power goes from {before:.0%} to {after:.0%}. The price, which fades as the sample "
        f"grows, is a few more false alarms: at T = {ROWS} they are {rejections(statistics[0.0]['sbar_adj']):.1%}. "
        "The verdict follows **S̄ adjusted**.",
    )


def _power() -> Outcome:
    values = lessons.faint_by_size()
    needed = min(rows for rows, each in values.items() if rejections(each) >= 0.8)
    return Outcome(
        lesson_plots.against_normal("Sample size T", values, min(values), "Faint predictor", "Power is {:.0%}."),
        needed,
        f"Of the sizes tried, {needed:,} is the first to do it: {needed / 12:.0f} years of monthly data. With 200 "
        f"observations the test finds it in {rejections(values[200]):.0%} of samples. So “not enough evidence” never "
        "means “no effect”.",
    )


def _bootstrap() -> Outcome:
    values = lessons.statistics_by_break()
    rate, resampled = rejections(values[ROUGH]["sbar_adj"]), lessons.bootstrap_false_alarms()
    return Outcome(
        lesson_plots.window_trap(values, ROUGH),
        rate,
        f"It raises a false alarm in {rate:.0%} of samples. This is the **window effect**. The **bootstrap** reruns "
        "the test on data with your own calm and rough spells, but no predictability. Its false alarms here are "
        f"{resampled:.1%}, in {lessons.BOOTSTRAPPED} samples. When the two disagree, believe the bootstrap.",
    )


STEPS = {
    "nesting": Step(
        "Nesting",
        "One model inside another",
        "Two people forecast tomorrow's return. One always says the average so far. The other also looks at a "
        "predictor, and fits a slope to it. Set that slope to zero and the large model *is* the small one: they are "
        "**nested**.\n\nWe score each by its mean squared error: MSE₁ for the small model, MSE₂ for the large.",
        "The predictor is pure noise. How often does the large model fit the past better?",
        {"Hardly ever": 0.0, "About half the time": 0.5, "Always": 1.0},
        _nesting,
        "Raise the slope from zero, and the large model's line leaves the small one's.",
        "A cloud of points with the small model's flat line and the large model's fitted line.",
        f"data{_RATES}",
        "See two real nested models",
    ),
    "breakdown": Step(
        "Breakdown",
        "Why the usual test breaks down",
        "So we compare forecasts. The usual test, Diebold and Mariano's, divides MSE₁ − MSE₂ by its standard error and "
        f"expects a bell curve.\n\nAt the {percent(LEVEL)} level, a sound test *rejects* the small model in "
        f"{percent(LEVEL)} of the samples in which the predictor is useless. Those are its **false alarms**.",
        "The predictor is useless, and the sample is long. How often does this test reject?",
        {"Almost never": 0.0, f"In about {percent(LEVEL)} of samples": LEVEL, "In about 20%": 0.2},
        _breakdown,
        "Lengthen the sample. The difference is already scaled by √n, and still it collapses.",
        "The scaled difference in mean squared errors collapses toward zero as the sample grows.",
        _UNRELATED,
        "Compare six tests' false alarms",
    ),
    "lambda2": Step(
        "λ₂",
        "λ₂: unequal windows repair the test",
        "Pitarakis's idea is to judge the two models on slightly different stretches of their n forecast errors, "
        "called **windows**. The small model keeps all its errors. The large one is judged on only the first share "
        "**λ₂** of its own.",
        f"The predictor is useless. Lower λ₂ from 1 to {_ADVICE.lambda2:g}. What happens to the spread of MSE₁ − MSE₂?",
        {"It shrinks further": 0.5, "It changes by about a tenth": 1.1, "It grows several times over": 4.0},
        _lambda2,
        "Shorten the large model's window. The spike opens into the paper's normal curve.",
        "As the large model's window shortens, the difference spreads into a normal curve.",
        f"./{_RATES}",
        "See the windows on real dates",
    ),
    "lambda1": Step(
        "λ₁",
        "λ₁: how far apart should the windows be?",
        "The small model has a window too: the first share **λ₁** of its errors. Any λ₁ gives a valid test, so long as "
        f"it differs from λ₂.\n\nNow add a useful predictor, with a slope of {USEFUL:g} and T = {ROWS} observations. "
        "The share of samples in which the test finds it is the test's **power**.",
        f"λ₂ stays at {_ADVICE.lambda2:g}. Lower λ₁ from 1 to 0.5. What happens to the power?",
        _CHANGE,
        _lambda1,
        "Shorten the small model's window, and watch how much of the orange lies past the dotted line.",
        "As the windows move apart, S⁰ with a useful predictor slides back toward S⁰ with a useless one.",
        f"tuning{_RATES}",
        "Map every pair of windows",
    ),
    "tau0": Step(
        "τ₀",
        "τ₀: average over many windows",
        "Why choose one λ₁? The statistic **S̄** tries every window of the small model that is longer than the share "
        "**τ₀**, and averages them. The large model's window ends halfway through that range.",
        f"Go from S⁰ to S̄, with τ₀ = {_ADVICE.tau0:g} and the same data. What happens to the power?",
        _CHANGE,
        _tau0,
        "Move τ₀. The small model's windows end anywhere in the pale stretch.",
        "As τ₀ rises, S̄ with a useful predictor moves away from S̄ with a useless one.",
        "efficiency",
        "See the price of a τ₀ near 1",
    ),
    "pi0": Step(
        "π₀",
        "π₀: learn first, then forecast",
        "Both models need some history before their first forecast. They get the first share **π₀** of the sample. "
        "After that they forecast one date at a time, and are fitted again as each outcome arrives.",
        f"Raise π₀ from {PI0:g} to 0.75, so that the models learn for three times as long. What happens to the power?",
        _CHANGE,
        _pi0,
        "Move the date of the first forecast.",
        "As π₀ rises there are fewer forecasts, and S̄ with a useful predictor slides back toward zero.",
        f"./{_RATES}",
        "Drag π₀ on real data",
    ),
    "adjustment": Step(
        "Adjustment",
        "What the adjustment buys",
        "The large model pays for estimating its extra slope, even when the predictor is useful. The **adjusted** "
        "statistics refund that, by taking the squared gap between the two forecasts off the large model's loss.",
        "The predictor is useful, but weak. Go from S̄ to S̄ adjusted. What happens to the power?",
        _CHANGE,
        _adjustment,
        "Change the slope. The adjusted statistic moves about twice as far. At zero, rejections are false alarms.",
        "As the true slope grows, the adjusted statistic moves twice as far as the plain one.",
        "local_power",
        "See the paper's power curves",
    ),
    "power": Step(
        "Power",
        "How much data does it take?",
        f"Real predictors are faint. This one has a slope of {FAINT:g}, and explains {FAINT**2 / (1 + FAINT**2):.0%} "
        "of the target's variance. For monthly stock returns, that would be a good one.",
        "How many observations does S̄ adjusted need to find it four times in five?",
        {"About 200": 200, "About 500": 500, "About 2,000": 2000, "About 20,000": 20_000},
        _power,
        "Lengthen the sample until four fifths of the blue lie past the dotted line.",
        "As the sample grows, S̄ adjusted moves past its critical value.",
        f"local_power?effect={FAINT}&pi0={PI0}&overlay=true",
        "Compare the paper's formula for long samples",
    ),
    "bootstrap": Step(
        "Bootstrap",
        "The price of unequal windows",
        "The paper's p-value assumes that the errors keep their size. But the last stretch counts against the small "
        "model alone. If that stretch is rougher, the small model looks worse through no fault of its own.",
        f"The predictor is useless, and the last tenth's errors are {ROUGH:g} times as large. At the {percent(LEVEL)} "
        "level, how often does the paper's p-value reject?",
        {f"In about {percent(LEVEL)} of samples": LEVEL, "In about 10%": 0.1, "In about 30%": 0.3},
        _bootstrap,
        "Bring the last errors back to 1, the size of the others.",
        "A late rise in volatility pushes the statistic past its critical value although the predictor is useless.",
        f"{_UNRELATED}&errors=break&simulation_bootstrap=true",
        "Try other kinds of error",
    ),
}
