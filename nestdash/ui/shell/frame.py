"""What surrounds every page."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from nestdash.about import APP_HOME
from nestdash.errors import InputError
from nestdash.sliders.track import SLIDERS, WINDOWS
from nestdash.ui.cached.held_files import keep
from nestdash.ui.shell import charts, live, share_link, sidebar, state, uploads
from nestdash.ui.shell.parameters import to_query
from nestdash.ui.shell.text import literal

_ICON, _LOGO, _PAGE, _PHONE, _PROJECTOR = (
    (Path(__file__).parent / name).read_text(encoding="utf-8")
    for name in ("icon.svg", "logo.svg", "page.css", "phone.css", "projector.css")
)

# A page's file and address, its name, and the question it answers.
PAGES = {
    "test": ("Test", "Does the larger model forecast better?"),
    "learn": ("Learn", "Why do nested models need a test of their own?"),
    "data": ("Data", "What is loaded, and how was it read?"),
    "tuning": ("Tuning", "How does the answer move with the inputs?"),
    "many": ("Many", "Which of these helps, and at which horizon?"),
    "local_power": ("Local power", "How large an effect can these tests detect?"),
    "efficiency": ("Efficiency", "Which statistic, with which inputs?"),
    "simulation": ("Simulation", "What happens at my sample size?"),
    "paper": ("Paper", "Do we get the published tables?"),
}
PAGES = {name: texts for name, texts in PAGES.items() if (APP_HOME / "pages" / f"{name}.py").exists()}
# The sliders that a page depends on, where that is not all of them.
_SLIDERS = {
    "data": ("pi0",),
    "many": ("pi0", "alpha", "tau0", "lambda2_bar"),
    "efficiency": ("alpha", *WINDOWS),
    "paper": (),
    "learn": (),
}
_MORE = ("simulation", "paper")
_THEORY = ("local_power", "efficiency", "simulation")


def _page(name: str) -> Any:
    return st.Page(APP_HOME / "pages" / f"{name}.py", title=PAGES[name][0], url_path=name, default=name == "test")


def _navigation() -> Any:
    menus = {"": [name for name in PAGES if name not in _MORE], "More": [name for name in PAGES if name in _MORE]}
    return st.navigation({menu: list(map(_page, names)) for menu, names in menus.items()}, position="top")


def route() -> None:
    """Run the page that the address asks for."""
    page = _navigation()
    st.session_state["routed"] = True
    page.run()


def open_page(name: str) -> DeltaGenerator:
    """Draw the frame and the page's question. Every page starts with this call.

    Returns the place beside the question, for a control or two.

    A fresh server runs an inner page's script without the entry script, so the frame sets up the navigation
    itself if `route` has not.
    """
    title, question = PAGES[name]
    if not st.session_state.pop("routed", False):
        # In a copy of the context, or the page's widgets would count as the entry script's for this one run,
        # and be reset on the next.
        copy_context().run(_navigation)
    st.set_page_config(f"{title} · nestdash", _ICON, layout="wide")
    st.logo(_LOGO, icon_image=_ICON)
    notices = state.begin()
    keep(uploads.files())
    st.html(f"<style>{_PAGE}{_PHONE}{_PROJECTOR * state.get('projector')}</style>")
    if sliders := _SLIDERS.get(name, SLIDERS):
        sidebar.show(sliders)
    with st.container():  # always there, so that what follows keeps its place and its charts
        heading = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="heading")
        heading.title(question, anchor=False)
        with st.sidebar if sliders else heading:
            charts.install_behaviour()
            live.start(name, sliders)
        with heading:
            share_link.button()
        if notices:
            st.warning("\n\n".join(map(literal, notices)), icon=":material/link_off:")
        if name in _THEORY and state.get("scheme") != "recursive":
            scheme = (
                f"The theory on this page is for recursive forecasts, and yours use a {state.get('scheme')} window."
            )
            live.only("scheme").warning(scheme, icon=":material/warning:")
    return heading


def link(name: str, label: str) -> None:
    """A link to another page. It carries the settings, in case it is opened in a new tab."""
    query = to_query(state.settings())
    st.page_link(_page(name), label=label, icon=":material/arrow_forward:", query_params=query)


@contextmanager
def stop_on_bad_input(remedy_on_data_page: bool = False) -> Iterator[None]:
    """Show bad input's message in place of the rest of the page."""
    try:
        yield
    except uploads.FileNeeded as request:
        st.info(literal(request), icon=":material/upload_file:")
        if remedy_on_data_page:
            uploads.picker()
        uploads.offer_afresh()
        st.stop()
    except InputError as error:
        st.error(literal(error), icon=":material/error:")
        if remedy_on_data_page:
            link("data", "Change the data or the models")
        st.stop()
