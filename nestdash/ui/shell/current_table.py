"""The table that the settings ask for, its bootstrap, and the way from one of its cells to the Test page."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.data.fred.currencies import CURRENCIES
from nestdash.data.roles import name_of
from nestdash.data.terms import parse_term
from nestdash.data.time.frequency import infer_frequency
from nestdash.export.analysis import Dataset
from nestdash.many import earliest, harder, plans
from nestdash.many.plans import Cell, Place, Plan
from nestdash.many.screen import Screen
from nestdash.many.shared_dates import fit_cell
from nestdash.ui.cached import jobs, table_jobs
from nestdash.ui.cached.table_jobs import Drawn
from nestdash.ui.shell import live, state
from nestdash.ui.shell.current_analysis import POLL_SECONDS, RUNNING, Value
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.parameters import COLUMNS, TUNING
from nestdash.ui.shell.progress import progress_bar

LONG_COST = 500_000  # about ten times the euro's; a costlier table gives way to other visitors' bootstraps
STOPPED = "The bootstrap was stopped."
UNDER_WAY = "The bootstrap is running. The answer follows when it ends."
HELD_UP = "The server is busy. This large table's bootstrap goes on as soon as it is free."
# For a table that would otherwise have one cell.
_HORIZONS = {"daily": [1, 5, 20], "weekly": [1, 4, 13], "monthly": [1, 3, 12]}
_OF_A_ROW = ("start", "end", "first_forecast", "pi0", "sign")  # its shared dates, and its own sign


@dataclass(frozen=True, eq=False)
class Shown:
    """A table as far as it has got. `remark` says why fitted models have no bootstrap."""

    screen: Screen
    key: str
    remark: str = ""

    @property
    def running(self) -> bool:
        return self.remark == RUNNING


def currencies(dataset: Dataset, model: Model) -> list[str]:
    """Those that can take the target's place, if that is a currency."""
    if model.columns or (own := parse_term(model.target, dataset.columns).column) not in CURRENCIES:
        return []
    read = {
        name
        for term in (model.target, *model.small, *model.extra)
        for name in parse_term(term, dataset.columns).columns
    }
    return [name for name in dataset.columns if name in CURRENCIES and (name == own or name not in read)]


def rows_kind(dataset: Dataset, model: Model) -> str:
    """Left alone, currencies if nothing else is loaded or asked for."""
    if model.columns:
        return "forecasts"
    if not (swappable := currencies(dataset, model)):
        return "predictors"
    only = len(swappable) == len(dataset.columns) and not state.get("candidates")
    return state.get("many_rows") or ("currencies" if only else "predictors")


def candidates(dataset: Dataset, model: Model) -> list[str]:
    asked = state.get("candidates")
    if model.columns:
        offered = plans.rivals_among(dataset.columns, model.columns[:-1])
        return [name for name in dict.fromkeys(name_of(each) for each in asked or ()) if name in offered] or offered
    return asked or plans.every_column(dataset.columns, plans.small_terms(model), state.get("candidate_transform"))


def horizons_in_file(dataset: Dataset, model: Model) -> list[int]:
    """Those of the benchmark, in a long file of forecasts."""
    steps = plans.forecast_names(dataset.columns)[name_of(model.columns[-2])]
    return sorted(step for step in steps if step is not None)


def horizons(dataset: Dataset, model: Model) -> list[int]:
    asked, kind = state.get("horizons"), rows_kind(dataset, model)
    if kind == "forecasts":
        in_file = horizons_in_file(dataset, model)
        return [step for step in asked or () if step in in_file] or in_file or [model.horizon]
    asked = [step for step in asked or () if isinstance(step, int) and step > 0]  # only a file has others
    if asked or len((currencies if kind == "currencies" else candidates)(dataset, model)) > 1:
        return asked or [model.horizon]
    return sorted({model.horizon, *_HORIZONS.get(infer_frequency(dataset.frame.index).name, [1, 2, 4])})


def plan_of(dataset: Dataset, model: Model) -> Plan:
    """λ₁ and λ₂ move only S⁰, which the table does not show."""
    columns, kind = dataset.columns, rows_kind(dataset, model)
    options = model.arguments(fitted=kind != "forecasts")
    options = {name: value for name, value in options.items() if name not in ("horizon", "lambda1", "lambda2")}
    shape = horizons(dataset, model), state.get("common_dates")
    if kind == "forecasts":
        *actual, benchmark, _ = model.columns
        return plans.of_forecasts(
            columns, next(iter(actual), None), benchmark, candidates(dataset, model), *shape, **options
        )
    if kind == "currencies":
        return plans.of_targets(columns, currencies(dataset, model), *shape, **options)
    for name in ("extra", "components", "outliers"):  # each row takes their place
        del options[name]
    rows = candidates(dataset, model)
    if own := dict.fromkeys(state.get("positive"), 1) | dict.fromkeys(state.get("negative"), -1):
        options["sign"] = {row: sign for row in plans.labelled(rows, columns) if (sign := own.get(row, model.sign))}
    return plans.of_predictors(columns, rows, *shape, **options)


