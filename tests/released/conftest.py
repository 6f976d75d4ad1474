import os
import shutil

import pandas as pd
import pytest

from tests.released.pins import FIXTURES


@pytest.fixture
def saved_copy(no_internet):
    """A cache that holds the released version's copy of a made-up currency."""
    shutil.copytree(FIXTURES / "fred", f"{os.environ['NESTDASH_CACHE_DIR']}/fred", copy_function=shutil.copyfile)


@pytest.fixture
def frames():
    """What the pinned calls are given."""
    names = {"rate": "fred/DEXUSEU.csv", "series": "series.csv", "made": "made.csv"}
    return {key: pd.read_csv(FIXTURES / name, index_col=0, parse_dates=True) for key, name in names.items()}
