"""A table's answer, settings and methods, in words."""

from collections.abc import Iterable

from nestdash.data.caution import prefixed
from nestdash.data.dataframes import counted, describe_row
from nestdash.fitting.pooled_horizons import PooledForecasts
from nestdash.labels import format_number, format_p, p_equals, percent
from nestdash.many import marks
from nestdash.many.cells import Cells
from nestdash.many.harder import Subject
from nestdash.many.joint_draws import MEAN
from nestdash.many.plans import Place
from nestdash.many.shared_dates import frequency_of
from nestdash.verdicts import settings_text
from nestdash.verdicts.findings import examine
from nestdash.verdicts.survival import GAIN
from nestdash.verdicts.verdict import Verdict

OVERALL = marks.OVERALL
# The p-values that can be chosen, by their names in an address or a flag, and their columns in a summary.
P_VALUES = {"adjusted": "adjusted_p_value", "bootstrap": "bootstrap_p_value", "cw": "cw_p_value", "paper": "p_value"}
_PLURALS = {"currency": "currencies", "series": "series"}
_UNITS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "annual": "year"}
_NAMED = 3
_NAME_LENGTH = 48


def plural(noun: str) -> str:
    return _PLURALS.get(noun, f"{noun}s")


def shortened(text: str, length: int = _NAME_LENGTH) -> str:
    """Without its middle, since long formulas often start alike."""
    head = (length - 1) // 2
    return text if len(text) <= length else f"{text[:head]}…{text[head + 1 - length :]}"


def listed(names: Iterable[str], most: int = _NAMED) -> str:
    every = [shortened(name) for name in names]
    shown = every if len(every) <= most + 1 else [*every[:most], f"{len(every) - most} more"]
    return shown[0] if len(shown) == 1 else f"{', '.join(shown[:-1])} and {shown[-1]}"


def p_value_names(screen: Cells, by_bootstrap: bool) -> dict[str, str]:
    """The headings of the p-values that this table has, by column of its summary."""
    if not screen.nested:
        return {"adjusted_p_value": "Holm p", "p_value": "Diebold–Mariano p"}
    first = {"adjusted_p_value": "Whole-table p", "bootstrap_p_value": "Bootstrap p"}
    return (first if by_bootstrap else {"adjusted_p_value": "Holm p"}) | {
        "cw_p_value": "Clark–West p",
        "p_value": "Paper's p",
    }


def about_p_value(screen: Cells, column: str) -> str:
    """What a column of p-values is."""
    test = "S̄ adjusted (Pitarakis, 2023)"
    if not screen.nested:
        test = "the two-sided Diebold–Mariano test with Harvey, Leybourne and Newbold's correction"
        if any(isinstance(each.forecasts, PooledForecasts) for each in screen.results.values()):
            test = "the two-sided Diebold–Mariano test, clustered by origin"
    draws = f"{counted(screen.replications, 'draw')}, seed {screen.seed}"
    alone = "for each cell alone" + ", which do not allow for the number of tests" * (len(screen.results) > 1)
    if column == "adjusted_p_value" and screen.by_bootstrap:
        return (
            f"one-sided wild-bootstrap p-values of {test} that allow for the whole table (Romano and Wolf's "
            f"step-down; {draws})"
        )
    return {
        "adjusted_p_value": f"p-values of {test}, with Holm's adjustment for the whole table",
        "bootstrap_p_value": f"one-sided wild-bootstrap p-values of {test} ({draws}) {alone}",
        "cw_p_value": f"one-sided normal p-values of Clark and West's test {alone}",
        "p_value": f"{'one-sided normal ' * screen.nested}p-values of {test} {alone}",
    }[column]


def _rows(places: Iterable[Place]) -> list[str]:
    return list(dict.fromkeys(label for label, _ in places))


def _claim(screen: Cells, some: int, of: list[str], hedged: bool) -> str:
    noun, kind = screen.plan.noun, screen.plan.kind
    rows = f"“{shortened(of[0])}”" if len(of) == 1 else f"{some or 'any'} of the {len(of)} {plural(noun)}"
    if kind == "targets":
        return f"the larger model {'may forecast' if hedged else 'forecasts'} better for {rows}"
    verb, rest = ("help", "") if kind == "predictors" else ("beat", " the benchmark")
    return f"{rows} {f'may {verb}' if hedged else verb + 's' * (some <= 1)}{rest}"


