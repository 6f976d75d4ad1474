"""The Data page's menus for forecasts made elsewhere."""

from functools import partial

import streamlit as st

from nestdash.data import roles
from nestdash.data.dataframes import counted
from nestdash.data.headings import POOLED
from nestdash.export.analysis import Dataset
from nestdash.ui.shell import controls, frame, state
from nestdash.ui.shell.models import Model
from nestdash.ui.shell.parameters import COLUMNS

_ROLES = {
    "actual": "Actual values",
    "f1": "Benchmark's forecasts",
    "f2": "Rival's forecasts",
    "e1": "Benchmark's errors",
    "e2": "Rival's errors",
}
_HELP = "The column that holds them. Of nested models, the benchmark is the small one and the rival is the large."


def _horizons(dataset: Dataset, chosen: dict[str, str]) -> None:
    """For a file that gives each column's horizon: another horizon brings the same models' columns."""

    def columns(horizon: float) -> dict[str, str]:
        return {
            name: column if roles.horizon_of(column) is None else roles.at_horizon(column, horizon)
            for name, column in chosen.items()
        }

    own = max(each for each in map(roles.horizon_of, chosen.values()) if each is not None)
    found = sorted({horizon for horizon in map(roles.horizon_of, dataset.columns) if horizon is not None})
    offered = [str(each) for each in found if each == own or set(columns(each).values()) <= set(dataset.columns)]

    def choose(text: str) -> None:
        state.put(**columns(float(text)))

    help_text = "The file gives forecasts at these horizons."
    controls.select("own_horizon", "Horizon", offered, str(own), help_text, choose, width=150)


def _pooling(dataset: Dataset) -> None:
    """The offer to pool, while each horizon has few forecasts."""
    table = dataset.frame
    if POOLED in table.attrs:
        label, words = "Test each horizon apart", "The horizons are pooled, and the test allows for their origins."
    elif roles.horizon_of(dataset.columns[0]) is not None and (most := table.count().max()) < min(
        30, len(table) / 2 + 1
    ):
        label, words = "Pool the horizons", f"Each horizon has only {counted(most, 'forecast')}."
    else:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(words, width="content")
        st.button(label, on_click=partial(state.change_data, pool=POOLED not in table.attrs))


def menus(dataset: Dataset, model: Model) -> None:
    chosen = dict(zip(COLUMNS[state.get("kind")], model.columns, strict=True))
    horizons = set(map(roles.horizon_of, model.columns)) - {None}
    offered = [column for column in dataset.columns if not horizons or roles.horizon_of(column) in (None, *horizons)]
    with st.container(horizontal=True):
        for name, column in chosen.items():
            controls.select(name, _ROLES[name], offered, column, _HELP)
        if horizons:
            _horizons(dataset, chosen)
        elif model.horizon != state.get("horizon"):
            st.number_input("Horizon", value=model.horizon, disabled=True, help="The file states it.", width=150)
        else:
            controls.number("horizon", "Horizon", "How many periods ahead each forecast looked.", width=150)
    with st.container():
        _pooling(dataset)


def show(dataset: Dataset, model: Model) -> None:
    menus(dataset, model)
    count = len(roles.guess_columns(dataset.columns, state.get("kind"))) - (state.get("kind") == "forecasts")
    with st.container():
        if count > 2:
            frame.link("many", f"The file has {count} forecasts. Compare them all with the benchmark")
