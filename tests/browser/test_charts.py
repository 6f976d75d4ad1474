import re

import pytest
from playwright.sync_api import expect

from nestdash.core.power import relative_efficiency
from nestdash.ui.shell.frame import PAGES
from tests.support.dashboard import choose, next_frames, numbers, settle, slider

FIRST_PLOT = "document.querySelector('.js-plotly-plot')"
SURFACE = "document.querySelector('.st-key-chart_surface_tau0 .js-plotly-plot')"


def area(page, selector=".nsewdrag"):
    element = page.locator(selector).first
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return lambda across, down: (box["x"] + across * box["width"], box["y"] + down * box["height"])


def drag(page, start, end, release=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    if release:
        page.mouse.up()


def test_clicking_a_cell_sets_the_sliders(visit):
    page = visit("/tuning")
    expect(page.locator(".answer")).to_be_visible()
    settle(page)
    # A row is about 3 pixels high, and of the points that near, Plotly takes the upper.
    shares = "({ xaxis: x, yaxis: y }) => [x.l2p(0.7) / x._length, y.l2p(0.755) / y._length]"
    cell = area(page)(*page.evaluate(f"({shares})({FIRST_PLOT}._fullLayout)"))
    page.mouse.move(*cell)
    expect(page.locator(".hovertext")).to_contain_text("τ₀ = 0.70")
    expect(page.locator(".hovertext")).to_contain_text("λ₂ = 0.76")
    page.mouse.click(*cell)
    expect(slider(page, "τ₀")).to_have_value("0.7")
    expect(slider(page, "λ₂ for S̄")).to_have_value("0.76")


def test_zoom_survives_a_rerun(visit):
    page = visit("/local_power")
    at = area(page)
    drag(page, at(0.2, 0.2), at(0.6, 0.7))
    page.wait_for_function(f"{FIRST_PLOT}.layout.xaxis.range[0] > 0")
    zoom = page.evaluate(f"window.old = {FIRST_PLOT}, old.layout.xaxis.range")
    slider(page, "π₀").press("ArrowLeft")
    expect(page).to_have_url(re.compile("pi0=0.49"))
    settle(page)
    page.get_by_role("button", name="Keep these curves").click()
    page.wait_for_function(f"{FIRST_PLOT} !== old && {FIRST_PLOT}?.layout?.xaxis.range[0] > 0")
    settle(page)
    assert page.evaluate(f"{FIRST_PLOT}.layout.xaxis.range") == zoom


def test_a_map_tells_the_pointer_the_ratio_at_the_present_settings(visit):
    page = visit("/efficiency")
    page.wait_for_selector(".js-plotly-plot .main-svg")
    slider(page, "λ₁").press("ArrowLeft")
    expect(page).to_have_url(re.compile("lambda1=0.99"))
    settle(page)
    page.mouse.move(*area(page, ".st-key-chart_contours_tau0 .nsewdrag")(30 / 49, 0.2))
    expect(page.locator(".hovertext")).to_contain_text(f"ARE = {relative_efficiency(0.99, 0.9, 0.8):.3g}")


def test_a_surface_follows_the_sliders_and_keeps_its_camera(visit):
    page = visit("/efficiency?efficiency_view=surface")
    camera = f"{SURFACE}._fullLayout.scene._scene.getCamera().eye"

    def turn():
        before, at = page.evaluate(camera), area(page, ".js-plotly-plot canvas")
        drag(page, at(0.5, 0.5), at(0.7, 0.55))
        next_frames(page)
        after = page.evaluate(camera)
        assert 0.1 < after["z"] - before["z"] < 0.5  # by the drag alone, however slow the frames
        return after

    turned = turn()
    slider(page, "τ₀").press("ArrowLeft")
    page.wait_for_function(f"{SURFACE}._fullData[2].x[0] === 0.79")
    mesh = f"{SURFACE}._fullLayout.scene._scene.traces[{SURFACE}._fullData[0].uid].surface.shape"
    assert max(page.evaluate(mesh)) < 200  # Plotly would refine an uneven mesh to 720 a side
    expect(page).to_have_url(re.compile("tau0=0.79"))
    settle(page)
    assert page.evaluate(camera) == pytest.approx(turned, abs=0.01)
    turned = turn()
    page.set_viewport_size({"width": 1300, "height": 1100})
    settle(page)
    assert page.evaluate(camera) == pytest.approx(turned, abs=0.01)
    assert page.evaluate(f"{SURFACE}._fullData[2].x[0]") == 0.79


def test_a_long_run_shows_progress_and_yields_to_a_control(visit):
    page = visit("/paper?table=9&reading=literal")
    choose(page, "Table", "Table 3. Power of S⁰, one predictor (DGP1)", wait=False)
    expect(page.get_by_role("progressbar")).to_be_visible()
    choose(page, "Table", "Table 9. Six exchange rates against a random walk")
    expect(page.get_by_text("48 cells")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_have_count(0)


@pytest.mark.parametrize("name", PAGES)
def test_each_page_fits_a_phone(visit, name):
    page = visit({"test": "/", "learn": "/learn?step=lambda2"}.get(name, f"/{name}"), width=390)
    openers = {"learn": "It shrinks further", "data": "Look at the data", "many": "When did each one gain?"}
    if opener := openers.get(name):  # their figures wait for it
        page.get_by_text(opener).first.click()
        settle(page)
    expect(page.locator("[role=figure][aria-label]").first).to_be_attached()
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert not re.search(r"lambda2|sbar|pi0|tau0", page.get_by_test_id("stMain").inner_text())


def test_the_forecasts_are_redrawn_in_place_as_a_new_page_would_draw_them(visit):
    drawn = """() => [...document.querySelectorAll('.js-plotly-plot')].slice(1).map(
        ({ _fullLayout: axes, _fullData }) => [axes.xaxis._rl, axes.yaxis._rl, _fullData.map(({ y }) => [...y])])"""

    def charts(page):
        numbers(page)
        expect(page.locator(".js-plotly-plot .main-svg:first-child")).to_have_count(3)
        expect(page.locator("[data-dimmed]")).to_have_count(0)
        return page.evaluate(drawn)

    page = visit("/?source=example")
    at_first = charts(page)
    page.evaluate("window.old = document.querySelectorAll('.js-plotly-plot')[1]")
    slider(page, "π₀").press("ArrowLeft")
    expect(page).to_have_url(re.compile("pi0=0.49"))
    moved = charts(page)
    assert page.evaluate("old.isConnected")
    for width in (1200, 1440):
        page.set_viewport_size({"width": width, "height": 1100})
        settle(page)
    assert charts(page) == moved
    for tab in ("Window and gain", "Forecasts"):
        page.get_by_role("tab", name=tab).click()
        settle(page)
    assert at_first != moved == charts(page) == charts(visit("/?source=example&pi0=0.49"))
    slider(page, "π₀").press("ArrowRight")
    expect(page).not_to_have_url(re.compile("pi0"))
    assert charts(page) == at_first
