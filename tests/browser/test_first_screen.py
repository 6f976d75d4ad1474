"""What a projector and a phone show before any scrolling."""

import pytest

from tests.support.dashboard import settle

PROJECTOR = {"width": 1280, "height": 720}
# Of a text's colour, through every opacity above it, against the page.
CONTRAST = """(text) => {
    const channels = (colour) => colour.match(/[\\d.]+/g).map(Number);
    const [ink, paper] = [getComputedStyle(text).color, getComputedStyle(text.closest('.stApp')).backgroundColor]
        .map(channels);
    let share = ink[3] ?? 1;
    for (let each = text; each; each = each.parentElement) share *= getComputedStyle(each).opacity;
    const linear = (value) => (value < 10.4 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4);
    const light = (rgb) => [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => sum + weight * linear(rgb[i]), 0.05);
    const ratio = light(paper.map((value, i) => share * ink[i] + (1 - share) * value)) / light(paper);
    return Math.max(ratio, 1 / ratio);
}"""


def bottom(locator):
    box = locator.first.bounding_box()
    return box["y"] + box["height"]


@pytest.mark.parametrize("path", ["", "tuning", "local_power", "efficiency", "simulation", "paper?table=9"])
def test_the_answer_and_the_main_figure_fit_a_projector(visit, path):
    page = visit(f"/{path}", **PROJECTOR)
    page.wait_for_selector(".js-plotly-plot .main-svg")
    settle(page)
    assert bottom(page.locator(".answer, [data-testid=stAlert]")) < 720
    assert bottom(page.locator(".js-plotly-plot")) <= 720
    if not path.startswith(("paper", "learn")):
        assert bottom(page.get_by_role("button", name="Reset to the")) <= 720
    if path == "local_power":
        assert bottom(page.get_by_label("Errors' kurtosis", exact=True)) < bottom(page.locator(".js-plotly-plot"))


def test_a_toolbar_leaves_the_legend_clear_on_a_phone(visit):
    page = visit("/local_power", width=390, has_touch=True, is_mobile=True)
    assert bottom(page.locator(".modebar")) <= page.locator(".legend").first.bounding_box()["y"]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_small_print_can_be_read(visit, theme):
    page = visit("/efficiency", color_scheme=theme)
    for selector in ("[data-testid=stMain] [data-testid=stCaptionContainer] p", ".live .small"):
        assert page.locator(selector).first.evaluate(CONTRAST) >= 4.5
