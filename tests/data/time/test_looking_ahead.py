"""No forecast depends on anything that becomes known after its origin, whatever the frequencies and the source."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import nestdash
from nestdash.data import fred as fred_data
from nestdash.data.fred.fallbacks import Source
from tests.support.fred_server import as_fred_csv

# pandas' name for the dates: the days in a period, and the period at whose end a value is known.
KINDS = {
    "B": (1, "D"),
    "D": (1, "D"),
    **{f"W-{day}": (7, "D") for day in ("MON", "WED", "FRI", "SAT", "SUN")},
    **{f"2W-{day}": (14, "D") for day in ("WED", "SAT")},
    **dict.fromkeys(("MS", "BMS", "ME"), (30, "M")),
    **dict.fromkeys(("QS", "QS-MAR", "QE"), (91, "Q")),
    **dict.fromkeys(("YS", "YS-DEC", "YE"), (365, "Y")),
}
PERIODS = 48


def joined(series):
    return pd.concat(series, axis=1, sort=True).rename_axis("date")


SOURCES = {
    "FRED": lambda series: fred_data.combine(tuple(Source(each, "fred") for each in series[::-1]), None, None, None),
    "file": lambda series: nestdash.read_table(joined(series).to_csv().encode()),
    "frame": joined,
    "newest first": lambda series: joined(series)[::-1].reset_index().astype({"date": str}),
}


def known(series, kind):
    return series.index.to_period(KINDS[kind][1]).end_time


@pytest.mark.slow
@settings(max_examples=80)
@given(
    kinds=st.lists(st.sampled_from(list(KINDS)), min_size=2, max_size=3),
    source=st.sampled_from(list(SOURCES)),
    transform=st.sampled_from(["{}", "diff({})"]),
    horizon=st.integers(1, 2),
    seed=st.integers(0, 2**32),
    options=st.sampled_from([{}, {}, {"components": 1}, {"components": 1, "outliers": True, "scheme": "rolling"}]),
)
def test_what_is_known_after_the_origin_changes_no_forecast(kinds, source, transform, horizon, seed, options):
    lengths, rng = [KINDS[kind][0] for kind in kinds], np.random.default_rng(seed)
    slowest = int(np.argmax(lengths))
    assume(slowest == 0 or lengths.count(max(lengths)) == 1)  # otherwise either predictor may set the calendar
    assume(not options or slowest == 0)  # a panel's slower series stay out of it, and never set the calendar
    end, period = pd.Timestamp("2020-12-31"), pd.Timedelta(days=max(*lengths, 3))
    series = []
    for name, kind in zip("YXZ", kinds, strict=False):
        dates = pd.date_range(end - period * int(PERIODS + rng.integers(6)), end, freq=kind)
        values = pd.Series(rng.normal(size=len(dates)), dates, name=name)
        series.append(values[rng.random(len(dates)) > 0.02] if kind == "B" else values)
    origins = series[slowest]
    if max(lengths) == 1 and not options:  # daily series meet on the days that they share
        origins = joined(series).dropna()
    at = len(origins) - int(rng.integers(6, 12))
    origin, last_safe = known(origins, kinds[slowest])[at], origins.index[at + horizon]
    changed = [
        each + rng.normal(size=len(each)) * (known(each, kind) > origin)
        for each, kind in zip(series, kinds, strict=True)
    ]

    target, *extra = (transform.format(each.name) for each in series)
    before, after = (
        nestdash.compare(SOURCES[source](data), target, [target], extra, horizon=horizon, **options).errors[
            ["small_forecast", "large_forecast"]
        ]
        for data in (series, changed)
    )
    safe = before.index <= last_safe
    assert safe.any()
    np.testing.assert_allclose(after[safe], before[safe], rtol=0, atol=1e-9)
    assert not np.allclose(after[~safe].iloc[0], before[~safe].iloc[0])


@pytest.mark.slow
@pytest.mark.parametrize("source", ["loopback", "file"])
@pytest.mark.parametrize("weeks", ["W-WED", "W-SAT", "2W-WED"])
def test_a_week_is_not_forecast_from_a_price_inside_it(fred, weeks, source):
    rng, days = np.random.default_rng(0), pd.bdate_range("2005-01-03", "2024-12-31")
    price = pd.Series(500 + rng.normal(size=len(days)).cumsum(), days, name="P")
    weekly = price.resample(weeks).last().diff().iloc[1:-1].rename("W")
    series = [weekly + rng.normal(size=len(weekly)), price]
    fred.bodies |= {each.name: as_fred_csv(each) for each in series}
    table = nestdash.load_fred(["W", "P"]) if source == "loopback" else SOURCES[source](series)
    assert nestdash.compare(table, "W", [], ["diff(P)"]).r2_oos < 0.02


@pytest.mark.parametrize("source", SOURCES)
def test_a_quarters_mean_forecasts_only_the_next_quarter(source):
    months = pd.date_range("1960-01-01", periods=720, freq="MS")
    price = pd.Series(np.random.default_rng(0).normal(size=720).cumsum(), months, name="P")
    mean = price.resample("QS").mean().rename("Q")
    by_hand = pd.concat([price.resample("QS").last(), mean], axis=1)
    got, right = (
        nestdash.compare(each, "diff(P)", [], ["diff(Q)"]) for each in (SOURCES[source]([price, mean]), by_hand)
    )
    np.testing.assert_allclose(got.errors, right.errors, rtol=0, atol=1e-9)
    assert got.r2_oos < 0.02
