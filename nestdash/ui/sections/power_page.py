"""The Local power page's answer, curves and table."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.power import PERSISTENT_RATE, STATIONARY_RATE
from nestdash.core.statistics import Tuning
from nestdash.figures.power_curves import CURVES, Simulated, curve_updates, power_curves
from nestdash.lab.calibration import PowerInputs
from nestdash.lab.simulation import standard_error
from nestdash.labels import HEADLINE, SYMBOLS, UNDEFINED, format_count, percent
from nestdash.sliders.power_steps import power_along
from nestdash.sliders.track import Track
from nestdash.ui.cached.simulation_runs import family_power
from nestdash.ui.shell import charts, live, readouts, state
from nestdash.ui.shell.live import Columns

_NO_S0 = " S⁰ is undefined while λ₁ = λ₂: with equal windows it has no variance to divide by."


def dots_against_curve(rates: Floats, theory: Floats, replications: int) -> str:
    """Where simulated power lies against the curve. A gap counts if it passes both 2 points and its own noise."""
    gaps = rates - theory
    gaps = np.where(np.abs(gaps) > np.maximum(3 * standard_error(theory, replications), 0.02), gaps, 0.0)
    above, below = (f"up to {100 * abs(gap):.0f} points" for gap in (gaps.max(), gaps.min()))
    if np.isnan(rates).all():
        return "Samples of this size leave it too few errors to simulate."
    if gaps.max() > 0 > gaps.min():
        return f"Its simulated dots cross its curve: {above} above it, and {below} below."
    if gaps.min() < 0:
        return f"Its simulated dots lie {below} below its curve, so these figures are optimistic."
    if gaps.max() > 0:
        oversized = ", but it also rejects a true null too often" if gaps[0] > 0 else ", so these figures are cautious"
        return f"Its simulated dots lie {above} above its curve{oversized}."
    return "Its simulated dots lie on its curve, so these figures hold at this T."


@dataclass
class PowerPage:
    """The axis and the suggested slope are those of the paper's advice, so they hold still while a slider moves."""

    inputs: PowerInputs
    integrals: Floats | None
    simulated: Simulated | None = None

    @property
    def rate(self) -> float:
        return STATIONARY_RATE if self.integrals is None else PERSISTENT_RATE

    @property
    def per_beta(self) -> float:
        """γ for each unit of β."""
        return self.inputs.rows**self.rate

    @cached_property
    def _advised(self) -> dict[str, float]:
        found = power_along(self.inputs, Track(0.5, 0.05, Tuning()), np.zeros(1), self.integrals, family_power)
        return {name: float(each.detectable[0]) for name, each in found.items()}

    @property
    def grid(self) -> Floats:
        return np.linspace(0, 1.35 * max(self._advised.values()), 61)

    @property
    def suggested(self) -> float:
        return float(f"{self._advised[HEADLINE] / self.per_beta / 2:.1g}")

    @property
    def effect(self) -> float:
        return self.inputs.effect or self.suggested

    def _remark(self, track: Track) -> str | None:
        if self.simulated is None:
            return "These are large-sample figures: lay a simulation over the curves to see how they hold at this T."
        if track.slider:
            return None
        slopes, rates, replications = self.simulated
        theory = power_along(self.inputs, track, slopes * self.per_beta, self.integrals)[HEADLINE].curves[0]
        return dots_against_curve(rates[HEADLINE], theory, replications)

    def columns(self, track: Track) -> Columns:
        found = power_along(self.inputs, track, self.grid, self.integrals, family_power)
        per_beta, effect = self.per_beta, self.effect
        texts: dict[str, list] = {}
        for name, steps in found.items():
            gammas = steps.detectable[: None if track.moves(name) or track.slider == "alpha" else 1]
            for key, values, write in (
                ("gamma", gammas, "{:.4g}".format),
                ("beta", gammas / per_beta, "{:.4g}".format),
                ("rows", (gammas / effect) ** (1 / self.rate), format_count),
            ):
                cells = [UNDEFINED if math.isnan(value) else write(value) for value in values.tolist()]
                texts[f"{name} {key}"] = cells * (len(track) // len(cells))
        levels = {alpha: percent(alpha) for alpha in set(track["alpha"].tolist())}
        texts["sentence"] = [
            f"At T = {self.inputs.rows:,}, S̄ adjusted detects a slope of {gamma / per_beta:.3g} with 80% power, at the "
            f"{levels[alpha]} level."
            for gamma, alpha in zip(found[HEADLINE].detectable.tolist(), track["alpha"].tolist(), strict=True)
        ]
        texts["detail"] = [f"A slope of {effect:.3g} needs T = {rows}." for rows in texts[f"{HEADLINE} rows"]]
        texts["remark"] = [self._remark(track)] * len(track)
        texts["undefined"] = [_NO_S0 * (cell == UNDEFINED) for cell in texts["s0 gamma"]]
        dots = None if self.simulated is None else not track.slider
        updates = curve_updates({name: each.curves for name, each in found.items()}, track["alpha"], dots)
        return {**texts, **live.chart_columns("power", updates)}

    def chart(self, view: live.View) -> None:
        in_gamma = state.get("against") == "gamma"
        unit, title = (1.0, "γ") if in_gamma else (self.per_beta, f"Slope β at T = {self.inputs.rows:,}")
        dots = self.simulated and (self.simulated[0] * self.per_beta / unit, *self.simulated[1:])
        curves = {name: view[f"power|{trace}|y"] for trace, name in enumerate(CURVES)}
        figure = power_curves(self.grid / unit, curves, title, state.get("alpha"), dots)
        alt = "Power rises with the slope, soonest for the adjusted statistics. The table below gives the figures."
        charts.show((view.figure if dots else view.lasting)("power", figure), "power", alt)

    def table(self, view: live.View) -> None:
        headings = "Smallest γ", f"Smallest β at T = {self.inputs.rows:,}", f"T needed for β = {self.effect:.3g}"
        rows = {SYMBOLS[name]: [f"{name} {key}" for key in ("gamma", "beta", "rows")] for name in CURVES}
        readouts.table(view, "Test", headings, rows)