def _together(screen: Cells, alpha: float) -> str:
    if not screen.pools or len(screen.plan.labels) < 2:
        return ""
    step = min(screen.pools)
    r2, where = screen.pools[step].mean.r2_oos, f"At horizon {step} the" if len(screen.plan.horizons) > 1 else "The"
    evidence = f" (bootstrap {p_equals(screen.pooled.own[MEAN, step])})" if (MEAN, step) in screen.pooled.own else ""
    if evidence and (MEAN, step) in marks.doubts(screen, screen.overall(), "bootstrap_p_value", alpha):
        evidence += ", which is fragile"
    return f"{where} mean of their forecasts has an R² of {format_number(100 * r2, 2)}%{evidence}."


def _lost(screen: Cells) -> str:
    if not screen.losses:
        return ""
    loss = screen.losses[min(screen.losses)]
    drop = f"Drop the short {plural(screen.plan.noun)} ({listed(screen.short)}), or give" if screen.short else "Give"
    return (
        f"Most of the sample has gone: the shared dates leave {loss.kept:,} of {loss.own:,} forecasts. "
        f"{drop} each row its own dates."
    )


def _premises(screen: Cells, untested: int) -> list[str]:
    said = [f"{counted(untested, 'cell')} could not be tested."] * bool(untested)
    if screen.plan.kind != "forecasts" and not screen.by_bootstrap:
        said.append("Without the bootstrap, this rests on the paper's normal p-values, which can reject too often.")
    if screen.plan.kind == "forecasts" and screen.nested:
        said.append("This assumes that each model is the benchmark with more predictors.")
    return said


def _survival(screen: Cells, firm: list[Place], alpha: float) -> str:
    trials = [each for place in firm for each in screen.trials(alpha).get(Subject(place, adjusted=True), ())]
    if any(not each.p_value <= alpha for each in trials):
        return "Drift and level do so together: the gain may be the drift's alone."
    return "That survives the challenges of a fair benchmark and of the wildest dates."


def verdict(screen: Cells, alpha: float) -> Verdict:
    table = screen.summary(alpha)
    tested = table["adjusted_p_value"].dropna().sort_values(kind="stable")
    if tested.empty:
        return Verdict("undefined", "There is no verdict at these settings, since the statistic is undefined.")
    rejected = [place for place, value in zip(tested.index, tested, strict=True) if value <= alpha]
    worse = [place for place in rejected if screen.plan.kind == "forecasts" and screen.results[place].r2_oos <= 0]
    winners = [place for place in rejected if place not in worse]
    doubts = marks.doubts(screen, table, "adjusted_p_value", alpha)
    firm = _rows(place for place in winners if place not in doubts)
    doubtful, rows = [label for label in _rows(winners) if label not in firm], _rows(tested.index)
    every = "both" if len(tested) == 2 else f"all {len(tested):,}"
    allowing = f"allowing for {every} tests, " * (len(tested) > 1) + f"{percent(alpha)} level"
    hollow = "The test rejects for {}, but with no lower a mean squared error, which is not a better forecast."
    detail = []
    if winners:
        named = firm or doubtful
        claim = _claim(screen, len(named), rows, hedged=not firm) + f": {listed(named)}" * (len(rows) > 1)
        sentence = f"{claim[0].upper()}{claim[1:]} ({allowing})."
        if firm and screen.plan.kind != "forecasts":
            detail.append(_survival(screen, [place for place in winners if place not in doubts], alpha))
        if doubtful:
            who = f"The test also favours {listed(doubtful)}, but that" if firm else "That"
            reasons = list(dict.fromkeys(doubts[place][0] for place in winners if place[0] in doubtful))
            if len(reasons) == 2 and all(each.startswith(GAIN) for each in reasons):
                reasons[1] = reasons[1].removeprefix(f"{GAIN} ")
            why = ", or ".join(reasons) if len(reasons) <= 2 else f"the cells marked {marks.MARK} say why"
            detail.append(f"{who} is fragile{f': {why}' * (why != marks.FEW_DATES)}.")
    else:
        sentence = f"There is not enough evidence that {_claim(screen, 0, rows, hedged=False)} ({allowing})."
        alone = table["bootstrap_p_value" if screen.by_bootstrap else "p_value"]
        if not worse:
            detail.append(f"The {'smallest whole-table ' * (len(tested) > 1)}p-value is {format_p(tested.iloc[0])}.")
        if not worse and (passing := int((alone <= alpha).sum())):
            detail.append(f"Taken alone, {passing} would pass; chance gives {alpha * len(tested):.1f} on average.")
    if worse:
        detail.append((hollow if screen.nested else "Worse than the benchmark: {}.").format(listed(_rows(worse))))
    detail += [_lost(screen), _together(screen, alpha), *_premises(screen, len(table) - len(tested))]
    return Verdict("better" if firm else "fragile" if winners else "unproven", sentence, " ".join(filter(None, detail)))


