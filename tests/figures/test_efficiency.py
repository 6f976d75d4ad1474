"""The maps' bands hold exactly the settings that they claim to."""

import numpy as np
import pytest

from nestdash.core.power import relative_efficiency
from nestdash.core.statistics import Tuning
from nestdash.figures.efficiency_maps import Plane, contour_map


def inside(x, y, outline):
    """By counting the edges that a ray to the right crosses."""
    x0, y0 = np.array(outline.x), np.array(outline.y)
    x1, y1 = np.roll(x0, 1), np.roll(y0, 1)
    crossed = (y0 > y) != (y1 > y)
    return bool(np.sum(x < (x0 + (y - y0) * (x1 - x0) / np.where(crossed, y1 - y0, 1))[crossed]) % 2)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["τ₀", "λ₁"])
@pytest.mark.parametrize("tuning", [Tuning(), Tuning(0.7, 0.3, 0.4), Tuning(0.8, 0.9, 0.6, 0.7)])
def test_a_band_holds_the_settings_above_its_level(name, tuning):
    plane = Plane(name, tuning)
    bands = contour_map(plane).data[1:6]
    for x, y in np.random.default_rng(0).uniform(plane.low, 0.99, (300, 2)):
        lambda1, tau0 = (tuning.lambda1, x) if name == "τ₀" else (x, tuning.tau0)
        ratio = relative_efficiency(lambda1, y, tau0, tuning.lambda2_bar)
        for level, band in zip(np.logspace(-2, 0, 5), bands, strict=True):
            assert inside(x, y, band) == (ratio > level) or ratio == pytest.approx(level, rel=0.05)
