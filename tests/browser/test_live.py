"""What follows a slider while it is held, and what is dimmed instead."""

import re
from urllib.parse import urlencode

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support import dashboard
from tests.support.dashboard import next_frames, settle, slider, upload

LABELS = {"pi0": "π₀", "alpha": "α", "lambda1": "λ₁", "lambda2": "λ₂ · large", "tau0": "τ₀", "bar": "λ₂ for S̄"}
WINDOWS = ["lambda1", "lambda2", "tau0", "bar"]
CASES = {
    "/?lambda2_bar=0.9": list(LABELS),
    "/?source=example&first_forecast=1990-01-01&horizon=2": ["tau0", "pi0", "tau0"],
    "/simulation?T=250&replications=1000&lambda2_bar=0.9": ["alpha", *WINDOWS],
    "/local_power?lambda2_bar=0.9": list(LABELS),
    "/local_power?regime=persistent": ["pi0", "tau0"],
    "/efficiency?lambda2_bar=0.9": ["alpha", *WINDOWS],
    "/efficiency?tau0=0.55&lambda2=0.55": ["tau0", "lambda2"],  # past a half, where the axes change
}
# Every live text, and all that each live chart draws; null for what is dimmed.
SHOWN = """() => {
    const all = (selector, within = document) => [...within.querySelectorAll(selector)];
    const unless = (element, value) => element.closest('[data-dimmed]') ? null : value;
    const charts = all('.js-plotly-plot').filter(({ layout }) => layout.meta && !layout.meta.revision);
    const shape = (each) => (each.getAttribute('d') ?? each.textContent) + (each.getAttribute('transform') ?? '');
    const marks = '.scatterlayer path, .barlayer path, .barlayer text, .shapelayer path, .xtick text, .ytick text';
    return {
        texts: all('[data-text]').map((slot) => unless(slot, slot.textContent)),
        tones: all('[data-tone-of]').map((box) => unless(box, box.dataset.tone)),
        charts: charts.map((plot) => unless(plot, all(marks, plot).map(shape).join(' '))),
    };
}"""
# `requests` are for a run of the page, and `asks` for a slider's tables.
COUNT_REQUESTS = """() => {
    const send = WebSocket.prototype.send;
    window.requests = window.asks = 0;
    window.isAsk = (data) => new TextDecoder().decode(data).includes('"event":"ask"');
    WebSocket.prototype.send = function (data) { isAsk(data) ? asks++ : requests++; send.call(this, data); };
}"""
NUMBER = r"-?\d+(?:\.\d+)?"


def hold(page, label, pixels):
    """Once the slider's tables have come."""
    start = dashboard.hold(page, label, pixels)
    page.wait_for_function("!nestdashLive.awaited")
    next_frames(page)
    return start


def ready(visit, path):
    page = visit(path)
    page.wait_for_selector(".js-plotly-plot .main-svg")
    expect(page.locator("dd", has_text="…")).to_have_count(0)
    settle(page)
    page.evaluate(COUNT_REQUESTS)
    return page


def finish(page):
    expect(page.locator("[data-stamp] dd", has_text="…")).to_have_count(0)
    settle(page)
    expect(page.locator("[data-dimmed]")).to_have_count(0)


def assert_same(during, after):
    assert (during["texts"], during["tones"]) == (after["texts"], after["tones"])
    for ours, theirs in zip(during["charts"], after["charts"], strict=True):
        assert re.sub(NUMBER, "", ours) == re.sub(NUMBER, "", theirs)
        pixels = [[float(each) for each in re.findall(NUMBER, drawing)] for drawing in (ours, theirs)]
        assert pixels[0] == pytest.approx(pixels[1], abs=0.02)


@pytest.mark.parametrize("path", CASES)
def test_each_slider_moves_the_page_before_its_release_and_to_the_same_place(visit, path):
    page = ready(visit, path)
    for name in CASES[path]:
        before, sent = page.evaluate(SHOWN), page.evaluate("requests")
        hold(page, LABELS[name], 45 if name == "alpha" else -45)
        during = page.evaluate(SHOWN)
        assert page.evaluate("requests") == sent, name
        assert during["texts"] != before["texts"] and None not in during["texts"] + during["charts"], name
        assert during["charts"] != before["charts"] or name == "alpha", name
        page.mouse.up()
        page.wait_for_function(f"requests > {sent}")
        settle(page)
        finish(page)
        assert_same(during, page.evaluate(SHOWN))
    assert_same(during, ready(visit, page.url).evaluate(SHOWN))  # where the server has drawn every figure itself


def test_a_drag_that_returns_to_its_start_leaves_the_page_as_it_was(visit):
    page = ready(visit, "/local_power?overlay=true&rows=100")
    before = page.evaluate(SHOWN)
    start = hold(page, "τ₀", -40)
    expect(page.locator("[data-text=remark]")).to_have_attribute("data-dimmed", "")
    page.mouse.move(*start)
    page.mouse.up()
    finish(page)
    assert page.evaluate("requests") == 0
    assert_same(page.evaluate(SHOWN), before)


def test_a_table_is_asked_for_once_and_only_for_a_slider_that_is_approached(visit):
    page = ready(visit, "/?source=example")
    assert page.evaluate("asks") == 0
    for label, asks in (("τ₀", 1), ("τ₀", 1), ("λ₁", 2), ("τ₀", 3)):  # a table outlives its own slider's release
        hold(page, label, -20)
        page.mouse.up()
        finish(page)
        assert page.evaluate("asks") == asks


