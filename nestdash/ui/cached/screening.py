"""A result for each of many candidate models."""

from collections.abc import Callable, Sequence

import streamlit as st

from nestdash.core.batches import Progress
from nestdash.errors import InputError
from nestdash.result import Result
from nestdash.ui.cached.once import Once


@st.cache_resource(max_entries=1, scope="session", show_spinner=False)
def _results(key: str) -> Once[dict[str, Result | str]]:
    return Once()


def results(
    key: str, names: Sequence[str], fit: Callable[[str], Result], progress: Progress
) -> dict[str, Result | str]:
    """Each candidate's result, or why it has none. `key` names all else that `fit` depends on."""

    def one(position: int, name: str) -> Result | str:
        progress(position / len(names))
        try:
            return fit(name)
        except InputError as error:
            return str(error)

    return _results(f"{key} {names}").get(lambda: {name: one(i, name) for i, name in enumerate(names)}, progress)
