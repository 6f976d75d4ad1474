"""What moves while a slider does.

A page writes one function from a `Track` to columns, with a row a step. Its row for the present position is what the
server shows. Its rows along a slider are made when the visitor reaches for that slider, and go to the browser, where
live.js looks them up during a drag. A row of None cannot follow, and is dimmed. So is everything on the page that is
not part of a `View`. A chart's column that only the present position has is applied after the release.
"""

import hashlib
import inspect
import itertools
import json
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from html import escape
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure
from streamlit.delta_generator import DeltaGenerator

from nestdash.figures.style import Updates
from nestdash.sliders.track import SLIDERS, Track
from nestdash.ui.cached import memory, slider_tables, traffic
from nestdash.ui.shell import state
from nestdash.ui.shell.parameters import PARAMETERS, Number

Columns = Mapping[str, Sequence[Any] | np.ndarray]
Value = TypeVar("Value")
MAX_REST_SECONDS = 16  # a browser that is refused a table asks for no other for a second, then two, and so on
_SCRIPT = (Path(__file__).parent / "live.js").read_text(encoding="utf-8")
_COURIER = """export default function ({ data, setTriggerValue }) {
  const live = (window.nestdashLive ??= {});
  (live.parcels ??= []).push([data, setTriggerValue]);
  live.wake?.();
}"""


class Outdated(Exception):
    """What a view's function needs has left the server's memory since the page was drawn, so the page is run again."""


def ladders() -> dict[str, tuple[float, ...]]:
    """The values of each slider whose steps are uneven. A browser knows its position by the number of the step."""
    return st.session_state.setdefault("ladders", {})


def positions(names: Sequence[str] = SLIDERS) -> dict[str, float]:
    """Where the server has these sliders. S̄'s λ₂ has none until it is set by hand."""
    settings = state.settings()
    return {name: settings[name] for name in names if settings[name] is not None}


def steps(name: str) -> tuple[float, ...]:
    slider = PARAMETERS[name]
    assert isinstance(slider, Number) and slider.step
    return tuple(np.round(np.arange(slider.low, slider.high + slider.step / 2, slider.step), 6).tolist())


def _yield_to_a_new_run() -> None:
    state.settings()  # touching the session is where Streamlit stops a run that has been replaced


def _dispatch(key: str, header: object, *blocks: bytes, **callbacks: Any) -> None:
    st.components.v2.component("nestdash_tables", js=_COURIER)(key=key, data=join(header, *blocks), **callbacks)


def start(page: str, sliders: Sequence[str]) -> None:
    """Tell the browser where the sliders are, and which of them this page depends on."""
    traffic.begin_page()
    memory.economise()
    session, offer = st.session_state, slider_tables.on_offer()
    # The last run's views go if they may hold an upload.
    offer["views"] = {name: view for name, view in offer.get("views", {}).items() if view.harmless}
    if session.get("lasting_figures", [None])[0] != page:
        session["lasting_figures"] = page, {}
    session["runs"] = run = session.get("runs", 0) + 1
    with st.container(key="script_sliders"):
        st.components.v2.component("nestdash_live", js=_SCRIPT)(key="script_live")
        _counter({"names": SLIDERS, "at": positions(), "sliders": list(sliders), "run": run}, itertools.count())


@st.fragment
def _counter(page: dict[str, Any], calls: Iterator[int]) -> None:
    """Where a browser asks for a slider's tables. That reruns this function, and nothing else of the page."""
    header: dict[str, Any] = {"page": page}
    tables: list[tuple[dict[str, Any], bytes]] = []
    if call := next(calls):
        traffic.end_page()
        offer, asked = slider_tables.on_offer(), st.session_state.get("script_counter", {}).get("ask") or [""]
        slider, *wanted = asked
        header["reply"] = call
        try:
            if offer.get("settings") != state.settings():  # a browser may send a release along with its request
                raise Outdated
            with traffic.Turn(_yield_to_a_new_run) as turn:
                views = [view for name, view in offer["views"].items() if name in wanted and slider in view.offers]
                tables = [view.table(slider, turn) for view in views]
            offer.pop("rest", None)
        except traffic.Busy:
            header["rest"] = offer["rest"] = min(2 * offer.get("rest", 0.5), MAX_REST_SECONDS)
        except Outdated:
            st.rerun()
    header["tables"] = [label | {"size": len(block)} for label, block in tables]
    _dispatch("script_counter", header, *(block for _, block in tables), on_ask_change=lambda: None)


def lasting_figures() -> dict[str, tuple[str, Figure]]:
    """By name, the figures that this page's browser holds, each with what it depends on. No browser, no figures."""
    return st.session_state["lasting_figures"][1] if st.context.url else {}