def test_a_held_key_moves_the_page_and_asks_the_server_once(visit):
    page = ready(visit, "/efficiency")
    slider(page, "τ₀").focus()
    for _ in range(20):
        page.keyboard.down("ArrowLeft")
    expect(page.locator("[data-text=even]")).to_have_text("0.950")  # eq. 24 at τ₀ = 0.6
    assert page.evaluate("requests") == 0
    page.keyboard.up("ArrowLeft")
    expect(page).to_have_url(re.compile(r"tau0=0\.6$"))
    assert page.evaluate("requests") == 1


def test_a_second_drag_is_dimmed_until_the_first_has_been_answered(visit):
    page = ready(visit, "/efficiency")
    hold(page, "τ₀", -40)
    page.evaluate(  # a slow connection
        """() => {
            const send = WebSocket.prototype.send, waiting = [];
            WebSocket.prototype.send = function (data) { waiting.push(() => send.call(this, data)); };
            window.deliver = () => { WebSocket.prototype.send = send; waiting.forEach((each) => each()); };
        }"""
    )
    page.mouse.up()
    dashboard.hold(page, "λ₂ · large", -40)
    expect(page.locator("[data-testid=stMain] .live:not([data-dimmed])")).to_have_count(0)
    assert page.evaluate(SHOWN)["charts"] == [None] * 3
    page.evaluate("deliver()")
    finish(page)
    during = page.evaluate(SHOWN)
    page.mouse.up()
    expect(page).to_have_url(re.compile("lambda2="))
    finish(page)
    assert_same(during, page.evaluate(SHOWN))


def test_a_drag_outlives_the_bootstraps_arrival(visit):
    page = visit("/?source=upload")
    page.evaluate(  # hold the page's polls back, so that the bootstrap arrives with the mouse down
        """() => {
            const send = WebSocket.prototype.send, waiting = [];
            const running = () => document.querySelector('.numbers')?.textContent.includes('…');
            WebSocket.prototype.send = function (data) {
                running() ? waiting.push(() => send.call(this, data)) : send.call(this, data);
            };
            window.deliver = () => { WebSocket.prototype.send = send; waiting.forEach((each) => each()); };
        }"""
    )
    noise = pd.DataFrame(np.random.default_rng(0).standard_normal((300, 2)), columns=["y", "x"])
    upload(page, "noise.csv", noise.to_csv(index=False).encode())
    dashboard.hold(page, "τ₀", -40)
    held = slider(page, "τ₀").input_value()
    expect(page.locator("dd", has_text="…")).to_have_count(2)
    page.evaluate("deliver()")
    expect(page.locator("dd", has_text="…")).to_have_count(0)
    expect(page.locator(".live[data-dimmed]")).to_have_count(0)
    settle(page)
    during = page.evaluate(SHOWN)
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"tau0={held}"))
    finish(page)
    assert_same(during, page.evaluate(SHOWN))


def test_what_cannot_follow_is_dimmed_and_what_is_unaffected_is_not(visit):
    page = ready(visit, "/?source=example&scheme=rolling")
    page.get_by_role("tab", name="All the statistics").click()
    table = page.locator("[data-testid=stElementContainer]:has(table)")
    expect(table).to_be_visible()
    settle(page)
    start = hold(page, "τ₀", -30)
    expect(table).to_have_css("filter", "blur(4px)")
    page.mouse.move(*start)
    page.mouse.up()
    page.get_by_role("tab", name="Forecasts").click()
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    settle(page)
    start = hold(page, "τ₀", -30)
    expect(page.locator(".js-plotly-plot[data-dimmed]")).to_have_count(0)
    page.mouse.move(*start)
    page.mouse.up()
    before = page.locator(".numbers dd").first.inner_text()
    hold(page, "π₀", -30)  # under this scheme each π₀ has a bootstrap of its own, and the verdict rests on it
    assert page.locator(".numbers dd").first.inner_text() != before
    keys = page.locator("[data-text][data-dimmed]").evaluate_all("slots => slots.map(slot => slot.dataset.text)")
    assert keys == ["sentence", "detail", "sbar_adj bootstrap", "s0_adj bootstrap"]
    expect(page.locator(".js-plotly-plot[data-dimmed]")).to_have_count(2)


def test_a_columns_name_stays_text_during_a_drag(visit):
    name = "<img src=x> &amp; <b>y</b>"
    walk = pd.DataFrame(np.random.default_rng(0).standard_normal((200, 2)).cumsum(axis=0), columns=[name, "x"])
    page = visit(f"/?{urlencode({'source': 'upload', 'small': name})}")
    upload(page, "walk.csv", walk.to_csv(index=False).encode())
    finish(page)
    hold(page, "π₀", -30)
    expect(page.locator(".live[data-dimmed]")).to_have_count(0)
    for key in ("summary", "warnings"):
        expect(page.locator(f"[data-text={key}]")).to_contain_text(name)
    expect(page.locator("[data-text] :not(p), .live img")).to_have_count(0)


def test_a_finger_drags_too(visit):
    page = visit("/efficiency", has_touch=True)
    box, touch = slider(page, "τ₀").locator("../..").bounding_box(), page.context.new_cdp_session(page)
    for kind, offset in (("touchStart", 5), ("touchMove", -20), ("touchMove", -45)):
        touch.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": box["x"] + offset, "y": box["y"] + 5}]}
        )
    expect(page.locator("[data-text=even]")).not_to_have_text("0.980")
    assert "tau0" not in page.url


def test_sliders_that_do_nothing_are_faded(visit):
    for path, idle in (("/efficiency", 1), ("/local_power", 0)):
        expect(visit(path).locator("[data-idle]")).to_have_count(idle)
