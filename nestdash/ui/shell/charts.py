"""Figures and tables on a page."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly
from streamlit.delta_generator import DeltaGenerator

from nestdash.data.sample import describe_row
from nestdash.figures import projection
from nestdash.ui.shell import live, state

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 200
_VALUES = ("x", "y", "z", "customdata")
_BEHAVIOUR = (Path(__file__).parent / "charts.js").read_text(encoding="utf-8")


def install_behaviour(key: str = "charts", data: dict[str, Any] | None = None) -> None:
    """Keep zoom and camera across reruns, and let a swipe scroll the page: see charts.js."""
    mount = st.components.v2.component("nestdash_charts", js=_BEHAVIOUR)
    mount(key=f"script_{key}", data=data)


def pair(name: str, shares: tuple[int, int] = (1, 1), **options: Any) -> Sequence[DeltaGenerator]:
    """Two columns that stack once either would be cramped, as on a projector with the sidebar open."""
    return st.container(key=f"pair_{name}").columns(shares, **options)


def show(figure: Figure, name: str, alt: str, **options: Any) -> None:
    """A figure with its text alternative. Its camera button saves `name`.svg."""
    config = {
        "toImageButtonOptions": {"format": "svg", "filename": f"nestdash-{name}"},
        "modeBarButtonsToRemove": ["zoomIn2d", "zoomOut2d", "autoScale2d", "orbitRotation"],
        "scrollZoom": False,
        "plotGlPixelRatio": 1.5,
    }
    if state.get("projector"):
        figure = projection.enlarged(figure)
    st.plotly_chart(figure, key=f"chart_{name}", config=config, alt=alt, **options)


def show_in_place(view: live.View, name: str, build: Callable[[], Figure], sliders: Sequence[str], alt: str) -> None:
    """As `show`, for a figure that is slow to rebuild. A browser keeps the first while only values change."""

    def drawn() -> tuple[str, Figure, dict[str, Any]]:
        figure = view.figure(name, build(), sliders)
        spec = figure.to_dict()
        values = to_json_plotly({key: [trace.pop(key, None) for trace in spec["data"]] for key in _VALUES})
        stamp = spec["layout"].pop("meta") | {"revision": hash(values) % 2**48}
        figure.layout.meta, figure.data[0].meta = stamp, stamp["revision"]
        news = {"view": figure.layout.uirevision, "values": values, "stamp": stamp}
        return to_json_plotly(spec), live.finished(figure), news

    (outline, figure, news), first = view.kept(name, drawn, sliders), live.lasting_figures()
    if name not in first or first[name][0] != outline:
        first[name] = outline, figure
    show(first[name][1], name, alt)
    with st.sidebar:  # where it takes no room
        install_behaviour(f"values_{name}", news)


def table(corner: str, rows: Mapping[str, Mapping[str, str]]) -> None:
    """A small table of our own Markdown, numbers to the right. It repaints faster than `st.table`."""
    headings = list(next(iter(rows.values())))
    lines = [[corner, *headings], [":--", *["--:"] * len(headings)]]
    lines += [[label.replace(" ", "\N{NO-BREAK SPACE}"), *cells.values()] for label, cells in rows.items()]
    scroller = st.container(horizontal=True, wrap=False)  # on a phone the table scrolls, and the page does not
    scroller.markdown("\n".join(f"| {' | '.join(line)} |" for line in lines), width="content", wrap=True)


def preview(frame: pd.DataFrame) -> None:
    """The table, or both its ends if it is large."""
    shown = frame.iloc[:, :_PREVIEW_COLUMNS]
    if len(shown) > 2 * _PREVIEW_ROWS:
        shown = pd.concat([shown.head(_PREVIEW_ROWS), shown.tail(_PREVIEW_ROWS)])
    dated = isinstance(shown.index, pd.DatetimeIndex)
    shown = shown.set_axis(pd.Index(shown.index.map(describe_row) if dated else shown.index + 1, name=None))
    config = {"_index": st.column_config.Column("Date" if dated else "Row")}
    st.dataframe(shown, height=350, column_config=config, placeholder="", alt="The table as it was read, oldest first.")
    if shown.shape != frame.shape:
        rows = f"The first and last {_PREVIEW_ROWS} rows" if len(shown) < len(frame) else "Every row"
        st.caption(f"{rows}{f' of the first {_PREVIEW_COLUMNS} series' if shown.shape[1] < frame.shape[1] else ''}.")
