"""What moves while a slider does.

A page writes one function from a `Track` to columns, with a row a step. Its row for the present position is what the
server shows; its rows along each slider go to the browser, where live.js looks them up during a drag. A row of None
cannot follow, and is dimmed. So is everything on the page that is not part of a `View`. A chart's column that only the
present position has is applied after the release.
"""

import hashlib
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure
from streamlit.delta_generator import DeltaGenerator

from nestdash.figures.style import Updates
from nestdash.sliders.track import SLIDERS, Track
from nestdash.ui.cached import slider_tables
from nestdash.ui.shell import state
from nestdash.ui.shell.parameters import PARAMETERS, Number

Columns = Mapping[str, Sequence[Any] | np.ndarray]
_SCRIPT = (Path(__file__).parent / "live.js").read_text(encoding="utf-8")
_COURIER = """export default function ({ data }) {
  const live = (window.nestdashLive ??= {});
  (live.parcels ??= []).push(data);
  live.wake?.();
}"""


def positions(names: Sequence[str] = SLIDERS) -> dict[str, float]:
    """Where the server has these sliders. S̄'s λ₂ has none until it is set by hand."""
    settings = state.settings()
    return {name: settings[name] for name in names if settings[name] is not None}


def steps(name: str) -> tuple[float, ...]:
    slider = PARAMETERS[name]
    assert isinstance(slider, Number) and slider.step
    return tuple(np.round(np.arange(slider.low, slider.high + slider.step / 2, slider.step), 6).tolist())


def _yield_to_a_new_run(_done: float = 0.0) -> None:
    state.settings()  # touching the session is where Streamlit stops a run that has been replaced


def start(page: str, sliders: Sequence[str]) -> None:
    """Tell the browser where the sliders are, and which of them this page depends on."""
    if st.session_state.get("lasting_figures", [None])[0] != page:
        st.session_state["lasting_figures"] = page, {}
    mount = st.components.v2.component("nestdash_live", js=_SCRIPT)
    mount(key="script_live", data={"names": SLIDERS, "at": positions(), "sliders": list(sliders)})


def lasting_figures() -> dict[str, tuple[str, Figure]]:
    """By name, the figures that this page's browser holds, each with what it depends on. No browser, no figures."""
    return st.session_state["lasting_figures"][1] if st.context.url else {}


def only(name: str, *sliders: str) -> DeltaGenerator:
    """A container for what depends on these sliders alone. No other dims it."""
    return st.container(key="-".join(["only", name, *sliders]))


def chart_columns(chart: str, updates: Updates) -> dict[str, Any]:
    """A figure's updates, as columns."""
    return {f"{chart}|{trace}|{path}": column for (trace, path), column in updates.items()}


class View:
    """The part of a page that follows `sliders`. A slider that none of its texts follows is faded.

    A page's views differ in the name of `compute`. `key` names whatever `compute` depends on besides the settings.
    Tables that are not `private` are shared between visitors.
    """

    def __init__(
        self, compute: Callable[[Track], Columns], sliders: Sequence[str] = SLIDERS, key: str = "", private: bool = True
    ) -> None:
        self._compute, self._at, self._private = compute, positions(sliders), private
        self._name = compute.__name__.strip("_")
        sliding = positions()
        others = {name: value for name, value in state.settings().items() if name not in sliding}
        self._context = hashlib.sha256(f"{compute.__module__} {key} {others}".encode()).hexdigest()[:16]
        self._here = Track(state.get("pi0"), state.get("alpha"), state.tuning())
        self._columns = compute(self._here)

    def __getitem__(self, key: str) -> Any:
        """A column's value at the present position."""
        return self._columns[key][0]

    def text(self, key: str, tag: str = "span") -> str:
        """Markup for a text. A tuple of texts makes a paragraph of each."""
        value = self[key]
        inner = escape(value) if isinstance(value, str) else "".join(f"<p>{escape(each)}</p>" for each in value)
        return f'<{tag} data-text="{escape(key)}">{inner}</{tag}>'

    def html(self, markup: str) -> None:
        """Show markup of our own, whose texts come from `text`."""
        stamp = escape(json.dumps(self._stamp(SLIDERS)))
        st.html(f'<div class="live" data-stamp="{stamp}">{markup}</div>')

    def figure(self, name: str, figure: Figure, sliders: Sequence[str] = SLIDERS) -> Figure:
        """The figure, marked so that `chart_columns(name, …)` update it. It depends on `sliders` alone."""
        figure.layout.meta = {"chart": name, **self._stamp(sliders)}
        return figure

    def lasting(self, name: str, figure: Figure, sliders: Sequence[str] = SLIDERS) -> Figure:
        """As `figure`, for one whose every change along the sliders is in the columns.

        Streamlit rebuilds a figure that has changed. So a browser keeps the first, and brings it up to date itself.
        """
        figure.layout.meta = {"chart": name, "lasting": True, **self._stamp(sliders)}
        first = lasting_figures()
        if name not in first or first[name][0] != self._context:
            first[name] = self._context, figure
        return first[name][1]

    def send(self, without: Sequence[str] = ()) -> None:
        """Make and send the tables. Call it last, so that the page paints first. `without` cannot be followed."""
        names = [name for name in self._at if name not in without]
        blocks = [pack(self._columns)]
        for name in names:
            _yield_to_a_new_run()
            track = replace(self._here, slider=name, values=steps(name))
            key = f"{self._name} {self._context} {self._at | {name: None}}"  # so moving a slider keeps its table
            blocks.append(slider_tables.packed(key, self._private, partial(self._pack, track)))
        header = {"steps": [[name, steps(name)] for name in names], "sizes": [len(each) for each in blocks]}
        with st.sidebar:
            mount = st.components.v2.component("nestdash_tables", js=_COURIER)
            mount(key=f"script_{self._name}", data=join(self._stamp(SLIDERS) | header, *blocks))

    def _pack(self, track: Track) -> bytes:
        small = len(self._at) == 1  # as the sidebar's are, which must not hold up the page
        with nullcontext() if small else slider_tables.one_at_a_time(_yield_to_a_new_run):
            return pack(self._compute(track))

    def _stamp(self, sliders: Sequence[str]) -> dict[str, Any]:
        at = {name: value for name, value in self._at.items() if name in sliders}
        return {"view": self._name, "context": self._context, "at": at}


def join(header: object, *blocks: bytes) -> bytes:
    """The header as one line of JSON, and then the blocks. `unpack` in live.js reads them."""
    return b"".join([json.dumps(header, separators=(",", ":"), allow_nan=False).encode(), b"\n", *blocks])


def pack(columns: Columns) -> bytes:
    """A column has a row a step: any JSON, or a row of a 2-D array. One that never changes is cut to its first row."""
    lists, shapes, numbers = {}, {}, [np.empty(0, "<f4")]
    for key, column in columns.items():
        if isinstance(column, np.ndarray):
            bits = np.ascontiguousarray(column, "<f4").view(np.uint32)
            bits = bits[:1] if (bits == bits[0]).all() else bits
            shapes[key] = bits.shape
            numbers.append(bits.view("<f4").ravel())
        else:
            lists[key] = column[:1] if column.count(column[0]) == len(column) else column
    planes = np.concatenate(numbers).view(np.uint8).reshape(-1, 4).T  # like bytes together compress better
    return zlib.compress(join({"lists": lists, "shapes": list(shapes.items())}, planes.tobytes()), 1)
