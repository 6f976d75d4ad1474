"""The Share button, and the projector setting."""

import json
from urllib.parse import parse_qs, unquote, urlsplit

import pytest
import segno

from nestdash.ui.shell import share_link
from nestdash.ui.shell.frame import PAGES
from tests.support.apptest import run, text, visit

QUICK = {"source": "example", "replications": "1000", "table": "9"}


def opened(page, **query):
    app = visit(page, **query)
    app.session_state["share"] = True
    return run(app)


def tools(app):
    found = [json.loads(each.proto.json) for each in app.get("bidi_component") if "share" in each.proto.component_name]
    return {name: value for each in found for name, value in each.items()}


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_every_page_gives_its_link_to_copy_and_to_scan(page):
    app = opened(page, tau0="0.7", **QUICK)
    link = app.code[0].value
    query = parse_qs(urlsplit(link).query)
    assert query["tau0"] == ["0.7"]
    assert ("target" in query) == (page in ("test", "data", "tuning", "many"))
    assert tools(app) == {"copy": link, "code": share_link.qr_code(link)}


def test_a_page_that_stops_on_bad_input_can_still_be_shared():
    assert opened("test", source="upload").code[0].value == "?source=upload"


def test_the_link_keeps_the_projector_and_the_code_for_phones_does_not():
    app = opened("efficiency", projector="true", tau0="0.7")
    assert tools(app) == {"copy": "?tau0=0.7&projector=true", "code": share_link.qr_code("?tau0=0.7")}


def test_the_code_has_a_quiet_white_border_in_any_theme():
    link = "http://192.0.2.1:8501/learn?step=2"
    side = segno.make_qr(link, error="L").symbol_size(border=0)[0] + 8
    picture = unquote(share_link.qr_code(link))
    assert f"viewBox='0 0 {side} {side}'" in picture and "fill='#fff'" in picture


def test_a_link_too_long_for_a_code_says_so():
    app = opened("efficiency", target="x" * 3000)
    assert "too long for a QR code" in text(app) and list(tools(app)) == ["copy"]


@pytest.mark.parametrize(
    ("host", "local"),
    [("localhost", True), ("127.0.0.1", True), ("[::1]", True), ("192.0.2.1", False), ("localhost.example.org", False)],
)
def test_an_address_that_no_phone_can_reach_is_known(host, local):
    assert share_link.is_local(f"http://{host}:8501/learn") == local
