"""The Test page's figures."""

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.figures.forecast_plots import forecasts_against_actuals, timeline


def bars(result):
    trace = timeline(result).data[0]
    ends = pd.to_datetime(np.add(trace.base, trace.x), unit="ms")
    return list(zip(trace.y, pd.to_datetime(trace.base, unit="ms"), ends, trace.text, strict=True))


def test_the_time_line_marks_each_window(sample):
    result = nestdash.compare(sample, "y", extra="x1", lambda2=0.5)
    dates, half = result.errors.index, (result.n + 1) // 2
    assert ("S⁰ large", dates[0], dates[half - 1], f"ℓ₂ = {half} errors") in bars(result)
    assert ("Sample", dates[0], dates[-1], f"{result.n} forecasts, recursive") in bars(result)


def test_the_time_line_shows_a_rolling_window_and_what_is_excluded(sample):
    period = sample.index[[100, 110]]
    result = nestdash.compare(sample, "y", extra="x1", scheme="rolling", window=60, exclude=[tuple(period)])
    assert ("Last fit", sample.index[-62], sample.index[-2], "Rolling: 60") in bars(result)
    (shape,) = timeline(result).layout.shapes
    assert list(pd.to_datetime([shape.x0, shape.x1], unit="ms")) == list(period)


@pytest.mark.parametrize(("signal", "panels"), [(0.0, 2), (3.0, 1)])
def test_flat_forecasts_are_magnified(signal, panels):
    x, noise = np.random.default_rng(0).standard_normal((2, 1000))
    result = nestdash.compare(pd.DataFrame({"x": x, "y": signal * np.roll(x, 1) + noise}), "y", extra="x")
    assert len({trace.yaxis for trace in forecasts_against_actuals(result.forecasts).data}) == panels
