"""A class: the link on the wall, the projector, and the phones."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.dashboard import hold, settle, slider

PHONE = {"width": 390, "height": 720, "has_touch": True, "is_mobile": True}
SIZE = "(each) => parseFloat(getComputedStyle(each).fontSize)"


@pytest.mark.parametrize("secure", [True, False])
def test_the_link_is_copied_and_its_code_fills_the_screen(visit, secure):
    page = visit("/learn?step=2", 1280, 720, permissions=["clipboard-read", "clipboard-write"])
    page.evaluate("() => { window.board = navigator.clipboard; }")
    if not secure:  # as on a classroom's server, without HTTPS
        page.evaluate("() => { Object.defineProperty(navigator, 'clipboard', { value: undefined }); }")
    page.evaluate("board.writeText('')")
    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Copy the link").click()
    expect(page.get_by_text("Copied")).to_be_visible()
    assert page.evaluate("board.readText()") == page.url
    page.get_by_role("button", name="Fill the screen").click()
    assert page.locator("dialog[open] img").bounding_box()["height"] == 720


def test_the_projector_setting_enlarges_the_page_and_stays_in_the_address(visit):
    page = visit("/?source=example", 1280, 720)
    texts = [page.locator(each).first for each in (".answer strong", ".xtick text")]
    before = [each.evaluate(SIZE) for each in texts]
    page.get_by_role("button", name="Share").click()
    page.get_by_text("Projector").click()
    expect(page).to_have_url(re.compile("projector=true"))
    settle(page)
    assert all(each.evaluate(SIZE) > 1.15 * size for each, size in zip(texts, before, strict=True))


def test_a_phone_shows_a_slider_and_its_picture_together(visit):
    page = visit("/?source=example", **PHONE)
    picture = page.locator(".st-key-chart_timeline")
    picture.evaluate("(each) => each.scrollIntoView({ block: 'end' })")
    page.get_by_role("radio", name="λ₂").check()
    expect(slider(page, "τ₀")).to_have_count(0)
    box, dock = picture.bounding_box(), page.get_by_test_id("stSidebarUserContent").bounding_box()
    assert box["y"] >= 60 and box["y"] + box["height"] <= dock["y"]
    before = picture.text_content()
    hold(page, "λ₂ · large", -100)
    expect(picture).not_to_have_text(before)


def test_the_menu_of_a_phone_leads_to_every_page(visit):
    page = visit("/efficiency", **PHONE)
    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_role("link", name="Learn").first.click()
    expect(page).to_have_title("Learn · nestdash")


def test_a_swipe_over_a_map_scrolls_the_page_and_a_tap_sets_the_sliders(visit):
    page = visit("/tuning?source=example", **PHONE)
    expect(page.locator(".hm image")).to_have_count(4)
    settle(page)
    area, main = page.locator(".nsewdrag").first, page.get_by_test_id("stMain")
    area.evaluate("(each) => each.scrollIntoView({ block: 'center' })")
    area.tap(position={"x": 40, "y": 100})
    expect(page).to_have_url(re.compile(r"tau0=0\.[56]"))
    settle(page)
    box, before = area.bounding_box(), main.evaluate("(each) => each.scrollTop")
    touch = page.context.new_cdp_session(page)
    for kind, rise in (("touchStart", 0), *(("touchMove", each) for each in range(20, 121, 20))):
        point = {"x": box["x"] + 100, "y": box["y"] + 130 - rise}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    page.wait_for_function(f"document.querySelector('[data-testid=stMain]').scrollTop > {before + 50}")


def test_a_slider_in_hand_lights_the_statistic_that_it_moves(visit):
    page = visit("/?source=example")
    verdict, second = (page.get_by_role("group", name=each) for each in ("Gives the verdict", "A second opinion"))
    hold(page, "λ₁", -40)
    expect(second).to_have_css("border-top-color", "rgb(213, 94, 0)")
    expect(verdict).to_have_css("background-color", "rgba(0, 0, 0, 0)")
