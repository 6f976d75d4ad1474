"""The analysis that the settings ask for, with its bootstrap as soon as that is ready."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.errors import InputError
from nestdash.export.analysis import Analysis, Dataset
from nestdash.inference.other_results import PeerTest
from nestdash.inference.resampling import NO_SAMPLE, REPLICATIONS, NullDraws
from nestdash.labels import HEADLINE
from nestdash.pair.all_splits import AllSplits, kept_bytes, one_run_serves
from nestdash.pair.result import Result
from nestdash.pair.retesting import Retest, fewer, retests
from nestdash.pair.search_report import challenged
from nestdash.spec.description import OPTIONS, Reporting
from nestdash.ui.cached import jobs, search_parts
from nestdash.ui.shell import models, state
from nestdash.ui.shell.progress import progress_bar
from nestdash.verdicts.challenges import challenges_of

MAX_COST = 4_000_000  # about 80 times the euro's
POLL_SECONDS = 0.5
RUNNING = "The bootstrap is still running."
OF_FACTORS = "The bootstrap cannot redraw the panel behind principal components."
TOO_LARGE = "This sample is too large to bootstrap on a shared server. In Python, result.bootstrap() will do it."
NO_ROOM = "The server is busy with other large bootstraps, and has no room for this one. Try again in a minute."

Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Draws:
    """The bootstrap at the present π₀ and, if one run serves them all, at every other."""

    null: NullDraws
    splits: AllSplits | None = None


@st.fragment(run_every=POLL_SECONDS)
def _rerun_when_ready(key: str, private: bool, label: str = "") -> None:
    """With a label, a progress bar stands here meanwhile."""
    job = jobs.job(key, private)
    if not job.running():
        st.rerun()
    if label:
        st.progress(job.done, label)


def _outcome(key: str, private: bool, compute: Callable[[Progress], Value], wait: bool) -> Value | str:
    """A job's value, or why there is none. With `wait`, the page is rerun when it is ready."""
    outcome = jobs.job(key, private).outcome(compute)
    if outcome is None and wait:
        with st.sidebar:  # out of the way of the page's own elements
            _rerun_when_ready(key, private)
    return RUNNING if outcome is None else outcome


def splits_key(dataset: Dataset, model: models.Model, result: Result) -> str:
    """Names all that the errors depend on, but for the first forecast."""
    sample = result.forecasts.sample
    anywhere = replace(
        model, pi0=OPTIONS["pi0"].default, first_forecast=None, own_lags=sample.own_lags if sample else 0
    )
    return f"every split {models.errors_key(dataset, anywhere)}"


def all_splits(
    dataset: Dataset, model: models.Model, insist: bool = False, wait: bool = True
) -> AllSplits | str | None:
    """The draws at many π₀; None if the server has no room for them."""
    result = models.result_of(dataset, model)
    key = splits_key(dataset, model, result)
    if insist:  # a search of the sliders cannot do without them
        st.session_state["searched"] = key
    job, optional = jobs.job(key, dataset.private), dataset.private and st.session_state.get("searched") != key
    if (optional and job.gives_way()) or not job.reserve(kept_bytes(result), insist):
        return None
    return _outcome(key, dataset.private, jobs.at_all_splits(result), wait)


def _refusal(result: Result) -> str:
    sample = result.forecasts.sample
    if sample is not None and sample.design.factors:
        return OF_FACTORS
    return NO_SAMPLE if sample is None else TOO_LARGE if sample.design.cost > MAX_COST else ""


def _draws(dataset: Dataset, model: models.Model, wait: bool) -> Draws | str:
    result = models.result_of(dataset, model)
    if refused := _refusal(result):
        return refused
    splits = all_splits(dataset, model, wait=wait) if one_run_serves(result) else None
    if isinstance(splits, str):
        return splits
    try:
        if splits is not None and (null := splits.draws(result)) is not None:
            return Draws(null, splits)
    except InputError as refusal:
        return str(refusal)
    own = _outcome(models.errors_key(dataset, model), dataset.private, jobs.at_one_split(result), wait)
    return own if isinstance(own, str) else Draws(own)


def draws_of(dataset: Dataset, model: models.Model) -> Draws | None:
    """The draws behind `analyse`, if there are any yet."""
    found = _draws(dataset, model, wait=False)
    return None if isinstance(found, str) else found


