"""The Test page's answer: the verdict, the headline numbers, the time line and the warnings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from html import escape
from typing import Any

import numpy as np
import streamlit as st

from nestdash.export.analysis import Analysis, Dataset
from nestdash.figures import timeline
from nestdash.labels import ADJUSTED, HEADLINE, SYMBOLS, UNDEFINED, format_number, format_p
from nestdash.pair.retesting import Retest
from nestdash.sliders import result_steps
from nestdash.sliders.result_steps import Step
from nestdash.sliders.track import SLIDERS, WINDOWS, Track
from nestdash.ui.cached import memory, slider_tables
from nestdash.ui.sections import challenge_fold
from nestdash.ui.shell import charts, live, models, readouts
from nestdash.ui.shell.current_analysis import RUNNING, Draws, analyse, draws_of, retests_of, splits_key
from nestdash.ui.shell.live import Columns
from nestdash.ui.shell.readouts import Number
from nestdash.ui.shell.text import literal
from nestdash.verdicts import settings_text
from nestdash.verdicts.verdict import Verdict

# Beyond these, a result at every π₀ would take too much memory or, if each needs a fit of its own, too long.
MAX_ROWS, MAX_REFIT_COST = 12_000, 200_000

_TONES = {"better": "success", "fragile": "warning"}
_ABOUT = {
    "sbar_adj": "The paper's most powerful test, which the verdict follows. Large values favour the larger model.",
    "s0_adj": "The paper's simpler test, on one pair of windows. Large values favour the larger model.",
    "dm": "With the small-sample correction. Negative values favour {}, and positive ones {}.",
}
_ROLES = {"sbar_adj": "Gives the verdict. τ₀ moves it.", "s0_adj": "A second opinion. λ₁ and λ₂ move only this."}


def _question(analysis: Analysis) -> str:
    """What is being tested."""
    if (sample := analysis.result.forecasts.sample) is None:
        small, large = analysis.columns[-2:]
        return f"does {large} beat {small}?"
    terms = list(dict.fromkeys(sample.extra))
    extra = settings_text.in_a_row([term.label for term in terms[:3]] + ["…"] * (len(terms) > 3))
    verb = "do" if len(sample.extra) > 1 else "does"
    if factors := sample.design.factors:
        verb, (extra,) = "do" if factors.count > 1 else "does", settings_text.components(sample)
    return f"{verb} {extra or 'an intercept'} help to forecast {sample.target.label}?"


@dataclass
class Answer:
    analysis: Analysis
    model: models.Model
    draws: Draws | None
    retests: tuple[Retest, ...] | None = None

    @classmethod
    def of(cls, dataset: Dataset, model: models.Model) -> "Answer":
        analysis, draws = analyse(dataset, model), None
        if analysis.bootstrap is not None and (draws := draws_of(dataset, model)) is None:
            st.rerun()  # they have just made way for another visitor's
        if draws and draws.splits and not dataset.private:
            slider_tables.recent_draws(models.errors_key(dataset, model), False, lambda: draws.null)
        return cls(analysis, model, draws, retests_of(dataset, model))

    @cached_property
    def view(self) -> live.View:
        dataset, forecasts = self.analysis.dataset, self.analysis.result.forecasts
        followed = SLIDERS if forecasts.sample else ("alpha", *WINDOWS) if forecasts.nested else ("alpha",)
        drawn = self.draws and (bool(self.draws.splits), bool(self.retests))
        return live.View(
            self._light_columns(),
            followed,
            f"{dataset.key} {forecasts.n + forecasts.k0} {self.analysis.bootstrap_remark} {drawn}",
            dataset.private,
        )

    def _light_columns(self) -> Callable[[Track], Columns]:
        """`columns`, as a function that is kept between a visitor's moves, and so looks the draws up afresh."""
        light, present, served = replace(self, draws=None), [self.draws], self.draws and bool(self.draws.splits)

        def columns(track: Track) -> Columns:
            draws = (
                present.pop() if present else None if served is None else draws_of(light.analysis.dataset, light.model)
            )
            if (draws and bool(draws.splits)) != served:
                raise live.Outdated
            return replace(light, draws=draws).columns(track)

        return columns

    def send(self) -> None:
        sample = self.analysis.result.forecasts.sample
        affordable = (
            sample is not None
            and sample.design.rows <= MAX_ROWS
            and (self.model.scheme == "recursive" or sample.design.cost <= MAX_REFIT_COST)
            and not sample.design.factors  # each step's challenges would estimate them again
            and not (self.analysis.dataset.private and memory.is_short(memory.CROWDED))
            and self.model.own_lags != "bic"  # π₀ would change the models themselves
            and self.analysis.bootstrap_remark != RUNNING  # the page is about to be run again
        )
        self.view.send(without=() if affordable else ("pi0",))

    def _steps_by_pi0(self, track: Track) -> list[Step | None]:
        dataset, result = self.analysis.dataset, self.analysis.result
        key, splits = splits_key(dataset, self.model, result), self.draws.splits if self.draws else None
        results = slider_tables.results_by_pi0(key, dataset.private, partial(result_steps.results_by_pi0, result))
        found = {}
        for name, (_, names) in result_steps.FAMILIES.items():
            windows = tuple(float(track[each][0]) for each in names)
            compute = partial(result_steps.values_by_pi0, name, results, splits, windows)
            found[name] = slider_tables.values_by_pi0(
                f"{key} {name} {windows} {bool(splits)}", dataset.private, compute
            )
        count, caveat = len(results), self.draws.null.caveat if self.draws and splits else None
        made = result_steps.steps(
            list(results.values()), [track.tuning] * count, np.full(count, track.alpha), found, caveat
        )
        found_at = dict(zip(results, made, strict=True))
        if (here := found_at.get(result.forecasts.pi0 or 0)) and here.bootstrap and self.analysis.bootstrap is not None:
            here.bootstrap.attrs["trials"] = self.analysis.bootstrap.attrs["trials"]  # any other π₀ needs a run
        return list(map(found_at.get, track.values))

    def _steps(self, track: Track) -> list[Step | None]:
        """None where π₀ leaves too few rows."""
        result = self.analysis.result
        if not result.forecasts.nested:
            return [Step(result, alpha, None) for alpha in track["alpha"].tolist()]
        if track.slider == "pi0":
            return self._steps_by_pi0(track)
        return [*result_steps.steps_along(result, self.draws.null if self.draws else None, track, self.retests)]

    def _texts(self, step: Step) -> dict[str, Any]:
        result, alpha, bootstrap = step.result, step.alpha, step.bootstrap
        apart, running = self.draws and not bootstrap, self.analysis.bootstrap_remark == RUNNING
        verdict = Verdict("undefined", "") if apart else result.verdict(alpha, bootstrap)
        warnings = [each.message for each in result.warnings(alpha)]
        texts: dict[str, Any] = {"undefined": list(result.undefined.values())}
        if not result.forecasts.nested:
            texts |= {"dm": format_number(result.statistics["dm"]), "dm p": format_p(result.p_values["dm"])}
            texts["r2"] = f"{format_number(100 * result.r2_oos, 2)}%"
        for name in ADJUSTED * result.forecasts.nested:
            texts[name], texts[f"{name} p"] = (
                format_number(float(result.splits[name].statistic)),
                format_p(result.p_values[name]),
            )
            texts[f"{name} bootstrap"] = format_p(bootstrap[name]) if bootstrap else "…" if running else UNDEFINED
            if bootstrap and name != HEADLINE and (remark := result.disagreement(name, bootstrap, alpha)):
                warnings.append(f"{SYMBOLS[name]}: {remark}")
        if bootstrap and bootstrap.attrs["caveat"] not in verdict.detail:
            warnings.append(bootstrap.attrs["caveat"])
        texts["warnings"] = [each for each in warnings if each not in self.analysis.dataset.warnings]
        texts["detail"] = (
            f"{verdict.detail} The bootstrap is still running, and may change this." if running else verdict.detail
        )
        texts |= {"sentence": verdict.sentence, "tone": _TONES.get(verdict.outcome, "info")}
        if apart:  # this π₀ needs a run of its own
            texts |= dict.fromkeys(["sentence", "detail", "tone", *(f"{name} bootstrap" for name in ADJUSTED)])
        return texts

    def columns(self, track: Track) -> Columns:
        steps, result = self._steps(track), self.analysis.result
        rows = [self._texts(step) if step else {} for step in steps]
        keys = max(rows, key=len)
        columns: dict[str, Any] = {key: [row.get(key) for row in rows] for key in keys}
        forecasts = [step and step.result.forecasts for step in steps]
        lines = {each: settings_text.summary_line(each, result.comparison) for each in set(forecasts) if each}
        columns["summary"] = [each and lines[each] for each in forecasts]
        if result.forecasts.nested:
            counts = np.array([each.n if each else result.n for each in forecasts])
            updates = timeline.updates(result.forecasts, counts, [track[name] for name in WINDOWS])
            for key, column in live.chart_columns("timeline", updates).items():
                columns[key] = [step and row for step, row in zip(steps, column, strict=True)]
        return columns

    def show(self) -> None:
        """The question, the verdict and its numbers."""
        analysis, view, nested = self.analysis, self.view, self.analysis.result.forecasts.nested
        question = f"<b>{escape(analysis.dataset.title)}:</b> {escape(_question(analysis))}"
        view.html(f'<p>{question}</p><p class="small">{view.text("summary")}</p>')
        readouts.answer(view, "sentence", "detail", tone="tone")
        challenge_fold.remedy(analysis, self.model)
        groups = [
            [
                Number(SYMBOLS[name], name, _ABOUT[name]),
                Number("Paper's p", f"{name} p"),
                Number("Bootstrap p", f"{name} bootstrap"),
            ]
            for name in ADJUSTED
        ]
        two_sided = [
            Number(SYMBOLS["dm"], "dm", _ABOUT["dm"].format(*analysis.result.forecasts.called)),
            Number("Two-sided p", "dm p"),
            Number("Fall in MSE", "r2"),
        ]
        readouts.numbers(view, *(groups if nested else [two_sided]), roles=_ROLES if nested else None)

    def timeline(self) -> None:
        figure = self.view.lasting("timeline", partial(timeline.timeline, self.analysis.result), ("pi0", *WINDOWS))
        charts.show(figure, "timeline", "The estimation sample, and the windows of errors that each test compares.")

    def cautions(self) -> None:
        """Nothing, when all is well."""
        analysis, caveats = self.analysis, list(self.analysis.dataset.warnings)
        if analysis.result.forecasts.nested and analysis.bootstrap_remark not in ("", RUNNING):
            caveats.append(f"No bootstrap p-value. {analysis.bootstrap_remark}")
        with live.only("caveats"):
            for caveat in caveats:
                st.warning(literal(caveat), icon=":material/warning:")
        readouts.notices(self.view, "warnings")
        readouts.notices(self.view, "undefined", "info")