def finished(figure: Figure) -> Figure:
    """The figure, which must not change again. Plotly would copy and encode it at each run; it now does so once."""
    vars(figure)["to_dict"] = cache(figure.to_dict)
    return figure


def only(name: str, *sliders: str) -> DeltaGenerator:
    """A container for what depends on these sliders alone. No other dims it."""
    return st.container(key="-".join(["only", name, *sliders]))


def chart_columns(chart: str, updates: Updates) -> dict[str, Any]:
    """A figure's updates, as columns."""
    return {f"{chart}|{trace}|{path}": column for (trace, path), column in updates.items()}


class View:
    """The part of a page that follows `sliders`. A slider that none of its texts follows is faded.

    A page's views differ in the name of `compute`. `key` names whatever `compute` depends on besides the settings.
    Tables that are not `private` are shared between visitors. `sliders` may include the page's own, each named as its
    setting is. `given` has the values that the page has chosen for settings that are empty.
    """

    def __init__(
        self,
        compute: Callable[[Track], Columns],
        sliders: Sequence[str] = SLIDERS,
        key: str = "",
        private: bool = True,
        given: Mapping[str, Any] | None = None,
    ) -> None:
        settings = {**state.settings(), **(given or {})}
        values = {name: settings[name] for name in sliders if settings[name] is not None}
        self._compute, self._private, self._name = compute, private, compute.__name__.strip("_")
        self._ladders = {name: each for name, each in ladders().items() if name in values}
        self._at = values | {name: each.index(values[name]) for name, each in self._ladders.items()}
        sliding = {*positions(), *values}
        others = {name: value for name, value in settings.items() if name not in sliding}
        self._context = hashlib.sha256(f"{compute.__module__} {key} {others} {self._ladders}".encode()).hexdigest()[:16]
        own = {name: value for name, value in values.items() if name not in SLIDERS}
        self._here = Track(settings["pi0"], settings["alpha"], state.tuning(), own=own)
        self._columns = compute(self._here)
        self.harmless = not private or (inspect.isfunction(compute) and not compute.__closure__)
        self.offers: list[str] = []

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
        stamp = escape(json.dumps(self._stamp()))
        st.html(f'<div class="live" data-stamp="{stamp}">{markup}</div>')

    def figure(self, name: str, figure: Figure, sliders: Sequence[str] | None = None) -> Figure:
        """The figure, marked so that `chart_columns(name, …)` update it. It depends on `sliders` alone, if given."""
        figure.layout.meta = {"chart": name, **self._stamp(sliders)}
        return figure

    def lasting(self, name: str, figure: Figure | Callable[[], Figure], sliders: Sequence[str] | None = None) -> Figure:
        """As `figure`, for one whose every change along the sliders is in the columns.

        Streamlit rebuilds a figure that has changed. So a browser keeps the first, and brings it up to date itself.
        Given a function, only that first figure is built.
        """
        first = lasting_figures()
        if name not in first or first[name][0] != self._context:
            built = figure if isinstance(figure, Figure) else figure()
            built.layout.meta = {"chart": name, "lasting": True, **self._stamp(sliders)}
            first[name] = self._context, finished(built)
        return first[name][1]

    def kept(self, name: str, make: Callable[[], Value], sliders: Sequence[str]) -> Value:
        """A drawing that depends on these sliders alone, and so is not made again when another moves."""
        return slider_tables.drawings(f"{name} {self._stamp(sliders)}", self._private, make)

    def send(self, without: Sequence[str] = ()) -> None:
        """Send the present row, and offer the tables. Call it last. `without` cannot be followed."""
        self.offers = [name for name in self._at if name not in without]
        offer, block = slider_tables.on_offer(), pack(self._columns)
        offer["settings"] = dict(state.settings())
        offer.setdefault("views", {})[self._name] = self
        with st.sidebar:
            _dispatch(
                f"script_{self._name}", {"tables": [self._stamp() | {"offers": self.offers, "size": len(block)}]}, block
            )

    def table(self, name: str, turn: traffic.Turn) -> tuple[dict[str, Any], bytes]:
        """A label, and the rows along one slider. Rows that the server has not kept must wait for their turn."""
        ladder = self._ladders.get(name)
        track = replace(self._here, slider=name, values=ladder or steps(name))
        key = f"{self._name} {self._context} {self._at | {name: None}}"  # so moving a slider keeps its table
        label = self._stamp() | {"slider": name, "steps": list(range(len(ladder))) if ladder else track.values}
        kept = slider_tables.packed(key, self._private, list)
        if not kept:
            turn.take()
        if not kept:  # nor has another visitor made them meanwhile
            kept.append(pack(self._compute(track)))
        return label, kept[0]

    def _stamp(self, sliders: Sequence[str] | None = None) -> dict[str, Any]:
        at = {name: value for name, value in self._at.items() if sliders is None or name in sliders}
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
