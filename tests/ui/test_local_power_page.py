"""The Local power page."""

import pytest

from tests.support.apptest import press, visit


def test_calibration_fills_the_controls():
    app = press(visit("local_power", source="example", example="predictable"), "Calibrate")
    assert app.number_input(key="rows").value == 600
    assert app.number_input(key="effect").value == pytest.approx(2, abs=0.5)
