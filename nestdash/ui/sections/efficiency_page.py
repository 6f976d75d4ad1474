"""The Efficiency page: what the windows gain in the limit, and what they cost in a sample."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure

from nestdash.core.power import break_even_lambda2, relative_efficiency
from nestdash.core.statistics import Tuning
from nestdash.core.variances import best_lambda2
from nestdash.figures import efficiency_maps, trade_off
from nestdash.figures.trade_off import Rates
from nestdash.lab.simulation import Simulation, plan
from nestdash.labels import ADJUSTED, HEADLINE, SYMBOLS, UNDEFINED, format_rate, percent, significant
from nestdash.sliders.rate_steps import LEVELS
from nestdash.sliders.track import WINDOWS, Track
from nestdash.ui.cached import slider_tables
from nestdash.ui.forms.simulation_form import run_all
from nestdash.ui.shell import charts, live, readouts, state
from nestdash.ui.shell.live import Columns

SLIDERS = ("alpha", *WINDOWS)
SLOPE = -1.0
DESIGN = (
    f"Simulated from the paper's DGP1, with φ = 0.95, π₀ = 0.25 and, for power, β = {significant(SLOPE)}. The curves "
    "hold λ₁ at 1, and S̄'s λ₂ at its best. The Simulation page has other designs."
)
_PLANES = {"τ₀": "tau0", "λ₁": "lambda1"}
_ADVICE = Tuning().fractions
# The windows of each statistic's curve, and those that the paper advises.
_CURVES = {
    "sbar_adj": (trade_off.STEPS, tuple(best_lambda2(trade_off.STEPS).tolist())),
    "s0_adj": ((1.0,), trade_off.STEPS),
}
_ADVISED = {"sbar_adj": trade_off.STEPS.index(_ADVICE[2]), "s0_adj": trade_off.STEPS.index(_ADVICE[1])}
_NUMBERS = (
    readouts.Number("ARE of S⁰ to S̄", "are", "Asymptotic relative efficiency (eq. 22). Above 1 favours S⁰."),
    readouts.Number("Break-even λ₂ for S⁰", "even", "S⁰ beats S̄ when its λ₂ lies between this and λ₁ (eq. 24)."),
    readouts.Number("Best λ₂ for S̄", "best", "0.5·τ₀ + 0.5 maximises its local power (eq. 21)."),
)


def _gain(ratio: float) -> str:
    if math.isnan(ratio):
        return "S⁰ is undefined while λ₁ = λ₂: with equal windows it has no variance to divide by."
    winner, loser = ("S⁰", "S̄") if ratio > 1 else ("S̄", "S⁰")
    times = significant(max(ratio, 1 / ratio), 2)
    return f"In large samples {winner} is the more efficient here: {loser} needs {times} times as much data."


def _price(rows: int, size: float, power: float, alpha: float) -> str:
    if math.isnan(size):
        return f"At T = {rows:,}, these windows leave {SYMBOLS[HEADLINE]} too few errors to test."
    return (
        f"At T = {rows:,}, {SYMBOLS[HEADLINE]} has {power:.0%} power, and rejects a true null {format_rate(size)} of "
        f"the time where α promises {percent(alpha)}."
    )


def _break_even(lambda2: float, lambda1: float) -> str:
    """Three decimals, or as many as tell it from λ₁."""
    return f"{lambda2:.{max(3, math.ceil(-math.log10(lambda1 - lambda2)))}f}"


def _in_full(ratio: float, lambda2: float) -> str:
    return f"To more digits, the ARE is {significant(ratio, 4)} and the break-even λ₂ is {lambda2:.5f}."


@dataclass
class EfficiencyPage:
    """The paper's design at one sample size, without the predictor's effect and with it. Every visitor shares them."""

    runs: list[Simulation]

    @classmethod
    def current(cls) -> "EfficiencyPage":
        return cls(run_all([plan("dgp1", state.get("T"), beta=beta) for beta in (0.0, SLOPE)]))

    def _curves(self) -> dict[str, Rates]:
        """A row a level of α, and a column a point of the curve."""
        return {
            name: Rates(*(slider_tables.rates(run, name, windows).T for run in self.runs))
            for name, windows in _CURVES.items()
        }

    def _trade_off(self, track: Track) -> dict[str, Any]:
        alphas, rows = track["alpha"], self.runs[0].experiment.rows
        levels = [LEVELS.index(alpha) for alpha in alphas.tolist()]
        curves = {name: Rates(each.size[levels], each.power[levels]) for name, each in self._curves().items()}
        advice = {name: Rates(*(part[:, _ADVISED[name]] for part in each)) for name, each in curves.items()}
        yours = {name: Rates(*(slider_tables.rates_on(run, name, track) for run in self.runs)) for name in ADJUSTED}
        found = live.chart_columns("trade_off", trade_off.updates(curves, advice, yours, alphas))
        for name, (sizes, powers) in yours.items():
            found[f"{name} size"] = list(map(format_rate, sizes.tolist()))
            found[f"{name} power"] = [UNDEFINED if math.isnan(each) else f"{each:.0%}" for each in powers.tolist()]
        found["sentence"] = list(map(partial(_price, rows), *(each.tolist() for each in (*yours[HEADLINE], alphas))))
        return found

    def columns(self, track: Track) -> Columns:
        ratios = relative_efficiency(*(track[name] for name in WINDOWS)).tolist()
        even = break_even_lambda2(track["tau0"], track["lambda1"], track["lambda2_bar"])[0].tolist()
        found = self._trade_off(track) | {
            "detail": list(map(_gain, ratios)),
            "are": list(map(significant, ratios)),
            "even": list(map(_break_even, even, track["lambda1"].tolist())),
            "exact": list(map(_in_full, ratios, even)),
            "best": [f"{each:g}" for each in best_lambda2(track["tau0"]).tolist()],
        }
        flat = state.get("efficiency_view") == "contour"
        updates = efficiency_maps.map_updates if flat else efficiency_maps.surface_updates
        for name, key in _PLANES.items():
            found |= live.chart_columns(key if flat else f"surface_{key}", updates(name, track))
        return found

    def picture(self, view: live.View) -> None:
        def build() -> Figure:
            at = {(trace, key): view[f"trade_off|{trace}|{key}"] for trace in range(5) for key in "xy"[: trace + 1]}
            widest = max(float(np.nanmax(each.size[LEVELS.index(0.1)])) for each in self._curves().values())
            return trade_off.trade_off(at, math.ceil(24 * widest) / 20, "trade-off")

        alt = "Power against false rejections. Both rise as the windows draw together; the figures beside it are yours."
        charts.show(view.lasting("trade_off", build), "trade_off", alt)


def rates(view: live.View) -> None:
    rows = {SYMBOLS[name]: [f"{name} power", f"{name} size"] for name in ADJUSTED}
    readouts.table(view, "Yours", ("Power", "False rejections"), rows)


def planes(view: live.View) -> None:
    readouts.numbers(view, *([number] for number in _NUMBERS))
    flat = state.get("efficiency_view") == "contour"
    places = charts.pair("planes") if flat else [st.container(), st.container()]
    for place, (name, key) in zip(places, _PLANES.items(), strict=True):
        plane = efficiency_maps.Plane(name, state.tuning())
        alt = f"Relative efficiency over {name} and λ₂, on a log scale. S⁰ wins only where λ₂ is very close to λ₁."
        with place:
            if flat:
                figure = view.lasting(key, partial(efficiency_maps.contour_map, plane), WINDOWS)
                charts.show(figure, f"contours_{key}", alt)
            else:
                charts.show_in_place(view, f"surface_{key}", partial(efficiency_maps.surface, plane), WINDOWS, alt)
