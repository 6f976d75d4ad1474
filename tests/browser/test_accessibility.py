"""axe-core on every page, in both themes."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from nestdash.ui.shell.frame import PAGES
from tests.support.dashboard import settle

QUICK = "source=example&example=rates&T=100&replications=1000&table=9"
BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(17, 21, 28)"}


def violations(page):
    expect(page.locator("[data-testid=stProgress], dd:text-is('…')")).to_have_count(0)
    lines = []
    for theme, background in BACKGROUNDS.items():
        page.emulate_media(color_scheme=theme)
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", background)
        settle(page)
        lines += [
            f"{theme}, {each['id']}: {node['target']} {node['html'][:300]} {node['failureSummary']}"
            for each in Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
            for node in each["nodes"]
        ]
    return lines


@pytest.mark.parametrize("name", PAGES)
def test_axe_finds_no_violation(visit, name):
    page = visit(f"/{name.replace('test', '')}?{QUICK}", 1280, 2400)
    found = violations(page)
    if name == "learn":
        page.get_by_role("button", name="Always").click()
        page.wait_for_selector(".js-plotly-plot")
        found += violations(page)
    assert not found, "\n".join(found)
