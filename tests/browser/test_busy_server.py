"""A drag on a server with no time for its tables, and the visitors that the class benchmark crowds one with."""

import re

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from tests.browser.test_live import SHOWN, finish, hold, ready
from tests.support.dashboard import ROOT, serve
from tests.support.visitor import Visitor

NEVER_IDLE = """
from pages import route
from nestdash.ui.cached import traffic

traffic._others = lambda: 1
route()
"""


def test_a_refused_drag_is_dimmed_and_acts_on_its_release(visit, environment, tmp_path):
    (script := tmp_path / "busy.py").write_text(NEVER_IDLE, encoding="utf-8")
    with serve(environment | {"PYTHONPATH": str(ROOT)}, script) as (address, _):
        page = ready(visit, address + "/?source=example")
        before = page.evaluate(SHOWN)
        hold(page, "τ₀", -40)
        assert set(page.evaluate(SHOWN)["tones"]) == {None}
        page.mouse.up()
        expect(page).to_have_url(re.compile("tau0="))
        finish(page)
        assert page.evaluate(SHOWN)["texts"] != before["texts"]


def test_a_protocol_visitor_makes_a_browsers_requests(visit, server):
    def outline(requests):
        """Each one's fragment, and the words of any event that it reports."""
        events = [[it for it in each.widget_states.widgets if it.json_trigger_value] for each in requests]
        words = [[(it.id, sorted(re.findall(r"\w+", it.json_trigger_value))) for it in each] for each in events]
        return [each.fragment_id for each in requests], words

    page = ready(visit, "/local_power")
    page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            window.sent = [];
            WebSocket.prototype.send = function (data) { sent.push([...data]); send.call(this, data); };
        }"""
    )
    with Visitor(server[0], "local_power") as visitor:
        visitor.run()
        for key, label in (("tau0", "τ₀"), ("tau0", "τ₀"), ("pi0", "π₀")):
            hold(page, label, -20)
            page.mouse.up()
            finish(page)
            visitor.reach(key)
            assert visitor.idle(60, lambda key=key: not visitor.lacking(key))
            visitor.slide(key, float(page.locator(f".st-key-{key} input").input_value()))
    browsers = [BackMsg.FromString(bytes(each)).rerun_script for each in page.evaluate("sent")]
    assert outline(visitor.sent[1:]) == outline(browsers) and len(browsers) == 5