def retests_of(dataset: Dataset, model: models.Model) -> tuple[Retest, ...] | None:
    """The challenges' draws, if a rejection has called for them and they are ready."""
    key, found = st.session_state.get("retests", ("", None))
    return found if key == models.errors_key(dataset, model) else None


def _challenge(dataset: Dataset, model: models.Model, result: Result) -> None:
    key, run = models.errors_key(dataset, model), partial(retests, result, fewer(REPLICATIONS), 0, 1)
    any_to_run = challenges_of(result.forecasts.sample)
    found = _outcome(f"challenges {key}", dataset.private, run, wait=True) if any_to_run else ()
    st.session_state["retests"] = key, None if isinstance(found, str) else found


def _analysis(dataset: Dataset, model: models.Model, found: Draws | str) -> Analysis:
    result, alpha = replace(models.result_of(dataset, model), challenge_draws=0), state.get("alpha")  # none in a run
    settings = {name: state.get(name) for name in ("fluctuation_share", "mu0")}
    settings["reporting"] = Reporting.of(state.settings(), "result")
    if model.components and not model.columns:  # here, and not while a slider's table is made
        with progress_bar("Estimating the components for the challenges…") as report:
            retests(result, progress=report)
    if isinstance(found, str):
        return Analysis(dataset, result, alpha, model.columns, None, found, **settings)
    bootstrap = result.p_values_against(found.null)
    if bootstrap[HEADLINE] <= alpha and retests_of(dataset, model) is None:
        _challenge(dataset, model, result)
    ready = retests_of(dataset, model)
    bootstrap.attrs["trials"] = None if ready is None else [each.at(result.tuning) for each in ready]
    return Analysis(dataset, result, alpha, model.columns, bootstrap, **settings)


def analyse(dataset: Dataset, model: models.Model) -> Analysis:
    """The analysis as far as it has got. The page is rerun when the bootstrap is ready."""
    return _analysis(dataset, model, _draws(dataset, model, wait=True))


def with_search(dataset: Dataset, model: models.Model) -> Analysis:
    """The analysis and its search of the sliders. While the bootstrap runs, a progress bar is drawn."""
    result = models.result_of(dataset, model)
    errors, every = models.errors_key(dataset, model), splits_key(dataset, model, result)
    splits = _refusal(result) or all_splits(dataset, model, insist=True, wait=False) or NO_ROOM
    found = _draws(dataset, model, wait=splits == NO_ROOM)
    analysis = _analysis(dataset, model, found)
    if isinstance(splits, AllSplits) and isinstance(found, Draws):
        search, trials = search_parts.search(errors, every, result, found.null.losses, splits), None
        if search.p_value <= analysis.alpha and challenges_of(result.forecasts.sample):
            trials = _outcome(f"challenged search {errors}", dataset.private, partial(challenged, result, 1), wait=True)
        return replace(analysis, search=search, search_trials=None if isinstance(trials, str) else trials)
    key, remark = (every, splits) if isinstance(splits, str) else (errors, analysis.bootstrap_remark)
    if remark == RUNNING:
        _rerun_when_ready(key, dataset.private, "Running the bootstrap at every setting…")
    return replace(analysis, search_remark=remark)


def _tests_key(analysis: Analysis) -> str:
    errors = analysis.result.comparison.key("variance")
    return f"other tests {analysis.dataset.key} {errors} {analysis.fluctuation_share} {analysis.mu0}"


def for_export(analysis: Analysis) -> Analysis:
    """A document that shows the other tests takes them from the page's job, and starts that if need be."""
    return replace(analysis, pool=jobs.job(_tests_key(analysis), analysis.dataset.private).result)


def more_tests(analysis: Analysis) -> dict[str, PeerTest]:
    """The field's other tests. While their bootstrap runs, they come without it, and a progress bar is drawn."""
    if analysis.bootstrap is not None or analysis.bootstrap_remark == RUNNING:
        dataset, key = analysis.dataset, _tests_key(analysis)
        found = _outcome(key, dataset.private, partial(analysis.run_tests, True), wait=False)
        if not isinstance(found, str):
            return found
        if found == RUNNING:
            _rerun_when_ready(key, dataset.private, "Running the bootstrap for these tests…")
    return analysis.run_tests(resampled=False)
