"""The refits that the Tuning page's curve along π₀ needs."""

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.core.losses import Losses
from nestdash.data.sample import Sample
from nestdash.sensitivity import losses_along_pi0
from nestdash.ui.cached.once import Once


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def _path(key: str) -> Once[dict[float, Losses]]:
    return Once()


def along_pi0(key: str, sample: Sample, variance: str, lags: int | None, progress: Progress) -> dict[float, Losses]:
    """`key` names the sample."""
    return _path(f"{key} {variance} {lags}").get(lambda: losses_along_pi0(sample, variance, lags, progress), progress)
