"""The analysis that the settings ask for, with its bootstrap as soon as that is ready."""

import streamlit as st

from nestdash.analysis import Analysis, Dataset
from nestdash.resampling import NO_SAMPLE, NullDraws
from nestdash.ui.cached import bootstrap
from nestdash.ui.shell import models, state

MAX_COST = 4_000_000  # about 80 times the euro's
POLL_SECONDS = 0.5
RUNNING = "The bootstrap is still running."


@st.fragment(run_every=POLL_SECONDS)
def _rerun_when_ready(key: str, private: bool) -> None:
    if not bootstrap.job(key, private).running():
        st.rerun()


def analyse(dataset: Dataset, model: models.Model) -> Analysis:
    """The analysis as far as it has got. The page is rerun when the bootstrap is ready."""
    result, key = models.result_of(dataset, model), models.errors_key(dataset, model)
    sample = result.forecasts.sample
    outcome: NullDraws | str | None
    if sample is None:
        outcome = NO_SAMPLE
    elif sample.design.cost > MAX_COST:
        outcome = "This sample is too large to bootstrap on a shared server. In Python, result.bootstrap() will do it."
    else:
        outcome = bootstrap.job(key, dataset.private).outcome(result)
    with st.sidebar:  # out of the way of the page's own elements
        if outcome is None:
            _rerun_when_ready(key, dataset.private)
    if isinstance(outcome, NullDraws):
        return Analysis(dataset, result, state.get("alpha"), model.columns, result.p_values_against(outcome))
    return Analysis(dataset, result, state.get("alpha"), model.columns, None, outcome or RUNNING)
