"""The Local power page."""

import numpy as np
import pytest

import nestdash
from nestdash.ui.sections.power_page import dots_against_curve
from tests.support.apptest import press, text, visit


def test_calibration_fills_the_controls():
    app = press(visit("local_power", source="example", example="predictable"), "Calibrate")
    assert app.number_input(key="rows").value == 600
    assert app.number_input(key="effect").value == pytest.approx(2, abs=0.5)


@pytest.mark.slow
def test_calibration_chooses_the_regime_from_the_data():
    assert press(visit("local_power"), "Calibrate").segmented_control(key="regime").value == "persistent"
    app = visit("local_power", regime="persistent", source="example", example="predictable", extra="diff(x)")
    assert press(app, "Calibrate").segmented_control(key="regime").value == "stationary"


@pytest.mark.parametrize(
    ("rates", "words"),
    [
        ([0.05, 0.41, 0.79], "lie on its curve"),
        ([0.05, 0.30, 0.60], "up to 20 points below its curve, so these figures are optimistic"),
        ([0.05, 0.55, 0.90], "up to 15 points above its curve, so these figures are cautious"),
        ([0.12, 0.55, 0.90], "above its curve, but it also rejects a true null too often"),
        ([0.05, 0.50, 0.60], "cross its curve"),
        ([np.nan] * 3, "too few errors"),
    ],
)
def test_the_sentence_follows_the_dots(rates, words):
    assert words in dots_against_curve(np.array(rates), np.array([0.05, 0.4, 0.8]), 2000)


def test_the_table_is_the_librarys():
    shown = text(visit("local_power", rows="800", kurtosis="5", effect="0.1", tau0="0.6", pi0="0.3"))
    for row in nestdash.detectable_effects(0.1, rows=800, kurtosis=5, tau0=0.6, pi0=0.3).itertuples():
        assert f"{row.gamma:.4g} {row.beta:.4g} {row.rows_needed:,.0f}" in shown
