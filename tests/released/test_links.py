"""Links that were shared, and every page's address, in a browser."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.released.pins import FIXTURES, each_pin
from tests.support.dashboard import serve, warm_context


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    shutil.copytree(FIXTURES / "fred", cache / "fred", copy_function=shutil.copyfile)
    environment = {"NESTDASH_FRED_URL": "unset:", "NESTDASH_CACHE_DIR": str(cache)}
    viewport = {"width": 1440, "height": 1100}
    with serve(environment) as (address, _), warm_context(browser, address, viewport=viewport) as context:
        yield address, context


@each_pin("links")
def test_a_link_opens_its_page_and_shows_its_numbers(release, key, then, site):
    address, context = site
    with context.new_page() as page:
        page.goto(address + key, timeout=90_000)
        expect(page).to_have_title(re.compile(f"^{then['page']}"), timeout=90_000)
        if then["page"] == "Efficiency":  # its figures have all their digits in this fold
            page.get_by_text("The formulas").click(timeout=90_000)
        for number in then["numbers"]:
            shown = page.get_by_text(re.compile(rf"(?<![\d.]){re.escape(number)}(?!\d)")).filter(visible=True)
            expect(shown.first).to_be_visible(timeout=90_000)
