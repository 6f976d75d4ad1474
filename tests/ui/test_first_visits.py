"""A class arrives at a server that has just started."""

import pytest

from tests.support.crowd import arrive_together
from tests.support.dashboard import serve


@pytest.mark.slow
def test_simultaneous_first_visits_to_different_pages():
    with serve({}) as (address, _):
        assert arrive_together(address, 20) == []
