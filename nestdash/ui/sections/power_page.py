"""The Local power page's answer, curves and table."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from plotly.graph_objects import Figure

from nestdash.core.arrays import Floats
from nestdash.figures import power_curves
from nestdash.figures.power_curves import CURVES, Simulated
from nestdash.lab.simulation import standard_error
from nestdash.labels import HEADLINE, SYMBOLS, UNDEFINED, format_count, percent, significant
from nestdash.sliders.power_steps import power_along
from nestdash.sliders.track import SLIDERS, Track
from nestdash.ui.forms.power_scene import Scene
from nestdash.ui.shell import charts, live, readouts, state
from nestdash.ui.shell.live import Columns

_NO_S0 = " S⁰ is undefined while λ₁ = λ₂: with equal windows it has no variance to divide by."
_POINTS = 81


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


def _rows_needed(rows: float) -> str:
    """Rounded up, and past 100,000 to three digits."""
    if not 1e5 < rows < 1e12:
        return UNDEFINED if math.isnan(rows) else format_count(rows)
    unit = 10 ** (math.floor(math.log10(rows)) - 2)
    return format_count(math.ceil(rows / unit) * unit)


def _share(power: float) -> str:
    return UNDEFINED if math.isnan(power) else "over 99%" if power > 0.995 else f"{power:.0%}"


def _written(values: Floats, write: Callable[[float], str] = significant) -> list[str]:
    """Each different value is written once."""
    return [write(float(values[0]))] * len(values) if (values == values[0]).all() else list(map(write, values.tolist()))


@dataclass
class PowerPage:
    """`kept` is an earlier scene, whose curves are drawn faintly."""

    scene: Scene
    kept: Scene | None = None
    simulated: Simulated | None = None

    @property
    def grid(self) -> Floats:
        return np.linspace(0, self.scene.axis_end, _POINTS)

    def view(self) -> live.View:
        scene, key = self.scene, f"{self.simulated is None} {self.kept}"
        return live.View(self.columns, (*SLIDERS, *scene.sliders), key, state.get("source") == "upload", scene.pins)

    def _remark(self, track: Track) -> str | None:
        if self.simulated is None:
            return "These are large-sample figures."
        if track.slider not in ("", "effect"):
            return None
        (slopes, rates, replications), scene = self.simulated, self.scene
        theory = power_along(scene.inputs, scene.here, slopes, scene.paths(), in_beta=True)[HEADLINE].curves[0]
        return dots_against_curve(rates[HEADLINE], theory, replications)

    def columns(self, track: Track) -> Columns:
        scene, rows, effects = self.scene, track["rows"], track["effect"]
        per_beta = rows**scene.rate
        unit = np.ones(len(track)) if scene.in_beta else per_beta  # on the axis, of a slope of 1
        marks, mark_of_step = np.unique(effects * unit, return_inverse=True)
        found = scene.power(np.append(self.grid, marks), track, scene.in_beta)
        powers = {name: each.curves[np.arange(len(track)), _POINTS + mark_of_step] for name, each in found.items()}
        texts: dict[str, list] = {"gamma": _written(effects * per_beta)}
        for name, steps in found.items():
            slopes = steps.detectable / unit
            texts[f"{name} beta"], texts[f"{name} gamma"] = _written(slopes), _written(slopes * per_beta)
            texts[f"{name} rows"] = _written(rows * (slopes / effects) ** (1 / scene.rate), _rows_needed)
            texts[f"{name} shift"] = _written(steps.drift * (effects * unit) ** 2)
            texts[f"{name} power"] = _written(powers[name], _share)
        texts["sentence"] = [
            f"At T = {count:,}, {SYMBOLS[HEADLINE]} detects a slope of {slope} with 80% power, at the {level} level."
            for count, slope, level in zip(
                rows.tolist(), texts[f"{HEADLINE} beta"], _written(track["alpha"], percent), strict=True
            )
        ]
        texts["detail"] = [
            f"For a slope of {effect} its power is {power}, and 80% needs T = {needed}."
            for effect, power, needed in zip(
                _written(effects), texts[f"{HEADLINE} power"], texts[f"{HEADLINE} rows"], strict=True
            )
        ]
        texts["remark"] = [self._remark(track)] * len(track)
        texts["undefined"] = [_NO_S0 * (cell == UNDEFINED) for cell in texts["s0 gamma"]]
        dots = None if self.simulated is None else track.slider in ("", "effect")
        curves = {name: each.curves[:, :_POINTS] for name, each in found.items()}
        updates = power_curves.curve_updates(curves, track["alpha"], dots)
        updates |= power_curves.mark_updates(self._first_mark, effects * unit, powers)
        return {**texts, **live.chart_columns("power", updates)}

    @property
    def _first_mark(self) -> int:
        """It follows the curves, α's line and any dots."""
        return len(CURVES) * (2 if self.simulated else 1) + 1

    def chart(self, view: live.View) -> None:
        scene = self.scene

        def build() -> Figure:
            curves = {name: view[f"power|{trace}|y"] for trace, name in enumerate(CURVES)}
            at, powers = view[f"power|{self._first_mark}|x"][0], view[f"power|{self._first_mark + 1}|y"]
            more = power_curves.slope_marks(at, dict(zip(CURVES, powers.tolist(), strict=True)))
            if self.kept:
                kept = self.kept.power(self.grid, self.kept.here, scene.in_beta)
                more += power_curves.faint_copy(self.grid, {name: each.curves[0] for name, each in kept.items()})
            dots = self.simulated and (self.simulated[0] * scene.unit, *self.simulated[1:])
            title = "Slope β" if scene.in_beta else f"γ = β·T<sup>{'3/4' if scene.persistent else '1/4'}</sup>"
            return power_curves.power_curves(self.grid, curves, title, scene.here.alpha, dots, scene.persistent, more)

        alt = "Power rises with the slope, soonest for the adjusted statistics. The table below gives the figures."
        charts.show(view.figure("power", build()) if self.simulated else view.lasting("power", build), "power", alt)

    def table(self, view: live.View) -> None:
        rows = {SYMBOLS[name]: [f"{name} {key}" for key in ("beta", "gamma", "rows")] for name in CURVES}
        readouts.table(view, "Test", ("Smallest β", "Smallest γ", "T needed"), rows)
