"""The Tuning page under a drag, and on a projector."""

from urllib.parse import parse_qs, urlencode, urlparse

import pandas as pd
from playwright.sync_api import expect

from tests.browser.test_live import LABELS, SHOWN, assert_same, finish, hold, ready
from tests.support.dashboard import go_to, serve, settle, slider

SBAR, S0, CURVE = range(3)
# For each slider, the charts that move and those that are dimmed.
EXPECTED = {
    "tau0": ({SBAR}, {CURVE}),
    "bar": ({SBAR}, {CURVE}),
    "lambda1": ({S0}, {CURVE}),
    "lambda2": ({S0}, {CURVE}),
    "pi0": ({CURVE}, {SBAR, S0}),
    "alpha": ({CURVE}, set()),
}


def searched(visit, path):
    page = ready(visit, path)
    expect(page.locator(".answer")).to_contain_text("whole-search")
    expect(page.locator(".hm image")).to_have_count(4)
    settle(page)
    return page


def test_the_markers_follow_a_drag_and_the_rest_is_dimmed(visit):
    page = searched(visit, "/tuning?source=example&lambda2_bar=0.9")
    for name, (moving, dimmed) in EXPECTED.items():
        before, sent = page.evaluate(SHOWN), page.evaluate("requests")
        hold(page, LABELS[name], 40 if name == "alpha" else -40)
        during = page.evaluate(SHOWN)
        assert page.evaluate("requests") == sent, name
        assert {chart for chart, drawn in enumerate(during["charts"]) if drawn is None} == dimmed, name
        assert {chart for chart in range(3) if during["charts"][chart] != before["charts"][chart]} == moving | dimmed
        assert page.locator(".hm image").count() == 4, name
        assert bool(page.locator("[data-text=sentence][data-dimmed]").count()) == (name != "alpha")
        page.mouse.up()
        page.wait_for_function(f"requests > {sent}")
        settle(page)
        finish(page)
        after = page.evaluate(SHOWN)
        for shown in (during, after):
            shown["charts"] = [shown["charts"][chart] for chart in range(3) if chart not in dimmed]
        assert_same(during, after if name == "alpha" else during | {"charts": after["charts"]})


def test_the_answer_and_the_maps_fit_a_projector_and_can_be_exported(visit):
    page = searched(visit, "/tuning?source=example")
    page.set_viewport_size({"width": 1280, "height": 720})
    settle(page)
    for name in ("sbar_adj", "s0_adj"):
        box = page.locator(f".st-key-chart_map_{name}").bounding_box()
        assert box["y"] + box["height"] <= 720
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as waiting:
        page.get_by_role("button", name="Every p-value tried").click()
    table = pd.read_csv(waiting.value.path())
    expect(page.locator(".answer")).to_contain_text(f"all {len(table):,} tests")
    expect(page.locator(".answer")).to_contain_text(f"p = {table['search_adjusted_p_value'][0]:.3f}")


def test_a_released_link_to_the_table_opens_many_on_a_fresh_server(visit, environment):
    settings = {"source": ["example"], "tau0": ["0.7"], "candidate_transform": ["diff"], "horizon": ["2"]}
    with serve(environment) as (address, _):
        page = visit(f"{address}/tuning?tuning_view=many&alpha=7&{urlencode(settings, doseq=True)}")
        expect(page).to_have_title("Many · nestdash")
        expect(page.get_by_text("The link's alpha")).to_be_visible()
        settle(page)
        assert (urlparse(page.url).path, parse_qs(urlparse(page.url).query)) == ("/many", settings)
        go_to(page, "Tuning")
        expect(page.locator(".answer")).to_contain_text("whole-search")
        expect(slider(page, "τ₀")).to_have_value("0.7")
        page.goto("about:blank")
