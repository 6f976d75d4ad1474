"""All that the Local power page's curves depend on, and the axis and the slope that hold still beside them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nestdash.core.arrays import Floats
from nestdash.core.statistics import Tuning
from nestdash.lab.calibration import PowerInputs
from nestdash.labels import HEADLINE
from nestdash.sliders import power_steps
from nestdash.sliders.power_steps import PowerSteps
from nestdash.sliders.track import Track
from nestdash.ui.cached import simulation_runs
from nestdash.ui.shell import state

INPUTS = tuple(PowerInputs.__dataclass_fields__)
_ADVICE = Track(0.5, 0.05, Tuning())


@dataclass(frozen=True)
class Scene:
    """The axis shows β, or else γ, from 0 to `axis_end`. `effect` is the slope to detect, as a β."""

    inputs: PowerInputs
    persistent: bool
    here: Track
    in_beta: bool
    effect: float = 0.0
    axis_end: float = 0.0

    @classmethod
    def current(cls) -> "Scene":
        """What a link leaves out is fitted under the paper's advice, so the sidebar's sliders never move it."""
        inputs = PowerInputs(**{name: state.get(name) for name in INPUTS})
        here = Track(state.get("pi0"), state.get("alpha"), state.tuning())
        scene = cls(inputs, state.get("regime") == "persistent", here, state.get("against") == "beta")
        if inputs.effect is None or state.get("axis_end") is None:
            scene = scene.fitted(inputs.effect, _ADVICE)
        return replace(scene, effect=inputs.effect or scene.effect, axis_end=state.get("axis_end") or scene.axis_end)

    def fitted(self, effect: float | None, track: Track) -> "Scene":
        """An axis on which every curve passes 80%, and unless one is given, a slope that is hard to detect."""
        found = {name: float(each.detectable[0]) for name, each in self.power(np.zeros(1), track, True).items()}
        effect = effect or min(max(float(f"{found[HEADLINE] / 2:.1g}"), 1e-30), 1e30)
        end = 1.35 * float(np.nanmax(list(found.values())))
        end = min(max(end, 1.15 * effect), 3 * end)
        return replace(self, effect=effect, axis_end=float(f"{end * self.unit:.2g}"))

    @property
    def pins(self) -> dict[str, Any]:
        """The settings that keep the axis and the slope where they are."""
        return {"effect": self.effect, "axis_end": self.axis_end}

    @property
    def sliders(self) -> tuple[str, ...]:
        predictor = ("shock_variance", "c") if self.persistent else ("x_variance", "rho12")
        return "rows", "effect", *predictor, "error_variance", "kurtosis"

    @property
    def rate(self) -> float:
        return power_steps.rate(self.persistent)

    @property
    def unit(self) -> float:
        """Where a slope of 1 lies on the axis."""
        return 1.0 if self.in_beta else self.inputs.rows**self.rate

    def paths(self) -> Floats | None:
        return simulation_runs.persistent_paths(self.inputs.c) if self.persistent else None

    def power(self, grid: Floats, track: Track, in_beta: bool) -> dict[str, PowerSteps]:
        paths = list(map(simulation_runs.persistent_paths, track.values)) if track.slider == "c" else self.paths()
        return power_steps.power_along(self.inputs, track, grid, paths, simulation_runs.family_power, in_beta)
