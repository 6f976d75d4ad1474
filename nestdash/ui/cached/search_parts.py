"""The Tuning page's work, kept at its seams: λ and τ₀ change only the curve, and π₀ only the maps."""

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.core.losses import Losses
from nestdash.core.statistics import Tuning
from nestdash.labels import ADJUSTED
from nestdash.pair.all_splits import AllSplits
from nestdash.pair.p_value_maps import losses_along_pi0
from nestdash.pair.result import Result
from nestdash.pair.search import Search, Trials, all_sliders, curve, map_axes, maps
from nestdash.ui.cached.once import Once


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def _path(key: str) -> Once[dict[float, Losses]]:
    return Once()


def along_pi0(splits_key: str, result: Result, progress: Progress) -> dict[float, Losses]:
    """The refits behind the paper's curve."""
    sample, asked = result.forecasts.sample, result.comparison
    assert sample is not None
    arguments = sample, asked.variance, asked.lags, progress, asked.scheme, asked.window
    return _path(splits_key).get(lambda: losses_along_pi0(*arguments), progress)


@st.cache_resource(max_entries=4, scope="session", show_spinner=False)
def _maps(key: str, corners: list[float], _result: Result, _draws: Losses) -> Trials:
    return maps(_result, _draws)


@st.cache_resource(max_entries=4, scope="session", show_spinner=False)
def _curve(key: str, tuning: Tuning, _splits: AllSplits) -> dict[float, Trials]:
    return curve(_splits, tuning)


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def _all_sliders(key: str, _splits: AllSplits) -> list[Trials]:
    return all_sliders(_splits)


def search(errors_key: str, splits_key: str, result: Result, draws: Losses, splits: AllSplits) -> Search:
    """What `Search.of` gives, from draws already made."""
    corners = [float(map_axes(result.tuning, name)[0][0]) for name in ADJUSTED]
    return Search(
        Trials.at(result.losses, draws, result.tuning.fractions),
        _maps(errors_key, corners, result, draws),
        _curve(splits_key, result.tuning, splits),
        _all_sliders(splits_key, splits),
    )