def current(dataset: Dataset, model: Model) -> Shown:
    """Moving α redoes nothing. One set of draws serves every τ₀, and another, made in a lull, every π₀."""
    plan = plan_of(dataset, model)
    with progress_bar("Fitting each row…") as report:
        screen = table_jobs.fitted(dataset.key, dataset.frame, plan, report)
    if plan.base.first_forecast and (share := next(iter(screen.results.values())).forecasts.pi0) is not None:
        state.follow_date(share)
    shown = Shown(screen, f"{dataset.key} {plan.key}")
    samples = [each.forecasts.sample for each in screen.results.values() if each.forecasts.sample is not None]
    return _resampled(dataset, shown, sum(each.design.cost for each in samples) > LONG_COST) if samples else shown


def _resampled(dataset: Dataset, shown: Shown, long: bool) -> Shown:
    screen = shown.screen
    tau0s, pi0s = (table_jobs.served(screen, slider, live.steps(slider)) for slider in ("tau0", "pi0"))
    key = f"{table_jobs.key_of(dataset.key, screen.plan, 'tau0')} {tau0s[0]}"
    by_tau0, by_pi0 = jobs.job(key, dataset.private), None
    if earliest.serves(screen.plan) and len(pi0s) > 1:
        cells = hash(tuple(screen.results))
        by_pi0 = jobs.job(f"{table_jobs.key_of(dataset.key, screen.plan, 'pi0')} π₀ {pi0s[0]} {cells}", dataset.private)

    def outcome(name: str, compute: Callable[[Progress], Value]) -> Value | str:
        if st.session_state.get("many_stopped") == name:
            return STOPPED
        if (found := (job := jobs.job(name, dataset.private)).outcome(compute, long)) is not None:
            return found
        if (before := st.session_state.get("many_job")) and before[1] is not job:
            before[1].leave()
        st.session_state["many_job"] = name, job
        return RUNNING

    drawn = by_pi0 and by_pi0.ready()
    if isinstance(drawn, Drawn) and (step := drawn.steps.get(earliest.signature(screen))) is not None:
        by_tau0.spare(table_jobs.drawing(screen, tau0s))
        return replace(shown, screen=drawn.given_to(screen, step))
    if isinstance(drawn := outcome(key, table_jobs.drawing(screen, tau0s)), str):
        return replace(shown, remark=drawn)
    places = drawn.wanted(step := tau0s.index(screen.plan.base.tau0))
    if harder.together([places, drawn.places]) != drawn.places:
        if isinstance(reruns := outcome(f"{key} {places}", table_jobs.challenging(screen, tau0s, places)), str):
            return replace(shown, remark=reruns)
        drawn = drawn._replace(reruns=reruns)
    if by_pi0:
        by_pi0.spare(table_jobs.splitting(screen, pi0s))
    return replace(shown, screen=drawn.given_to(screen, step))


@st.fragment(run_every=POLL_SECONDS)
def wait() -> None:
    """The bootstrap's progress. The page is rerun when it ends; once stopped, nobody asks for it and it is dropped."""
    name, job = st.session_state["many_job"]
    running = job.running()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(job.done, 1.0), HELD_UP if job.held_up else UNDER_WAY)
        if stop := st.button("Stop", icon=":material/stop:"):
            st.session_state["many_stopped"] = name
            job.leave()
    if stop or not running:
        st.rerun()


def resume() -> None:
    st.session_state.pop("many_stopped", None)


def open_cell(dataset: Dataset, screen: Screen, place: Place) -> None:
    """Make this cell the visitor's comparison, on the dates that it shares."""
    plan, result = screen.plan, screen.results[place]
    asked, columns = result.comparison, plan.cells[place].columns
    dates = {name: value for name in _OF_A_ROW if (value := getattr(asked, name)) != getattr(plan.base, name)}
    subject: dict[str, Any] = {"target": asked.target, "small": list(asked.small), "extra": list(asked.extra)}
    if columns:
        subject = dict(zip(COLUMNS[state.get("kind")], columns, strict=True))
    before = {name: state.get(name) for name in dates}
    if not columns:  # the table's defaults follow the model, which is about to change
        subject["horizons"] = plan.horizons
    state.put(**subject, **dates, horizon=asked.horizon)
    st.session_state["many_dates"] = {name: (state.get(name), value) for name, value in before.items()}
    stated = replace(asked, **{name: state.get(name) for name in TUNING})
    if fit_cell(dataset.frame, Cell(stated, columns)).n != result.n:
        st.session_state["link_notices"] = [
            f"The table had {result.n:,} forecasts for this row, which it shared with the others. The settings here "
            "cannot single out just those, so the numbers differ from the table's."
        ]


def restore_dates() -> None:
    """Back from a cell, undo the dates that it needed, unless the visitor has changed them since."""
    held = st.session_state.pop("many_dates", {})
    if earlier := {name: before for name, (put, before) in held.items() if state.get(name) == put}:
        state.put(**earlier)
        st.rerun()
