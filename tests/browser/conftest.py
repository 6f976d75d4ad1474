import pytest

from tests.support.dashboard import new_context, serve, settle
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


@pytest.fixture(scope="module")
def profile(browser):
    """Visitors share its cache of the page's code, and nothing else: a session belongs to its tab."""
    with new_context(browser) as context:
        context.add_init_script("try { sessionStorage.seen ??= (localStorage.clear(), 1); } catch {}")
        yield context


@pytest.fixture
def visit(browser, profile, server):
    """Opens a page as a new visitor. Afterwards, no page has thrown or asked another host for anything."""
    own, faults = [], []

    def watch(request):
        if request.url.startswith("http") and not request.url.startswith("http://127.0.0.1:"):
            faults.append(request.url)

    def open_page(path="/", width=1440, height=1100, **options):
        if options:
            own.append(new_context(browser, **options))
            own[-1].on("request", watch)
        page = (own[-1] if options else profile).new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: faults.append(error.message))
        page.goto(server[0] + path if path.startswith("/") else path)
        if not path.startswith("file:"):
            settle(page)
        return page

    profile.on("request", watch)
    yield open_page
    profile.remove_listener("request", watch)
    for page in [page for context in (profile, *own) for page in context.pages]:
        faults += [page.url] * page.get_by_test_id("stException").count()
        page.close()
    for context in own:
        context.close()
    assert faults == []
