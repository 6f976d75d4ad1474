"""Every page's Share button: its link, to copy or to scan, and the projector setting."""

from contextvars import ContextVar
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from nestdash.about import CITATION
from nestdash.imports import load
from nestdash.ui.shell import controls, state
from nestdash.ui.shell.parameters import to_query

_CARD: ContextVar[DeltaGenerator | None] = ContextVar("share_card")  # each visitor's run has its own
_ON_THIS_COMPUTER = (
    "This address works on this computer alone. For a class, start nestdash with `STREAMLIT_SERVER_ADDRESS=0.0.0.0` "
    "and open it at the network address that it prints."
)


def address(**pinned: Any) -> str:
    """This page with the present settings, and with `pinned` in place of some."""
    query = urlencode(to_query(state.settings() | pinned), doseq=True)
    return (st.context.url or "") + f"?{query}" * bool(query)


def qr_code(link: str) -> str | None:
    """An image's source; None if no code can hold the link. The least error correction gives the largest squares."""
    segno = load("segno")
    try:
        return segno.make_qr(link, error="L").svg_data_uri(omitsize=True, light="#fff")
    except segno.DataOverflowError:
        return None


def is_local(link: str) -> bool:
    """Whether another device would look for this address in itself."""
    host = urlsplit(link).hostname or ""
    try:
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    except ValueError:
        return host.rpartition(".")[2] == "localhost"


def _tool(place: DeltaGenerator, key: str, **data: str) -> None:
    script, style = (Path(__file__).with_suffix(each).read_text(encoding="utf-8") for each in (".js", ".css"))
    with place:
        st.components.v2.component("nestdash_share", js=script, css=style)(key=key, data=data)


def _card(place: DeltaGenerator, key: str, **pinned: Any) -> None:
    link = address(**pinned)
    words, picture = place.columns((6, 5), gap="medium")
    words.markdown("This link restores the page. It holds the names of files and columns, and never the data.")
    words.code(link, language=None, wrap_lines=True)
    _tool(words, f"copy_{key}", copy=link)
    if is_local(link):
        words.caption(_ON_THIS_COMPUTER)
    if code := qr_code(address(**pinned, projector=False)):  # it is for phones
        _tool(picture, f"code_{key}", code=code)
    else:
        picture.caption("This link is too long for a QR code. Copy it instead.")


def pin(**settings: Any) -> None:
    """Spell these settings out in the link, in place of defaults that could change."""
    if (card := _CARD.get(None)) is not None:
        _card(card.container(), "pinned", **settings)


def button() -> None:
    """Nothing is made while it is closed."""
    share = st.popover("Share", icon=":material/qr_code_2:", key="share", on_change="rerun")
    _CARD.set(None)
    if not share.open:
        return
    with share:
        _CARD.set(card := st.empty())
        _card(card.container(), "plain")
        help_text = "The link keeps this setting. The QR code, which is for phones, leaves it out."
        controls.toggle("projector", "Projector: larger type and thicker lines", help_text)
        st.expander("Cite the method", type="compact").code(CITATION, language=None, wrap_lines=True)
