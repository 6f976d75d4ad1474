"""What the dashboard's benchmarks share: a FRED on loopback that serves the euro, and a cache for it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from nestdash.data.fred.fallbacks import from_ecb
from tests.support.fred_server import FakeFred, as_fred_csv


@contextmanager
def euro_environment() -> Iterator[dict[str, str]]:
    """The euro's full daily history, from the ECB's reference rates."""
    fred = FakeFred({"DEXUSEU": as_fred_csv(from_ecb("DEXUSEU").series)})
    with tempfile.TemporaryDirectory() as cache:
        yield {"NESTDASH_FRED_URL": fred.url, "NESTDASH_CACHE_DIR": cache}
    fred.close()
