"""Local power's own sliders, and Efficiency's picture of the price."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_live import SHOWN, assert_same, finish, hold, ready

INPUTS = {
    "": ["Sample size T", "Predictor's variance", "Correlation", "Errors' variance", "Errors' kurtosis", "Slope β"],
    "?regime=persistent": ["Shocks' variance", "Unit-root distance", "Sample size T"],
}
PLOT = "document.querySelector('.js-plotly-plot')"
AXES = f"[{PLOT}._fullLayout.xaxis.range, {PLOT}._fullLayout.yaxis.range]"
TRACES = f"{PLOT}._fullData.map(({{ name, x, y }}) => ({{ name, x: [...x], y: [...y] }}))"


@pytest.mark.parametrize("query", INPUTS)
def test_each_input_moves_the_curves_with_the_mouse_down_and_never_the_axis(visit, query):
    page = ready(visit, f"/local_power{query}")
    axes = page.evaluate(AXES)
    for label in INPUTS[query]:
        before, sent = page.evaluate(TRACES), page.evaluate("requests")
        hold(page, label, 25)
        during, traces = page.evaluate(SHOWN), page.evaluate(TRACES)
        assert (page.evaluate("requests"), page.evaluate(AXES)) == (sent, axes), label
        assert None not in during["texts"] + during["charts"], label
        moved = {new["name"] for old, new in zip(before, traces, strict=True) if old != new}
        curves = sum(name.startswith("Corollary") for name in moved)
        assert (curves, "To detect" in moved) == ((0, True) if label == "Slope β" else (4, False)), label
        page.mouse.up()
        page.wait_for_function(f"requests > {sent}")
        finish(page)
        assert page.evaluate(AXES) == axes, label
        assert_same(during, page.evaluate(SHOWN))
    assert_same(during, ready(visit, page.url).evaluate(SHOWN))


def test_kept_curves_stay_while_an_exact_value_moves_the_rest(visit):
    page = ready(visit, "/local_power")
    first, axes = page.evaluate(TRACES)[:4], page.evaluate(AXES)
    page.get_by_role("button", name="Keep these curves").click()
    finish(page)
    page.get_by_role("button", name="Exact values").click()
    page.get_by_role("spinbutton", name="Sample size T").fill("1234")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("rows=1234"))
    finish(page)
    expect(page.locator(".st-key-rows")).to_contain_text("1,234")
    traces = page.evaluate(TRACES)
    assert page.evaluate(AXES) == axes
    for was, now, kept in zip(first, traces[:4], traces[-4:], strict=True):
        assert kept["y"] == pytest.approx(was["y"], abs=1e-4) and now["y"][20] > was["y"][20]


def test_closer_windows_move_ones_point_up_and_right_of_the_papers_advice(visit):
    page = ready(visit, "/efficiency?T=250")
    (*_, advice, yours), axes = page.evaluate(TRACES), page.evaluate(AXES)
    assert yours["x"] + yours["y"] == advice["x"] + advice["y"]
    hold(page, "τ₀", 35)
    *_, same, yours = page.evaluate(TRACES)
    assert yours["x"][0] > advice["x"][0] and yours["y"][0] > advice["y"][0]
    assert (same, page.evaluate(AXES)) == (advice, axes)
