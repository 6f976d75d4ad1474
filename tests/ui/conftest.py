import pytest


@pytest.fixture(autouse=True)
def _a_fred_for_every_page(fred):
    """The default data are FRED's."""
