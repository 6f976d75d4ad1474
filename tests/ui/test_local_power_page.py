"""The Local power page."""

import re

import numpy as np
import pytest

import nestdash
from nestdash.ui.sections.power_page import dots_against_curve
from tests.support.apptest import press, run, text, visit


def move(app, name, value):
    return run(app.select_slider(key=name).set_value(value))


def rows_needed(app):
    return int(re.search(r"needs T = ([\d,]+)", text(app))[1].replace(",", ""))


def test_calibration_fills_the_controls_and_reset_undoes_it():
    app = visit("local_power", source="example", example="predictable")
    at_first = text(app)
    app = press(app, "Calibrate")
    assert app.select_slider(key="rows").value == 600
    assert app.select_slider(key="effect").value == pytest.approx(2, abs=0.5)
    app = run(app.button(key="reset_power").click())
    assert text(app) == at_first and set(app.query_params) == {"source", "example"}


def test_heavier_tails_need_more_data_for_the_same_slope_in_the_link_too():
    app = visit("local_power")
    before = rows_needed(app)
    app = move(app, "kurtosis", 9.0)
    assert rows_needed(app) == pytest.approx(4 * before, abs=4)  # T goes with σ², and so with the kurtosis less 1
    assert text(visit("local_power", **app.query_params)) == text(app)


def test_the_axis_and_the_slope_move_only_when_a_fit_is_asked_for():
    app = move(visit("local_power"), "rows", 2000)
    held = dict(app.query_params)
    app = move(app, "rows", 50_000)
    assert all(app.query_params[name] == held[name] for name in ("axis_end", "effect"))
    app = press(app, "Fit the axis")
    settings = app.session_state["settings"]
    assert settings["effect"] < 0.03 and settings["axis_end"] < 0.15
    app = press(move(app, "effect", 0.05), "Fit the axis")
    assert app.select_slider(key="effect").value == 0.05  # the user's own


def test_the_corollaries_give_psi_as_the_paper_writes_it():
    shown = text(visit("local_power", rows="625", effect="0.1", rho12="0.6", x_variance="2", kurtosis="5"))
    psi = (0.5 / (0.1 / 0.9)) ** 0.5 * (0.1 * 5) ** 2 / 2 * (1 - 0.36) * 2
    assert f"S⁰: ψ = {psi:.3g}" in shown and f"2ψ = {2 * psi:.3g}" in shown
    assert re.findall(r"Corollary (\d)", shown) == ["1", "3"]
    assert re.findall(r"Corollary (\d)", text(visit("local_power", regime="persistent"))) == ["2", "3"]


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
    shown = text(visit("local_power", rows="800", kurtosis="5", effect="0.2", tau0="0.6", pi0="0.3"))
    for row in nestdash.detectable_effects(0.2, rows=800, kurtosis=5, tau0=0.6, pi0=0.3).itertuples():
        assert f"{row.beta:.3g} {row.gamma:.3g} {row.rows_needed:,.0f}" in shown
