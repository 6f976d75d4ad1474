import pytest

from tests.support.dashboard import new_context, serve, settle
from tests.support.fred_server import FakeFred


@pytest.fixture(scope="session")
def environment(bodies, tmp_path_factory):
    fred = FakeFred(bodies)
    yield {"NESTDASH_FRED_URL": fred.url, "NESTDASH_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))}
    fred.close()


@pytest.fixture(scope="session")
def server(environment):
    with serve(environment) as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens a page as a new visitor. Afterwards, no page has thrown or asked another host for anything."""
    contexts, faults = [], []

    def watch(route):
        faults.append(route.request.url)
        route.abort()

    def open_page(path="/", width=1440, height=1100, **options):
        contexts.append(new_context(browser, viewport={"width": width, "height": height}, **options))
        contexts[-1].route(lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"), watch)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.message))
        page.goto(server[0] + path if path.startswith("/") else path)
        if not path.startswith("file:"):
            settle(page)
        return page

    yield open_page
    for context in contexts:
        faults += [page.url for page in context.pages if page.get_by_test_id("stException").count()]
        context.close()
    assert faults == []