def _span(screen: Cells, horizon: int) -> str:
    every = [each.forecasts for (_, step), each in screen.results.items() if step == horizon]
    fewest, most = min(each.n for each in every), max(each.n for each in every)
    first, last = min(each.dates[0] for each in every), max(each.dates[-1] for each in every)
    number = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
    return f"n = {number}, {describe_row(first)} to {describe_row(last)}"


def spans(screen: Cells) -> str:
    """The number and the dates of the forecasts; where horizons differ in them, the first's and the last's."""
    found = {step: _span(screen, step) for step in sorted({step for _, step in screen.results})}
    if len(set(found.values())) == 1:
        return found[min(found)]
    return "; ".join(f"{found[step]} at horizon {step}" for step in (min(found), max(found)))


def horizon_meaning(screen: Cells) -> str:
    """What is forecast at horizon h, where there is a choice."""
    if screen.plan.kind == "forecasts" or screen.plan.horizons == [1]:
        return ""
    return "the sum over t+1 to t+h" if screen.plan.base.cumulative else "the single period t+h, not cumulative"


def horizon_heading(screen: Cells, step: int) -> str:
    """The same for one column, such as "single day, 20 ahead"."""
    if not horizon_meaning(screen):
        return ""
    frequencies = {frequency_of(each) for each in screen.results.values()}
    unit = _UNITS.get(frequencies.pop(), "period") if len(frequencies) == 1 else "period"
    if step == 1:
        return f"the next {unit}"
    return f"{unit}s 1 to {step} summed" if screen.plan.base.cumulative else f"single {unit}, {step} ahead"


def facts(screen: Cells) -> dict[str, str]:
    plan, first = screen.plan, next(iter(screen.results.values()))
    said = settings_text.settings(first.forecasts, plan.base, first.lags)
    said.pop("Sample", None)
    if plan.kind == "predictors":
        del said["Extra predictors"]
    elif plan.kind == "targets":
        said["Target"] += f", and likewise for each {plan.noun}"
    else:
        said = {
            name.capitalize(): plan.arguments[name] for name in ("actual", "benchmark") if name in plan.arguments
        } | said
    if plan.base.own_lags == "bic":
        said["Small model"] += " (in the first cell; each cell chooses its own)"
    if len({each.forecasts.window for each in screen.results.values()}) > 1 and plan.base.window is None:
        said["Estimation"] = f"{plan.base.scheme}, from all the observations before each first forecast"
    said["Forecasts"] = spans(screen)
    if meaning := horizon_meaning(screen):
        said["Horizon h"] = meaning
    if screen.nested:
        said["Windows"] = f"τ₀ = {plan.base.tau0:g}, λ₂ = {plan.base.tuning.bar_lambda2:g}"
    lags = sorted({each.lags for each in screen.results.values()})
    if len(lags) > 1:
        said["Variance"] = f"Newey–West, {lags[0]} to {lags[-1]} lags"
    return said


def data_notes(screen: Cells, alpha: float = 0.05) -> list[str]:
    """The table's notes, and then its cells', each once and with the rows that it is about.

    A doubt that none of its rows raises, since they do not reject, is a plain note.
    """
    about: dict[str, list[str]] = {}
    raised = dict.fromkeys(each for place in screen.results for each in screen.warnings(place, alpha))
    for label in _rows(screen.results):
        results = [screen.results[label, step] for step in screen.plan.horizons if (label, step) in screen.results]
        found = (doubt for each in results for doubt in examine(each.forecasts).cautions if doubt.columns)
        for note in dict.fromkeys([*results[0].forecasts.notes, *(each for each in found if each in raised)]):
            about.setdefault(note if note in raised else str(note), []).append(label)
    rows = len(_rows(screen.results))
    own = [note if len(each) == rows else prefixed(f"{listed(each)}: ", note) for note, each in about.items()]
    return [*screen.notes, *own]
