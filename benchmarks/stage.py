"""What the dashboard's benchmarks share: a FRED on loopback that serves the euro, and the bare page."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nestdash.data.fred.fallbacks import from_ecb
from tests.support.dashboard import serve
from tests.support.fred_server import FakeFred, as_fred_csv

BARE = Path(__file__).with_name("bare_page.py")
_QUIET = {"STREAMLIT_BROWSER_GATHER_USAGE_STATS": "false", "STREAMLIT_LOGGER_LEVEL": "warning"}


@contextmanager
def euro_environment() -> Iterator[dict[str, str]]:
    """The euro's full daily history, from the ECB's reference rates."""
    fred = FakeFred({"DEXUSEU": as_fred_csv(from_ecb("DEXUSEU").series)})
    with tempfile.TemporaryDirectory() as cache:
        yield {"NESTDASH_FRED_URL": fred.url, "NESTDASH_CACHE_DIR": cache} | _QUIET
    fred.close()


@contextmanager
def bare_server() -> Iterator[tuple[str, subprocess.Popen]]:
    """The bare page, outside the checkout and so on Streamlit's default settings."""
    with tempfile.TemporaryDirectory() as folder, serve(_QUIET, BARE, cwd=folder) as running:
        yield running
