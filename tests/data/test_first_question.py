"""The question proposed for a new table."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.data.first_question import kind_of, models_for

NOISE = np.random.default_rng(0).normal(size=(4, 300))
WALK = 50 + NOISE[0].cumsum()


@pytest.mark.parametrize(
    ("columns", "kind"),
    [
        ({"sales": NOISE[0], "naive": np.roll(NOISE[0], 1), "mine": NOISE[0] / 2 + NOISE[1] / 2}, "forecasts"),
        ({"sales": WALK, "ours": WALK + NOISE[1], "theirs": WALK + NOISE[2]}, "forecasts"),
        ({"Close": WALK, "High": WALK + abs(NOISE[1]), "Low": WALK - abs(NOISE[2])}, "series"),
        ({"AAA": WALK, "BAA": WALK + NOISE[1].cumsum() / 20, "lty": WALK + NOISE[2].cumsum() / 20}, "series"),
        ({"fund": NOISE[0], "market": NOISE[0] + NOISE[1] / 4, "sector": NOISE[0] + NOISE[2] / 4}, "series"),
        ({"actual": NOISE[0], "prices": WALK, "wages": 2 * WALK}, "series"),
        ({"y": NOISE[0], "var": WALK, "x": NOISE[1]}, "series"),
        ({"y": 0 * WALK, "ar": np.nan * WALK, "x": np.inf * WALK}, "series"),
    ],
)
def test_the_values_count_as_well_as_the_names(columns, kind):
    assert kind_of(pd.DataFrame(columns)) == kind


@pytest.mark.parametrize(
    ("values", "target"),
    [(NOISE[1], "y"), (WALK - 50, "diff(y)"), (np.exp((0.02 + NOISE[1] / 50).cumsum()), "dlog(y)")],
)
def test_a_level_that_wanders_is_forecast_as_a_change(values, target):
    frame = pd.DataFrame({"DATE": 1960 + np.arange(300) / 4, "y": values, "x": NOISE[2]})
    assert models_for(frame) == {"target": target, "small": [], "extra": ["x"]}


@pytest.mark.slow
def test_no_publishers_values_are_taken_for_forecasts(shared):
    paths = [path for path in (shared / "real-files").iterdir() if path.suffix != ".json"]
    assert {kind_of(nestdash.read_table(path).frame) for path in paths} == {"series"}
