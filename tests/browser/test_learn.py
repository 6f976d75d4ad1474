"""The class, on a projector and on a phone."""

from playwright.sync_api import expect

from tests.browser.test_room import PHONE
from tests.support.dashboard import settle

# The large model's window, as a share of the small one's.
SHARE = """() => {
    const [small, large] = [...document.querySelectorAll('.x2y2 .js-line')].map((bar) => bar.getBBox().width);
    return (large / small).toFixed(2);
}"""


def test_a_picture_follows_its_slider_during_the_drag_and_by_keyboard(visit):
    page = visit("/learn?step=lambda2&projector=true", 1280, 720)
    page.get_by_role("button", name="It shrinks further").click()
    page.wait_for_selector(".x2y2 .js-line", state="attached")
    settle(page)
    for each in (page.locator(".js-plotly-plot"), page.get_by_test_id("stAlert")):
        expect(each).to_be_in_viewport(ratio=1)
    remark, box = page.locator(".st-key-scrubber output"), page.get_by_role("slider").bounding_box()
    expect(remark).to_contain_text("in theory 0.")
    page.mouse.move(box["x"] + box["width"] - 5, middle := box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"], middle, steps=3)
    expect(remark).to_contain_text("in theory 1.00")  # eq. 10 at λ₂ = 0.5
    page.wait_for_function(f"({SHARE})() === '0.50'")
    page.mouse.up()
    page.keyboard.press("ArrowRight")
    expect(remark).to_contain_text("in theory 0.96")
    page.wait_for_function(f"({SHARE})() === '0.52'")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="See the windows on real dates").click()
    expect(opened.value.get_by_text("US interest rates and unemployment:")).to_be_visible()
    assert "projector=true" in opened.value.url and "source" not in page.url


def test_the_next_steps_heading_is_in_view_on_a_phone(visit):
    page = visit("/learn", **PHONE)
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_role("heading", name="Why the usual test breaks down")).to_be_in_viewport()
