import pytest

from tests.support.dashboard import serve, settle, warm_context
from tests.support.fred_server import FakeFred


@pytest.fixture(scope="session")
def environment(bodies, tmp_path_factory):
    fred = FakeFred(bodies)
    yield {
        "NESTDASH_MEMORY_MB": "4000",
        "NESTDASH_FRED_URL": fred.url,
        "NESTDASH_CACHE_DIR": str(tmp_path_factory.mktemp("cache")),
    }
    fred.close()


@pytest.fixture(scope="session")
def server(environment):
    with serve(environment) as running:
        yield running


@pytest.fixture(scope="session")
def profiles():
    """By the options that they were made with. They close with the browser."""
    return {}


@pytest.fixture
def visit(browser, profiles, server):
    """Opens a page as a new visitor. Afterwards, no page has thrown or asked another host for anything."""
    used, faults = set(), []

    def watch(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            faults.append(request.url)

    def open_page(path="/", width=1440, height=1100, **options):
        if (key := repr(sorted(options.items()))) not in profiles:
            profiles[key] = warm_context(browser, server[0], **options)
        if (profile := profiles[key]) not in used:
            used.add(profile)
            profile.on("request", watch)
        page = profile.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: faults.append(error.message))
        page.goto(server[0] + path if path.startswith("/") else path)
        if not path.startswith("file:"):
            settle(page)
        return page

    yield open_page
    for profile in used:
        profile.remove_listener("request", watch)
        for page in profile.pages[1:]:
            faults += [page.url] * page.get_by_test_id("stException").count()
            page.close()
    assert faults == []
