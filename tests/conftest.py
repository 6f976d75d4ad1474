import gc
import os
import threading
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

from nestdash.data.fred.currencies import PAPER_CURRENCIES, PAPER_DATES
from nestdash.data.fred.fallbacks import MANNERS
from nestdash.ui.cached import jobs
from tests.support.browsers import NO_BROWSER, browser_path
from tests.support.dashboard import chromium
from tests.support.fred_server import FakeFred, as_fred_csv, made_up

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

FIXTURES = Path(__file__).parent / "fixtures"
SHARED = Path(__file__).parents[2] / "shared"


def pytest_configure():
    """Workers and servers started after this have one BLAS thread. Idle ones spin, and take the others' cores."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("browser")


def pytest_collection_finish():
    """Thousands of tests and modules stay to the end, so the garbage collector need not walk them again and again."""
    gc.freeze()


def pytest_unconfigure(config):
    """If tests were skipped for want of a browser, the run's last line says how to get one."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and any(NO_BROWSER in str(report.longrepr) for report in reporter.stats.get("skipped", ())):
        reporter.write_line(NO_BROWSER, yellow=True)


@pytest.fixture(scope="session")
def browser():
    if not browser_path():
        pytest.skip(NO_BROWSER)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def bodies():
    series = [*map(made_up, PAPER_CURRENCIES), made_up("UNRATE", "1990-01-01", freq="MS")]
    return {each.name: as_fred_csv(each) for each in series}


@pytest.fixture(autouse=True)
def no_internet(monkeypatch, tmp_path):
    """A test that has not started a FRED of its own meets an address that cannot be dialled."""
    monkeypatch.setenv("NESTDASH_FRED_URL", "unset:")
    monkeypatch.setenv("NESTDASH_CACHE_DIR", str(tmp_path / "cache"))
    MANNERS.forget()


@pytest.fixture(autouse=True)
def _no_spare_work(request, monkeypatch):
    """It would outlive its test, and run under the next one's patches."""
    if "spare_work" not in request.fixturenames:
        monkeypatch.setattr(jobs.Job, "spare", lambda *_: None)


@pytest.fixture
def spare_work(monkeypatch):
    monkeypatch.setenv("NESTDASH_MEMORY_MB", "100000")
    monkeypatch.setattr(jobs, "PAUSE_SECONDS", 0)
    yield
    jobs.Job._latest_spare = None
    for thread in threading.enumerate():
        if thread.name == "spare job":
            thread.join()


@pytest.fixture
def fred(bodies, monkeypatch, no_internet):
    server = FakeFred(bodies)
    monkeypatch.setenv("NESTDASH_FRED_URL", server.url)
    yield server
    server.close()


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "fred").is_dir():
        pytest.skip("the public data files in ../shared are not part of a clone")
    return SHARED


@pytest.fixture(scope="session")
def paper_rates(shared):
    files = (shared / "fred" / f"{name}.csv" for name in PAPER_CURRENCIES)
    series = [pd.read_csv(file, index_col=0, parse_dates=True, na_values=".") for file in files]
    return pd.concat(series, axis=1, sort=True).loc[slice(*PAPER_DATES)]


@pytest.fixture
def sample():
    return pd.read_csv(FIXTURES / "sample.csv", index_col="date", parse_dates=True)
