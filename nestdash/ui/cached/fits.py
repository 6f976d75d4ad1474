"""A visitor's sample and forecasts: moving λ or τ₀ refits nothing, and moving π₀ re-reads nothing."""

from collections.abc import Callable

import streamlit as st

from nestdash.data.sample import Sample
from nestdash.pair.result import Result
from nestdash.ui.cached.once import Once


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def sample(key: str, _build: Callable[[], Sample]) -> Sample:
    """`key` names everything that the sample depends on."""
    return _build()


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def untuned(key: str, _fit: Callable[[], Result]) -> Result:
    """`key` names everything that the forecast errors and their σ depend on."""
    return _fit()


@st.cache_resource(max_entries=2, scope="session", show_spinner=False)
def slow(key: str) -> Once[Result]:
    """In place of `untuned`, for a fit that shows its progress."""
    return Once()
